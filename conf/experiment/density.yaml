title: A density of your samples with few kernels
source: Application
study: repro.applications.density.Density

k: 10  # the most kernels
width: null  # in the data's units; null: by cross-validation
widths: {smoke: 4, paper: 17}  # from 0.02 to 2 times each column's spread; finer ones join for distant modes
folds: {smoke: 2, paper: 5}
candidates: {quick: 500, paper: 1000}  # samples tried as centres

columns: null  # null: all numeric columns

# How a table was saved; null: detected
decimal: null  # . or ,
encoding: null  # such as cp1251
header: null  # true or false
sheet: null  # by name or number
date_order: null  # dmy, mdy or ymd
