"""Linear regression with few non-zero coefficients."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, Self

import numpy as np
from scipy import sparse
from sklearn.base import BaseEstimator, MultiOutputMixin, RegressorMixin
from sklearn.utils import Tags, check_array
from sklearn.utils.validation import validate_data

from repro import _checks as check
from repro._checks import Array
from repro.estimators._centred import Centred
from repro.estimators._fitting import flag, new_rows, stopping, warn_unless_converged
from repro.estimators._units import Units
from repro.operators._linear_map import MapLike
from repro.solvers import Result, lasso, recover_sparse

Solver = Callable[[MapLike, Array], Result]


class _LinearRegressor(MultiOutputMixin, RegressorMixin, BaseEstimator, ABC):
    """Takes the units out of X and y, solves for each target, and puts the units back."""

    fit_intercept: bool

    @abstractmethod
    def _solver(self) -> Solver:
        """The solver, with its parameters checked."""

    def _standardizes(self) -> bool:
        return True

    def fit(self, X: Any, y: Any) -> Self:
        """Fit a dense or sparse X to a vector y, or to each column of a matrix y alone."""
        solve, centre = self._solver(), flag("fit_intercept", self.fit_intercept)
        X, y = validate_data(self, X, y, accept_sparse="csc", dtype=np.float64, multi_output=True)
        y = check_array(y, dtype=np.float64, ensure_2d=False, input_name="y")
        Y = y.reshape(len(y), -1)
        features, targets = (
            Units.of(data, centre=centre, standardize=self._standardizes()) for data in (X, Y)
        )
        A = _design(X, features, centre)
        results = [solve(A, target) for target in targets.removed(Y).T]
        for result in results:
            warn_unless_converged(self, result)

        coef = np.array([result.x for result in results]) * targets.scale[:, None] / features.scale
        intercept = targets.location - coef @ features.location
        self.coef_ = coef if y.ndim == 2 else coef[0]
        self.intercept_ = intercept if y.ndim == 2 else float(intercept[0])
        self.n_iter_ = max(result.iterations for result in results)
        return self

    def predict(self, X: Any) -> Array:
        return new_rows(self, X, accept_sparse=("csr", "csc")) @ self.coef_.T + self.intercept_

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        return tags


def _design(X: Any, units: Units, centre: bool) -> MapLike:
    if not sparse.issparse(X):
        return units.removed(X)
    scaled = sparse.csc_array(X @ sparse.diags_array(units.varies / units.scale))
    return Centred(scaled) if centre else scaled


class SparseRegressor(_LinearRegressor):
    """Least squares with at most k non-zero coefficients, by ``recover_sparse``.

    The problem is not convex, and the search gives no certificate of its optimum.

    Parameters
    ----------
    k : int
        The most non-zero coefficients of each target. The intercept is not counted.
    fit_intercept : bool
        Whether to fit an intercept.
    tol, max_iter
        The solver's ``tol`` and ``max_iterations``.

    Attributes
    ----------
    coef_ : array of (n_features,), or (n_targets, n_features) if y is a matrix
    intercept_ : float, or array of (n_targets,)
    n_iter_ : int
        The most iterations that any target took.
    """

    def __init__(
        self, k: int = 10, *, fit_intercept: bool = True, tol: float = 1e-8, max_iter: int = 1000
    ) -> None:
        self.k = k
        self.fit_intercept = fit_intercept
        self.tol = tol
        self.max_iter = max_iter

    def _solver(self) -> Solver:
        k, limits = check.count("k", self.k), stopping(self)
        return lambda A, y: recover_sparse(A, y, min(k, A.shape[1]), **limits)


class LassoRegressor(_LinearRegressor):
    """Minimise ‖y − Xw − b‖²/(2·n_samples) + alpha·‖w‖₁, by ``lasso``.

    Parameters
    ----------
    alpha : float
        The positive weight of the penalty.
    standardize : bool
        Whether to state the problem for features and targets of unit variance, or of unit mean
        square if there is no intercept. ``alpha`` is then a correlation, and from 1 on w is zero.
        Otherwise the problem is that of scikit-learn's ``Lasso``.
    fit_intercept : bool
        Whether to fit b, which has no penalty.
    tol, max_iter
        The solver's ``tol``, a relative duality gap, and ``max_iterations``.

    Attributes
    ----------
    coef_, intercept_, n_iter_
        As for ``SparseRegressor``, and always in the data's units.
    """

    def __init__(
        self,
        alpha: float = 0.01,
        *,
        standardize: bool = True,
        fit_intercept: bool = True,
        tol: float = 1e-8,
        max_iter: int = 200,
    ) -> None:
        self.alpha = alpha
        self.standardize = standardize
        self.fit_intercept = fit_intercept
        self.tol = tol
        self.max_iter = max_iter

    def _standardizes(self) -> bool:
        return flag("standardize", self.standardize)

    def _solver(self) -> Solver:
        alpha, limits = check.positive("alpha", self.alpha), stopping(self)
        return lambda A, y: lasso(A, y, alpha * len(y), **limits)
