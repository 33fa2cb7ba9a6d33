title: IST with and without continuation
source: Cevher 2013, "Acceleration via continuation"
study: repro.experiments.sparse.lasso_comparison.LassoComparison
remark: >-
  The slide states no set-up, so the problems and the target (grey line) are ours. A has orthonormal
  rows, and both methods take the step 1, so that continuation is all that sets them apart.

trials: {smoke: 1, reference: 10, paper: 50}
target: 1.0e-6
costs: [products]
reference: {solver: repro.solvers.lasso}
budget:
  step: 1
  tol: 1.0e-8
  max_iterations: {smoke: 300, paper: 20000}

methods:
  IST: {solver: repro.solvers.ist}
  FPC: {solver: repro.solvers.fpc}

cases:
  large:
    title: Large τ
    problem: &problem
      kind: spectrum
      m: {smoke: 30, paper: 200}
      n: {smoke: 60, paper: 800}
      k: {smoke: 3, paper: 25}
      condition: 1
      noise: 1.0e-3
      share: 0.1
  small:
    title: Small τ
    problem: {<<: *problem, share: 1.0e-3}
    beats: {FPC: [IST]}
    stated: true

claimed_in: {"*": 'The slide "Acceleration via continuation"'}
departures:
  "*":
    data: The slide gives no problem, so the problem is ours.
    setting: It gives no τ and no schedule either.
