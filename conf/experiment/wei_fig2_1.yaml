defaults: [shared/wei_niht_tables, shared/wei_niht_curves, _self_]

title: The ranks that NIHT always recovers, and never
source: Wei 2014, Figure 2.1
study: repro.experiments.phase.rank.views.RankCurves
remark: ""

# The figure redraws Tables 2.2 and 2.3, which hold its claims.
shapes:  # those of Table 2.3 that are quick, so that there are printed ranks to compare with
  E: {quick: [[50, 200]]}
