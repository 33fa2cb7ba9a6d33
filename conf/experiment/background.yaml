title: The background and the foreground of your clip
source: Application
study: repro.applications.background.Background

method: PCP  # which has nothing to tune
methods:
  PCP:
    solver: repro.solvers.principal_component_pursuit
    tol: {quick: 1.0e-2, paper: 1.0e-4}
    max_iterations: &most {smoke: 5, quick: 50, paper: 500}
  ALPS: {solver: repro.solvers.robust_alps, tol: 1.0e-3, max_iterations: *most}
  GoDec: {solver: repro.solvers.godec, tol: 1.0e-3, max_iterations: *most}
rank: 2  # for the last two, of the background
share: 0.05  # and of all pixels, which are foreground; too much spoils the background

frames: null  # the first so many; null: all
shrink: null  # average blocks of this many pixels a side; null: as the budget needs
budget: {smoke: 100000, quick: 12000000, paper: 60000000}  # values in all frames together
array: null  # of a file that holds several
frame_axis: null  # of an array; null: detected
frame_shape: null  # [rows, columns], for a table or a matrix of frames

# How a table was saved; null: detected
decimal: null  # . or ,
encoding: null  # such as cp1251
header: null  # true or false
sheet: null  # by name or number
