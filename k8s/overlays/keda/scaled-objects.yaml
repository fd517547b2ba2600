apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: solver-auto
spec:
  scaleTargetRef: {name: solver-auto}
  triggers:
    - type: rabbitmq
      metadata: {protocol: amqp, queueName: waveplan-solver-auto, mode: QueueLength, value: "1"}
      authenticationRef: {name: rabbitmq}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: solver-ea
spec:
  scaleTargetRef: {name: solver-ea}
  triggers:
    - type: rabbitmq
      metadata: {protocol: amqp, queueName: waveplan-solver-ea, mode: QueueLength, value: "1"}
      authenticationRef: {name: rabbitmq}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: solver-aco
spec:
  scaleTargetRef: {name: solver-aco}
  triggers:
    - type: rabbitmq
      metadata: {protocol: amqp, queueName: waveplan-solver-aco, mode: QueueLength, value: "1"}
      authenticationRef: {name: rabbitmq}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: fastsurv
spec:
  scaleTargetRef: {name: fastsurv}
  triggers:
    - type: rabbitmq
      metadata: {protocol: amqp, queueName: waveplan-fastsurv, mode: QueueLength, value: "1"}
      authenticationRef: {name: rabbitmq}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: solver-eda
spec:
  scaleTargetRef: {name: solver-eda}
  triggers:
    - type: rabbitmq
      metadata: {protocol: amqp, queueName: waveplan-solver-eda, mode: QueueLength, value: "1"}
      authenticationRef: {name: rabbitmq}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: solver-bco
spec:
  scaleTargetRef: {name: solver-bco}
  triggers:
    - type: rabbitmq
      metadata: {protocol: amqp, queueName: waveplan-solver-bco, mode: QueueLength, value: "1"}
      authenticationRef: {name: rabbitmq}
