title: The graph of your variables
source: Application
study: repro.applications.graph.Graph

# With precision, an edge is a dependence given all other variables. With covariance, it is a
# marginal dependence.
kind: precision
rho: null  # the ℓ1 penalty on the off-diagonal entries; null: chosen as select says
# How to choose the edges. refit: keep those that stand out from chance, and fit them without the
# penalty. ebic: the penalised estimate of least extended BIC, with γ = ½. cv: the one that five-fold
# cross-validation of the likelihood prefers. null: ebic, but refit if that leaves correlated
# variables apart; or about two edges per variable if the number of samples is unknown.
select: null
standardise: true  # penalise the correlations; the output is in the file's units either way

# What the file holds: samples or covariance. null: a square, symmetric table, or one triangle of
# it, is a covariance.
input: null
samples: null  # the number of samples behind a covariance matrix
columns: null  # the columns to read, by name or number; null: all numeric ones but ids and times
variables: null  # columns or rows; null: columns, unless those are named like samples or dates
changes: null  # whether to take the changes from row to row; null: if most columns wander like prices
outliers: false  # whether to keep values ten times as far out as the rest of their column
array: null  # the array's name, in a file that holds several

# How a table was saved. The reader detects whatever is null.
decimal: null  # the decimal mark, . or ,
encoding: null  # a code page, such as cp1251
header: null  # whether the first row holds names: true or false
missing: null  # the numbers that stand for a blank, such as [-1]; []: none
sheet: null  # a spreadsheet's sheet, by name or number
date_order: null  # dmy, mdy or ymd

causes:
  connected: >-
    The penalty is too large for this pair, so the graph calls it independent. Leave experiment.rho,
    experiment.select and experiment.standardise at their defaults, or give a smaller experiment.rho.
  semidefinite: >-
    No samples have this matrix as their covariance. Look for a wrong entry, or give the samples.
  distinct: >-
    Nearly all columns are alike, as when each row is a variable with a level of its own. If so, set
    experiment.variables=rows.
  independent rows: >-
    Columns that trend, or rows that are sorted by group, make edges between unrelated variables. Set
    experiment.changes=true, or leave such columns out with experiment.columns=.
  no outliers: >-
    Correct or remove that sample, name its code with experiment.missing=, or take logarithms of
    skewed columns.
  no fillers: >-
    If that value stands for a blank, name it with experiment.missing=.
  no totals: >-
    A total, or shares that add up to one, make edges between all the parts. Leave one column out with
    experiment.columns=.
  enough samples: >-
    With so few samples, only near copies can be told from chance. If each row is a variable, set
    experiment.variables=rows.
