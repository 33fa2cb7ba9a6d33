title: Projections on one side and on both
source: Kyrillidis 2014, Figure 4.2
study: repro.experiments.lowrank.comparison.curves.ErrorCurves
remark: We read the caption's m = 0.25n² as 0.25pn.

cases:
  a: {p: 512, n: 2048, rank: 40, share: 0.25, sensing: noiselets}
  b: {p: 1000, n: 2000, rank: 50, share: 0.25}
  c: {p: 1000, n: 1000, rank: 50, share: 0.25}

methods:  # the tolerance is that of the authors' demonstration, and the printed curves end by it
  ALPS I one-sided: &first
    solver: repro.solvers.matrix_alps1
    <<: &rule {lanczos: true, tol: 5.0e-6, max_iterations: 500}
  ALPS I two-sided: {<<: *first, projection: two_sided}
  ALPS II one-sided: &second {solver: repro.solvers.matrix_alps2, <<: *rule}
  ALPS II two-sided: {<<: *second, projection: two_sided}
from_zero: [ALPS I one-sided, ALPS I two-sided, ALPS II one-sided, ALPS II two-sided]

longest_side: {smoke: 64, quick: 512, paper: null}
trials: {smoke: 1, reference: 3, paper: 10}
caps: {smoke: {ALPS I one-sided: 80}, paper: {}}
average: median
variants: true

statements:
  both sides:
    says: On a square matrix, projecting from both sides saves iterations.
    methods: &two [ALPS I two-sided, ALPS II two-sided]
    against: &one [ALPS I one-sided, ALPS II one-sided]
    cases: [c]
    measure: iterations
    <<: &to_level {paired: true, until: 5.0e-4, accept: {below: 1}}
  one side:
    {says: "On a wide matrix, projecting from one side saves time.", methods: *one, against: *two,
     cases: [a, b], measure: seconds, <<: *to_level}
  memory:
    {says: "With one-sided projections, memory saves iterations.", methods: [ALPS II one-sided],
     against: [ALPS I one-sided], measure: iterations, <<: *to_level}

claimed_in: {"*": "Section 4.3.1, Figure 4.2", memory: Section 4.3.4}

printed_plot:
  file: fig4_2
  source: Kyrillidis and Cevher, Matrix recipes for hard thresholding methods, Figure 2
  panels:
    a: {x: [1, 68], <<: &axes {y: [1.0e-5, 1], yscale: log, measure: iterations, start: 1}}
    b: {x: [1, 60], <<: *axes}
    c: {x: [1, 307], <<: *axes}
