# @package experiment
study: repro.experiments.phase.sparse.curves.TransitionCurves

# The thesis spends 500 instances a column, and its bisection besides, in one search.
search:
  repeats: {reference: 1, paper: 5}
  solves: {smoke: 6, reference: 70, paper: 150}
  streak: {smoke: 1, quick: 4, reference: 2, paper: 4}  # a large m needs a longer bisection
