"""Ranking at the top.

These solvers find a linear score w·x that puts as many positive examples xᵢ⁺ as possible above
every negative example xⱼ⁻. They minimise ridge/2·‖w‖² + meanᵢ [1 + maxⱼ w·xⱼ⁻ − w·xᵢ⁺]₊², which is
(3.11) of Kadkhodaie (2017). Start with ``rank_top``; the other methods assume features of similar
scales. The optimum is w = 0 if the classes overlap, and a solver then gives a ``ZeroScoreWarning``.

Parameters
----------
X : array_like or sparse matrix of shape (examples, features)
    The real features, with one row per example. A sparse matrix stays sparse.
labels : array_like of shape (examples,)
    The classes, as numbers or text with exactly two distinct values. The greater value marks the
    positives.
ridge : float
    The positive weight of ½‖w‖², which is Kadkhodaie's τ.
"""
