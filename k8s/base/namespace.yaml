apiVersion: v1
kind: Namespace
metadata:
  name: waveplan
  labels:
    pod-security.kubernetes.io/enforce: restricted
