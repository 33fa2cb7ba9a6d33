title: The accuracy of sparse covariance estimates
source: Kyrillidis 2014, Table 5.7
study: repro.experiments.covariance.covariances.CovarianceAccuracy
remark: >-
  The thesis gives neither the density nor the scale of Σ₃ here; ours has 10% of standard normal
  entries. All methods get the same λ, and penalise the diagonal.

barrier: 0.1
trials: {smoke: 1, quick: 4, paper: 10}
cap: {smoke: 5, quick: 20, paper: 3600}
chosen:
  smoke: [small]
  quick: [n100_50, n100_100, n100_1000]
  reference: [n100_50, n100_100, n100_1000]
  paper: [n100_50, n100_100, n100_1000, n2000_1000, n2000_2000, n2000_20000, n5000_2500,
          n5000_5000, n5000_50000]

methods:
  Wang: {solver: repro.solvers.wang_covariance, tol: 1.0e-4}
  ADMM: {solver: repro.solvers.admm_covariance, penalize_diagonal: true}
  SCOPT FLS: {solver: repro.solvers.sparse_covariance}

claimed_in: {"*": "Section 5.4.3, Table 5.7"}
departures:
  error/*: &generator {data: The thesis does not say how it draws Σ₃. The generator is ours.}
  recall/*: *generator
  error/Wang: {setting: "Wang's problem is not convex, and the thesis gives no start for it."}

causes:
  printed/ten times faster: >-
    The text calls SCOPT at least an order of magnitude faster than the other methods, and Table 5.7
    shows no such pair of times. With n = 100 and N = 50 it is the slowest, at 2.604 s against 0.252 s
    for ADMM and 0.456 s for Wang's method. Its best printed leads are 3.3 times over ADMM and 8.4
    times over Wang's method. Only Wang's unfinished runs at n = 2000 imply a factor of ten.
  printed/82% more support: >-
    The text gives SCOPT FLS at least 82% better recovery of the support than both rivals. Against
    ADMM, the six rows of Table 5.7 give 73%, 109%, 79%, 112%, 59% and 43%, so four fall short. Against
    Wang's method the statement holds.
  recall/ADMM: >-
    With one λ, problems (5.33) and (5.34) differ only in a weak barrier, and their minimisers have
    almost the same support. With n = 100, we find 75.6%, 71.7% and 66.5% by SCOPT FLS, and within
    0.2 of those by ADMM, where the table has 39%, 34% and 42%. Our errors for ADMM are the printed
    ones to 0.003, so the estimates themselves seem alike. Why the printed shares are lower is unknown.

cases:  # printed: error, seconds, percent of the support
  small: {model: {kind: random, n: {smoke: 12, paper: 100}, samples: 24, share: 0.3}, penalty: 0.5}
  n100_50:
    model: {kind: random, n: 100, samples: 50}
    penalty: 0.5
    printed: {Wang: [1.18, 0.456, 9.49], ADMM: [0.912, 0.252, 38.76],
              SCOPT FLS: [0.908, 2.604, 66.87]}
  n100_100:
    model: {kind: random, n: 100, samples: 100}
    penalty: 0.5
    printed: {Wang: [0.9201, 0.494, 9.47], ADMM: [0.554, 0.108, 34.01],
              SCOPT FLS: [0.542, 0.155, 71.01]}
  n100_1000:
    model: {kind: random, n: 100, samples: 1000}
    penalty: 0.5
    printed: {Wang: [0.396, 0.451, 9.5], ADMM: [0.192, 0.108, 42.29],
              SCOPT FLS: [0.19, 0.054, 75.87]}
  n2000_1000:
    model: {kind: random, n: 2000, samples: 1000}
    penalty: 1.5
    printed: {ADMM: [0.428, 350.145, 32.8], SCOPT FLS: [0.428, 203.515, 69.42]}
  n2000_2000:
    model: {kind: random, n: 2000, samples: 2000}
    penalty: 1.5
    printed: {ADMM: [0.352, 385.34, 45.23], SCOPT FLS: [0.352, 167.688, 71.89]}
  n2000_20000:
    model: {kind: random, n: 2000, samples: 20000}
    penalty: 1.5
    printed: {ADMM: [0.211, 401.97, 52.32], SCOPT FLS: [0.209, 122.535, 74.77]}
  n5000_2500:
    model: {kind: random, n: 5000, samples: 2500}
    penalty: 1.5
    printed: {SCOPT FLS: [0.424, 2496.112, 59.78]}
  n5000_5000:
    model: {kind: random, n: 5000, samples: 5000}
    penalty: 1.5
    printed: {SCOPT FLS: [0.35, 1792.086, 62.65]}
  n5000_50000:
    model: {kind: random, n: 5000, samples: 50000}
    penalty: 1.5
    printed: {SCOPT FLS: [0.258, 1558.192, 65.41]}
