defaults: [shared/wei_rank_accelerations, _self_]

title: Phase transitions of CGIHT, FIHT and NIHT
source: Wei 2014, Figure 4.2
study: repro.experiments.phase.rank.views.RhoCurves
remark: Restless CGIHT is CGIHT projected with θ = 1, which the thesis describes and does not draw.

methods:
  Restless CGIHT:
    solver: repro.solvers.matrix_cgiht
    variant: projected
    theta: 1
    start: threshold
    stop: residual
    tol: 1.0e-5
    max_iterations: {smoke: 100, paper: 12000}
added: [Restless CGIHT]
trials: {smoke: 1, reference: 5, paper: 10}
shapes:
  G: {smoke: [[8, 8]], quick: [[20, 20]], paper: [[80, 80]]}
  E: {smoke: [[16, 16]], quick: [[40, 40]], paper: [[800, 800]]}

guarantees: {theorems: ["4.1", "4.2"], n: 80, k: 2}

claimed_in:
  "*": Section 4.3.1, Figure 4.2
  Theorem 4.1: Theorem 4.1
  Theorem 4.2: Theorem 4.2

statements:
  high:
    says: for δ < 1/2, both variants of CGIHT have transitions above ρ = 0.8.
    printed: above 0.8
    methods: [CGIHT, CGIHT projected]
    delta: [0, 0.49]
    level: 0.8
    measure: lead everywhere
    accept: {above: 0}
  G/as high as FIHT: &as_high
    says: for Gaussian measurements and δ < 1/2, both variants of CGIHT are as high as FIHT.
    methods: [CGIHT, CGIHT projected]
    rivals: [FIHT]
    ensembles: [G]
    delta: [0, 0.49]
    accept: {at_least: -0.02}
  G/FIHT as high as NIHT:
    <<: *as_high
    says: for Gaussian measurements and δ < 1/2, FIHT's transition is at least as high as NIHT's.
    methods: [FIHT]
    rivals: [NIHT]
  never beaten:
    says: at no δ has another method a higher transition than CGIHT.
    methods: [CGIHT]
    rivals: [NIHT, CGIHT projected, FIHT]
    delta: [0.1, 0.9]
    measure: lead everywhere
    accept: {at_least: -0.02}
  E/sag:
    says: for entries and δ > 0.7, the transition of CGIHT projected falls below NIHT's.
    methods: [NIHT]
    rivals: [CGIHT projected]
    ensembles: [E]
    delta: [0.7, 0.9]  # at δ = 1 every method starts at the answer
    accept: {above: 0}
  E/cure:
    says: for entries and δ > 0.7, θ = 1 raises the transition of CGIHT projected to NIHT's.
    methods: [Restless CGIHT]
    rivals: [NIHT]
    ensembles: [E]
    delta: [0.7, 0.9]
    measure: distance
    accept: {at_most: 0.02}
