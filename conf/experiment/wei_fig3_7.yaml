defaults: [shared/wei_noiseless, shared/wei_races, _self_]

title: Cost of a recovery against ρ
source: Wei 2014, Figure 3.7
study: repro.experiments.phase.sparse.maps.SparseCostCurves

omit: [1-ALPS(2)]
deltas: {smoke: [0.287], reference: [0.287], paper: [0.287]}  # replaces each shared list

claimed_in: {"*": "Section 3.5.4.3, Figure 3.7"}

statements:
  accelerated:
    says: FIHT and each variant of CGIHT are faster than NIHT, HTP and CSMPSP.
    methods: [CGIHT, CGIHT restarted, CGIHT projected, FIHT]
    measure: ratio
    accept: {below: 1}
  CGIHT near the transition:
    says: of those four, CGIHT is the fastest near the transition.
    methods: [CGIHT]
    rivals: [CGIHT restarted, CGIHT projected, FIHT]
    rho: [0.18, 1]
    measure: ratio
    accept: {below: 1}
