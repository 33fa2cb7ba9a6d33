defaults: [shared/wei_ranks, shared/wei_niht_curves, _self_]

title: Phase transitions of NIHT for low-rank matrices
source: Wei 2014, Figure 2.2
study: repro.experiments.phase.rank.views.RhoCurves
remark: ""

trials: {smoke: 1, paper: 10}

guarantees: {theorems: ["2.1"], n: 80, k: 2}

claimed_in:
  "*": Section 2.2.2, Figure 2.2
  Theorem 2.1: Theorem 2.1

statements:
  level:
    says: for Gaussian measurements, NIHT's transition lies from ρ = 0.85 to 0.95 at each shape.
    printed: 0.85 to 0.95
    methods: [NIHT]
    ensembles: [G]
    level: 0.9
    measure: distance  # of the mean over δ, since one rank is a long step in ρ at small δ
    accept: {at_most: 0.05}
  start:  # the curves then rise to 1 at δ = 1, as any method's do when all entries are seen
    says: for entries and m/n from 1/2, NIHT's transition starts near ρ = 0.9 at small δ.
    printed: about 0.9 at δ = 0.2
    methods: [NIHT]
    ensembles: [E]
    aspects: [0.5, 0.75, 1]
    delta: [0.1, 0.3]
    level: 0.9
    measure: distance
    accept: {at_most: 0.05}
  widest lowest:
    says: for entries, NIHT's transition is lower for m/n = 1/4 than for the squarer shapes.
    methods: [NIHT]
    ensembles: [E]
    aspects: [0.5, 0.75, 1]
    rival_aspect: 0.25
    accept: {above: 0}
