"""Completion of ratings, with the penalties inferred from them."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from repro import _checks as check
from repro._checks import Array
from repro._threads import one_blas_thread
from repro.operators._low_rank import LowRank
from repro.solvers._driver import Iterate, Monitor, Result, drive
from repro.solvers.lowrank._problem import Observed, RankProblem
from repro.solvers.lowrank.factored._rating_model import RELAXATION, RatingModel

_TURNED_SWEEPS = 4  # the first ones, in which the components are not yet told apart
_VARIANCE_STEPS = 4  # after each fit; they cost little, and save fits
_LEAST_NOISE = 1e-12  # its variance, over that of the ratings


def bayesian_ratings(
    observed: Observed,
    rank: int,
    *,
    tol: float = 1e-4,
    max_iterations: int = 500,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Predict missing ratings as ``complete_ratings`` does, with no penalty to choose.

    The model is μ + bᵢ + cⱼ + Lᵢ·Rⱼ plus Gaussian noise, where μ is the mean of the observed
    entries. The biases of each side, and each column of L and of R, have a Gaussian prior.
    Variational Bayes infers the variances of the priors and of the noise, and fits an independent
    Gaussian to each unknown. Each row's fit is then a ridge regression, whose ridge grows with the
    other side's variances. We average those over all observed entries, so an iteration costs no
    more than one of ``complete_ratings``.

    Parameters
    ----------
    observed : sparse matrix or array_like of shape (p, n)
        The known ratings: the entries that a SciPy sparse matrix stores, zeros included, or those
        of an array that are neither NaN nor masked. No other linear map is accepted.
    rank : int
        The number of columns of L and R, up to the length of the shorter side. Those that the
        ratings do not support fade, so a generous rank costs time and little accuracy. With 0, the
        biases alone are fitted.
    tol : float, optional
        Stops when an iteration changes the objective by at most this.

    Returns
    -------
    Result
        ``x`` is ``LowRank([L, μ + b, 1], [R, 1, c])`` at the means of the unknowns. The objective
        is the variational free energy over the number of ratings, in nats, less a constant.

    References
    ----------
    Raiko, Ilin and Karhunen, "Principal component analysis for large scale problems with lots of
    missing values", 2007.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import bayesian_ratings
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((200, 2)) @ rng.standard_normal((2, 100))
    >>> ratings = np.where(rng.random(X.shape) < 0.3, X + rng.standard_normal(X.shape), np.nan)
    >>> bool(np.std(bayesian_ratings(ratings, rank=6).x.to_dense() - X) < 0.4)
    True
    """
    with one_blas_thread():  # the checks too, as a thread that they woke would spin on
        problem = RankProblem(observed, 1)
        model = RatingModel(problem, check.count("rank", rank, 0, min(problem.shape)))
        return drive(_sweeps(model), tol, max_iterations, monitor)


class _Variances:
    """Those of one side's unknowns. Each array has a value for each component, and for the bias.

    ``spread`` is the posterior variance and ``squares`` the squared posterior mean, both averaged
    over the observed entries. ``divergence`` is that of the posterior from the prior.
    """

    def __init__(self, model: RatingModel, side: int, prior: Array) -> None:
        counts = model.sides[side].counts
        self._sums = partial(
            model.squares, side, np.stack([np.ones(counts.size), counts / counts.sum()])
        )
        self.prior, self.spread, self.divergence = prior.copy(), 0 * prior, 0.0
        self.squares = self._sums()[1]
        # Rows with as many entries have the same variances.
        self._counts, self._rows = np.unique(counts, return_counts=True)

    def update(self, other: _Variances, noise: float) -> None:
        information = np.append((other.squares + other.spread)[:-1], 1) / noise  # in one entry
        totals, self.squares = self._sums()
        for _ in range(_VARIANCE_STEPS):
            posterior = 1 / (np.outer(self._counts, information) + 1 / self.prior)
            self.prior = (totals + self._rows @ posterior) / self._rows.sum()
        self.spread = (self._rows * self._counts) @ posterior / (self._rows @ self._counts)
        self.divergence = float(np.sum(self._rows @ np.log(self.prior / posterior))) / 2

    def turn(self, axes: Array) -> None:
        for each in (self.prior, self.spread, self.squares):
            each[:-1] = each[:-1] @ axes**2


def _sweeps(model: RatingModel) -> Iterator[Iterate]:
    if not model.variance:
        yield Iterate(model.matrix(), 0, 0)
        return
    rank, entries, objective = model.rank, model.problem.y.size, math.inf
    noise, least = model.variance / 2, _LEAST_NOISE * model.variance
    prior = np.append(np.full(rank, math.sqrt(noise / max(rank, 1))), noise / 2)
    rows, columns = (_Variances(model, side, prior) for side in (0, 1))
    for sweep in itertools.count():
        for side, (own, other) in enumerate([(rows, columns), (columns, rows)]):
            ridge, spread = noise / own.prior, np.append(other.spread[:-1], 0)
            misfit = model.refit(
                side, other.squares[:-1], ridge, RELAXATION if sweep else 1, spread
            )
            own.update(other, noise)
        products = rows.spread * (columns.squares + columns.spread) + rows.squares * columns.spread
        error = misfit / entries + products[:-1].sum() + rows.spread[-1] + columns.spread[-1]
        noise, previous = max(error, least), objective
        objective = (math.log(noise / model.variance) + error / noise) / 2
        objective += (rows.divergence + columns.divergence) / entries
        yield Iterate(model.matrix(), objective, abs(previous - objective))
        if sweep < _TURNED_SWEEPS and rank:
            axes = np.linalg.eigh(sum(F.T @ F / len(F) for F in model.factors))[1]
            for factor, variances in zip(model.factors, (rows, columns), strict=True):
                factor[:] = factor @ axes
                variances.turn(axes)
