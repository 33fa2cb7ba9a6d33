title: Four estimators of a noisy state
source: Kyrillidis 2014, Figure 4.14
study: repro.experiments.lowrank.tomography.states.StateAccuracy
remark: >-
  The thesis gives no size or noise here. The size is that of its Figure 4.11, and the two disturbances are
  read from the plot's level lines. Errors are from the pure part of the state. RSVP adapts its step, the
  convex estimate gets the better of two penalties, and AltMinSense stops after 50 iterations.

# From Becker, Cevher and Kyrillidis's Figure 5: the level lines are at 0.032 (30 dB) and 0.025. Its convex
# errors tend to 1 and AltMinSense's pass 2, so the estimates are not scaled.
state:
  {qubits: {smoke: 3, quick: 6, paper: 8}, oversampling: 5, depolarising: 0, impurity: 0.025, snr: 30}
unit_trace: false
oversamplings:
  smoke: [5]
  quick: [2.5, 3, 4, 5, 7]
  reference: [2, 2.5, 3, 4, 5, 6, 7]
  paper: [2, 2.167, 2.333, 2.5, 2.667, 2.833, 3, 3.167, 3.333, 3.5, 3.75, 4, 4.25, 4.5, 4.75, 5, 6, 7]
trials: {smoke: 2, reference: 6, paper: 20}
penalties: [0.01, 0.03]  # 0.1 is no better at m = 3n, 5n or 7n

methods:
  RSVP:
    solver: repro.solvers.rsvp
    constraint: psd
    products_per_power: 1
    refine: true
    <<: &rule {tol: 1.0e-5, max_iterations: {smoke: 20, paper: 1000}}
  Convex: {solver: repro.solvers.trace_lasso, tol: 1.0e-4, max_iterations: {smoke: 20, paper: 400}}
  # Jain, Netrapalli and Sanghavi's method is alternating least squares from the spectral start. The
  # measurements see only the symmetric part of its iterate, so longer runs drift from the state.
  AltMinSense:
    {solver: repro.solvers.power_factorization, tol: 1.0e-5, max_iterations: {smoke: 20, paper: 50}}
  Splitting: {solver: repro.solvers.burer_monteiro, <<: *rule}

claimed_in: {"*": "Section 4.6.5, Figure 4.14"}
departures:
  "*":
    setting: >-
      The thesis gives no size, noise, penalty or stopping rule. The size and the noise are fitted to its plot.
  splitting/slower:
    setting: >-
      It does not say how the factor is optimised. We use conjugate gradients, and it notes that such an
      acceleration is possible.

printed_plot:
  file: fig4_14
  fitted:
    "*": The size, the noise, the penalties and AltMinSense's cap were chosen to match the plot.
  source: Becker, Cevher and Kyrillidis 2013, Figure 5
  panels:
    a:
      x: [2, 7]
      y: [0.021, 3]
      yscale: log
      unscored: {Error due to *: "It is a setting, and not a measurement."}
