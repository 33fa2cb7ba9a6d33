defaults: [shared/wei_noiseless, shared/wei_races, _self_]

title: Cost of CGIHT and FIHT over the least of seven methods
source: Wei 2014, Figure 3.6
study: repro.experiments.phase.sparse.maps.RatioMaps

omit: [1-ALPS(2)]
ratios: [CGIHT, CGIHT restarted, CGIHT projected, FIHT]

claimed_in: {"*": "Section 3.5.4.3, Figure 3.6"}

statements:
  a CGIHT is near the best:
    says: nearly everywhere, some variant of CGIHT is within a few percent of the fastest.
    methods: &variants [CGIHT, CGIHT restarted, CGIHT projected]
    factor: 1.05
    accept: {at_least: 0.9}
  N/rarely far:
    says: for N up to ρ = 0.2, each variant of CGIHT rarely takes over 1.25 times the least time.
    printed: "1.25"
    methods: *variants
    ensembles: [N]
    rho: [0, 0.2]
    measure: each
    factor: 1.25
    accept: {at_least: 0.9}
  N/never far:
    says: for N up to ρ = 0.2, no variant of CGIHT ever takes over 1.6 times the least time.
    printed: "1.6"
    methods: *variants
    ensembles: [N]
    rho: [0, 0.2]
    measure: each
    factor: 1.6
    accept: {at_least: 1}
  S7/a CGIHT beats FIHT:
    says: for S7, some variant of CGIHT is nearly always faster than FIHT.
    methods: *variants
    rivals: [FIHT]
    ensembles: [S7]
    accept: {at_least: 0.9}
  DCT/three alike:
    says: for the DCT up to δ = 0.7, CGIHT, CGIHT restarted and FIHT take about the same time.
    methods: &three [CGIHT, CGIHT restarted, FIHT]
    rivals: *three
    ensembles: [DCT]
    delta: [0, 0.7]
    measure: each
    factor: 1.1
    accept: {above: 0.5}
