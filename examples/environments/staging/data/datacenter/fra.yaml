---
timesync::servers:
  - ntp.fra.example.com
  - ntp1.example.com
