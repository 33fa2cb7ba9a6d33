channels: [conda-forge, nodefaults]
dependencies:
  - r-glmnet=5.0
