defaults: [shared/wei_noiseless, shared/wei_races, _self_]

title: The faster of FIHT and 1-ALPS(2)
source: Wei 2014, Figure 3.2
study: repro.experiments.phase.sparse.maps.SelectionMaps

omit: [CGIHT, CGIHT restarted, CGIHT projected, NIHT, HTP, CSMPSP]

claimed_in: {"*": "Section 3.5.3.2, Figure 3.2"}

statements:
  FIHT mostly:
    says: for N and S7, FIHT is faster than 1-ALPS(2) in most of the plane.
    methods: [FIHT]
    ensembles: [N, S7]
    accept: {above: 0.5}
  S7/ALPS in a corner:
    says: for S7, 1-ALPS(2) is faster in a small region, at δ from 0.8 and ρ from 0.15 to 0.25.
    methods: [1-ALPS(2)]
    ensembles: [S7]
    delta: [0.8, 1]
    rho: [0.15, 0.25]
    accept: {above: 0.5}
  DCT/FIHT throughout:
    says: for the DCT, FIHT is faster nearly everywhere that both recover.
    methods: [FIHT]
    ensembles: [DCT]
    shared: true
    accept: {at_least: 0.9}
