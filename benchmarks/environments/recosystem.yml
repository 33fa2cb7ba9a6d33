channels: [conda-forge, nodefaults]
dependencies:
  - r-recosystem=0.5.1
