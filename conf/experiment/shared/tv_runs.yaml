# @package experiment
# The methods of Kyrillidis 2014, section 2.6.4, and the CASSI runs that its four figures share.
leader: Normed Pursuit
methods:
  TVDN:
    solver: repro.solvers.tvdn
    method: primal_dual
    <<: &convex {tol: {smoke: 1.0e-2, paper: 2.0e-4}}
  TV-Lasso: {solver: repro.solvers.tv_lasso_2d, <<: *convex}
  Normed Pursuit:
    solver: repro.solvers.tv_pursuit
    # From the authors' code (CLASH_image): "Daubechies-4" has four taps, and there are at most 25
    # iterations, to a change of 1e-4.
    wavelet: db2
    tol: 1.0e-4
    max_iterations: {smoke: 2, paper: 25}
    fit_tol: {smoke: 3.0e-2, paper: 1.0e-3}

cube:
  scene: laboratory
  side: {smoke: 12, paper: 96}  # the thesis gives none
  bands: {smoke: 4, paper: 31}  # all that the cube has; the thesis's has 33
  # Six give about the photographs' m = n/4. From one, no method recovers a contour of this scene.
  shots: 6
  trials: {quick: 2, reference: 3, paper: 5}
  radii: {quick: [0.6], reference: [0.55, 0.6], paper: [0.5, 0.55, 0.6, 0.65]}
