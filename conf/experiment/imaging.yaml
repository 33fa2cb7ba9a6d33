title: Compressive imaging of your picture
source: Application
study: repro.applications.imaging.Imaging
remark: >-
  Simulated spread-spectrum Fourier measurements. BP and HGL: basis pursuit and the hierarchical
  group Lasso in a wavelet basis. Normed Pursuit is told a share of the true total variation.

rate: 0.25  # complex measurements per pixel
snr: null  # the measurements' signal-to-noise ratio in dB; null: no noise
radius: 0.85  # Normed Pursuit's bound on the total variation, as a share of the true one
shrink: 1  # first average square blocks with this many pixels per side
only: null  # the methods to run, a name or a list; null: all

methods:
  BP: &convex
    solver: repro.solvers.primal_dual
    tol: {smoke: 1.0e-2, quick: 1.0e-3, paper: 1.0e-4}
  HGL: {<<: *convex, inputs: {penalty: hierarchical}}
  TVDN: {<<: *convex, solver: repro.solvers.tvdn}
  Normed Pursuit:
    solver: repro.solvers.tv_pursuit
    fit_tol: {smoke: 3.0e-2, quick: 3.0e-3, paper: 1.0e-3}
    max_iterations: {smoke: 2, quick: 8, paper: 15}

page: null  # which picture of a file that holds several, counted from 1
array: null  # the array's name, in a file that holds several
example_side: {smoke: 16, paper: 256}  # pixels per side of the scene used without data=

# How a table was saved. The reader detects whatever is null.
decimal: null  # the decimal mark, . or ,
encoding: null  # a code page, such as cp1251
header: null  # whether the first row holds names: true or false
missing: null  # the numbers that stand for a blank, such as [-1]; []: none
sheet: null  # a spreadsheet's sheet, by name or number

causes:
  scale: >-
    A hot pixel, an overflow or an undeclared code for "missing" can do this. It inflates every PSNR.
    experiment.missing=VALUE leaves a value out.
  converged: >-
    The result is the solver's last iterate, and not its answer. Raise the method's max_iterations,
    or use profile=paper.
  recovered: >-
    The measurements are too few or too noisy for this scene, or the scene is itself mostly noise.
    Raise experiment.rate, or experiment.snr if it is set.
