title: Compressive imaging of your picture
source: Application
study: repro.applications.imaging.Imaging
remark: >-
  Simulated spread-spectrum Fourier measurements. BP and HGL: basis pursuit and the hierarchical
  group Lasso in a wavelet basis. Normed Pursuit is told a share of the true total variation.

# With complex k-space in data=FILE, which is recovered. What is null is detected.
mask: null  # what was measured: an array's name in FILE, or another file; null: the non-zeros
centred: null  # true if frequency zero is at the centre, false if it is at the corner
shift: null  # whether the inverse FFT needs fftshift to put the picture in its place
real: null  # whether the picture is real, apart from one constant phase
smoothing: 1  # multiplies the weights that held-out samples choose; less keeps more detail and noise
max_iterations: 1000  # of the last fit

# With a picture, whose measurement is simulated.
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
    tol: {smoke: 3.0e-2, quick: 3.0e-3, paper: 1.0e-3}  # no finer than its fits
    max_iterations: {smoke: 2, paper: 30}

page: null  # which picture, coil or slice of a file that holds several, counted from 1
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
    The result is the solver's last iterate, and not its answer. For k-space, raise
    experiment.max_iterations. Otherwise raise the method's max_iterations, or use profile=paper.
  recovered: >-
    The measurements are too few or too noisy for this scene, or the scene is itself mostly noise.
    Raise experiment.rate, or experiment.snr if it is set.
  predictive: >-
    The measurements are too few or too noisy, or they are not the Fourier transform of one picture
    on a Cartesian grid.
  centre: >-
    No regulariser can supply the picture's mean, or its broad shading. If they were measured, check
    experiment.centred and experiment.mask.
  incoherent: >-
    Evenly spaced lines fold the picture onto itself, so expect ghosts. Such scans are unfolded from
    several coils, by SENSE or GRAPPA, which this application does not do.
