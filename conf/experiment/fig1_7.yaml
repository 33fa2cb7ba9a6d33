title: Density estimates with many and with five kernels
source: Kyrillidis 2014, Figure 1.7
study: repro.experiments.core.mixture.Estimators

samples: {smoke: 100, paper: 1000}
width: 1.0
k: 5
trials: {smoke: 2, paper: 30}  # the thesis draws one sample; the claims need more
