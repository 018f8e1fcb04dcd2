apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: interdict
resources:
  - kubernetes/nats.yaml
  - kubernetes/separator.yaml
  - kubernetes/heuristic.yaml
  - kubernetes/branch.yaml
  - kubernetes/campaign.yaml
configMapGenerator:
  - name: nats
    files: [nats.conf]
images:
  # Add newName for the registry that you push to.
  - name: clique-interdiction
    newTag: local
