title: The momentum of Matrix ALPS II
source: Kyrillidis 2014, Figure 4.3
study: repro.experiments.lowrank.comparison.curves.ErrorCurves
remark: We read the caption's m = 0.25n² as 0.25pn. The projections are two-sided, as in the text.

cases:
  a:
    {p: 256, n: 1024, rank: 40, share: 0.25, sensing: noiselets, printed:  # seconds
      {optimal τ: [null, null, 48.15], τ = 1/4: [null, null, 71.63], τ = 1/8: [null, null, 107.73],
       τ = 1/16: [null, null, 116.41]}}

methods:  # the tolerance is that of the authors' demonstration, and the printed curves end by it
  optimal τ: &alps
    {solver: repro.solvers.matrix_alps2, projection: two_sided, lanczos: true, tol: 5.0e-6,
     max_iterations: 500}
  τ = 1/4: {<<: *alps, momentum: 0.25}
  τ = 1/8: {<<: *alps, momentum: 0.125}
  τ = 1/16: {<<: *alps, momentum: 0.0625}
from_zero: [optimal τ, τ = 1/4, τ = 1/8, τ = 1/16]

longest_side: {smoke: 32, quick: 256, paper: null}
trials: {smoke: 1, reference: 3, paper: 10}
average: median
variants: true

statements:
  optimal:
    {says: The optimal τ takes fewer iterations than a constant one., methods: [optimal τ],
     against: &constant [τ = 1/4, τ = 1/8, τ = 1/16], measure: iterations, accept: {below: 1}}
  constants converge:
    {says: A wide range of constant τ leads to convergence., methods: *constant, measure: error,
     accept: {at_most: 1.0e-3}}

guarantees:  # Algorithm 10 as its box has it
  Theorem 8:
    method:
      {solver: repro.solvers.matrix_alps2, projection: two_sided, union: svd, debias: false,
       momentum: 0.25, max_iterations: 10}
    isometry: 0.05
    repeats: {smoke: 2, paper: 50}

claimed_in: {"*": "Section 4.3.4, Figure 4.3", Theorem 8: "Section 4.3.4, Theorem 8"}

printed_plot:
  file: fig4_3
  source: Kyrillidis and Cevher, Matrix recipes for hard thresholding methods, Figure 3
  panels:
    a: {x: [1, 185], <<: {y: [1.0e-5, 1], yscale: log, measure: iterations, start: 1}}
