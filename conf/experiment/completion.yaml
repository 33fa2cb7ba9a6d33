title: Completing your ratings
source: Application
study: repro.applications.completion.Completion

ranks: {smoke: [2], paper: [1, 2, 3, 5, 10, 20, 40]}  # tried in turn, while the error falls
penalty: null  # the weight of the nuclear norm, in the ratings' units; null: chosen by validation
held_out: 0.2  # the share of the ratings that is kept for the test
validation: 0.1  # the share of the rest that chooses ranks and penalties
top: 10  # recommendations per user
caution: 3  # items are ranked by their prediction minus this many standard errors; 0: by it alone
predict: null  # a file of (user, item) pairs to predict; any ratings in it measure the error
model: null  # an earlier run's folder, whose model is applied to predict with no fit

methods:  # for comparison: they fit the ratings minus their mean, with no biases or penalty
  SVP: &plain
    solver: repro.solvers.svp
    tol: 1.0e-3
    max_iterations: {smoke: 3, quick: 50, paper: 500}
  Matrix ALPS II: {<<: *plain, solver: repro.solvers.matrix_alps2}
  ScaledASD: {<<: *plain, solver: repro.solvers.scaled_asd}

layout: null  # long (one line per rating) or wide (one row per user); null: detected
columns: null  # [user, item, rating] of a long file, by name or number; null: detected
scale: null  # [lowest, highest] rating; null: a few values far beyond the others are left out
array: null  # the matrix to read from a file of several arrays

# How a table was saved. The reader detects whatever is null.
decimal: null  # the decimal mark, . or ,
encoding: null  # a code page, such as cp1251
header: null  # whether the first row holds names: true or false
missing: null  # the numbers that stand for a blank, such as [0]; []: none
sheet: null  # a spreadsheet's sheet, by name or number
