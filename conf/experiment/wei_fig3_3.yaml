defaults: [shared/wei_noiseless, shared/wei_races, _self_]

title: Least cost of FIHT and 1-ALPS(2), and the ratio of each to it
source: Wei 2014, Figure 3.3
study: repro.experiments.phase.sparse.maps.RatioMaps

omit: [CGIHT, CGIHT restarted, CGIHT projected, NIHT, HTP, CSMPSP]
least: true
ratios: [FIHT, 1-ALPS(2)]

# The thesis gives this figure for completeness. Its statements on these runs are Figure 3.2's.
