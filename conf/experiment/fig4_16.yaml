defaults: [shared/video, _self_]

title: Background subtraction by robust PCA
source: Kyrillidis 2014, Figure 4.16
remark: >-
  The rank, the share of the foreground and the tolerance are ours. Matrix ALPS and GoDec have the same
  randomised projection. The sparse part is signed, with zero as grey.
datasets: [i2r_video]

real: true
share: 0.08
trials: {smoke: 2, quick: 3, reference: 6, paper: 10}
printed_seconds: {GoDec: 34.8, Matrix ALPS: 15.8}
methods:
  Matrix ALPS: {tol: 1.0e-3}
  GoDec: {tol: 1.0e-3}
  PCP:
    solver: repro.solvers.principal_component_pursuit
    method: inexact_alm
    tol: 1.0e-2
    max_iterations: 40

claimed_in: {"*": "Section 4.6.6, Figure 4.16"}
departures:
  "*": {setting: "The thesis gives no rank, sparsity or tolerance."}
