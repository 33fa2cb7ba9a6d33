defaults: [shared/tomography, _self_]

title: The time of an iteration of RSVP
source: Kyrillidis 2014, Figure 4.12
study: repro.experiments.lowrank.tomography.sketches.IterationTimes
remark: >-
  Means of the first ten iterations. With full memory the gradient is formed; with low memory it is
  only applied. RandomizedEIG has ρ = 5 and q = 3. The printed times are of the authors' laptop and,
  on the right from n = 4096, of their cluster.

timing:
  qubits:
    full: {smoke: [4, 5], paper: [5, 6, 7, 8, 9, 10, 11]}
    low:
      smoke: [4, 5]
      quick: [10, 11, 12]
      reference: [10, 11, 12, 13, 14]
      paper: [10, 11, 12, 13, 14, 15, 16]
  dense: 10
  lanczos: 12
  trials: {smoke: 1, paper: 5}
  method:
    {solver: repro.solvers.rsvp, constraint: density, products_per_power: 1, refine: true, step: 0.25,
     exact_start: false, tol: 0, max_iterations: 10}

claimed_in: {"*": "Section 4.6.5, Figure 4.12"}

printed_plot:  # each y range goes two decades below the original's, to hold our times
  file: fig4_12
  source: Becker, Cevher and Kyrillidis 2013, Figure 2
  panels:
    left: &times
      x: [10, 1.0e+4]
      y: [1.0e-5, 200]
      xscale: log
      yscale: log
      unscored: {"*": The times are of the authors' computers.}
    right: {<<: *times, x: [20, 1.0e+5], y: [1.0e-6, 1.0e+3]}
