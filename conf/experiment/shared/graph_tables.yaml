# @package experiment
# Graph selection as in Kyrillidis 2014, section 5.4.2. It states no start and no outer tolerance.
study: repro.experiments.covariance.graphs.GraphTable
datasets: [gene_expression]
variables: {smoke: 12, quick: 200, paper: null}
cap: {smoke: 1, quick: 8, reference: 120, paper: 18000}
