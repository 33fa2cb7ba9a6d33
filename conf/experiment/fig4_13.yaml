defaults: [shared/tomography, _self_]

title: The error of the randomised projection, and its bound
source: Kyrillidis 2014, Figure 4.13
study: repro.experiments.lowrank.tomography.sketch_errors.SketchErrors
remark: >-
  Means over the matrices of RSVP's first ten iterations. Four choices are read from the printed contours:
  10 qubits, a state of rank 3 (the text says 1), a projection on both sides, and one product in a power
  iteration.

# In Becker, Cevher and Kyrillidis's Figure 3, ε̃ jumps from about −1 to 0 at r = 3, so the matrix has
# three large eigenvalues. Beyond, it rises by about 4/n for each rank, with n = 1024.
state: {qubits: {smoke: 4, paper: 10}, rank: 3}
trials: {smoke: 2, quick: 5, reference: 10, paper: 20}
method:
  {solver: repro.solvers.rsvp, constraint: density, step: 0.046875, products_per_power: 1, tol: 0,
   max_iterations: 10}
ranks: &to_thirty
  smoke: [1, 2, 4]
  paper: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27,
          28, 29, 30]
oversamplings: *to_thirty
powers: [0, 1, 2]

invariant:  # Theorem 12's iteration, with values that make its θ less than 1
  side: 64
  delta: 0.01
  oversampling: 31
  trials: {smoke: 3, paper: 20}
  method:
    {solver: repro.solvers.rsvp, momentum: false, power: 0, exact_start: false, tol: 0, max_iterations: 3}

claimed_in:
  "*": Section 4.6.5, Figure 4.13
  expectation: Section 4.4, Theorem 11
  invariant: Section 4.4.2, Theorem 12
departures:
  negative:
    setting: The size, the state's rank and the form of the projection are fitted to the printed contours.
causes:
  bound: >-
    The panel for q = 0 lies above the bound at small ranks. Near r = 4, its contours 0.7, 0.5, 0.3 and 0.2
    pass through ρ = 8.4, 11, 17 and 26, where r/(ρ − 1) is 0.54, 0.39, 0.26 and 0.16. We read them from
    the same figure in Becker, Cevher and Kyrillidis (2013). We get much the same contours when
    the matrix is projected on both sides, as QQᴴXQQᴴ, which about doubles the error. Theorem 11 is about
    QQᴴX, and holds on the same matrices.

printed_plot:
  file: fig4_13
  fitted:
    "*": The size, the rank and the form of the projection were chosen to match the contours.
  source: Becker, Cevher and Kyrillidis 2013, Figure 3
  panels:
    q = 0: &map {x: [1, 30], y: [1, 30], kind: contours}
    q = 1: *map
    q = 2: *map
    bound: {<<: *map, unscored: {"*": "It is a formula, and not a measurement."}}
