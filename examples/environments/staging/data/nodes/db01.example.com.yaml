---
timesync::step_threshold: 0.1
