apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: any
spec:
  # A queue's length leaves out the runs under way, so an empty queue must not stop the last worker, nor the others soon.
  minReplicaCount: 1
  maxReplicaCount: 8
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        scaleDown: {stabilizationWindowSeconds: 900}
