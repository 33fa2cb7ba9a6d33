"""Matrix completion as an imputer."""

from __future__ import annotations

import math
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, OneToOneFeatureMixin, TransformerMixin
from sklearn.utils import Tags

from repro import _checks as check
from repro._checks import Array
from repro.estimators._fitting import flag, stopping, warn_unless_converged
from repro.estimators._inputs import new_rows, training_rows
from repro.estimators._units import Units
from repro.operators import LowRank
from repro.solvers import complete_matrix

_LEAST_NOISE = 1e-12  # of a feature's variance: it keeps a row of few entries solvable
_RESOLUTION = 1e-7  # of the largest feature, since the least-squares fits square the ratio
_BLOCK = 1 << 22  # values held at once


class LowRankImputer(OneToOneFeatureMixin, TransformerMixin, BaseEstimator):
    """An imputer that fills each NaN from a low-rank model, fitted by ``complete_matrix``.

    The model is the column means plus a matrix of low rank, fitted to the observed entries by least
    squares. ``transform`` treats each row alone, whether or not ``fit`` saw it. It models the row
    as mean_ + scale_·(z·components_ + noise) with a standard Gaussian z, and replaces a NaN by its
    expectation given the rest of the row.

    Parameters
    ----------
    rank : int, optional
        The largest number of components, at least 1. It is lowered to one less than the number of
        rows, or of features that vary, if need be. A rank near that limit fits the noise.
    standardize : bool, optional
        Whether each feature is divided by its own standard deviation. Turn it off where the
        features share a unit, as pixels do.
    tol : float, optional
        The solver stops when the relative change of the low-rank matrix is at most this.

    Attributes
    ----------
    mean_ : ndarray of shape (n_features,)
        The model's mean of each feature.
    scale_ : ndarray of shape (n_features,)
        The divisor of each feature.
    components_ : ndarray of shape (n_components, n_features)
        Orthogonal rows, each as long as its component's standard deviation, in the units of
        ``scale_``.
    noise_variance_ : float
        The variance of what the components leave unexplained, in the units of ``scale_``.
    n_iter_ : int
        The number of iterations that the solver ran.
    n_features_in_ : int
        The number of features that ``fit`` saw.
    feature_names_in_ : ndarray of shape (n_features,)
        Their names. It exists only if X had names that are all strings.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.estimators import LowRankImputer
    >>> X = np.outer(np.arange(1.0, 7), [1, 2, 3, 4])
    >>> X[2, 1] = np.nan
    >>> LowRankImputer(rank=1).fit_transform(X)[2].round(3)
    array([ 3.,  6.,  9., 12.])
    """

    def __init__(
        self, rank: int = 2, *, standardize: bool = True, tol: float = 1e-6, max_iter: int = 2000
    ) -> None:
        self.rank = rank
        self.standardize = standardize
        self.tol = tol
        self.max_iter = max_iter

    def fit(self, X: ArrayLike, y: Any = None) -> Self:
        """Fit the means and the components to the observed entries.

        Parameters
        ----------
        X : array_like of shape (n_samples, n_features)
            The table, with NaN for a missing entry. At least one entry must be observed.
        y : None, optional
            Ignored. It is there for scikit-learn's interface.

        Returns
        -------
        self : object
            The fitted estimator.
        """
        rank = check.count("rank", self.rank)
        table = training_rows(self, X, ensure_all_finite="allow-nan")
        blank = np.isnan(table)
        if blank.all():
            raise check.InputError("X has no observed entries")
        table = np.where(blank.all(axis=0), 0, table)[~blank.all(axis=1)]
        units = Units.of(table, standardize=flag("standardize", self.standardize))
        if not self.standardize:
            Units.of(table).warn_if_unequal(self, _RESOLUTION)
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
        """Fill the missing entries, and keep the observed ones.

        Parameters
        ----------
        X : array_like of shape (n_samples, n_features)
            The rows, with NaN for a missing entry.

        Returns
        -------
        ndarray of shape (n_samples, n_features)
            A copy of X with no NaN. An empty row gets ``mean_``, and a column that was empty in
            ``fit`` is filled with zero.
        """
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
