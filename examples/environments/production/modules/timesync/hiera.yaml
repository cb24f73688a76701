---
version: 5
defaults:
  datadir: data
  data_hash: yaml_data
hierarchy:
  - name: Operating system family
    path: os/%{facts.os.family}.yaml
  - name: Common
    path: common.yaml
