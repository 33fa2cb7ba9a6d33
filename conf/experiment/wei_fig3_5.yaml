defaults: [shared/wei_noiseless, shared/wei_races, _self_]

title: The fastest of seven hard-thresholding methods
source: Wei 2014, Figure 3.5
study: repro.experiments.phase.sparse.maps.SelectionMaps

omit: [1-ALPS(2)]

claimed_in: {"*": "Section 3.5.4.2, Figure 3.5"}

statements:
  N/FIHT below:
    says: for N, FIHT is the fastest up to ρ = 0.2.
    methods: [FIHT]
    ensembles: [N]
    rho: [0, 0.2]
    accept: &most {above: 0.5}
  N/CGIHT above:
    says: for N, CGIHT is the fastest above ρ = 0.2.
    methods: [CGIHT]
    ensembles: [N]
    rho: [0.2, 1]
    accept: *most
  S7/projected at small delta:
    says: for S7, CGIHT projected is the fastest below δ = 0.1.
    methods: [CGIHT projected]
    ensembles: [S7]
    delta: [0, 0.09]
    accept: *most
  S7/FIHT next:
    says: for S7, FIHT is the fastest from δ = 0.1 to 0.2.
    methods: [FIHT]
    ensembles: [S7]
    delta: [0.09, 0.2]
    accept: *most
  S7/FIHT at small rho:
    says: for S7 beyond δ = 0.2, FIHT is the fastest up to ρ = 0.1.
    methods: [FIHT]
    ensembles: [S7]
    delta: [0.2, 1]
    rho: [0, 0.1]
    accept: *most
  S7/CGIHT elsewhere:
    says: for S7 beyond δ = 0.2, CGIHT is the fastest above ρ = 0.1.
    methods: [CGIHT]
    ensembles: [S7]
    delta: [0.2, 1]
    rho: [0.1, 1]
    accept: *most
  DCT/FIHT mostly:
    says: for the DCT, FIHT is the fastest in most of the plane.
    methods: [FIHT]
    ensembles: [DCT]
    accept: *most
  DCT/CGIHT near the transition:
    says: for the DCT at δ from 0.2 to 0.6, CGIHT or CGIHT restarted is the fastest near the transition.
    methods: [CGIHT, CGIHT restarted]
    ensembles: [DCT]
    delta: [0.2, 0.6]
    rho: [0.2, 1]
    accept: *most
