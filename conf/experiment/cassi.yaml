title: Snapshot spectral imaging of your cube
source: Application
study: repro.applications.cassi.Cassi
remark: >-
  Simulated snapshots through random coded apertures. TV-Lasso and Normed Pursuit are told a share
  of the true total variation.

bands: {smoke: 8, paper: 33}  # the most; more are averaged in runs
shots: null  # null: one for every six bands
snr: null  # of the measurements, in dB; null: no noise
radius: 0.7  # of the TV ball, as a share of the cube's total variation
shrink: 1  # average blocks of this many pixels a side first
only: null  # null: all methods

methods:
  TVDN: &convex
    solver: repro.solvers.tvdn
    tol: {smoke: 1.0e-2, quick: 1.0e-3, paper: 2.0e-4}
  TV-Lasso: {<<: *convex, solver: repro.solvers.tv_lasso_2d}
  Normed Pursuit:
    solver: repro.solvers.tv_pursuit
    fit_tol: {smoke: 3.0e-2, quick: 3.0e-3, paper: 1.0e-3}
    max_iterations: {smoke: 2, quick: 8, paper: 15}

array: null  # in a file of several arrays
band_axis: null  # 0, 1 or 2; null: from the file or its shape
image_shape: null  # [rows, columns], for a table or a matrix of pixels
example_side: {smoke: 12, quick: 72, paper: 145}  # without data=

# How a table was saved; null: detected
decimal: null  # . or ,
encoding: null  # such as cp1251
header: null  # true or false
sheet: null  # by name or number

causes:
  "Normed Pursuit over *": >-
    Normed Pursuit also confines the scene to as many wavelet coefficients as there are
    measurements, which can lose more fine texture than it gains.
