title: Density estimates with many and with five kernels
source: Kyrillidis 2014, Figure 1.7
study: repro.experiments.core.mixture.Estimators
remark: GSSP descent starts from the answer of sparse_density; the thesis names no start.

samples: {smoke: 100, paper: 1000}
width: 1.0
k: 5
trials: {smoke: 2, paper: 30}  # the thesis draws one sample; the claims need more

causes:
  all centres: >-
    At the stated width of 1, the two narrowest components, 1.1 apart, share one kernel between
    them. With experiment.width=0.5 all five are found.
  QP is dense: >-
    Solved exactly, (1.26) is already sparse at the stated width. It has about 12 kernels with
    experiment.width=0.5.
