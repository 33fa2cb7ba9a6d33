title: Ranking your examples at the top
source: Application
study: repro.applications.ranking.Ranking

model: null  # the folder of an earlier run, whose model is applied with no fit
predict: null  # a file of new rows to score, into predictions.csv

# The weights of the ridge term that cross-validation tries for the methods below.
ridges: {smoke: [0.01], quick: [1.0e-4, 1.0e-2, 1], paper: [1.0e-4, 1.0e-3, 1.0e-2, 0.1, 1, 10, 100]}
# And for logistic regression on standardised features, which always runs beside them.
logistic_ridges: {smoke: [0.01], paper: [1.0e-5, 1.0e-4, 1.0e-3, 1.0e-2, 0.1, 1, 10, 100]}
folds: 3  # of the cross-validation on the training rows, which chooses the ridge and the method
repeats: null  # of that cross-validation, on new folds. null: 5, and down to 2 beyond 5,000 rows
# The solvers of ranking at the top.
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
# Whether logistic regression may be chosen. It is, unless validation shows another method to be
# better, and always if the classes overlap so much that the optimum of those methods is w = 0.
fallback: true

# A table's column of labels, by name or number. null: one with a usual name such as class or
# target, or else a column of two values, preferably the last or first.
label: null
# The class to put on top, which must be given if there are more than two. null: the greater number,
# a word such as yes, or else the rarer class.
positive: null
# The features, by name or number. null: all but ids, row numbers, times and copies of the label.
columns: null

# How a table was saved. The reader detects whatever is null.
decimal: null  # the decimal mark, . or ,
encoding: null  # a code page, such as cp1251
header: null  # whether the first row holds names: true or false
missing: null  # the numbers that stand for a blank, such as [-1]; []: none
sheet: null  # a spreadsheet's sheet, by name or number
