# One server behind the load balancer.
type Balancer::Member = Struct[{
  address          => String[1],
  Optional[port]   => Integer[1, 65535],
  Optional[backup] => Boolean,
}]
