apiVersion: v1
kind: Service
metadata:
  name: gateway
spec:
  selector: {app: gateway}
  ports:
    - {name: http, port: 8080}
    - {name: grpc, port: 8081, appProtocol: kubernetes.io/h2c}
---
apiVersion: v1
kind: Service
metadata:
  name: topology
spec:
  selector: {app: topology}
  ports:
    - {name: grpc, port: 8080, appProtocol: kubernetes.io/h2c}
---
apiVersion: v1
kind: Service
metadata:
  name: paths
spec:
  selector: {app: paths}
  ports:
    - {name: grpc, port: 8080, appProtocol: kubernetes.io/h2c}
---
apiVersion: v1
kind: Service
metadata:
  name: jobs
spec:
  selector: {app: jobs}
  ports:
    - {name: grpc, port: 8080, appProtocol: kubernetes.io/h2c}
---
apiVersion: v1
kind: Service
metadata:
  name: rwa-dynamic
spec:
  selector: {app: rwa-dynamic}
  ports:
    - {name: grpc, port: 8080, appProtocol: kubernetes.io/h2c}
