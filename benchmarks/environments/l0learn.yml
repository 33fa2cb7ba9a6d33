channels: [conda-forge, nodefaults]
dependencies:
  - python=3.10
  - pip
  - pip: [l0learn==0.4.3, numpy<2]
