"""Sparse portfolios and kernel densities.

These problems minimise a convex quadratic over the weights x ≥ 0 that sum to 1, with at most k of
them non-zero, or changed. The solvers first solve the problem exactly without that limit, and stop
if its solution meets the limit. Otherwise they improve several starts by exchanging one entry at a
time, which is a heuristic with no certificate of the global optimum.

Parameters
----------
covariance : array_like of shape (n, n)
    The covariance Σ of the returns, which is symmetric and positive semidefinite.
mean : array_like of shape (n,)
    The expected returns μ.
starts : int, optional
    How many starting points to improve, at least 1. The first comes from the solution without the
    limit k by backward elimination, the second from its k largest weights (GSSP), and the others
    are random.
tol : float, optional
    Stops when the objective exceeds its minimum without the limit k by at most this share of
    |quadratic term| + |linear term|. Otherwise the search ends after the last start. It has then
    converged if no shift of weight to a variable that it holds gains more than this share.
max_iterations : int, optional
    The limit on iterations, each of which improves one start. A limit below ``starts`` can end the
    run with the status ``"max_iterations"``.
"""
