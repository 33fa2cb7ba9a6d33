title: Proximal descent for sparse PCA
source: Kadkhodaie 2017, Figure 4.2
study: repro.experiments.lowrank.descents.SparseComponents
remark: >-
  The threshold is μτ/2, which is the proximal step of the stated problem. Algorithm 8 as printed has μτ.

d: {smoke: 20, paper: 128}
rank: {smoke: 2, paper: 10}
rows: {smoke: 3, paper: 12}
noise: 1.0e-5
penalties: [1.0e-4, 1.0e-3, 2.5e-3, 5.0e-3, 7.5e-3, 1.0e-2]
drawn: [1.0e-4, 5.0e-3, 1.0e-2]
factor: 1  # 2 gives the printed threshold
printed: [[1.0e-4, 0.10, 0.03], [1.0e-2, 0.24, 0.06]]  # the ends of the printed axis, for a check
trials: {smoke: 2, reference: 20, paper: 100}
method: {solver: repro.solvers.sparse_pca, tol: 0, max_iterations: {smoke: 20, paper: 500}}

claimed_in:
  levels off: Section 4.6.2, Figure 4.2(a)
  linear: Section 4.6.2, Figure 4.2(b)
  bound: Section 4.3, Theorem 4.3.1
