---
timesync::config_file: /etc/chrony/chrony.conf
timesync::drift_file: /var/lib/chrony/chrony.drift
