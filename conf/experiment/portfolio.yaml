title: Sparse portfolios of your assets
source: Application
study: repro.applications.portfolio.Portfolio

# The most assets held, or with holdings the most assets traded: a number or a list. null: the first
# three of 2, 5, 10, 20, 50, ... that the file, the cap and the holdings allow.
k: null
max_weight: null  # the cap on each weight, as a fraction: 0.2 is 20%
# A file of what you hold now, to be updated: each asset's name, and its weight, percent or amount of
# money. A line named cash is invested.
holdings: null
holdings_column: null  # that file's column of values, by name or number; null: looked for
# τ in xᵀΣx − τμᵀx, for returns as fractions. 0.01 is Kyrillidis's τ = 1 for returns in percent.
tau: 0.01
covariance: sample  # or sparse: Kyrillidis's estimate (5.34), applied to the correlations
penalty: null  # the ℓ1 weight of the sparse estimate; null: √(log(assets)/periods)
points: {smoke: 4, paper: 40}  # the number of values of τ on each frontier
# The periods that each fit of the back-test uses. null: five years (60 rows without dates), or half
# the file if that is shorter.
window: null
# The periods between rebalancings. null: a fifth of the window, and at most a year.
hold: {smoke: 240, paper: null}
cost: 0  # what the back-test pays per unit bought or sold, as a fraction: 0.001 is 10 basis points
drift: true  # whether weights follow prices between rebalancings; false restores them each period
periods_per_year: null  # for the yearly figures, such as 12 or 252; null: from the dates

values: null  # what the file holds: prices, fractions, percent, gross (1 + r) or log; null: guessed
block: 1  # which table to read in a file from Kenneth French's data library
columns: null  # the columns to read, by name or number; null: one for each asset
asset_column: null  # the column that names the assets of a long table; null: looked for
# One row for each minute, hour, day, week, month, quarter or year, or row for the file's own.
# null: the file's frequency, with rows merged where the assets stamp one period differently.
period: null
# Whether to undo splits and slips of unit, and blank impossible and stale values: true, false, or
# a list of assets. null: repair what is certain, and report or refuse the rest.
repair: null

# How a table was saved. The reader detects whatever is null.
decimal: null  # the decimal mark, . or ,
encoding: null  # a code page, such as cp1251
header: null  # whether the first row holds names: true or false
missing: null  # the numbers that stand for a blank, such as [-1]; []: none
sheet: null  # a spreadsheet's sheet, by name or number
date_order: null  # dmy, mdy or ymd
