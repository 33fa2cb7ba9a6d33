channels: [conda-forge, nodefaults]
dependencies:
  - r-glassofast=1.0.1
