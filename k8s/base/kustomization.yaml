# No secret is kept here. The pods wait for the Secret "waveplan", which docs/operations.md shows how to make.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: waveplan

resources:
  - namespace.yaml
  - deployments.yaml
  - services.yaml
  - mongo.yaml
  - rabbitmq.yaml
  - network-policies.yaml
  - disruption-budgets.yaml

configMapGenerator:
  - name: settings
    literals:
      - WAVEPLAN_HOST=0.0.0.0
      - WAVEPLAN_PORT=8080
      - WAVEPLAN_MONITOR_PORT=9090
      - WAVEPLAN_LOG_FORMAT=json
      - WAVEPLAN_TOPOLOGY_URL=http://topology:8080
      - WAVEPLAN_PATHS_URL=http://paths:8080
      - WAVEPLAN_JOBS_URL=http://jobs:8080
      - WAVEPLAN_RWA_DYNAMIC_URL=http://rwa-dynamic:8080

patches:
  - {path: patches/every.yaml, target: {kind: Deployment}}
  - {path: patches/store.yaml, target: {kind: Deployment, labelSelector: uses-store}}
  - {path: patches/bus.yaml, target: {kind: Deployment, labelSelector: uses-bus}}
  - {path: patches/solver.yaml, target: {kind: Deployment, labelSelector: tier=solver}}

images:
  - {name: waveplan, newTag: 0.2.0}
