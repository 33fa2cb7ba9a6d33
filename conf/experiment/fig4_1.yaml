title: Adaptive and constant step sizes
source: Kyrillidis 2014, Figure 4.1
study: repro.experiments.lowrank.comparison.curves.ErrorCurves
remark: We read the caption's m = 0.4n² as 0.4pn.

cases:
  a: {p: 2048, n: 2048, rank: 70, share: 0.4, sensing: noiselets, omit: [ALPS I without de-bias]}
  b: {p: 512, n: 2048, rank: 50, share: 0.4, omit: [ALPS I without de-bias]}
  c:
    {p: 512, n: 2048, rank: 40, share: 0.4,
     omit: [SVP μ = 1/4, SVP μ = 1/2, SVP μ = 1, SVP μ = 2, SVP μ = 3]}

methods:  # the steps up to 1 are those of the printed legend
  SVP μ = 1/4: {solver: repro.solvers.svp, step: 0.25, <<: &rule {tol: 5.0e-5, max_iterations: 500}}
  SVP μ = 1/2: {solver: repro.solvers.svp, step: 0.5, <<: *rule}
  SVP μ = 1: {solver: repro.solvers.svp, step: 1, <<: *rule}
  SVP μ = 2: {solver: repro.solvers.svp, step: 2, <<: *rule}
  SVP μ = 3: {solver: repro.solvers.svp, step: 3, <<: *rule}
  ALPS I without de-bias:
    {solver: repro.solvers.matrix_alps1, lanczos: true, debias: false, <<: *rule}
  ALPS I: {solver: repro.solvers.matrix_alps1, lanczos: true, <<: *rule}
additions: [SVP μ = 2, SVP μ = 3]
from_zero:
  [SVP μ = 1/4, SVP μ = 1/2, SVP μ = 1, SVP μ = 2, SVP μ = 3, ALPS I without de-bias, ALPS I]

longest_side: {smoke: 64, quick: 512, paper: null}
trials: {smoke: 1, reference: 3, paper: 20}
caps: {quick: {SVP μ = 3: 150}, paper: {}}
average: median
variants: true

statements:
  adaptive step:
    {says: The adaptive step converges in fewer iterations than a constant one., until: 1.0e-3,
     measure: iterations, methods: [ALPS I], against: [SVP μ = 1/4, SVP μ = 1/2, SVP μ = 1],
     accept: {below: 1}}
  divergence:
    {says: SVP can diverge with a step above 1., measure: error, methods: [SVP μ = 3],
     somewhere: true, accept: {above: 1}}
  de-bias:
    {says: The de-bias step saves iterations., measure: iterations, until: 1.0e-3,
     methods: [ALPS I], against: [ALPS I without de-bias], accept: {below: 1}}

guarantees:  # with the projection (4.8), which the proofs assume
  Theorem 6:
    method: &exact {solver: repro.solvers.matrix_alps1, projection: two_sided, max_iterations: 10}
    <<: &maps {isometry: 0.05, noise: 1.0e-6, repeats: {smoke: 2, paper: 50}}
  Corollary 4: {method: {<<: *exact, debias: false}, <<: *maps}

claimed_in:
  "*": Section 4.3.1, Figure 4.1
  Theorem 6: Section 4.3.2, Theorem 6
  Corollary 4: Section 4.3.2, Corollary 4
departures:
  divergence: {setting: The thesis names neither the steps above 1 nor the problems. We take 3.}
  Theorem 6: {setting: "The two-sided de-bias step doubles the rank, and we truncate after it."}

printed_plot:
  file: fig4_1
  source: Kyrillidis and Cevher, Matrix recipes for hard thresholding methods, Figure 1
  panels:
    a: {x: [1, 120], <<: &axes {y: [1.0e-4, 1], yscale: log, measure: iterations, start: 1}}
    b: {x: [1, 120], <<: *axes}
    c: {x: [1, 30], <<: *axes}
