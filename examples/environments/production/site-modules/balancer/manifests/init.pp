# Spreads requests over pools of servers with HAProxy.
class balancer (
  Hash[String[1], Hash[String[1], Balancer::Member]] $pools = {},
) {
  file { '/etc/haproxy/haproxy.cfg':
    content => epp('balancer/haproxy.cfg.epp'),
  }
}
