---
timesync::servers:
  - pool.ntp.org
timesync::config_file: /etc/chrony.conf
timesync::drift_file: /var/lib/chrony/drift
