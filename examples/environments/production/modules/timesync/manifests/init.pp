# Keeps the clock right with chrony.
class timesync (
  Array[Timesync::Source, 1] $servers,
  String[1]                  $config_file,
  String[1]                  $drift_file,
  Float                      $step_threshold = 1.0,
) {
  # A virtual machine's clock can jump at any time, not only at boot.
  $step_limit = if $facts['is_virtual'] { -1 } else { 3 }

  file { $config_file:
    content => epp('timesync/chrony.conf.epp'),
  }
}
