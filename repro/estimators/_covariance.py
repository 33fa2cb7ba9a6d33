"""Gaussian models with a sparse precision matrix, or a sparse covariance.

Parameters
----------
standardize : bool, optional
    If true, S is the correlation matrix, so that ``alpha`` has no units. Otherwise S is the sample
    covariance with the divisor n_samples, as in ``sklearn.covariance``.
penalize_diagonal : bool, optional
    Whether the ℓ1 penalty includes the diagonal entries.
assume_centered : bool, optional
    Whether the mean is known to be zero, so that it is not subtracted.
"""

from __future__ import annotations

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.covariance import EmpiricalCovariance

from repro import _checks as check
from repro._checks import Array
from repro.estimators._fitting import flag, stopping, warn_unless_converged
from repro.estimators._inputs import new_rows, training_rows
from repro.estimators._units import Units
from repro.solvers import graphical_lasso, sparse_covariance
from repro.solvers.covariance._definite import inverse


class _PenalisedCovariance(EmpiricalCovariance):
    """Inherits ``error_norm`` and ``get_precision``."""

    store_precision = True
    standardize: bool
    assume_centered: bool

    def _sample_covariance(self, X: ArrayLike) -> tuple[Array, Units]:
        """The covariance in the units that are penalised, and those units."""
        centre = not flag("assume_centered", self.assume_centered)
        standardize = flag("standardize", self.standardize)
        rows = training_rows(self, X, ensure_min_samples=2)
        units = Units.of(rows, centre=centre, standardize=standardize)
        if not units.varies.all():
            names = getattr(self, "feature_names_in_", np.arange(rows.shape[1]))
            raise check.InputError(
                f"feature {names[units.varies.argmin()]} has no variance: leave it out, for "
                "example by VarianceThreshold"
            )
        Z = units.removed(rows)
        return Z.T @ Z / len(Z), units

    def score(self, X_test: ArrayLike, y: Any = None) -> float:
        """Compute the mean log-likelihood of the rows under the fitted Gaussian.

        Parameters
        ----------
        X_test : array_like of shape (n_samples, n_features)
            The rows.
        y : None, optional
            Ignored. It is there for scikit-learn's interface.

        Returns
        -------
        float
            The mean of the natural logarithm of the density.
        """
        distance = self.mahalanobis(X_test).mean()
        return float(np.linalg.slogdet(self.precision_ / (2 * np.pi))[1] - distance) / 2

    def mahalanobis(self, X: ArrayLike) -> Array:
        """Compute the squared Mahalanobis distance of each row from the mean.

        Parameters
        ----------
        X : array_like of shape (n_samples, n_features)
            The rows.

        Returns
        -------
        ndarray of shape (n_samples,)
            The squared distances.
        """
        centred = new_rows(self, X) - self.location_
        return np.sum(centred @ self.precision_ * centred, axis=1)

    def _store(self, covariance: Array, precision: Array, units: Units) -> None:
        scales = np.outer(units.scale, units.scale)
        self.location_ = units.location
        self.covariance_, self.precision_ = covariance * scales, precision / scales


