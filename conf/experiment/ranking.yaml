title: Ranking your examples at the top
source: Application
study: repro.applications.ranking.Ranking

ridges: {smoke: [0.01], quick: [1.0e-4, 1.0e-2, 1], paper: [1.0e-4, 1.0e-3, 1.0e-2, 0.1, 1, 10, 100]}
folds: 3  # of the training rows, which choose the ridge and the method
methods:
  rank_top (ours): {solver: repro.solvers.rank_top, tol: 1.0e-4}
  TopPush:
    solver: repro.solvers.toppush
    stop: change
    max_iterations: &most {smoke: 30, quick: 1000, paper: 10000}
  A2DM2:
    solver: repro.solvers.ranking_admm
    variant: accelerated
    stop: absolute
    tol: 1.0e-4
    max_iterations: *most

label: null  # a table's column, by name or number; null: detected
positive: null  # the class to put on top; null: detected

# How a table was saved; null: detected
decimal: null  # . or ,
encoding: null  # such as cp1251
header: null  # true or false
sheet: null  # by name or number
