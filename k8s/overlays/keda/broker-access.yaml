apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: rabbitmq
spec:
  secretTargetRef:
    - {parameter: host, name: waveplan, key: KEDA_RABBITMQ_URL}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: rabbitmq-from-keda
spec:
  podSelector:
    matchLabels: {app: rabbitmq}
  ingress:
    - ports: [{port: 5672}]
      from:
        - namespaceSelector:
            matchLabels: {kubernetes.io/metadata.name: keda}
