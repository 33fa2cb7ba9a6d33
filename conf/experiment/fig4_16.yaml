defaults: [shared/video, _self_]

title: Background subtraction by robust PCA
source: Kyrillidis 2014, Figure 4.16
remark: >-
  The rank, the share of the foreground and the tolerance are ours. Both methods have the same
  randomised projection. PCP, the convex baseline, is not in the thesis's figure.
datasets: [i2r_video]

real: true
share: 0.08
methods:
  Matrix ALPS: {tol: 1.0e-3}
  GoDec: {tol: 1.0e-3}
  PCP: {solver: repro.solvers.principal_component_pursuit, tol: 1.0e-2, max_iterations: {quick: 40, paper: 200}}

causes:
  planted/*: >-
    Our share of 8% suits the escalator. The simulated discs cover 3%, and with the spare entries
    their ghosts stay in the background. It holds with experiment.share=0.03.
