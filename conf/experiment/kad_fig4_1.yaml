title: Proximal descent for matrix sensing
source: Kadkhodaie 2017, Figure 4.1
study: repro.experiments.lowrank.descents.Sensing
remark: >-
  σ is the deviation of the noise, for noiselets with entries of size 1. The distance is to the
  balanced factors of the truth.

shape: {smoke: [8, 16], paper: [128, 256]}
rank: {smoke: 1, paper: 10}
sigmas: [1.0e-5, 1.0e-4, 1.0e-3]
trials: {smoke: 2, quick: 3, reference: 5, paper: 10}
method: {solver: repro.solvers.factored_sensing, tol: 0, max_iterations: {smoke: 50, paper: 5000}}

claimed_in:
  "*": Section 4.6.1, Figure 4.1
  bound: Section 4.4, Theorem 4.4.1
