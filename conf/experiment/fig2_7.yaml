title: CLASH against convex and greedy recovery
source: Kyrillidis 2014, Figure 2.7
study: repro.experiments.sparse.radius.sweep.RadiusSweep
remark: >-
  Lines marked (ours) are not in the thesis. Without noise SP recovers about 45% of the signals, so
  its median is near a cliff, and the pursuits get more trials. The thesis does not size its blocks,
  and its last panel shows an easier problem than it states.

radii:  # λ / ‖x*‖₁. The last, beyond the axis, is for the limit of a slack ball
  smoke: [0.5, 1, 3]
  paper: [0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 1, 1.05, 1.1, 1.2, 1.3, 1.4, 3]
only: null  # or a list of panels

# SP stops on the relative change of x. Dai and Milenkovic's own rule, which halts at the first rise
# of the residual, fits the plot less well: on 2000 signals its medians are 0.48 with noise and 0.42
# without, against 0.45 and 0.35 for this rule, and 0.45 and 0.38 printed.
methods:
  CLASH: {solver: repro.solvers.clash, tol: 1.0e-5}
  SP: {solver: repro.solvers.subspace_pursuit, tol: 1.0e-5}
  Lasso: {solver: repro.solvers.nesterov_lasso, tol: 1.0e-5}
  BPDN: {solver: repro.solvers.bpdn, tol: 1.0e-5}
  model-CLASH: {solver: repro.solvers.clash, inputs: {k: model}, tol: 1.0e-5}
  model-SP: {solver: repro.solvers.subspace_pursuit, inputs: {k: model}, tol: 1.0e-5}
  recover_sparse (ours): {solver: repro.solvers.recover_sparse}

panels:
  noisy:
    title: Sparse, noisy
    signal:
      smoke: {n: 80, m: 30, k: 9, noise: 0.05}
      paper: {n: 800, m: 240, k: 89, noise: 0.05}
    trials: {smoke: 2, quick: 20, reference: 60, paper: 500}
    more_trials:
      smoke: {}
      quick: {CLASH: 200, SP: 200, BPDN: 60}
      reference: {CLASH: 500, SP: 500, BPDN: 300}
      paper: {}
    beats: {CLASH: [Lasso, BPDN, SP]}
    tends_to: {CLASH: SP}
  noiseless:
    title: Sparse, noiseless
    signal:
      smoke: {n: 80, m: 30, k: 9, noise: 0}
      paper: {n: 800, m: 250, k: 93, noise: 0}
    trials: {smoke: 2, quick: 20, reference: 60, paper: 500}
    more_trials:
      smoke: {}
      quick: {CLASH: 500, SP: 500, BPDN: 60}
      reference: {CLASH: 500, SP: 500, BPDN: 300}
      paper: {}
    beats: {CLASH: [Lasso, BPDN, SP]}
    tends_to: {CLASH: SP}
  clustered:
    title: Five clusters
    signal:
      smoke: {n: 80, m: 30, k: 10, noise: 0.05, clusters: 5}
      paper: {n: 500, m: 125, k: 50, noise: 0.05, clusters: 5}
    trials: {smoke: 2, quick: 20, paper: 100}
    more_trials: &pursuits
      smoke: {}
      quick: {CLASH: 100, SP: 100, BPDN: 100, model-CLASH: 100, model-SP: 100}
      paper: {}
    beats: {model-CLASH: [CLASH, Lasso], CLASH: [Lasso]}
    tends_to: {model-CLASH: model-SP}
  blocks:
    # The thesis does not size its blocks. Ours hold one non-zero each, as in the model of
    # neuronal spikes that it cites.
    title: Block budgets
    signal:
      smoke: {n: 80, m: 30, k: 10, noise: 0.05, blocks: 10}
      paper: {n: 500, m: 125, k: 50, noise: 0.05, blocks: 50}
    trials: {smoke: 2, quick: 20, paper: 100}
    more_trials: *pursuits
    beats: {CLASH: [Lasso, BPDN, SP], model-CLASH: [CLASH, model-SP]}

claimed_in:
  "*": Section 2.6.2, Figure 2.7
# Without λ = 0.85, CLASH's error with five clusters less the Lasso's is −0.014 [−0.041, 0.001].
departures:
  clustered/CLASH beats Lasso:
    setting: The thesis does not list its λ, and this slight lead rests on our point at 0.85.
  blocks/model-CLASH*:
    setting: The thesis does not size its blocks. Ours are 50, with one non-zero each.

printed_plot:
  file: fig2_7
  source: Kyrillidis and Cevher, ISIT 2012, Figure 1  # the clustered curves: with Puy, ICASSP 2012, Figure 4
  panels:
    noisy: {x: [0.6, 1.4], y: [0, 1]}
    noiseless:
      x: [0.6, 1.4]
      y: [0, 1]
      causes:
        SP: >-
          The median is near a cliff. SP recovers 45% of 2000 further signals, whose median error is
          0.33, and 95% of the medians of 500 of them lie from 0.21 to 0.38. The authors' code
          gives our errors on each of 30 signals.
        CLASH: >-
          The cause is unknown. At λ = 1.05 we recover 55% of 500 signals, so our median is zero;
          the printed one implies under half.
    clustered:
      x: [0.4, 1.4]
      y: [0, 1]
      causes:
        CLASH: Sampling. The largest gap is at λ = 0.9, and within the 95% interval of 100 trials.
    blocks:
      x: [0.4, 1.4]
      y: [0, 1]
      unscored:
        "*": >-
          The plot is not of the stated problem: at λ = 0.8 it shows an error of 0.09, where no
          point of the ball is nearer than about 0.16 to the signal.
