defaults: [shared/matrix_alps_runs, _self_]

title: Convergence on noiselet measurements
source: Kyrillidis 2014, Figure 4.6
study: repro.experiments.lowrank.comparison.curves.ErrorCurves

cases:  # rows of Table 4.1, whose trials they share
  a: {p: 256, n: 512, rank: 10, noise: 1e-3, <<: &noiselets {share: 0.3, sensing: noiselets}}
  b: {p: 256, n: 512, rank: 10, noise: 1e-4, <<: *noiselets}
  c: {p: 256, n: 512, rank: 20, <<: *noiselets}
  d: {p: 512, n: 1024, rank: 30, <<: *noiselets}
  e: {p: 512, n: 1024, rank: 40, <<: *noiselets}
  f: {p: 1024, n: 2048, rank: 50, <<: *noiselets}

omit: [Inexact ALM, GROUSE, GRASTA, TFOCS, OptSpace, RTRMC, LMaFit]
chosen: {smoke: [b], paper: null}
longest_side: {smoke: 64, quick: 512, paper: null}
trials: {smoke: 1, reference: 3, paper: 50}
caps: {smoke: {ADMiRA: 5}, quick: {ADMiRA: 80}, paper: {}}
logarithmic: false
columns: 3
from_zero: [SVP, ALPS I, ADMiRA, ALPS II, ALPS II QR]

guarantees:  # with the projection (4.8), which the proof assumes
  Theorem 7:
    method: {solver: repro.solvers.admira, projection: two_sided, max_iterations: 6}
    isometry: 0.05
    noise: 1.0e-6
    repeats: {smoke: 2, paper: 50}

claimed_in: {Theorem 7: "Section 4.3.2, Theorem 7"}

printed_plot:
  file: fig4_6
  source: Kyrillidis and Cevher, Matrix recipes for hard thresholding methods, Figure 8
  panels:
    a: {x: [1, 80], <<: &axes {y: [1.0e-4, 1], yscale: log, measure: iterations, start: 1}}
    b: {x: [1, 80], <<: *axes}
    c: {x: [1, 80], <<: *axes}
    d: {x: [1, 80], <<: *axes}
    e: {x: [1, 80], <<: *axes}
    f: {x: [1, 80], <<: *axes}
