# @package experiment
defaults: [wei_rank_rivals, wei_nuclear, _self_]

study: repro.experiments.phase.rank.maps.TimeMaps
remark: The thesis minimises the nuclear norm (NNM) by SDPT3, and we by SCS.
omit: [Impatient NIHT]
shapes:
  E: {smoke: [[8, 8]], quick: [[16, 16]], paper: [[80, 80]]}
  G: {smoke: [[8, 8]], quick: [[12, 12]], paper: [[40, 40]]}

# The thesis averages five instances a cell, on a grid that it does not give. Intervals need ten.
climb:
  repeats: {smoke: 1, paper: 10}
  stride: 1
  patience: {reference: 1, paper: 2}
