title: Sparse density estimates for several k
source: Kyrillidis 2014, Figure 1.8
study: repro.experiments.core.mixture.Orders
remark: Curves are of the first sample. GSSP descent starts from k-means; the thesis names no start.

samples: {smoke: 100, paper: 1000}
width: 1.0
k: [3, 5, 8, 15]  # the thesis's text does not list its values
trials: {smoke: 2, paper: 30}  # the thesis draws one sample; the claims need more

causes:
  k15 stays sparse: &shared >-
    The kernels gather at four or five places, but descent leaves each place's weight shared among
    several neighbours. The exact optimum has about six kernels.
  k8 stays sparse: *shared
