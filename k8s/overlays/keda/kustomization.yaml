# Scales each solver service on the length of its queue. KEDA must be installed, in the namespace "keda".
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: waveplan

resources:
  - ../../base
  - broker-access.yaml
  - scaled-objects.yaml

patches:
  - {path: range.yaml, target: {kind: ScaledObject}}