class GraphicalLasso(_PenalisedCovariance):
    """A Gaussian model with a sparse precision matrix, fitted by ``graphical_lasso``.

    It minimises −log det Θ + tr(SΘ) + alpha·Σ|Θᵢⱼ| over positive definite Θ, where S is the
    correlation or covariance matrix of the samples. With ``standardize=False`` it gives the answer
    of scikit-learn's ``GraphicalLasso`` for the same ``alpha``. ``score`` is the mean
    log-likelihood.

    Parameters
    ----------
    alpha : float, optional
        The positive weight of the penalty. A larger one gives fewer edges.
    tol : float, optional
        The solver stops when the duality gap is at most this.

    Attributes
    ----------
    location_ : ndarray of shape (n_features,)
        The mean, or zero if ``assume_centered`` is set.
    precision_ : ndarray of shape (n_features, n_features)
        Θ in the data's units, with exact zeros.
    covariance_ : ndarray of shape (n_features, n_features)
        The inverse of ``precision_``.
    dual_gap_ : float
        A bound on how far the objective is above its least value.
    n_iter_ : int
        The number of iterations that the solver ran.
    n_features_in_ : int
        The number of features that ``fit`` saw.
    feature_names_in_ : ndarray of shape (n_features,)
        Their names. It exists only if X had names that are all strings.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.estimators import GraphicalLasso
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((500, 3))
    >>> X[:, 1] += X[:, 0]
    >>> (GraphicalLasso(alpha=0.2).fit(X).precision_ != 0).astype(int)
    array([[1, 1, 0],
           [1, 1, 0],
           [0, 0, 1]])
    """

    def __init__(
        self,
        alpha: float = 0.1,
        *,
        standardize: bool = True,
        penalize_diagonal: bool = False,
        assume_centered: bool = False,
        tol: float = 1e-8,
        max_iter: int = 500,
    ) -> None:
        self.alpha = alpha
        self.standardize = standardize
        self.penalize_diagonal = penalize_diagonal
        self.assume_centered = assume_centered
        self.tol = tol
        self.max_iter = max_iter

    def fit(self, X: ArrayLike, y: Any = None) -> Self:
        """Estimate the mean and the sparse precision matrix.

        Parameters
        ----------
        X : array_like of shape (n_samples, n_features)
            At least two samples. A constant feature is refused.
        y : None, optional
            Ignored. It is there for scikit-learn's interface.

        Returns
        -------
        self : object
            The fitted estimator.
        """
        alpha = check.positive("alpha", self.alpha)
        diagonal = flag("penalize_diagonal", self.penalize_diagonal)
        S, units = self._sample_covariance(X)
        result = graphical_lasso(S, alpha, diagonal, **stopping(self))
        warn_unless_converged(self, result)
        self._store(inverse(result.x), result.x, units)
        self.dual_gap_, self.n_iter_ = float(result.history["criterion"][-1]), result.iterations
        return self


class SparseCovariance(_PenalisedCovariance):
    """A Gaussian model with a sparse covariance matrix, fitted by ``sparse_covariance``.

    It minimises ½‖Σ − S‖² + alpha·‖Σ‖₁ − barrier·log det Σ over positive definite Σ, where S is the
    correlation or covariance matrix of the samples. ``score`` is the mean log-likelihood. The fit
    is slow when there are hundreds of features and fewer samples than features.

    Parameters
    ----------
    alpha : float, optional
        The weight of the penalty, at least zero. It is roughly the threshold on the entries of S.
    barrier : float, optional
        The positive weight of the term that keeps Σ definite. It raises an eigenvalue λ by about
        barrier/λ.
    tol : float, optional
        The solver stops when the Newton decrement is at most this.

    Attributes
    ----------
    location_ : ndarray of shape (n_features,)
        The mean, or zero if ``assume_centered`` is set.
    covariance_ : ndarray of shape (n_features, n_features)
        Σ in the data's units, with exact zeros.
    precision_ : ndarray of shape (n_features, n_features)
        The inverse of ``covariance_``.
    n_iter_ : int
        The number of iterations that the solver ran.
    n_features_in_ : int
        The number of features that ``fit`` saw.
    feature_names_in_ : ndarray of shape (n_features,)
        Their names. It exists only if X had names that are all strings.
    """

    def __init__(
        self,
        alpha: float = 0.1,
        *,
        barrier: float = 1e-4,
        standardize: bool = True,
        penalize_diagonal: bool = False,
        assume_centered: bool = False,
        tol: float = 1e-6,
        max_iter: int = 500,
    ) -> None:
        self.alpha = alpha
        self.barrier = barrier
        self.standardize = standardize
        self.penalize_diagonal = penalize_diagonal
        self.assume_centered = assume_centered
        self.tol = tol
        self.max_iter = max_iter

    def fit(self, X: ArrayLike, y: Any = None) -> Self:
        """Estimate the mean and the sparse covariance matrix.

        Parameters
        ----------
        X : array_like of shape (n_samples, n_features)
            At least two samples. A constant feature is refused.
        y : None, optional
            Ignored. It is there for scikit-learn's interface.

        Returns
        -------
        self : object
            The fitted estimator.
        """
        alpha = check.number("alpha", self.alpha, 0)
        diagonal = flag("penalize_diagonal", self.penalize_diagonal)
        barrier, limits = check.positive("barrier", self.barrier), stopping(self)
        S, units = self._sample_covariance(X)
        # A relative error e in a Newton direction leaves a decrement of about e·‖S‖/√barrier.
        inner_tol = float(
            np.clip(0.1 * limits["tol"] * barrier**0.5 / np.linalg.norm(S), 1e-14, 1e-8)
        )
        result = sparse_covariance(S, alpha, barrier, diagonal, inner_tol=inner_tol, **limits)
        warn_unless_converged(self, result)
        self._store(result.x, inverse(result.x), units)
        self.n_iter_ = result.iterations
        return self
