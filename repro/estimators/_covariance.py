"""Gaussian models with a sparse precision matrix, or a sparse covariance."""

from __future__ import annotations

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.covariance import EmpiricalCovariance
from sklearn.utils.validation import validate_data

from repro import _checks as check
from repro._checks import Array
from repro.estimators._fitting import flag, stopping, warn_unless_converged
from repro.estimators._units import Units
from repro.solvers import graphical_lasso, sparse_covariance
from repro.solvers.covariance._definite import inverse


class _PenalisedCovariance(EmpiricalCovariance):
    """Inherits ``score``, the mean log-likelihood, and ``mahalanobis`` and ``error_norm``."""

    store_precision = True
    standardize: bool
    assume_centered: bool

    def _sample_covariance(self, X: ArrayLike) -> tuple[Array, Units]:
        """The covariance in the units that are penalised, and those units."""
        centre = not flag("assume_centered", self.assume_centered)
        standardize = flag("standardize", self.standardize)
        rows = validate_data(self, X, dtype=np.float64, ensure_min_samples=2)
        units = Units.of(rows, centre=centre, standardize=standardize)
        if not units.varies.all():
            names = getattr(self, "feature_names_in_", np.arange(rows.shape[1]))
            raise check.InputError(
                f"feature {names[units.varies.argmin()]} has no variance: leave it out, for "
                "example by VarianceThreshold"
            )
        Z = units.removed(rows)
        return Z.T @ Z / len(Z), units

    def _store(self, covariance: Array, precision: Array, units: Units) -> None:
        scales = np.outer(units.scale, units.scale)
        self.location_ = units.location
        self.covariance_, self.precision_ = covariance * scales, precision / scales


class GraphicalLasso(_PenalisedCovariance):
    """Minimise −log det Θ + tr(SΘ) + alpha·Σ|Θᵢⱼ| over precision matrices, by ``graphical_lasso``.

    Parameters
    ----------
    alpha : float
        The positive weight of the penalty.
    standardize : bool
        Whether S is the correlation matrix, so that ``alpha`` has no units. Otherwise it is the
        covariance, as in scikit-learn's ``GraphicalLasso``.
    penalize_diagonal : bool
        Whether the sum includes i = j.
    assume_centered : bool
        Whether the mean is known to be zero.
    tol, max_iter
        The solver's ``tol``, a duality gap, and ``max_iterations``.

    Attributes
    ----------
    location_ : array of (n_features,)
    precision_, covariance_ : arrays of (n_features, n_features)
        In the data's units. The precision has exact zeros.
    dual_gap_ : float
        A bound on how far the objective is above its least value.
    n_iter_ : int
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
        alpha = check.positive("alpha", self.alpha)
        diagonal = flag("penalize_diagonal", self.penalize_diagonal)
        S, units = self._sample_covariance(X)
        result = graphical_lasso(S, alpha, diagonal, **stopping(self))
        warn_unless_converged(self, result)
        self._store(inverse(result.x), result.x, units)
        self.dual_gap_, self.n_iter_ = float(result.history["criterion"][-1]), result.iterations
        return self


class SparseCovariance(_PenalisedCovariance):
    """Minimise ½‖Σ − S‖² + alpha·‖Σ‖₁ − barrier·log det Σ, by ``sparse_covariance``.

    Parameters
    ----------
    alpha : float
        The weight of the penalty, at least zero: roughly, the threshold on the entries of S.
    barrier : float
        Positive. It keeps Σ definite, and lifts each eigenvalue by about barrier over itself.
    standardize, penalize_diagonal, assume_centered
        As for ``GraphicalLasso``.
    tol, max_iter
        The solver's ``tol``, a Newton decrement, and ``max_iterations``.

    Attributes
    ----------
    location_ : array of (n_features,)
    covariance_, precision_ : arrays of (n_features, n_features)
        In the data's units. The covariance has exact zeros.
    n_iter_ : int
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
        alpha = check.number("alpha", self.alpha, 0)
        diagonal = flag("penalize_diagonal", self.penalize_diagonal)
        barrier, limits = check.positive("barrier", self.barrier), stopping(self)
        S, units = self._sample_covariance(X)
        # A relative error e in a Newton direction leaves a decrement of about e·‖S‖/√barrier.
        inner_tol = float(np.clip(0.1 * self.tol * barrier**0.5 / np.linalg.norm(S), 1e-14, 1e-8))
        result = sparse_covariance(S, alpha, barrier, diagonal, inner_tol=inner_tol, **limits)
        warn_unless_converged(self, result)
        self._store(result.x, inverse(result.x), units)
        self.n_iter_ = result.iterations
        return self
