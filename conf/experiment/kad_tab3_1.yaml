title: Positives at the top, and training time
source: Kadkhodaie 2017, Table 3.1
study: repro.experiments.ranking.table.RankingTable
remark: >-
  The thesis states no scaling and no limit of iterations. Each feature is divided by its largest
  training magnitude, and the splits are stratified. rank_top is not in the thesis.
# The copy of spambase that comes with Li, Jin and Zhou's TopPush, whose code the thesis used, has
# each feature divided by its largest value.
datasets: [libsvm, spambase, ijcnn1, covtype, cod-rna, epsilon]

splits:
  breast-cancer: {smoke: 1, paper: 10}
  australian: &small {smoke: 0, paper: 10}
  diabetes: *small
  spambase: *small
  splice: *small
  ijcnn1: {quick: 0, reference: 1, paper: 10}
  a9a: &large {reference: 0, paper: 10}
  w8a: *large
  covtype: *large
  cod-rna: *large
  epsilon: *large

folds: 3
tuner: TopPush  # whose best ridge all methods get
ridges: {smoke: [0.01, 1], paper: [1.0e-4, 1.0e-3, 1.0e-2, 0.1, 1, 10, 100]}
steps:
  ADMM: &steps {smoke: [0.01], paper: [1.0e-4, 1.0e-3, 1.0e-2, 0.1, 1, 10]}
  A2DM2: {smoke: [0.01], paper: [1.0e-4, 1.0e-3, 1.0e-2]}
  A2DM2 + restart: *steps

methods:
  TopPush:
    solver: repro.solvers.toppush
    stop: change
    <<: &rule {tol: 1.0e-4, max_iterations: {smoke: 30, quick: 1000, paper: 5000}}
  ADMM: &plain {solver: repro.solvers.ranking_admm, stop: absolute, <<: *rule}
  A2DM2: {<<: *plain, variant: accelerated}
  A2DM2 + restart: {<<: *plain, variant: restarted, eta: 0.8}
  rank_top (ours): {solver: repro.solvers.rank_top, tol: 1.0e-4}

printed:  # runs: Pos@Top, its standard deviation, seconds
  breast-cancer:
    sizes: [239, 444, 10]
    runs: {TopPush: [49.0, 13.9, 0.558], ADMM: [53.3, 13.8, 1.74],
           A2DM2: [52.5, 14.8, 0.924], A2DM2 + restart: [52.3, 15.0, 3.15]}
  australian:
    sizes: [307, 383, 14]
    runs: {TopPush: [11.3, 5.14, 0.222], ADMM: [16.2, 7.18, 0.591],
           A2DM2: [17.7, 10.8, 0.512], A2DM2 + restart: [17.1, 6.76, 1.34]}
  diabetes:
    sizes: [500, 268, 34]
    runs: {TopPush: [14.1, 21.4, 0.0466], ADMM: [23.6, 20.3, 0.458],
           A2DM2: [31.9, 17.3, 0.503], A2DM2 + restart: [18.7, 18.9, 0.617]}
  spambase:
    sizes: [1813, 2788, 57]
    runs: {TopPush: [54.9, 82.9, 16.3], ADMM: [44.8, 38.6, 20.6],
           A2DM2: [50.2, 36.4, 3.35], A2DM2 + restart: [54.8, 35.5, 15.1]}
  splice:
    sizes: [1648, 1527, 60]
    runs: {TopPush: [87.8, 48.5, 1.86], ADMM: [99.9, 22.2, 7.29],
           A2DM2: [115, 26.3, 3.18], A2DM2 + restart: [114, 27.0, 14.3]}
  ijcnn1:
    sizes: [4853, 45137, 22]
    runs: {TopPush: [60.8, 20.6, 7.39], ADMM: [124, 37.6, 182],
           A2DM2: [55.6, 9.9, 1.5], A2DM2 + restart: [73.4, 32.0, 113]}
  a9a:
    sizes: [11687, 37155, 122]
    runs: {TopPush: [17.8, 13.0, 0.85], ADMM: [45.7, 21.9, 13.6],
           A2DM2: [54.7, 28.9, 14.4], A2DM2 + restart: [50.7, 24.3, 52.9]}
  w8a:
    sizes: [1933, 62767, 300]
    runs: {TopPush: [139, 34.2, 22.0], ADMM: [137, 41.9, 171],
           A2DM2: [138, 49.8, 59.8], A2DM2 + restart: [144, 38.6, 225]}
  covtype:
    sizes: [283301, 297711, 54]
    runs: {TopPush: [797, 152, 17.8], A2DM2: [26.3, 24.8, 20.2]}
  cod-rna:
    sizes: [162855, 325710, 8]
    runs: {TopPush: [197, 99.5, 834], ADMM: [103, 136, 650],
           A2DM2: [224, 89.1, 2.01], A2DM2 + restart: [127, 83.8, 171]}
  epsilon:
    sizes: [249778, 250222, 2000]
    runs: {TopPush: [1820, 307, 578], A2DM2: [2070, 416, 416]}

claimed_in:
  "top/*": Table 3.1
  "time/*": Section 3.4.2, Table 3.1
  "*": Section 3.4.3, Table 3.1
  time/cod-rna: Section 3.4.3, Table 3.1
# Without scaling, A2DM2's Pos@Top moves by less than the printed deviation.
departures:
  "*":
    setting: >-
      The thesis gives no scaling of the features, no start and no limit of iterations. Without
      scaling, TopPush puts under a tenth as many positives of breast-cancer on top. Most runs of the
      ADMM variants end at our limit. Where the optimum is w = 0, Pos@Top depends on the path to it.
