defaults: [shared/tomography, _self_]

title: RSVP with exact and randomised projections
source: Kyrillidis 2014, Figure 4.11
study: repro.experiments.lowrank.tomography.sketches.Projections
remark: >-
  ρ is the oversampling and q the number of power iterations. The thesis does not print its Nyström
  step; ours is the SVD of the last product, as in its Algorithm 12. Every run starts with one exact
  projection, and keeps one Gaussian matrix. The printed errors are of one run, with their ripple
  smoothed, and the printed times are of the authors' computer.

# Three printed runs stall for 30 to 150 iterations first. Ours without the Nyström step sometimes
# stall too: 4 of 14 are above 0.001 at iteration 1500. A sketch of one column can also fail with
# that step.
trials: {smoke: 1, quick: 6, reference: 14, paper: 20}
target: 1.0e-2
methods:  # those of the legend of Becker, Cevher and Kyrillidis's Figure 1
  Exact: &exact
    solver: repro.solvers.rsvp
    constraint: psd  # a printed error reaches 6.3, so the trace is not held at 1
    projection: lanczos
    step: 0.0625
    tol: 1.0e-9
    max_iterations: {smoke: 10, paper: 1500}
  q = 1, ρ = 0: &random
    <<: *exact
    projection: randomized
    power: 1
    oversampling: 0
    products_per_power: 1
    refine: true
    redraw: false  # the printed curves are smooth even where they stall
  q = 1, ρ = 0, no Nyström: {<<: *random, refine: false}
  q = 0, ρ = 20: {<<: *random, power: 0, oversampling: 20}
  q = 0, ρ = 5: {<<: *random, power: 0, oversampling: 5}
alike: ["q = 1, ρ = 0"]
slower: ["q = 0, ρ = 20"]

timing:
  qubits:
    full:
      smoke: [4, 5]
      quick: [6, 7, 8, 9, 10]
      reference: [7, 8, 9, 10, 11, 12]
      paper: [7, 8, 9, 10, 11, 12, 13, 14]
  dense: 11
  eigenvalues: 2  # by the same legend
  trials: {smoke: 1, quick: 3, paper: 4}
  method:
    {solver: repro.solvers.rsvp, constraint: density, oversampling: 5, power: 3, products_per_power: 1,
     refine: true, step: 0.25, exact_start: false, tol: 0, max_iterations: 10}

claimed_in: {"*": "Section 4.6.5, Figure 4.11"}
departures:
  "q = *":
    setting: >-
      The thesis prints neither RandomizedEIG nor its Nyström step, and the outcome depends on both.

printed_plot:
  file: fig4_11
  fitted:
    "*": The step and the fixed Gaussian matrix were chosen to match the plot.
  source: Becker, Cevher and Kyrillidis 2013, Figure 1
  panels:
    left:
      x: [0, 1500]
      y: [1.0e-6, 10]
      yscale: log
      measure: iterations
      causes:
        q = 1, ρ = 0, no Nyström: >-
          The printed curve is one run, and this sketch's delay varies widely from run to run. The
          printed curve lies between our quickest and slowest runs.
    right:
      x: [100, 1.0e+5]
      y: [1.0e-4, 1.0e+3]  # the original's is 0.01 to 10⁶, which would hide our times
      xscale: log
      yscale: log
      unscored: {"*": The times are of the authors' computer.}
