title: Matrix ALPS II with an SVD by column sampling
source: Kyrillidis 2014, Figure 4.4
study: repro.experiments.lowrank.comparison.curves.ErrorCurves

cases:
  a: {p: 256, n: 256, rank: 2, share: 0.4, sensing: noiselets}

methods:  # the tolerance is that of the authors' demonstration, and the printed curves end by it
  ε = 0:
    lanczos: true
    <<: &alps {solver: repro.solvers.matrix_alps2, tol: 5.0e-6, max_iterations: 500}
  ε = 0.2: {<<: *alps, epsilon: 0.2}
  ε = 0.4: {<<: *alps, epsilon: 0.4}
  ε = 0.6: {<<: *alps, epsilon: 0.6}
  ε = 0.8: {<<: *alps, epsilon: 0.8}
  ε = 0.9: {<<: *alps, epsilon: 0.9}
from_zero: [ε = 0, ε = 0.2, ε = 0.4, ε = 0.6, ε = 0.8, ε = 0.9]

longest_side: {smoke: 32, paper: null}
trials: {smoke: 1, paper: 20}  # the thesis does not say
average: median
variants: true

statements:
  approximation costs:
    {says: An approximate SVD costs iterations., measure: iterations, methods: [ε = 0.9],
     against: [ε = 0], accept: {above: 1}}
  no time saved:
    {says: Column sampling takes more time than the exact SVD., measure: seconds,
     methods: [ε = 0.2, ε = 0.4, ε = 0.6, ε = 0.8, ε = 0.9], against: [ε = 0], accept: {above: 1}}

claimed_in: {"*": "Section 4.3.5, Figure 4.4"}

printed_plot:
  file: fig4_4
  source: Kyrillidis and Cevher, Matrix recipes for hard thresholding methods, Figure 4
  panels:
    a:
      x: [1, 24]
      <<: {y: [1.0e-5, 1], yscale: log, measure: iterations, start: 1}
      causes:
        "ε = 0.*": >-
          The cause is unknown. The authors' released sampling routines do not give the printed curves
          either: at ε = 0.9 they cost no iterations with PROPACK, and with the dense SVD they leave
          an error of 0.0035 after 19.
