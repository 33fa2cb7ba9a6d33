"""Hard thresholding in rank.

These solvers seek the minimum of ½‖y − A(X)‖² over the matrices of a given rank r, for any linear
map A. Each takes a gradient step, or in ``admira`` a least-squares fit, and then applies Pᵣ, the
projection that keeps the r largest singular values. They differ in their step sizes, their momentum
and how they compute the projection.

Parameters
----------
start : {"zero", "threshold"}, LowRank or array_like of shape (p, n), optional
    The first point. ``"threshold"`` is Pᵣ(A*(y)), as in Wei (2014). ``"zero"`` is the multiple of
    that which fits the data best, which is NIHT's step from zero and suits a map of any scale. A
    real matrix, such as the ``x`` of an earlier result, may have any rank, and is cut to ``rank``
    if it exceeds it. An array costs a full SVD.
"""
