title: A density of your samples with few kernels
source: Application
study: repro.applications.density.Density
causes:
  covers the samples: >-
    Do not trust the density away from its peaks. Try a larger experiment.k, fewer columns, or
    experiment.transform=power for a long tail.

k: 10  # the most kernels
# The scale on which the columns are fitted: none, log, power (which takes zeros), or auto, which
# transforms a skewed positive column if held-out likelihood prefers it. By column: {income: log}.
transform: auto
# One kernel width for all columns; null: cross-validated. It is in the data's units, unless
# transform is log or power.
width: null
# How many widths are tried, from 0.02 to 2 times each column's spread. Narrower ones are added if
# the modes lie far apart.
widths: {smoke: 4, paper: 17}
folds: {smoke: 2, paper: 5}  # of the cross-validation
candidates: {quick: 500, paper: 1000}  # how many samples are tried as centres

model: null  # the folder of an earlier run, whose density is applied with no fit
predict: null  # a file with the same columns, at whose rows the density is wanted

columns: null  # the columns to read, by name or number; null: all numeric ones

# How a table was saved. The reader detects whatever is null.
decimal: null  # the decimal mark, . or ,
encoding: null  # a code page, such as cp1251
header: null  # whether the first row holds names: true or false
missing: null  # the numbers that stand for a blank, such as [-1]; []: none
sheet: null  # a spreadsheet's sheet, by name or number
date_order: null  # dmy, mdy or ymd
