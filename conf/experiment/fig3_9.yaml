defaults: [shared/spike_trains, _self_]

title: Spike trains from few measurements, by the discrete model
source: Kyrillidis 2014, Figure 3.9
study: repro.experiments.structured.spike_recovery.DiscreteRecovery
remark: >-
  As in the printed plot, the spikes are evenly spaced. Ours are the uniform heights, the Gaussian
  matrix and noise of norm 0.01; the printed stems are of another draw, with other heights. The
  discrete model and plain sparsity are solved by CoSaMP with non-negative fits. The last three
  methods are not told that x ≥ 0. The curves of the two convex forms coincide.

more_m: {smoke: [40], quick: [80, 100, 120], paper: [60, 80, 90, 100, 120]}

# At m = 70, the discrete model's error is at most 0.05 in 61% of 100 draws, with a median of 0.018.
methods:  # the thesis names no solver, but cites model-based CoSaMP
  Discrete model: {solver: repro.experiments.structured.nonnegative.cosamp, inputs: {k: model}}
  Plain sparsity: {solver: repro.experiments.structured.nonnegative.cosamp}
  # These three are not told that x ≥ 0.
  model-CoSaMP: {solver: repro.solvers.cosamp, inputs: {k: model}}
  Plain CoSaMP: {solver: repro.solvers.cosamp}
  recover_sparse (ours): {solver: repro.solvers.recover_sparse, inputs: {k: model}}
discrete: [Discrete model, model-CoSaMP, recover_sparse (ours)]
plain: Plain sparsity

claimed_in: {"*": "Section 3.5.2, Figure 3.9"}
departures:
  "*":
    setting: >-
      The thesis names no solver. Ours is model-based CoSaMP with non-negative fits, and it fails at
      m = 70 with free ones.

printed_plot:
  file: fig3_9
  source: Kyrillidis et al., Structured sparsity, Figure 15
  panels:
    estimate: {x: [0, 500], y: [-0.1, 0.4], kind: stems}
