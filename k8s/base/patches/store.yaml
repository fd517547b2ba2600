apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    spec:
      containers:
        - name: app
          env:
            - name: MONGO_PASSWORD
              valueFrom:
                secretKeyRef: {name: waveplan, key: MONGO_PASSWORD}
            - name: WAVEPLAN_MONGO
              value: mongodb://waveplan:$(MONGO_PASSWORD)@mongo:27017/waveplan?authSource=admin
