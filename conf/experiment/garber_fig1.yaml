title: Sparse updates against V-FISTA in the ℓ1 ball
source: Garber 2025, Figure 1
study: repro.experiments.sparse.sparse_updates.SparseUpdates
remark: The paper's text gives neither the start nor the number of iterations. We start from zero.

problem:
  smoke: {n: 300, radius: 10, coupling: 3}
  paper: {n: 3000, radius: 10, coupling: 3}
sparsities: {smoke: [3, 10, 16], paper: [10, 30, 50]}
trials: {smoke: 1, paper: 10}
iterations: {smoke: 500, paper: 2500}
level: 1.0e-6
floor: 1.0e-10

# In one draw each, a start at a vertex or at a dense point of the boundary changed the ratio of the
# two methods' iterations by at most 2%.
methods:
  Sparse updates: {solver: repro.solvers.sparse_updates, tuned: true}
  V-FISTA:
    solver: repro.solvers.v_fista
    inputs: {penalty: project, strong_convexity: growth}
theorem: {solver: repro.solvers.sparse_updates, tuned: false}

claimed_in:
  "*": Section 4, Figure 1
  rate: Theorem 1, with the constants of Section 3.1
