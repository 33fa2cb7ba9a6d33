defaults: [shared/matrix_alps_runs, _self_]

title: Convergence on noiselet measurements
source: Kyrillidis 2014, Figure 4.6
study: repro.experiments.lowrank.comparison.curves.Curves

cases:  # rows of Table 4.1, whose trials they share
  a: {p: 256, n: 512, rank: 10, noise: 1e-3, <<: &noiselets {share: 0.3, sensing: noiselets}}
  b: {p: 256, n: 512, rank: 10, noise: 1e-4, <<: *noiselets}
  c: {p: 256, n: 512, rank: 20, <<: *noiselets}
  d: {p: 512, n: 1024, rank: 30, <<: *noiselets}
  e: {p: 512, n: 1024, rank: 40, <<: *noiselets}
  f: {p: 1024, n: 2048, rank: 50, <<: *noiselets}

omit: [Inexact ALM, GROUSE, GRASTA, TFOCS, OptSpace, RTRMC, LMaFit]
chosen: {smoke: [b], quick: [a, b, c, d, f], paper: null}  # halved, e would be c again
longest_side: {smoke: 64, quick: 512, paper: null}
trials: {smoke: 1, quick: 3, paper: 50}
caps: {smoke: {ADMiRA: 5}, quick: {ADMiRA: 40}, paper: {}}
logarithmic: true

statements:
  memory helps:
    {says: "Matrix ALPS II, with QR or without, converges in the fewest iterations.",
     measure: iterations, until: 5.0e-3, methods: [ALPS II, ALPS II QR],
     against: [SVP, ADMiRA, ALPS I], accept: {below: 1}}

causes:
  memory helps: >-
    On the easiest problems, the randomised SVD costs Matrix ALPS II an iteration or two more than
    its memory saves.
