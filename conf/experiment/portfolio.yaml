title: Sparse portfolios of your assets
source: Application
study: repro.applications.portfolio.Portfolio

k: null  # the most assets held, one or a list; null: those of 2, 5 and 10 that the file allows
tau: 0.01  # in xᵀΣx − τμᵀx for returns as fractions; this is Kyrillidis's τ = 1 in percent
covariance: sample  # or sparse: the estimate (5.34) of the correlations
penalty: null  # its λ; null: √(log(assets)/periods)
points: {smoke: 4, paper: 40}  # on each frontier
window: null  # periods fitted in the back-test; null: five years, or half the file if shorter
hold: {smoke: 240, paper: null}  # periods between rebalancings; null: a fifth of the window, at most a year

values: null  # prices, fractions, percent or gross; null: guess, and say so
block: 1  # of a French-library file
columns: null  # null: all numeric columns

# How a table was saved; null: detected
decimal: null  # . or ,
encoding: null  # such as cp1251
header: null  # true or false
sheet: null  # by name or number
date_order: null  # dmy, mdy or ymd
