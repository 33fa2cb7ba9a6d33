title: Seven first-order methods on a Lasso with a known minimiser
source: Cevher 2013, "Some speed comparisons"
study: repro.experiments.sparse.lasso_comparison.LassoComparison
remark: >-
  The slide gives the sizes, τ and the methods. Ours are the DCT for U, a random rotation for R,
  Gaussian non-zeros, the axes and the target (grey line). Each method is given ‖A‖.
  NESTA runs under our schedule of smoothing.

trials: {smoke: 1, reference: 8, paper: 50}
target: 1.0e-6
costs: [products]
reference: {solver: repro.solvers.lasso}
budget:
  tol: 1.0e-8
  max_iterations: {smoke: 200, paper: 2000}

methods:
  IST: {solver: repro.solvers.ist}
  GPSR: {solver: repro.solvers.gpsr}
  SpaRSA: {solver: repro.solvers.sparsa}
  FISTA: {solver: repro.solvers.fista}
  YALL1: {solver: repro.solvers.yall1}
  NESTA: {solver: repro.solvers.nesta}
  FPC: {solver: repro.solvers.fpc}

cases:
  planted:
    title: A = [I U R]
    problem:
      kind: three bases
      m: {smoke: 32, paper: 512}
      k: {smoke: 4, paper: 120}
      penalty: 0.1
    beats: {FISTA: [IST], SpaRSA: [IST]}
    approach: 1.0e-3
