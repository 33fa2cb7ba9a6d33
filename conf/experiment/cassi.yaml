title: Snapshot spectral imaging
source: Application
study: repro.applications.cassi.Cassi
remark: >-
  Simulated snapshots through random coded apertures. TV-Lasso and Normed Pursuit are told a share
  of the true total variation.

# The coded aperture: a file, or an array's name in data=. With it, data= may be a real snapshot.
mask: null
mask_array: null  # the mask's name, in a file that holds several matrices
step: 1  # the shear in whole pixels per band; negative if the first band is shifted furthest
# The methods to run, a name or a list; null: all. From a snapshot, the first one's cube is saved.
only: null
# When each round of Adaptive TV stops. That method runs if there is a mask.
adaptive: {tol: {smoke: 1.0e-2, quick: 3.0e-3, paper: 1.0e-3}, max_iterations: 1500}
# For a real snapshot, these replace the methods of the same names below.
snapshot_methods:
  TVDN:
    solver: repro.solvers.tvdn
    tol: {smoke: 3.0e-2, quick: 1.0e-2, paper: 1.0e-3}
  TV-Lasso:
    solver: repro.solvers.tv_lasso_2d
    tol: 2.0e-4  # a looser one would accept its start, which is TVDN's answer
    max_iterations: {smoke: 30, quick: 200, paper: 3000}
  Normed Pursuit:
    solver: repro.solvers.tv_pursuit
    wavelet: db2
    fit_tol: {smoke: 1.0e-1, quick: 1.0e-2, paper: 3.0e-3}
    fit_iterations: {quick: 120, paper: 1000}
    max_iterations: {quick: 2, paper: 15}

# The settings from here to `methods` are for simulations, in which data= is a cube.
bands: {smoke: 8, paper: 33}  # the most bands; with more, neighbouring ones are averaged
shots: null  # the number of snapshots; null: one for every six bands
snr: null  # the measurements' signal-to-noise ratio in dB; null: no noise
# The bound of TV-Lasso and Normed Pursuit on the total variation, as a share of the true one.
radius: 0.7
shrink: 1  # first average square blocks with this many pixels per side

methods:
  TVDN: &convex
    solver: repro.solvers.tvdn
    tol: {smoke: 1.0e-2, quick: 1.0e-3, paper: 2.0e-4}
  TV-Lasso: {<<: *convex, solver: repro.solvers.tv_lasso_2d}
  Normed Pursuit:
    solver: repro.solvers.tv_pursuit
    fit_tol: {smoke: 3.0e-2, quick: 3.0e-3, paper: 1.0e-3}
    max_iterations: {smoke: 2, quick: 8, paper: 15}

array: null  # the array's name, in a file that holds several
band_axis: null  # the array's axis of bands: 0, 1 or 2; null: from the file or its shape
image_shape: null  # [rows, columns], if the file is a table or matrix of pixels by bands
example_side: {smoke: 12, quick: 72, paper: 145}  # pixels per side of the scene used without data=

# How a table was saved. The reader detects whatever is null.
decimal: null  # the decimal mark, . or ,
encoding: null  # a code page, such as cp1251
header: null  # whether the first row holds names: true or false
missing: null  # the numbers that stand for a blank, such as [-1]; []: none
sheet: null  # a spreadsheet's sheet, by name or number

causes:
  scale: >-
    A hot pixel, an overflow or an undeclared code for "missing" can do this. It distorts every score.
    experiment.missing=VALUE leaves a value out.
  converged: >-
    The result is the solver's last iterate, and not its answer. Raise the method's max_iterations,
    or use profile=paper.
  recovered: >-
    The measurements are too few or too noisy for this scene, or the scene is itself mostly noise.
    Raise experiment.shots, or experiment.snr if it is set.
  predicts: >-
    The snapshot is mostly noise, or the mask or experiment.step is not this camera's.
  mask: >-
    The mask may be another camera's, or flipped, transposed or shifted against the snapshot.
    Strong noise can also hide the pattern.
