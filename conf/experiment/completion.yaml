title: Completing your ratings
source: Application
study: repro.applications.completion.Completion

ranks: {smoke: [2], paper: [1, 2, 3, 5, 10, 20, 40]}  # tried in turn, while the error falls
penalty: null  # null: by validation
held_out: 0.2  # the share of the ratings that is kept for the test
validation: 0.1  # the share of the rest that chooses ranks and penalties
top: 10  # recommendations a user
predict: null  # a file of (user, item) pairs to predict

methods:  # with neither biases nor penalty, on the ratings less their mean
  SVP: &plain
    solver: repro.solvers.svp
    tol: 1.0e-3
    max_iterations: {smoke: 3, quick: 50, paper: 500}
  Matrix ALPS II: {<<: *plain, solver: repro.solvers.matrix_alps2}
  ScaledASD: {<<: *plain, solver: repro.solvers.scaled_asd}

layout: null  # long or wide; null: detected
columns: null  # of a long file: [user, item, rating], by name or number
missing: null  # a number that stands for a blank

# How a table was saved; null: detected
decimal: null  # . or ,
encoding: null  # such as cp1251
header: null  # true or false
sheet: null  # by name or number
