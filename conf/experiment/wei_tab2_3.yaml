defaults: [shared/wei_niht_tables, _self_]

title: The ranks that NIHT recovers from entries
source: Wei 2014, Table 2.3
study: repro.experiments.phase.rank.views.RankTable
remark: The thesis has twelve shapes up to 800 × 800.

shapes:
  E:
    smoke: [[50, 200]]
    quick: [[50, 200]]
    reference: [[50, 200], [100, 200]]
    paper: [[50, 200], [100, 200], [150, 200], [200, 200],
            [100, 400], [200, 400], [300, 400], [400, 400],
            [200, 800], [400, 800], [600, 800], [800, 800]]
deltas: {smoke: [1.0]}

claimed_in: {table: Table 2.3}

agreements:
  table:
    says: from entries, NIHT recovers the ranks of Table 2.3.
    methods: [NIHT]
    # Below, the printed r_min is too noisy to mark the middle. At δ = 1 all entries are seen.
    delta: [0.29, 0.99]
    accept: {at_most: 2}
