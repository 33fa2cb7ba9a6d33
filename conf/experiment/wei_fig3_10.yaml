defaults: [shared/wei_noisy, shared/wei_races, _self_]

title: The fastest of seven methods under noise
source: Wei 2014, Figure 3.10
study: repro.experiments.phase.sparse.maps.SelectionMaps

race: {timings: {quick: 1}}  # solves under noise are long enough for the clock

claimed_in: {"*": "Section 3.6.2, Figure 3.10"}

statements:
  N/CGIHT throughout:
    says: for N, CGIHT or CGIHT restarted is the fastest nearly everywhere.
    methods: &either [CGIHT, CGIHT restarted]
    ensembles: [N]
    accept: &nearly_all {at_least: 0.9}
  S7/CGIHT at large delta:
    says: for S7 beyond δ = 0.2, CGIHT or CGIHT restarted is the fastest nearly everywhere.
    methods: *either
    ensembles: [S7]
    delta: [0.2, 1]
    accept: *nearly_all
  DCT/CGIHT at small delta:
    says: for the DCT up to δ = 0.5, CGIHT or CGIHT restarted is the fastest nearly everywhere.
    methods: *either
    ensembles: [DCT]
    delta: [0, 0.5]
    accept: *nearly_all
