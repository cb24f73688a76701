- name: base
  files:
    chrony.conf: timesync/chrony.conf.epp
    motd:
      template: motd/motd.epp
      values: { owner: platform }
  classes: [timesync]
  schedule: { cron: '30 3 * * *', timezone: Europe/Berlin }
  prune: true

- name: balancers
  files:
    haproxy.cfg: balancer/haproxy.cfg.epp
  classes: [balancer]
  where: $trusted['certname'] =~ /^lb/
