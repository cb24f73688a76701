---
version: 5
defaults:
  datadir: data
  data_hash: yaml_data
hierarchy:
  - name: Node
    path: nodes/%{trusted.certname}.yaml
  - name: Datacenter
    path: datacenter/%{facts.datacenter}.yaml
  - name: Common
    path: common.yaml
