defaults: [shared/wei_rank_rivals, _self_]

title: Phase transitions of NIHT and IHT, for Gaussian measurements
source: Wei 2014, Figure 2.4
study: repro.experiments.phase.rank.views.RhoCurves
remark: NIHT and IHT stop at a rate of κ = 0.999, and Impatient NIHT at 0.995.

omit: [PF]
trials: {smoke: 1, reference: 5, paper: 10}
shapes:
  G:
    smoke: [[8, 8]]
    quick: [[20, 20]]
    paper: [[20, 80], [40, 80], [60, 80], [80, 80]]

claimed_in: {"*": "Section 2.2.3, Figure 2.4"}

statements:
  patience:
    says: for Gaussian measurements, NIHT recovers higher ranks with κ = 0.999 than with 0.995.
    methods: [NIHT]
    rivals: [Impatient NIHT]
    accept: {above: 0}
  step:
    says: for Gaussian measurements, NIHT recovers ranks at least as high as IHT.
    methods: [NIHT]
    rivals: [IHT]
    accept: {at_least: 0}
