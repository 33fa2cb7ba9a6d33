title: The time to estimate a sparse covariance
source: Kyrillidis 2014, Table 5.6
study: repro.experiments.covariance.covariances.CovarianceSpeed
remark: >-
  Σ₂ is Rothman's, since the printed one is not definite. The scale of Σ₃ is ours. Rothman's method is
  compiled here, and solves the same problem as SCOPT, with the diagonal penalised.

barrier: 0.1
trials: {smoke: 1, paper: 5}
cap: {smoke: 5, quick: 20, reference: 120, paper: 3600}
chosen:
  smoke: [small]
  quick: [banded500, random100_5, random100_10, random100_20]
  reference: [banded500, banded1000, blocks500, random100_5, random100_10, random100_20]
  paper: [banded500, banded1000, banded2000, banded5000, blocks500, blocks1000, blocks2000,
          blocks5000, random100_5, random100_10, random100_20, random1000_5, random1000_10,
          random1000_20, random2000_5, random2000_10, random2000_20]

# +experiment.methods.Rothman.penalize_diagonal=false gives Rothman's method as he published it.
methods:
  Rothman: {solver: repro.solvers.rothman_covariance}
  SCOPT: {solver: repro.solvers.sparse_covariance, search: analytic}
  SCOPT FLS: {solver: repro.solvers.sparse_covariance, search: forward}

claimed_in: {"*": "Section 5.4.3, Table 5.6"}
departures:
  seconds/*: &generator {data: The thesis does not say how it draws Σ₃. The generator is ours.}
  objective/Rothman:
    <<: *generator
    setting: >-
      Rothman's published estimator leaves the diagonal unpenalised, and the thesis does not say how
      it was adapted to (5.34). Ours penalises it.

causes:
  objective/Rothman: >-
    Problem (5.34) is strictly convex, and both methods reach its one minimiser. A gap appears if
    Rothman's method keeps its unpenalised diagonal and is then scored by (5.34). On Σ₁ that gap is
    2.8%, 1.4% and 0.38% for n = 500, 1000 and 2000, where the table has 0.84%, 1.4% and 0.43%.
  optimum: >-
    The printed objectives of Σ₁ are not all for ρ = 0.1. With that ρ, the minimum of (5.34) on one
    sample each is 7127, 13140 and 23581 for n = 500, 1000 and 2000, and the table prints 688.4,
    2626.6 and 23272.6. The third fits. The first two are within 5% of the minima for ρ = 1 (655)
    and ρ = 0.5 (2587), and also of a tenth and a fifth of those for ρ = 0.1. The comparison between
    the methods of a row is not affected.

cases:  # printed: objective, seconds
  small: {model: {kind: blocks, n: {smoke: 12, paper: 100}, samples: 6, blocks: 3}, penalty: 0.3}
  banded500:
    model: {kind: banded, n: 500, samples: 250}
    penalty: 0.3
    printed: {Rothman: [694.2, 25.752], SCOPT: [688.4, 21.722], SCOPT FLS: [688.4, 2.592]}
  banded1000:
    model: {kind: banded, n: 1000, samples: 500}
    penalty: 0.2
    printed: {Rothman: [2664.4, 229.031], SCOPT: [2626.6, 184.221], SCOPT FLS: [2626.6, 23.697]}
  banded2000:
    model: {kind: banded, n: 2000, samples: 1000}
    penalty: 0.1
    printed: {Rothman: [23372.9, 247.064], SCOPT: [23272.6, 202.134], SCOPT FLS: [23272.6, 82.932]}
  banded5000:
    model: {kind: banded, n: 5000, samples: 2500}
    penalty: 0.1
    printed: {SCOPT FLS: [58258.5, 1330.641]}
  blocks500:
    model: {kind: blocks, n: 500, samples: 250, blocks: 5}
    penalty: 0.5
    printed: {Rothman: [26023.2, 62.965], SCOPT: [24559.1, 342.067], SCOPT FLS: [24559.1, 96.777]}
  blocks1000:
    model: {kind: blocks, n: 1000, samples: 500, blocks: 10}
    penalty: 0.5
    printed: {Rothman: [55382.1, 477.548], SCOPT: [50255.0, 3272.567], SCOPT FLS: [50255.0, 174.414]}
  blocks2000:
    model: {kind: blocks, n: 2000, samples: 1000, blocks: 50}
    penalty: 0.2
    printed: {SCOPT FLS: [135817.1, 471.932]}
  blocks5000:
    model: {kind: blocks, n: 5000, samples: 2500, blocks: 100}
    penalty: 0.1
    printed: {SCOPT FLS: [752933.4, 3394.512]}
  random100_5:
    model: {kind: random, n: 100, samples: 50, share: 0.05}
    penalty: 1
    printed: {Rothman: [3201.3, 8.288], SCOPT: [3191.9, 9.996], SCOPT FLS: [3191.9, 3.584]}
  random100_10:
    model: {kind: random, n: 100, samples: 50, share: 0.1}
    penalty: 0.5
    printed: {Rothman: [3619.0, 10.47], SCOPT: [3468.9, 12.761], SCOPT FLS: [3468.9, 5.012]}
  random100_20:
    model: {kind: random, n: 100, samples: 50, share: 0.2}
    penalty: 0.5
    printed: {Rothman: [6214.3, 18.446], SCOPT: [5308.1, 14.72], SCOPT FLS: [5308.1, 6.257]}
  random1000_5:
    model: {kind: random, n: 1000, samples: 500, share: 0.05}
    penalty: 1
    printed: {SCOPT FLS: [271193.1, 759.724]}
  random1000_10:
    model: {kind: random, n: 1000, samples: 500, share: 0.1}
    penalty: 1
    printed: {SCOPT FLS: [473425.1, 875.344]}
  random1000_20:
    model: {kind: random, n: 1000, samples: 500, share: 0.2}
    penalty: 1
    printed: {SCOPT FLS: [555350.8, 1059.709]}
  random2000_5:
    model: {kind: random, n: 2000, samples: 1000, share: 0.05}
    penalty: 1
    printed: {SCOPT FLS: [324495.6, 1121.377]}
  random2000_10:
    model: {kind: random, n: 2000, samples: 1000, share: 0.1}
    penalty: 1
    printed: {SCOPT FLS: [384706.1, 2157.029]}
  random2000_20:
    model: {kind: random, n: 2000, samples: 1000, share: 0.2}
    penalty: 1
