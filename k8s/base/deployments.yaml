# Only what sets each service apart. Its labels choose the patches that give it the rest.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: gateway
  labels: {app: gateway, tier: gateway}
spec:
  replicas: 2
  selector:
    matchLabels: {app: gateway}
  template:
    metadata:
      labels: {app: gateway, tier: gateway}
    spec:
      containers:
        - name: app
          command: [/app/Waveplan.Gateway]
          ports:
            - {name: grpc, containerPort: 8081}
          env:
            - name: WAVEPLAN_API_KEYS
              valueFrom:
                secretKeyRef: {name: waveplan, key: WAVEPLAN_API_KEYS}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: topology
  labels: {app: topology, tier: service, uses-store: "true", uses-bus: "true"}
spec:
  replicas: 2
  selector:
    matchLabels: {app: topology}
  template:
    metadata:
      labels: {app: topology, tier: service, uses-store: "true", uses-bus: "true"}
    spec:
      containers:
        - name: app
          command: [/app/Waveplan.Topology]
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: paths
  labels: {app: paths, tier: service, uses-store: "true", uses-bus: "true"}
spec:
  selector:
    matchLabels: {app: paths}
  template:
    metadata:
      labels: {app: paths, tier: service, uses-store: "true", uses-bus: "true"}
    spec:
      containers:
        - name: app
          command: [/app/Waveplan.Paths]
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: jobs
  labels: {app: jobs, tier: service, uses-store: "true", uses-bus: "true"}
spec:
  replicas: 2
  selector:
    matchLabels: {app: jobs}
  template:
    metadata:
      labels: {app: jobs, tier: service, uses-store: "true", uses-bus: "true"}
    spec:
      containers:
        - name: app
          command: [/app/Waveplan.Jobs]
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: rwa-dynamic
  labels: {app: rwa-dynamic, tier: service, uses-store: "true"}
spec:
  selector:
    matchLabels: {app: rwa-dynamic}
  template:
    metadata:
      labels: {app: rwa-dynamic, tier: service, uses-store: "true"}
    spec:
      containers:
        - name: app
          command: [/app/Waveplan.RwaDynamic]
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: solver-auto
  labels: {app: solver-auto, tier: solver, uses-bus: "true"}
spec:
  selector:
    matchLabels: {app: solver-auto}
  template:
    metadata:
      labels: {app: solver-auto, tier: solver, uses-bus: "true"}
    spec:
      containers:
        - name: app
          command: [/app/Waveplan.SolverAuto]
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: solver-ea
  labels: {app: solver-ea, tier: solver, uses-bus: "true"}
spec:
  selector:
    matchLabels: {app: solver-ea}
  template:
    metadata:
      labels: {app: solver-ea, tier: solver, uses-bus: "true"}
    spec:
      containers:
        - name: app
          command: [/app/Waveplan.SolverEa]
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: solver-aco
  labels: {app: solver-aco, tier: solver, uses-bus: "true"}
spec:
  selector:
    matchLabels: {app: solver-aco}
  template:
    metadata:
      labels: {app: solver-aco, tier: solver, uses-bus: "true"}
    spec:
      containers:
        - name: app
          command: [/app/Waveplan.SolverAco]
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: fastsurv
  labels: {app: fastsurv, tier: solver, uses-bus: "true"}
spec:
  selector:
    matchLabels: {app: fastsurv}
  template:
    metadata:
      labels: {app: fastsurv, tier: solver, uses-bus: "true"}
    spec:
      containers:
        - name: app
          command: [/app/Waveplan.FastSurv]
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: solver-eda
  labels: {app: solver-eda, tier: solver, uses-bus: "true"}
spec:
  selector:
    matchLabels: {app: solver-eda}
  template:
    metadata:
      labels: {app: solver-eda, tier: solver, uses-bus: "true"}
    spec:
      containers:
        - name: app
          command: [/app/Waveplan.SolverEda]
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: solver-bco
  labels: {app: solver-bco, tier: solver, uses-bus: "true"}
spec:
  selector:
    matchLabels: {app: solver-bco}
  template:
    metadata:
      labels: {app: solver-bco, tier: solver, uses-bus: "true"}
    spec:
      containers:
        - name: app
          command: [/app/Waveplan.SolverBco]
