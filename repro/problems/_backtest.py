"""Out-of-sample returns of a portfolio rule."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from repro import _checks as check
from repro._checks import Array, Mask


class Backtest(NamedTuple):
    """The outcome of ``backtest``.

    Attributes
    ----------
    returns : ndarray of shape (periods − window,)
        The portfolio's return in each period after the first window.
    weights : ndarray of shape (rebalancings, assets)
        The weights that each rebalancing set.
    unpriced : int
        How many returns of held assets were missing, and counted as zero.
    """

    returns: Array
    weights: Array
    unpriced: int


def backtest(
    returns: Array, allocate: Callable[[Array, Array], Array], window: int, hold: int
) -> Backtest:
    """Compute the out-of-sample returns of a portfolio rule on a rolling window.

    Every ``hold`` periods, the rule sets the weights from the last ``window`` periods. The weights
    stay fixed between rebalancings, and trading is free.

    Parameters
    ----------
    returns : ndarray of shape (periods, assets)
        The assets' returns, oldest first, with NaN, ``pd.NA`` or a mask for a missing one. An asset
        with a missing return in the window is not held.
    allocate : callable
        Called as ``allocate(covariance, mean)`` with the window's sample moments of the assets that
        have no NaN there. It returns their weights.
    window : int
        The number of periods from which the moments are estimated, from 2 to periods − 1.
    hold : int
        The number of periods between rebalancings, at least 1.

    Returns
    -------
    Backtest
        The portfolio's returns and weights, and the count of missing returns.

    References
    ----------
    Kyrillidis (2014), Table 1.1.
    """
    returns = check.with_gaps("returns", returns, real=True)
    if returns.ndim != 2 or np.isinf(returns).any():
        raise check.InputError("returns must be a matrix of periods × assets, without infinity")
    check.count("window", window, 2, len(returns) - 1)
    earned, held, unpriced = [], [], 0
    for start, known, *moments in rolling_moments(returns, window, check.count("hold", hold)):
        future, weights = returns[start : start + hold], np.zeros(returns.shape[1])
        chosen = allocate(*moments)
        if np.ndim(chosen) == 0:  # one weight for all
            chosen = np.full(known.sum(), chosen)
        weights[known] = check.vector("the result of allocate", chosen, known.sum(), real=True)
        unpriced += int(np.isnan(future[:, weights != 0]).sum())
        earned.append(np.nan_to_num(future) @ weights)
        held.append(weights)
    return Backtest(np.concatenate(earned), np.array(held), unpriced)


def rolling_moments(
    returns: Array, window: int, hold: int
) -> Iterator[tuple[int, Mask, Array, Array]]:
    """Each rebalancing's row, the assets with no gap in the window before, and their moments."""
    for start in range(window, len(returns), hold):
        past = returns[start - window : start]
        known = np.asarray(~np.isnan(past).any(axis=0))
        if not known.any():
            raise check.InputError(
                f"every asset has a gap in the {window} rows up to row {start}: shorten the window"
            )
        covariance = np.atleast_2d(np.cov(past[:, known], rowvar=False))
        yield start, known, covariance, past[:, known].mean(axis=0)
