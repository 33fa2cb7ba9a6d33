title: TwIST against IST on an ill-conditioned problem
source: Cevher 2013, "Memory-based variants of IST"
study: repro.experiments.sparse.lasso_comparison.LassoComparison
remark: >-
  The slide's text states no set-up and no result, so the problem, the rivals and the target
  (grey line) are ours. Each method is given ‖A‖. TwIST's default α and β happen to be those for
  this spectrum.

trials: {smoke: 1, reference: 10, paper: 50}
target: 1.0e-6
costs: [iterations, products]
reference: {solver: repro.solvers.lasso}
budget:
  tol: 1.0e-8
  max_iterations: {smoke: 300, paper: 20000}

methods:
  IST: {solver: repro.solvers.ist}
  TwIST: {solver: repro.solvers.twist}
  FISTA: {solver: repro.solvers.fista}

cases:
  ill-conditioned:
    title: Singular values from 1 to 0.01
    problem:
      kind: spectrum
      m: {smoke: 30, paper: 200}
      n: {smoke: 60, paper: 400}
      k: {smoke: 3, paper: 20}
      condition: 100
      noise: 0.01
      share: 1.0e-3
    beats: {TwIST: [IST]}
