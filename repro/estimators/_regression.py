"""Linear regression with few non-zero coefficients."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, Self

import numpy as np
from scipy import sparse
from sklearn.base import BaseEstimator, MultiOutputMixin, RegressorMixin
from sklearn.utils import Tags, check_array

from repro import _checks as check
from repro import _labels
from repro._checks import Array
from repro.estimators._centred import Centred
from repro.estimators._fitting import flag, stopping, warn_unless_converged
from repro.estimators._inputs import new_rows, targets, training_rows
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
        """Fit the coefficients and the intercept.

        Parameters
        ----------
        X : array_like or sparse matrix of shape (n_samples, n_features)
            The features.
        y : array_like of shape (n_samples,) or (n_samples, n_targets)
            The targets. Each column is fitted alone.

        Returns
        -------
        self : object
            The fitted estimator.
        """
        solve, centre = self._solver(), flag("fit_intercept", self.fit_intercept)
        self._targets = _labels.columns("the training targets", y)
        X, y = training_rows(self, X, y=targets(X, y), accept_sparse="csc", multi_output=True)
        y = check_array(y, dtype=np.float64, ensure_2d=False, input_name="y")
        Y = y.reshape(len(y), -1)
        features, outcomes = (
            Units.of(data, centre=centre, standardize=self._standardizes()) for data in (X, Y)
        )
        A = _design(X, features, centre)
        results = [solve(A, target) for target in outcomes.removed(Y).T]
        for result in results:
            warn_unless_converged(self, result)

        coef = np.array([result.x for result in results]) * outcomes.scale[:, None] / features.scale
        intercept = outcomes.location - coef @ features.location
        self.coef_ = coef if y.ndim == 2 else coef[0]
        self.intercept_ = intercept if y.ndim == 2 else float(intercept[0])
        self.n_iter_ = max(result.iterations for result in results)
        return self

    def predict(self, X: Any) -> Array:
        """Predict the targets of each row.

        Parameters
        ----------
        X : array_like or sparse matrix of shape (n_samples, n_features)
            The features.

        Returns
        -------
        ndarray of shape (n_samples,) or (n_samples, n_targets)
            ``X @ coef_.T + intercept_``.
        """
        return new_rows(self, X, accept_sparse=("csr", "csc")) @ self.coef_.T + self.intercept_

    def score(self, X: Any, y: Any, sample_weight: Any = None) -> float:
        """Compute the coefficient of determination R² of the predictions.

        Parameters
        ----------
        X : array_like or sparse matrix of shape (n_samples, n_features)
            The features.
        y : array_like
            The true targets, as for ``fit``.
        sample_weight : array_like of shape (n_samples,) or None, optional
            The weight of each row in the score.

        Returns
        -------
        float
            The score, which is 1 at best.
        """
        _labels.agree(getattr(self, "_targets", _labels.Labels()), _labels.columns("y", y))
        return super().score(X, targets(X, y), targets(X, sample_weight))

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        return tags


def _design(X: Any, units: Units, centre: bool) -> MapLike:
    if not sparse.issparse(X):
        return units.removed(X)
    scaled = sparse.csc_array(units.nearly_removed(X))
    return Centred(scaled) if centre else scaled


class SparseRegressor(_LinearRegressor):
    """Linear regression with at most k non-zero coefficients, fitted by ``recover_sparse``.

    It seeks the least ‖y − Xw − b‖² with at most k non-zeros in w, which does not depend on the
    units of the features. The problem is not convex, and the search gives no certificate that it
    found the optimum.

    Parameters
    ----------
    k : int, optional
        The largest number of non-zero coefficients per target, at least 1. The intercept is not
        counted, and a k above the number of features sets no limit.
    fit_intercept : bool, optional
        Whether to fit the intercept b. Otherwise it is zero.
    tol : float, optional
        The search stops early when the residual's norm is at most this share of the norm of y,
        which is centred if there is an intercept. On noisy data it runs to its own end.

    Attributes
    ----------
    coef_ : ndarray of shape (n_features,) or (n_targets, n_features)
        The coefficients w, in the data's units. They are a matrix if y was one.
    intercept_ : float or ndarray of shape (n_targets,)
        The intercept b.
    n_iter_ : int
        The largest number of iterations that any target took.
    n_features_in_ : int
        The number of features that ``fit`` saw.
    feature_names_in_ : ndarray of shape (n_features,)
        Their names. It exists only if X had names that are all strings.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.estimators import SparseRegressor
    >>> X = np.random.default_rng(0).standard_normal((40, 100))
    >>> model = SparseRegressor(k=2).fit(X, 3 * X[:, 7] - X[:, 20] + 5)
    >>> np.flatnonzero(model.coef_), round(model.intercept_, 6)
    (array([ 7, 20]), 5.0)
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
    """Linear regression with an ℓ1 penalty, fitted by ``lasso``.

    It minimises ‖y − Xw − b‖²/(2·n_samples) + alpha·‖w‖₁.

    Parameters
    ----------
    alpha : float, optional
        The positive weight of the penalty.
    standardize : bool, optional
        Whether to state the problem for features and targets of unit variance, or of unit mean
        square if there is no intercept. ``alpha`` is then a correlation, and w is zero if it is 1
        or more. Otherwise the problem is that of scikit-learn's ``Lasso``.
    fit_intercept : bool, optional
        Whether to fit the intercept b, which has no penalty. Otherwise it is zero.
    tol : float, optional
        The solver stops when the duality gap is at most this share of the objective.

    Attributes
    ----------
    coef_ : ndarray of shape (n_features,) or (n_targets, n_features)
        The coefficients w, always in the data's units. They are a matrix if y was one.
    intercept_ : float or ndarray of shape (n_targets,)
        The intercept b.
    n_iter_ : int
        The largest number of iterations that any target took.
    n_features_in_ : int
        The number of features that ``fit`` saw.
    feature_names_in_ : ndarray of shape (n_features,)
        Their names. It exists only if X had names that are all strings.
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
