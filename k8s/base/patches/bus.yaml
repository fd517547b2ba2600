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
            - name: RABBITMQ_PASSWORD
              valueFrom:
                secretKeyRef: {name: waveplan, key: RABBITMQ_PASSWORD}
            - name: WAVEPLAN_RABBITMQ
              value: amqp://waveplan:$(RABBITMQ_PASSWORD)@rabbitmq:5672
