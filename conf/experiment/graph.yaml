title: The graph of your variables
source: Application
study: repro.applications.graph.Graph

kind: precision  # an edge is a dependence given all others; or covariance, where it is a marginal one
rho: null  # the penalty, on correlations unless standardise is false; null: chosen
select: null  # ebic or cv; null: ebic
standardise: true

input: null  # samples or covariance; null: a square, symmetric table is a covariance
samples: null  # how many a covariance matrix was made of
columns: null  # null: all numeric columns
array: null  # of a file that holds several

# How a table was saved; null: detected
decimal: null  # . or ,
encoding: null  # such as cp1251
header: null  # true or false
sheet: null  # by name or number
date_order: null  # dmy, mdy or ymd
