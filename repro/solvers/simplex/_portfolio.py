"""Long-only mean-variance portfolios."""

from __future__ import annotations

from numpy.typing import ArrayLike

from repro import _checks as check
from repro.solvers._driver import Monitor, Result, drive
from repro.solvers._objectives import Quadratic
from repro.solvers.simplex._swaps import swap_search


def sparse_portfolio(
    covariance: ArrayLike,
    mean: ArrayLike,
    k: int,
    tau: float,
    *,
    starts: int = 10,
    seed: int = 0,
    tol: float = 1e-9,
    max_iterations: int = 1000,
    monitor: Monitor | None = None,
) -> Result:
    """Seek min xᵀΣx − τμᵀx over weights x ≥ 0, Σx = 1 on at most k assets
    (Kyrillidis 2014, (1.24)), by our own search.

    The problem is NP-hard. If the solution without the limit holds at most k assets, as it does
    for k = n, it is returned, and is exact. Otherwise each of ``starts`` portfolios is improved by
    exchanging assets until no single exchange helps, and the best is kept. An iteration is one
    start; the search ends early within ``tol`` of the bound that the unlimited solution gives.

    >>> import numpy as np
    >>> sparse_portfolio(np.diag([1.0, 3.0, 9.0]), np.zeros(3), k=2, tau=0).x.round(6)
    array([0.75, 0.25, 0.  ])
    """
    returns = check.number("tau", tau, 0) * check.vector("mean", mean, real=True)
    objective = Quadratic(covariance, returns, names=("covariance", "mean"))
    return drive(swap_search(objective, k, starts, seed), tol, max_iterations, monitor)
