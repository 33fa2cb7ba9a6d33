defaults: [shared/wei_rank_rivals, _self_]

title: Final errors against iterations, for Gaussian measurements
source: Wei 2014, Figure 2.3
study: repro.experiments.phase.rank.final_errors.FinalErrors
remark: >-
  NIHT stops at a rate of κ = 0.999, and Impatient NIHT at 0.995. The runs are those of the searches
  for r_min and r_max.

omit: [IHT]
trials: {smoke: 1, reference: 5, paper: 10}
shapes:
  G:
    smoke: [[8, 8]]
    quick: [[20, 20]]
    paper: [[10, 40], [20, 40], [30, 40], [40, 40], [20, 80], [40, 80], [60, 80], [80, 80]]

claimed_in: {"*": "Section 2.2.2, Figure 2.3"}
departures:
  two clusters:
    setting: >-
      The thesis gives neither the start of PowerFactorization nor the accuracy of its inner
      solves, and the ranks that it recovers depend on its start.

statements:
  longest at 0.995:
    says: with κ = 0.995, NIHT's longest run takes about 1500 iterations.
    printed: about 1500
    methods: [Impatient NIHT]
    measure: longest
    accept: {at_least: 900, at_most: 2100}
  longest at 0.999:
    says: with κ = 0.999, NIHT's longest run takes about 6500 iterations.
    printed: about 6500
    methods: [NIHT]
    measure: longest
    accept: {at_least: 3900, at_most: 9100}
  two clusters:
    says: a run of PowerFactorization either recovers the matrix or ends far from it.
    methods: [PF]
    measure: between
    errors: [2.0e-3, 5.0e-2]
    accept: {at_most: 0.05}
