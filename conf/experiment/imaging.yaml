title: Compressive imaging of your picture
source: Application
study: repro.applications.imaging.Imaging
remark: >-
  Simulated spread-spectrum Fourier measurements. BP and HGL: basis pursuit and the hierarchical
  group Lasso in a wavelet basis. Normed Pursuit is told a share of the true total variation.

rate: 0.25  # complex measurements a pixel
snr: null  # of the measurements, in dB; null: no noise
radius: 0.85  # of Normed Pursuit's ball, as a share of the picture's total variation
shrink: 1  # average blocks of this many pixels a side first
only: null  # null: all methods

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

page: null  # in a file of several pictures, from 1
array: null  # in a file of several arrays
example_side: {smoke: 16, paper: 256}  # without data=

# How a table was saved; null: detected
decimal: null  # . or ,
encoding: null  # such as cp1251
header: null  # true or false
sheet: null  # by name or number

causes:
  "Normed Pursuit over *": >-
    Normed Pursuit also confines the scene to as many wavelet coefficients as there are
    measurements, which can lose more fine texture than it gains.
