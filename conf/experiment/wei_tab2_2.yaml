defaults: [shared/wei_niht_tables, _self_]

title: The ranks that NIHT recovers from Gaussian measurements
source: Wei 2014, Table 2.2
study: repro.experiments.phase.rank.views.RankTable
remark: >-
  The thesis has eight shapes up to 80 × 80. It describes NIHT with the steps (2.5) and (2.6), within
  the rows and within both spaces, and prints no ranks for them.

methods:
  Row-step NIHT: &other_step
    solver: repro.solvers.matrix_niht
    subspace: rows
    start: threshold
    stop: residual
    tol: 1.0e-5
    max_iterations: {smoke: 100, paper: 12000}
  Two-sided NIHT: {<<: *other_step, subspace: both}
added: [Row-step NIHT, Two-sided NIHT]

shapes:
  G:
    smoke: [[10, 40]]
    quick: [[10, 40], [20, 40]]
    reference: [[10, 40], [20, 40], [30, 40], [40, 40]]
    paper: [[10, 40], [20, 40], [30, 40], [40, 40], [20, 80], [40, 80], [60, 80], [80, 80]]

claimed_in:
  table: Table 2.2
  "step/*": Section 2.2.3
# At 10 × 40, δ = 0.8 and rank 3, the steps within the columns, the rows and both recover 10, 5 and
# 0 of ten Gaussian problems. From entries, each recovers all ten.
departures:
  "step/*":
    setting: >-
      The thesis does not say with which measurements it compared the steps, and the outcome depends
      on them. We take Gaussian ones, whose sizes it names.

agreements:
  table:
    says: from Gaussian measurements, NIHT recovers the ranks of Table 2.2.
    methods: [NIHT]
    accept: {at_most: 1}

statements:
  step/rows alike:
    says: for m/n from 1/2, a step within the rows recovers the same ranks as NIHT's.
    methods: [Row-step NIHT]
    rivals: [NIHT]
    aspects: [0.5, 0.75, 1]
    measure: distance
    accept: {at_most: 0.05}
  step/rows lower:
    says: for m/n of 1/4 or less, a step within the rows recovers much lower ranks than NIHT's.
    methods: [NIHT]
    rivals: [Row-step NIHT]
    aspects: [0.125, 0.25]
    accept: {above: 0.05}
  step/both lowest:
    says: a step within both spaces recovers much lower ranks than either of the others.
    methods: [NIHT, Row-step NIHT]
    rivals: [Two-sided NIHT]
    accept: {above: 0.05}
