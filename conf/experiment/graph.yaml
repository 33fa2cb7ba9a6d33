title: The graph of your variables
source: Application
study: repro.applications.graph.Graph

# With precision, an edge is a dependence given all other variables. With covariance, it is a
# marginal dependence.
kind: precision
rho: null  # the ℓ1 penalty on the off-diagonal entries; null: chosen as select says
# How to choose rho: ebic, the extended BIC with γ = ½, or cv, five-fold cross-validation of the
# likelihood. null: ebic, or about two edges per variable if the number of samples is unknown.
select: null
standardise: true  # penalise the correlations; the output is in the file's units either way

# What the file holds: samples or covariance. null: a square, symmetric table, or one triangle of
# it, is a covariance.
input: null
samples: null  # the number of samples behind a covariance matrix
columns: null  # the columns to read, by name or number; null: all numeric ones
array: null  # the array's name, in a file that holds several

# How a table was saved. The reader detects whatever is null.
decimal: null  # the decimal mark, . or ,
encoding: null  # a code page, such as cp1251
header: null  # whether the first row holds names: true or false
sheet: null  # a spreadsheet's sheet, by name or number
date_order: null  # dmy, mdy or ymd
