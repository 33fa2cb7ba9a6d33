title: Recovery of a large noisy state
source: Kyrillidis 2014, Figure 4.15
study: repro.experiments.lowrank.tomography.states.LargeState
remark: >-
  m = 5n, depolarising of 0.01, and noise at 30 dB. The step is the thesis's limit, 2/‖A‖², which falls as
  1/n. A smaller state thus needs fewer iterations, by the square root of the ratio of the sizes.

state: {qubits: {smoke: 5, quick: 11, paper: 16}, oversampling: 5, depolarising: 0.01, snr: 30}
trials: {smoke: 1, paper: 3}
relative_step: 4  # 2/‖A‖², on the thesis's gradient 2A*(AX − y)
method: &rsvp
  solver: repro.solvers.rsvp
  constraint: density
  oversampling: 5
  power: 3
  products_per_power: 1  # as the contours of Figure 4.13 show
  refine: true
  tol: 0
  max_iterations: {smoke: 29, quick: 225, paper: 1270}  # the printed 1270, times √(n/65536)
adaptive: {<<: *rsvp, tol: 1.0e-4, max_iterations: 300}

# The table of Becker, Cevher and Kyrillidis's Figure 4.
printed: {qubits: 16, error: 0.0256, distance: 0.0363, fidelity: 0.9998}

claimed_in: {"*": "Section 4.6.5, Figure 4.15"}
departures:
  "*": {setting: "The thesis gives only a limit for the step, and its run ends before it has converged."}

printed_plot:
  file: fig4_15
  fitted:
    "*": The step was chosen to match Figure 4.11.
  source: Becker, Cevher and Kyrillidis 2013, Figure 4
  panels:
    right: {x: [0, 1270], y: [0.01, 1], yscale: log, measure: iterations}
