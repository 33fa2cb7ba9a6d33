"""Matrix completion as an imputer."""

from __future__ import annotations

import math
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, OneToOneFeatureMixin, TransformerMixin
from sklearn.utils import Tags
from sklearn.utils.validation import validate_data

from repro import _checks as check
from repro._checks import Array
from repro.estimators._fitting import flag, new_rows, stopping, warn_unless_converged
from repro.estimators._units import Units
from repro.operators import LowRank
from repro.solvers import complete_matrix

_LEAST_NOISE = 1e-12  # of a feature's variance: it keeps a row of few entries solvable
_BLOCK = 1 << 22  # values held at once


class LowRankImputer(OneToOneFeatureMixin, TransformerMixin, BaseEstimator):
    """Fill each NaN from a model of column means plus low rank, fitted by ``complete_matrix``.

    ``transform`` takes each row alone, seen before or not, as mean_ + scale_·(z·components_ +
    noise) with a standard Gaussian z, and gives a blank its expectation given the rest of the row.
    Observed values are kept. An empty row gets ``mean_``, and a column that was empty in ``fit``
    gets zero.

    Parameters
    ----------
    rank : int
        The most components. They are also fewer than the rows, and than the features that vary.
        A rank near that limit fits the noise.
    standardize : bool
        Whether each feature has its own scale. Turn it off where they share a unit, as pixels do.
    tol, max_iter
        The solver's ``tol`` and ``max_iterations``.

    Attributes
    ----------
    mean_, scale_ : arrays of (n_features,)
    components_ : array of (n_components, n_features)
        Orthogonal rows, each as long as its component's standard deviation.
    noise_variance_ : float
        In the units of ``scale_``.
    n_iter_ : int
    """

    def __init__(
        self, rank: int = 2, *, standardize: bool = True, tol: float = 1e-6, max_iter: int = 2000
    ) -> None:
        self.rank = rank
        self.standardize = standardize
        self.tol = tol
        self.max_iter = max_iter

    def fit(self, X: ArrayLike, y: Any = None) -> Self:
        rank = check.count("rank", self.rank)
        table = validate_data(self, X, dtype=np.float64, ensure_all_finite="allow-nan")
        blank = np.isnan(table)
        if blank.all():
            raise check.InputError("X has no observed entries")
        table = np.where(blank.all(axis=0), 0, table)[~blank.all(axis=1)]
        units = Units.of(table, standardize=flag("standardize", self.standardize))
        size = math.sqrt(np.nanmean(units.removed(table) ** 2)) or 1.0
        units = units._replace(scale=size * units.scale)  # also for features that share a unit
        Z = units.removed(table)[:, units.varies]
        rank = max(min(rank, min(Z.shape) - 1), 0)

        # The means of the observed entries are not quite the model's. A heavy constant column
        # makes one more component constant too, and that one corrects them.
        constant = np.full(len(Z), math.sqrt(Z.shape[1] + 1))
        result = complete_matrix(np.c_[Z, constant], rank + 1, **stopping(self))
        warn_unless_converged(self, result)
        left, right = result.x.left, np.zeros((table.shape[1], rank + 1))
        right[units.varies] = result.x.right[:-1]
        _, values, axes = LowRank(left - left.mean(axis=0), right).svd()

        self.mean_ = units.location + units.scale * (right @ left.mean(axis=0))
        self.scale_, self.n_iter_ = units.scale, result.iterations
        self.components_ = (axes * values).T[:rank] / math.sqrt(len(Z))
        unknowns = rank * (sum(Z.shape) - rank - 1) + Z.shape[1]
        spare = max(np.count_nonzero(~np.isnan(Z)) - unknowns, 1)
        self.noise_variance_ = float(2 * result.history["objective"][-1] / spare)
        return self

    def transform(self, X: ArrayLike) -> Array:
        """A copy of X with no NaN."""
        table = new_rows(self, X, ensure_all_finite="allow-nan", copy=True)
        incomplete = np.flatnonzero(np.isnan(table).any(axis=1))
        blocks = 1 + incomplete.size * self.components_.size // _BLOCK
        for part in np.array_split(incomplete, blocks):
            rows = table[part]
            table[part] = np.where(np.isnan(rows), self._expected(rows), rows)
        return table

    def _expected(self, rows: Array) -> Array:
        """The posterior mean of z is a ridge regression on the row's observed entries."""
        W, seen = self.components_, ~np.isnan(rows)
        ridge = max(self.noise_variance_, _LEAST_NOISE) * np.eye(len(W))
        correlations = np.where(seen, (rows - self.mean_) / self.scale_, 0) @ W.T
        z = np.linalg.solve((W * seen[:, None]) @ W.T + ridge, correlations[..., None])[..., 0]
        return self.mean_ + self.scale_ * (z @ W)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        return tags
