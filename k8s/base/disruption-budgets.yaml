apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: gateway
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: gateway}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: topology
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: topology}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: paths
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: paths}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: jobs
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: jobs}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: rwa-dynamic
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: rwa-dynamic}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: solver
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {tier: solver}
