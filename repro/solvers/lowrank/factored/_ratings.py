"""Completion of real ratings, which need biases and a penalty."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from repro import _checks as check
from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.solvers._contrast import centre_and_spread, contrast, magnified
from repro.solvers._driver import Iterate, Monitor, Result, drive, squared_norm
from repro.solvers.lowrank._problem import Observed, RankProblem
from repro.solvers.lowrank._rows import both_ways

_GAIN = 0.2  # of each row's fit
_RELAXATION = 1.3


def complete_ratings(
    observed: Observed,
    rank: int,
    penalty: float,
    *,
    bias_penalty: float = 3,
    tol: float = 1e-5,
    max_iterations: int = 200,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Predict missing ratings, by a low-rank model with a bias for each row and each column.

    The model is Xᵢⱼ = μ + bᵢ + cⱼ + Lᵢ·Rⱼ, where μ is the mean of the observed entries.
    Over-relaxed alternating least squares descends on ½[Σ(error)² + penalty·(‖L‖² + ‖R‖²) +
    bias_penalty·(‖b‖² + ‖c‖²)]. A row with no rating gets μ + cⱼ, and such a column μ + bᵢ.

    Parameters
    ----------
    observed : sparse matrix or array_like of shape (p, n)
        The known ratings: the entries that a SciPy sparse matrix stores, zeros included, or those
        of an array that are neither NaN nor masked. No other linear map is accepted.
    rank : int
        The number of columns of L and R, up to the length of the shorter side. With 0, the biases
        alone are fitted.
    penalty : float
        The positive weight on the factors. It equals the weight of the nuclear norm of LRᵀ, and has
        the units of the ratings.
    bias_penalty : float, optional
        The positive weight on the biases. It acts as this many further ratings of μ in each row and
        each column.
    tol : float, optional
        Stops when an iteration changes the objective by at most ``tol`` times its value.

    Returns
    -------
    Result
        ``x`` is ``LowRank([L, μ + b, 1], [R, 1, c])``, whose factors have rank + 2 columns. The
        objective is the one above.

    References
    ----------
    The solver is our own.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import complete_ratings
    >>> complete_ratings([[1, 2], [3, np.nan]], 0, 1, bias_penalty=1e-9, tol=0).x.at(1, 1).round(3)
    np.float64(4.0)
    """
    problem = RankProblem(observed, 1)
    rank = check.count("rank", rank, 0, min(problem.shape))
    ridge = np.r_[
        np.full(rank, check.positive("penalty", penalty)),
        check.positive("bias_penalty", bias_penalty),
    ]
    return drive(_sweeps(problem, ridge), tol, max_iterations, monitor)


def _sweeps(problem: RankProblem, ridge: Array) -> Iterator[Iterate]:
    """Each side's unknowns are its factor, and then its biases in the last column."""
    mean, rank = problem.y.mean(), ridge.size - 1
    sides = both_ways(problem.sampling, problem.y - mean)
    left, right = (np.zeros((size, rank + 1)) for size in problem.shape)
    spread = math.sqrt(problem.y.std() / max(rank, 1) ** 0.5)
    right[:, :rank] = spread * np.random.default_rng(0).standard_normal((len(right), rank))
    relaxation, objective = 1.0, math.inf
    strictness = contrast(problem.y - centre_and_spread(problem.y)[0])  # μ takes any offset
    while True:
        for side in sides:
            held = np.c_[right[:, :rank], np.ones(len(right))]
            shift = right[:, rank].copy()
            fitted, misfit = side.refit(
                left, held, ridge, gain=_GAIN, relaxation=relaxation, shift=shift
            )
            left, right = right, fitted
        if rank:  # of all factors with this product, the balanced ones have the least penalty
            U, values, V = LowRank(left[:, :rank], right[:, :rank]).svd()
            left[:, :rank], right[:, :rank] = U * np.sqrt(values), V * np.sqrt(values)
        cost = sum(squared_norm((part * np.sqrt(ridge)).ravel()) for part in (left, right))
        previous, objective, relaxation = objective, (misfit + cost) / 2, _RELAXATION
        X = LowRank(
            np.c_[left[:, :rank], mean + left[:, rank], np.ones(len(left))],
            np.c_[right[:, :rank], np.ones(len(right)), right[:, rank]],
        )
        change = abs(previous / objective - 1) if objective else 0
        yield Iterate(X, objective, magnified(change, strictness))
