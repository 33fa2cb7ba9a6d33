defaults: [shared/wei_rank_rivals, _self_]

title: Phase transitions of NIHT, PowerFactorization and the nuclear norm, for Gaussian measurements
source: Wei 2014, Figure 2.6
study: repro.experiments.phase.rank.views.RhoCurves
remark: ""

methods:
  NNM:  # the optimum of the semidefinite program, which a dense map makes too slow at n = 80
    solver: repro.solvers.smoothed_conic
    rank: null  # it is not told the rank
    tol: 1.0e-5
    max_iterations: {smoke: 30, paper: 5000}
omit: [Impatient NIHT, IHT]
trials: {smoke: 1, reference: 5, paper: 10}
shapes:
  G:
    smoke: [[8, 8]]
    quick: [[20, 20]]
    paper: [[20, 80], [40, 80], [60, 80], [80, 80]]

claimed_in: {"*": "Section 2.2.4, Figure 2.6"}
departures:
  "*":
    setting: >-
      The thesis gives neither the start of PowerFactorization nor the accuracy of its inner
      solves, and the ranks that it recovers depend on its start.

statements:
  PF over NNM:
    says: for Gaussian measurements, PowerFactorization always has higher ranks than NNM.
    methods: [PF]
    rivals: [NNM]
    delta: [0, 0.9]  # at δ = 1 the measurements fix the matrix
    measure: lead everywhere
    accept: {above: 0}
  NIHT over PF:
    says: for Gaussian measurements, NIHT has higher ranks than PF, except at the largest δ.
    methods: [NIHT]
    rivals: [PF]
    delta: [0, 0.7]
    accept: {above: 0}
