# Nothing comes in but what is listed here. Traffic out is free, for DNS, a token issuer and a trace collector.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: deny-by-default
spec:
  podSelector: {}
  policyTypes: [Ingress]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: gateway
spec:
  podSelector:
    matchLabels: {tier: gateway}
  ingress:
    - ports: [{port: 8080}, {port: 8081}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: services
spec:
  podSelector:
    matchLabels: {tier: service}
  ingress:
    - ports: [{port: 8080}]
      from:
        - podSelector:
            matchExpressions: [{key: tier, operator: Exists}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: mongo
spec:
  podSelector:
    matchLabels: {app: mongo}
  ingress:
    - ports: [{port: 27017}]
      from:
        - podSelector:
            matchLabels: {uses-store: "true"}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: rabbitmq
spec:
  podSelector:
    matchLabels: {app: rabbitmq}
  ingress:
    - ports: [{port: 5672}]
      from:
        - podSelector:
            matchLabels: {uses-bus: "true"}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: monitoring
spec:
  podSelector:
    matchExpressions: [{key: tier, operator: Exists}]
  ingress:
    - ports: [{port: 9090}]
      from:
        - namespaceSelector:
            matchLabels: {kubernetes.io/metadata.name: monitoring}
