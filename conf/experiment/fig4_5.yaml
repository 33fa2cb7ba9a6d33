title: Matrix ALPS II with and without orthogonalisation
source: Kyrillidis 2014, Figure 4.5
study: repro.experiments.lowrank.comparison.curves.ErrorCurves
remark: >-
  We read the caption's m = 0.25n² as 0.25pn. The panels are in the printed order, which by their
  iteration counts is the caption's (c), (a), (b).

cases:  # the printed plain union takes 83, 25 and 61 iterations, as these problems do
  a: {p: 500, n: 1000, rank: 50, share: 0.25, sensing: entries}
  b: {p: 256, n: 1024, rank: 20, share: 0.25, sensing: noiselets}
  c: {p: 512, n: 2048, rank: 60, share: 0.25, sensing: noiselets}

methods:  # the tolerance is that of the authors' demonstration, and the printed curves end by it
  Plain union: &alps
    {solver: repro.solvers.matrix_alps2, lanczos: true, tol: 5.0e-6, max_iterations: 500}
  By SVD: {<<: *alps, union: svd}
  By QR: {<<: *alps, union: qr}
from_zero: [Plain union, By SVD, By QR]

longest_side: {smoke: 32, quick: 512, paper: null}
trials: {smoke: 1, reference: 3, paper: 10}
average: median
variants: true

statements:
  same accuracy:
    {says: Orthogonalising does not change the accuracy., measure: error, methods: [Plain union],
     against: [By SVD, By QR], accept: {factor: 2}}
  overhead:
    {says: Orthogonalising costs time., measure: seconds, methods: [Plain union],
     against: [By SVD, By QR], accept: {below: 1}}

claimed_in: {"*": "Section 4.6.2, Figure 4.5"}

printed_plot:
  file: fig4_5
  fitted:
    "*": We matched the caption's three problems to the panels by their iteration counts.
  source: Kyrillidis and Cevher, Matrix recipes for hard thresholding methods, Figure 5
  panels:
    a: {x: [1, 117], <<: &axes {y: [1.0e-5, 1], yscale: log, measure: iterations, start: 1}}
    b: {x: [1, 60], <<: *axes}
    c: {x: [1, 107], <<: *axes}
