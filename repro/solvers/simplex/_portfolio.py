"""Long-only mean-variance portfolios."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro._errors import InputError
from repro.solvers._driver import Monitor, Result, drive
from repro.solvers.simplex._market import Market, serial_blas
from repro.solvers.simplex._swaps import swap_search
from repro.solvers.simplex._trades import fewest_trades, trade_search

_MOST_INVESTED = 10  # times the capital; more is percent or money


def sparse_portfolio(
    covariance: ArrayLike,
    mean: ArrayLike,
    k: int,
    tau: float,
    *,
    upper: ArrayLike | None = None,
    start: ArrayLike | None = None,
    starts: int = 10,
    seed: int = 0,
    tol: float = 1e-9,
    max_iterations: int = 1000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Seek the best long-only mean-variance portfolio of at most k assets.

    The problem is min xᵀΣx − τμᵀx over the weights x ≥ 0 that sum to 1, with at most k of them
    non-zero, and it is NP-hard. If the solution without that limit holds at most k assets, as it
    does for k = n, it is returned, and is exact. Otherwise each of several portfolios is improved
    by adding or exchanging one asset at a time, and the best is kept. The moves are ranked by a
    bound on their gain, and a portfolio is final when none of the 64 most promising helps. If there
    are caps, or at least half of the starts end at worse portfolios than the best, the last
    iteration also expels a few of its assets at a time and improves the rest, until 4 × ``starts``
    tries in a row fail.

    Parameters
    ----------
    k : int
        The largest number of assets, from 1 to n.
    tau : float
        The weight τ of return against risk, at least 0. With 0 the variance alone is minimised.
    upper : float or array_like of shape (n,), optional
        The largest weight of every asset, or of each. The k largest caps must sum to at least 1.
    start : array_like of shape (n,), optional
        Weights to begin from, such as an earlier result's ``x``. They need not meet the limits, and
        negative ones count as 0. They are the first of the ``starts``, so with ``starts=1`` they
        alone are improved.

    Returns
    -------
    Result
        ``x`` holds the best weights found, an array of shape (n,). The objective is xᵀΣx − τμᵀx.

    References
    ----------
    Kyrillidis (2014), equation (1.24), states the problem. The search is our own.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import sparse_portfolio
    >>> sparse_portfolio(np.diag([1.0, 3.0, 9.0]), np.zeros(3), k=2, tau=0).x.round(6)
    array([0.75, 0.25, 0.  ])
    >>> sparse_portfolio(np.diag([1.0, 3.0, 9.0]), np.zeros(3), k=2, tau=0, upper=0.6).x.round(6)
    array([0.6, 0.4, 0. ])
    """
    market, tau = Market(covariance, mean), check.number("tau", tau, 0)
    caps, guess = market.caps(upper, check.count("k", k, 1, market.mean.size)), None
    if start is not None and (weights := market.per_asset("start", start)).max() > 0:
        guess = np.maximum(weights, 0) / weights.max()
    iterates = swap_search(
        market.covariance,
        tau * market.mean,
        k,
        starts,
        seed,
        upper=caps,
        start=guess,
        unbounded=market.unbounded(tau),
        perturb=True,
    )
    with serial_blas(market.covariance):
        return drive(iterates, tol, max_iterations, monitor)


def update_portfolio(
    covariance: ArrayLike,
    mean: ArrayLike,
    holdings: ArrayLike,
    k: int,
    tau: float,
    *,
    upper: ArrayLike | None = None,
    starts: int = 10,
    seed: int = 0,
    tol: float = 1e-9,
    max_iterations: int = 1000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Seek the best long-only portfolio that at most k trades can make of the present one.

    The problem is min xᵀΣx − τμᵀx over the weights x ≥ 0 that sum to 1, and that differ from
    ``holdings`` in at most k entries. The search is that of ``sparse_portfolio``, with the assets
    that are traded in place of those that are held. It is exact if the best of all portfolios is
    within k trades, and otherwise has no certificate.

    Parameters
    ----------
    holdings : array_like of shape (n,)
        The present weights, as fractions of the capital. What they lack of the sum 1 is cash, which
        is invested, and what they exceed it by is raised by sales. A weight that is negative or
        above its cap takes one of the trades.
    k : int
        The largest number of assets that are bought or sold, from 1 to n. Without cash a purchase
        needs a sale, so k = 1 changes nothing.
    tau : float
        The weight τ of return against risk, at least 0. With 0 the variance alone is minimised.
    upper : float or array_like of shape (n,), optional
        The largest weight of every asset, or of each. The caps must sum to at least 1.
    starts : int, optional
        How many sets of trades to improve, at least 1. The first has the k largest trades of the
        solution without the limit, and the others are random.

    Returns
    -------
    Result
        ``x`` holds the new weights, an array of shape (n,). The trades are ``x - holdings``, which
        is exactly 0 for the other assets. The objective is xᵀΣx − τμᵀx.

    References
    ----------
    Kyrillidis (2014), section 1.5.1, states the problem with short positions allowed, so that GSHP
    projects on its constraints. The bounds on the weights, and the search, are our own.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import update_portfolio
    >>> holdings = [0.2, 0.3, 0.5]
    >>> update_portfolio(np.diag([1.0, 3.0, 9.0]), np.zeros(3), holdings, k=2, tau=0).x.round(6)
    array([0.63, 0.3 , 0.07])
    """
    market, tau = Market(covariance, mean), check.number("tau", tau, 0)
    held, n = market.per_asset("holdings", holdings), market.mean.size
    k, caps = check.count("k", k, 1, n), market.caps(upper, n)
    starts, seed = check.count("starts", starts), check.count("seed", seed, 0)
    if (total := held.sum()) > _MOST_INVESTED:
        raise InputError(f"holdings sum to {total:g}: give them as fractions of the capital")
    if k < (fewest := fewest_trades(held, caps)):
        raise InputError(
            f"holdings need {fewest} trades to sum to 1 with no weight below 0 or above upper, "
            f"but k is {k}"
        )
    with serial_blas(market.covariance):
        iterates = trade_search(market.covariance, tau * market.mean, held, caps, k, starts, seed)
        return drive(iterates, tol, max_iterations, monitor)
