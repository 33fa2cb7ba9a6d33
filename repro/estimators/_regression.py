"""Linear regression with few non-zero coefficients."""

from __future__ import annotations

from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, MultiOutputMixin, RegressorMixin
from sklearn.utils import Tags, check_array

from repro import _checks as check
from repro import _labels
from repro._checks import Array
from repro.estimators._fitting import flag, stopping, warn_unless_converged
from repro.estimators._inputs import new_rows, targets, training_rows
from repro.estimators._standardized import Standardized
from repro.solvers import Result, recover_sparse


class LinearRegressor(MultiOutputMixin, RegressorMixin, BaseEstimator):
    """What follows from a fitted ``coef_`` and ``intercept_``."""

    def _training_data(self, X: Any, y: Any) -> tuple[Any, Array]:
        self._targets = _labels.columns("the training targets", y)
        X, y = training_rows(self, X, y=targets(X, y), accept_sparse="csc", multi_output=True)
        return X, check_array(y, dtype=np.float64, ensure_2d=False, input_name="y")

    def _keep(self, data: Standardized, results: list[Result], y: Array) -> None:
        """The results are for each target, without units."""
        coef, intercept = data.restored(np.array([result.x for result in results]))
        self.coef_ = coef if y.ndim == 2 else coef[0]
        self.intercept_ = intercept if y.ndim == 2 else float(intercept[0])
        self.n_iter_ = max(result.iterations for result in results)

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


class SparseRegressor(LinearRegressor):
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
        k, limits = check.count("k", self.k), stopping(self)
        centre = flag("fit_intercept", self.fit_intercept)
        X, y = self._training_data(X, y)
        data = Standardized(X, y, centre=centre)
        results = [recover_sparse(data.A, each, min(k, X.shape[1]), **limits) for each in data.ys]
        for result in results:
            warn_unless_converged(self, result)
        self._keep(data, results, y)
        return self
