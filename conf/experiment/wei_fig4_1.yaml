defaults: [shared/wei_rank_accelerations, shared/wei_printed_ranks, _self_]

title: The ranks that CGIHT and FIHT always recover, and never
source: Wei 2014, Figure 4.1
study: repro.experiments.phase.rank.views.RankCurves
remark: ""

omit: [NIHT]
trials: {smoke: 1, reference: 5, paper: 10}
shapes:
  G: {smoke: [[8, 8]], quick: [[20, 20]], paper: [[80, 80]]}
  E: {smoke: [[16, 16]], quick: [[40, 40]], paper: [[800, 800]]}

# The thesis's statements on these ranks are all about the curves of Figure 4.2.
