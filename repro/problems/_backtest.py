"""Out-of-sample returns of a portfolio rule."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from repro import _checks as check
from repro._checks import Array


class Backtest(NamedTuple):
    returns: Array  # of each period after the first window
    weights: Array  # one row a rebalancing
    unpriced: int  # returns of held assets that were missing, and counted as zero


def backtest(
    returns: Array, allocate: Callable[[Array, Array], Array], window: int, hold: int
) -> Backtest:
    """Every ``hold`` periods, set the weights to ``allocate(covariance, mean)`` of the last window.

    An asset with a gap (NaN) in the window is not held. The weights stay fixed between
    rebalancings, and trading is free, as in Kyrillidis 2014, Table 1.1.
    """
    check.count("window", window, 2, len(returns) - 1)
    earned, held, unpriced = [], [], 0
    for start in range(window, len(returns), check.count("hold", hold)):
        past, future = returns[start - window : start], returns[start : start + hold]
        known = ~np.isnan(past).any(axis=0)
        if not known.any():
            raise check.InputError(
                f"every asset has a gap in the {window} rows up to row {start}: shorten the window"
            )
        weights = np.zeros(returns.shape[1])
        covariance = np.atleast_2d(np.cov(past[:, known], rowvar=False))
        weights[known] = allocate(covariance, past[:, known].mean(axis=0))
        unpriced += int(np.isnan(future[:, weights != 0]).sum())
        earned.append(np.nan_to_num(future) @ weights)
        held.append(weights)
    return Backtest(np.concatenate(earned), np.array(held), unpriced)
