title: A sparse linear model of your data
source: Application
study: repro.applications.regression.RegressionStudy

# A table's column to predict, by name or number, or the name of y in a file of arrays.
# null: one with a usual name, such as target or y.
target: null
matrix: null  # the name of A in a file of arrays. null: the only matrix, or one named A or X
# The features, by name or number. null: all but ids, row numbers, times and copies.
columns: null

# The number of non-zero coefficients, without the intercept, or a list to choose from.
# null: cross-validation chooses it.
k: null
max_k: 500  # the largest k that cross-validation tries
# true or false. null: a table's model has one. That of A and y has none if it is negligible, or
# if A has a constant column.
intercept: null
# random, or time to predict each row from earlier ones only. null: time if the rows follow a date.
split: null
# The folds that choose k and the Lasso's penalty. null: 10, or 5 for large or complex data.
folds: {smoke: 3, quick: null, paper: 10}
# The folds that measure the error. They are held out in turn, until 1000 rows have been.
test_folds: {smoke: 2, quick: 5, paper: 10}

# Each is offered A with columns of unit norm, y and k. The Lasso always runs beside them.
methods:
  recover_sparse (ours): {solver: repro.solvers.recover_sparse, tol: 1.0e-12}
method: null  # whose model is reported and saved: Lasso, or one of the methods. null: the first

model: null  # the folder of an earlier run, whose model is applied with no fit
predict: null  # a file of new rows, for which predictions.csv is written

# How a table was saved. The reader detects whatever is null.
decimal: null  # the decimal mark, . or ,
encoding: null  # a code page, such as cp1251
header: null  # whether the first row holds names: true or false
missing: null  # the numbers that stand for a blank, such as [-1]; []: none
sheet: null  # a spreadsheet's sheet, by name or number
