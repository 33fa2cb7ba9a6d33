defaults: [shared/wei_rank_rivals, shared/wei_nuclear, _self_]

title: Phase transitions of NIHT, PowerFactorization and the nuclear norm, for entries
source: Wei 2014, Figure 2.7
study: repro.experiments.phase.rank.views.RhoCurves
remark: The thesis has n = 800 for NIHT and 80 for the others.

magnified:
  NIHT: {quick: 2, paper: 10}
omit: [Impatient NIHT, IHT]
trials: {smoke: 1, reference: 5, paper: 10}
shapes:
  E:
    smoke: [[8, 8]]
    quick: [[20, 20]]
    paper: [[20, 80], [40, 80], [60, 80], [80, 80]]

claimed_in: {"*": "Section 2.2.4, Figure 2.7"}
departures:
  "*":
    setting: >-
      The thesis gives neither the start of PowerFactorization nor the accuracy of its inner
      solves, and the ranks that it recovers depend on its start.

statements:
  NIHT over PF: &always
    says: for entries, NIHT at n = 800 always has a higher transition than PF at n = 80.
    methods: [NIHT]
    rivals: [PF]
    delta: [0, 0.9]  # at δ = 1 all entries are seen
    measure: lead everywhere
    accept: {above: 0}
  PF over NNM:
    <<: *always
    says: for entries, PowerFactorization always has a higher transition than the nuclear norm.
    methods: [PF]
    rivals: [NNM]
