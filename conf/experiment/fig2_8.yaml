title: Normed Pursuits on signed and on piecewise flat signals
source: Kyrillidis 2014, Figure 2.8
study: repro.experiments.sparse.radius.sweep.RadiusSweep
remark: >-
  The thesis does not state its clusters. Ours are five, each with a Gaussian level from which its
  entries stray by 10%; were they exactly flat, the TV-Lasso and the fused Lasso would be exact too.
  The signals have norm 1. Where a Lasso has many minimisers, it shows the one reached from zero.

radii:  # λ / ‖x*‖, in each method's own norm; the grids are those of the printed plots
  smoke: [0.8, 1, 1.6]
  paper: [0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7]
only: null  # or a list of panels

methods:
  Lasso: {solver: repro.solvers.nesterov_lasso, tol: 1.0e-5}
  SP: {solver: repro.solvers.subspace_pursuit, tol: 1.0e-5}
  CLASH: {solver: repro.solvers.clash, tol: 1.0e-5}
  ℓ2 pursuit:
    {solver: repro.solvers.normed_pursuit, norm: l2, inputs: {radius: l2_radius}}
  ℓ∞ pursuit:
    {solver: repro.solvers.normed_pursuit, norm: linf, inputs: {radius: linf_radius}}
  TV pursuit:
    {solver: repro.solvers.normed_pursuit, norm: tv, inputs: {radius: tv_radius}}
  Basis pursuit: {solver: repro.solvers.bpdn, tol: 1.0e-5}
  TV-Lasso: {solver: repro.solvers.tv_lasso, inputs: {radius: tv_radius}, tol: 1.0e-7}
  Fused Lasso:
    solver: repro.solvers.fused_lasso
    inputs: {l1_radius: true_l1, tv_radius: true_tv}
    tol: 1.0e-7  # tight enough that an exact recovery counts as one

panels:
  signs:
    title: Signed signal
    signal:
      smoke: {n: 50, m: 26, k: 10, noise: 0.1, values: signs}
      paper: {n: 125, m: 65, k: 25, noise: 0.1, values: signs}
    trials: {smoke: 2, paper: 100}
    methods: [Lasso, SP, CLASH, ℓ2 pursuit, ℓ∞ pursuit]
    beats: {ℓ∞ pursuit: [CLASH, ℓ2 pursuit]}
  flat:
    title: Nearly flat clusters
    signal:
      smoke: {n: 80, m: 30, k: 12, noise: 0, clusters: 2, values: flat, ripple: 0.1}
      paper: {n: 500, m: 100, k: 50, noise: 0, clusters: 5, values: flat, ripple: 0.1}
    trials: {smoke: 2, quick: 25, reference: 60, paper: 100}
    methods: [Lasso, Basis pursuit, TV-Lasso, Fused Lasso, TV pursuit]
    radii:
      smoke: [0.5, 1, 1.5]
      paper: [0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.3, 1.4, 1.5]
    beats: {TV pursuit: [Lasso, Basis pursuit, TV-Lasso, Fused Lasso]}

claimed_in:
  "*": Section 2.6.3, Figure 2.8
departures:
  flat/*:
    data: The thesis says only that its clusters are approximately flat, and the ranking depends on how flat.

printed_plot:
  file: fig2_8
  source: Kyrillidis, Puy and Cevher, ICASSP 2012, Figure 4
  panels:
    signs:
      x: [0.7, 1.7]
      y: [0, 1]
      causes:
        Lasso: &sampling Sampling. Each gap above the tolerance is within the 95% interval of 100 trials.
        CLASH: *sampling
        ℓ∞ pursuit: >-
          Sampling. From λ = 0.9 to 1.1 it comes near the signal in about 40% of 300 further trials,
          and is far off in the rest. A median of 100 thus dips only by chance: ours at 1, the
          printed one at 1.1.
    flat:
      x: [0.5, 1.5]
      y: [0, 1]
      causes:
        "*": The cause is unknown. The signals are ours, and these curves move with their flatness.
