---
balancer::pools:
  web:
    web01: { address: 192.0.2.11 }
    web02: { address: 192.0.2.12 }
    web03: { address: 192.0.2.13, backup: true }
