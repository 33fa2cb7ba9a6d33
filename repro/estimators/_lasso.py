"""Linear regression with an ℓ1 penalty, which cross-validation may choose."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.exceptions import ConvergenceWarning
from sklearn.model_selection import check_cv

from repro import _checks as check
from repro._checks import Array
from repro.estimators._fitting import flag, stopping, warn_unless_converged
from repro.estimators._inputs import targets
from repro.estimators._regression import LinearRegressor
from repro.estimators._standardized import Standardized
from repro.operators import as_linear_map
from repro.solvers import lasso, lasso_path

_GRID = np.geomspace(1, 1e-3, 100)  # of the least alpha that gives zero, as scikit-learn's is


class LassoRegressor(LinearRegressor):
    """Linear regression with an ℓ1 penalty, fitted by ``lasso``.

    It minimises ‖y − Xw − b‖²/(2·n_samples) + alpha·‖w‖₁. A sparse X stays sparse.

    Parameters
    ----------
    alpha : float, array_like or "cv", optional
        The positive weight of the penalty. From a list of them, each target takes the one with the
        least mean squared error over the folds of ``cv``, and is then fitted on all the rows.
        "cv" stands for 100, from the least that makes w zero down to a thousandth of that.
    standardize : bool, optional
        Whether to state the problem for features and targets of unit variance, or of unit mean
        square if there is no intercept. ``alpha`` is then a correlation, and w is zero if it is 1
        or more. Otherwise the problem is that of scikit-learn's ``Lasso``, or ``LassoCV``.
    fit_intercept : bool, optional
        Whether to fit the intercept b, which has no penalty. Otherwise it is zero.
    cv : int, splitter or iterable, optional
        The folds that choose ``alpha``: a count of consecutive blocks of rows, one of
        scikit-learn's splitters, or pairs of training and test indices. Each fold is standardized
        by its own training rows.
    tol : float, optional
        The solver stops when the duality gap is at most this share of the objective.

    Attributes
    ----------
    coef_ : ndarray of shape (n_features,) or (n_targets, n_features)
        The coefficients w, always in the data's units. They are a matrix if y was one.
    intercept_ : float or ndarray of shape (n_targets,)
        The intercept b.
    alpha_ : float or ndarray of shape (n_targets,)
        The weight of the penalty, as it was given or chosen.
    alphas_ : ndarray of shape (n_alphas,) or (n_targets, n_alphas)
        The weights that were tried, largest first. It exists only after cross-validation.
    mse_path_ : ndarray of shape (n_alphas, n_folds) or (n_targets, n_alphas, n_folds)
        Their mean squared errors on each fold's test rows. It exists when ``alphas_`` does.
    n_iter_ : int
        The largest number of iterations that any target took in its last fit.
    n_features_in_ : int
        The number of features that ``fit`` saw.
    feature_names_in_ : ndarray of shape (n_features,)
        Their names. It exists only if X had names that are all strings.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.estimators import LassoRegressor
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((60, 100))
    >>> y = 3 * X[:, 7] - X[:, 20] + rng.standard_normal(60)
    >>> LassoRegressor([0.9, 0.08, 0.001]).fit(X, y).alpha_
    0.08
    """

    alphas_: Array
    mse_path_: Array
    cv: Any = 5  # for an estimator that was stored without it

    def __init__(
        self,
        alpha: ArrayLike = 0.01,
        *,
        standardize: bool = True,
        fit_intercept: bool = True,
        cv: Any = 5,
        tol: float = 1e-8,
        max_iter: int = 200,
    ) -> None:
        self.alpha = alpha
        self.standardize = standardize
        self.fit_intercept = fit_intercept
        self.cv = cv
        self.tol = tol
        self.max_iter = max_iter

    def fit(self, X: Any, y: Any, *, sample_weight: Any = None) -> Self:
        """Fit the coefficients and the intercept.

        Parameters
        ----------
        X : array_like or sparse matrix of shape (n_samples, n_features)
            The features.
        y : array_like of shape (n_samples,) or (n_samples, n_targets)
            The targets. Each column is fitted alone.
        sample_weight : array_like of shape (n_samples,) or None, optional
            A weight of at least 0 for each row, which counts as that many copies of the row in
            every mean, variance and error. Only the ratios of the weights matter.

        Returns
        -------
        self : object
            The fitted estimator.
        """
        alpha, splitter, limits = _alphas(self.alpha), _splitter(self.cv), stopping(self)
        standardized = partial(
            Standardized,
            centre=flag("fit_intercept", self.fit_intercept),
            standardize=flag("standardize", self.standardize),
        )
        table, (X, y) = X, self._training_data(X, y)
        weights = _weights(table, sample_weight, len(y))
        data = standardized(X, y, weights)
        rows = data.ys.shape[1]

        if isinstance(alpha, float):
            chosen = np.full(len(data.ys), alpha)
            for stale in "alphas_", "mse_path_":
                self.__dict__.pop(stale, None)
        else:
            grids = _grids(data) if alpha is None else np.tile(alpha, (len(data.ys), 1))
            folds = [
                self._errors(standardized, X, y, weights, grids, *fold)
                for fold in splitter.split(X, y)
            ]
            if not folds:
                raise check.InputError("cv must be a source of folds, but gave none")
            errors = np.stack(folds, axis=-1)
            chosen = grids[np.arange(len(grids)), errors.mean(axis=-1).argmin(axis=1)]
            self.alphas_, self.mse_path_ = (grids, errors) if y.ndim == 2 else (grids[0], errors[0])

        pairs = zip(data.ys, rows * chosen, strict=True)
        results = [lasso(data.A, target, penalty, **limits) for target, penalty in pairs]
        for result in results:
            warn_unless_converged(self, result)
        self._keep(data, results, y)
        self.alpha_ = chosen if y.ndim == 2 else float(chosen[0])
        return self

    def _errors(
        self,
        standardized: Callable[..., Standardized],
        X: Any,
        y: Array,
        weights: Array | None,
        grids: Array,
        train: Array,
        test: Array,
    ) -> Array:
        """The mean squared error on one fold, of each target at each alpha of its grid."""
        fitting, testing = (None, None) if weights is None else (weights[train], weights[test])
        if any(each is not None and not each.any() for each in (fitting, testing)):
            raise check.InputError("sample_weight is zero on all of a fold's training or test rows")
        data = standardized(X[train], y[train], fitting)
        features, truth = X[test], y.reshape(len(y), -1)[test]
        errors, limits = np.empty(grids.shape), stopping(self)
        for index, target in enumerate(data.ys):
            path = lasso_path(data.A, target, target.size * grids[index], **limits)
            if not path.converged:
                warnings.warn(
                    f"{type(self).__name__} did not converge on a fold, at "
                    f"{np.sum(path.history['criterion'] > limits['tol'])} of its alphas. "
                    "Raise max_iter or tol, or leave out the smallest alphas.",
                    ConvergenceWarning,
                    stacklevel=4,
                )
            coef, intercept = data.restored(path.x, index)
            misses = features @ coef.T + intercept - truth[:, index, None]
            errors[index] = np.average(misses**2, axis=0, weights=testing)
        return errors


def _alphas(alpha: Any) -> float | Array | None:
    """One weight, a falling grid of them, or None for the default grid."""
    if isinstance(alpha, str):
        if alpha != "cv":
            raise check.InputError(f'alpha must be a number, a list or "cv", but is {alpha!r}')
        return None
    if not isinstance(check.scalar(alpha), Iterable):
        return check.positive("alpha", alpha)
    grid = np.sort(check.vector("alpha", alpha, real=True))[::-1]
    check.positive("alpha", grid[-1])
    return grid


def _grids(data: Standardized) -> Array:
    A = as_linear_map(data.A)
    largest = [np.abs(target @ A).max() / target.size or 1 for target in data.ys]
    return np.outer(largest, _GRID)


def _splitter(cv: Any) -> Any:
    has_folds = not isinstance(cv, str) and (hasattr(cv, "split") or isinstance(cv, Iterable))
    return check_cv(cv if has_folds or cv is None else check.count("cv", cv, 2))


def _weights(X: Any, given: Any, rows: int) -> Array | None:
    if given is None:
        return None
    given = targets(X, np.full(rows, given) if np.isscalar(given) else given)
    weights = check.vector("sample_weight", given, rows, real=True)
    if weights.min() < 0 or not weights.any():
        raise check.InputError("sample_weight must be at least 0, and not all weights may be zero")
    return weights / weights.max()
