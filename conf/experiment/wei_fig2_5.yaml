defaults: [shared/wei_rank_rivals, _self_]

title: Phase transitions of NIHT at two sizes and of IHT, for entries
source: Wei 2014, Figure 2.5
study: repro.experiments.phase.rank.views.RhoCurves
remark: ""

methods:
  Larger NIHT: ${experiment.methods.NIHT}
magnified:
  Larger NIHT: {quick: 2, paper: 10}
omit: [Impatient NIHT, PF]
trials: {smoke: 1, reference: 5, paper: 10}
shapes:
  E:
    smoke: [[8, 8]]
    quick: [[20, 20]]
    paper: [[20, 80], [40, 80], [60, 80], [80, 80]]

claimed_in: {"*": "Section 2.2.3, Figure 2.5"}

statements:
  alike:
    says: for entries and n = 80, NIHT and IHT recover nearly the same ranks.
    methods: [NIHT]
    rivals: [IHT]
    measure: distance
    accept: {at_most: 0.05}
  size:
    says: for entries, NIHT's transition is far higher at n = 800 than at n = 80.
    methods: [Larger NIHT]
    rivals: [NIHT]
    accept: {above: 0.05}
