"""Completion of real ratings, which need biases and a penalty."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro._threads import one_blas_thread
from repro.operators._low_rank import LowRank
from repro.solvers._contrast import centre_and_spread, contrast, magnified
from repro.solvers._driver import Iterate, Monitor, Result, drive
from repro.solvers.lowrank._problem import Observed, RankProblem
from repro.solvers.lowrank._rows import column_squares
from repro.solvers.lowrank.factored._rating_model import RELAXATION, RatingModel


def complete_ratings(
    observed: Observed,
    rank: int,
    penalty: float,
    *,
    bias_penalty: float = 3,
    start: LowRank | ArrayLike | None = None,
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
    start : LowRank or array_like of shape (p, n), optional
        The predictions to begin from. The ``x`` of an earlier result, at any rank and penalties, is
        best, because it tells the biases from the factors.
    tol : float, optional
        Stops when an iteration changes the objective by at most ``tol`` times its value.

    Returns
    -------
    Result
        ``x`` is ``LowRank([L, μ + b, 1], [R, 1, c])``, whose factors have rank + 2 columns. The
        objective is the one above.

    See Also
    --------
    bayesian_ratings : The same model, with no penalty to choose.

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
    with one_blas_thread():  # the checks too, as a thread that they woke would spin on
        problem = RankProblem(observed, 1)
        rank = check.count("rank", rank, 0, min(problem.shape))
        penalty = check.positive("penalty", penalty)
        ridge = np.r_[np.full(rank, penalty), check.positive("bias_penalty", bias_penalty)]
        model, objective = RatingModel(problem, rank), math.inf
        if start is not None:
            model.begin_at(start)
            if not model.revive(penalty):
                objective = _objective(model, ridge, model.misfit())
        return drive(_sweeps(model, ridge, objective), tol, max_iterations, monitor)


def _sweeps(model: RatingModel, ridge: Array, objective: float) -> Iterator[Iterate]:
    relaxation, y = 1.0, model.problem.y
    strictness = contrast(y - centre_and_spread(y)[0])  # μ takes any offset
    while True:
        for side, other in enumerate(model.factors[::-1]):
            squares = column_squares(other) / len(other)
            misfit = model.refit(side, squares, ridge, relaxation)
        model.balance()
        previous, objective, relaxation = objective, _objective(model, ridge, misfit), RELAXATION
        change = abs(previous / objective - 1) if objective else 0
        yield Iterate(model.matrix(), objective, magnified(change, strictness))


def _objective(model: RatingModel, ridge: Array, misfit: float) -> float:
    squares = sum(model.squares(side, np.ones(n)) for side, n in enumerate(model.problem.shape))
    return (misfit + float(ridge @ squares)) / 2
