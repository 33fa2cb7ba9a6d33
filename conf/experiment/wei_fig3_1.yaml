defaults: [shared/wei_noiseless, shared/wei_curves, _self_]

title: Phase transitions of FIHT and 1-ALPS(2)
source: Wei 2014, Figure 3.1

omit: [CGIHT, CGIHT restarted, CGIHT projected, NIHT, HTP, CSMPSP]
search: {repeats: {smoke: 1, quick: 3}}

statements:
  FIHT higher:
    says: FIHT has a higher transition than 1-ALPS(2).
    methods: [FIHT]
    ensembles: [N, S7]
    accept: {above: 0}
  FIHT higher everywhere:
    says: FIHT has the higher transition at every δ.
    methods: [FIHT]
    ensembles: [N, S7]
    measure: lead everywhere
    accept: {above: 0}
  widest at small delta:
    says: the lead of FIHT is wider up to δ = 0.3 than beyond.
    methods: [FIHT]
    ensembles: [S7]
    delta: [0, 0.3]
    measure: growth
    baseline: {delta: [0.3, 1]}
    accept: {above: 0}
  FIHT higher at first:
    says: FIHT has the higher transition up to δ = 0.85.
    methods: [FIHT]
    ensembles: [DCT]
    delta: [0, 0.85]
    accept: {above: 0}
  ALPS higher at last:
    says: 1-ALPS(2) has the higher transition beyond δ = 0.85.
    methods: [1-ALPS(2)]
    ensembles: [DCT]
    delta: [0.85, 1]
    accept: {above: 0}

causes:
  S7/widest at small delta: >-
    This depends on the size. It fails at n = 1024, where small δ leaves few measurements, and holds
    with experiment.n.S7=16384.
