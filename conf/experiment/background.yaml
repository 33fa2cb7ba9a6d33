title: The background and the foreground of your clip
source: Application
study: repro.applications.background.Background

method: PCP  # one of the methods below; PCP has nothing to tune
methods:
  PCP:
    solver: repro.solvers.principal_component_pursuit
    tol: {quick: 1.0e-2, paper: 1.0e-4}
    max_iterations: &most {smoke: 5, quick: 50, paper: 500}
  ALPS: {solver: repro.solvers.robust_alps, tol: 1.0e-3, max_iterations: *most}
  GoDec: {solver: repro.solvers.godec, tol: 1.0e-3, max_iterations: *most}
rank: 2  # the background's rank, for ALPS and GoDec
# The foreground's share of all pixels, for ALPS and GoDec. Too large a share spoils the background.
share: 0.05

frames: null  # how many frames to read from the start; null: all
shrink: null  # average square blocks with this many pixels per side; null: as the budget needs
# The most values in all frames together, unless shrink is given.
budget: {smoke: 100000, quick: 12000000, paper: 60000000}
array: null  # the array's name, in a file that holds several
frame_axis: null  # the array's axis of frames; null: detected
frame_shape: null  # [rows, columns], if the file is a table or matrix of frames by pixels
pattern: null  # the frames' names in a folder, such as left_*.png; null: the one numbered sequence
stream: null  # which video stream of a file that holds several, counted from 1

# How a table was saved. The reader detects whatever is null.
decimal: null  # the decimal mark, . or ,
encoding: null  # a code page, such as cp1251
header: null  # whether the first row holds names: true or false
missing: null  # the numbers that stand for a blank, such as [-1]; []: none
sheet: null  # a spreadsheet's sheet, by name or number

causes:
  still: >-
    The camera moves, the moving objects fill too much of the view, or the rank is too low.
  fixed camera: >-
    Robust PCA needs each pixel to see one place. Stabilise the clip first, or take a part in which
    the camera stands still.
  low rank: >-
    What was called background changes too much. The view may move or cut to another, the clip may
    be mostly noise, or experiment.frame_axis may be another axis.
  change: All frames are the same picture, so there is no foreground to find.
  scale: >-
    A hot pixel, an overflow or an undeclared code for "missing" can do this. It hides the foreground.
    experiment.missing=VALUE leaves a value out.
  converged: >-
    The result is the solver's last iterate, and not its answer. Raise the method's max_iterations,
    or use profile=paper.
