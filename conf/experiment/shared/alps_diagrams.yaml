# @package experiment
# Phase diagrams as in Kyrillidis 2014, section 2.6.1.
study: repro.experiments.phase.sparse.diagrams.PhaseDiagrams

n:
  N: {smoke: 64, paper: 1000}
signal: gaussian
noises: [0]
success: {norm: l2, tolerance: 1.0e-6}
omit: []

deltas:  # the range of the printed maps (Kyrillidis and Cevher, CAMSAP 2011, Figures 3 and 4)
  smoke: [0.3, 0.6]
  reference: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6]
  paper: [0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6]

# The thesis has 100 instances in each cell of a grid that it does not state. Ours go to the band.
search:
  repeats: {quick: 1, reference: 2, paper: 10}
  solves: {smoke: 8, reference: 45, paper: 100}
  streak: {smoke: 1, reference: 3, paper: 4}
