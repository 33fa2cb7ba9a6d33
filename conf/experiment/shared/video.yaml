# @package experiment
# Neither document gives the rank, the sparsity or the tolerance.
study: repro.experiments.lowrank.video.Backgrounds
frames: {smoke: 12, paper: 200}
shrink: {smoke: 8, paper: 1}
rank: 2
methods:
  Matrix ALPS: {solver: repro.solvers.robust_alps, <<: &rule {power: 2, tol: 1.0e-4, max_iterations: 200}}
  GoDec: {solver: repro.solvers.godec, <<: *rule}
