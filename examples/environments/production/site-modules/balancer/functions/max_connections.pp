# A connection takes about 64 KiB, and the balancer may use half of the memory.
function balancer::max_connections(Integer[0] $memory_bytes) >> Integer {
  min($memory_bytes / 2 / 65536, 50000)
}
