"""Principal components that gross errors in a few entries do not move."""

from __future__ import annotations

import math
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, ClassNamePrefixFeaturesOutMixin, TransformerMixin
from sklearn.utils import check_array, gen_batches
from sklearn.utils.validation import check_is_fitted, validate_data

from repro import _checks as check
from repro._checks import Array
from repro.estimators._deviations import least_deviations
from repro.estimators._fitting import flag, new_rows, stopping, warn_unless_converged
from repro.estimators._units import Units
from repro.solvers import principal_component_pursuit
from repro.solvers._driver import drive

_BLOCK = 1 << 22  # values held at once
_FARTHEST = 1e4  # median absolute deviations
_ROW_GAP, _ROW_STEPS = 1e-10, 200


class RobustPCA(ClassNamePrefixFeaturesOutMixin, TransformerMixin, BaseEstimator):
    """Minimise ‖L‖∗ + alpha·‖M‖₁ with L + M = X less its medians, and take the PCA of L.

    The solver is ``principal_component_pursuit``. ``transform`` solves the same problem for a row
    with the basis of L held, so it sheds the errors of new rows too, and agrees with ``low_rank_``
    on those of ``fit``. What lies beyond 10⁴ median absolute deviations always counts as an error.

    Parameters
    ----------
    n_components : int or None
        The principal components kept. None keeps all above √tol of the largest, and at least one.
    alpha : float or None
        The positive weight of the errors. None takes 1/√max(n_samples, n_features).
    standardize : bool
        Whether each feature is first divided by its median absolute deviation. Turn it off where
        the features share a unit, as pixels do.
    tol, max_iter
        The solver's ``tol`` and ``max_iterations``.

    Attributes
    ----------
    low_rank_, sparse_ : arrays of (n_samples, n_features)
        The two parts of X, in its units. The medians are in ``low_rank_``.
    mean_, scale_ : arrays of (n_features,)
        The mean of ``low_rank_``, and each feature's divisor.
    components_ : array of (n_components_, n_features)
        The orthonormal principal axes of (low_rank_ − mean_)/scale_.
    singular_values_ : array of (n_components_,)
    n_components_, n_iter_ : int
    """

    def __init__(
        self,
        n_components: int | None = None,
        *,
        alpha: float | None = None,
        standardize: bool = True,
        tol: float = 1e-7,
        max_iter: int = 5000,
    ) -> None:
        self.n_components = n_components
        self.alpha = alpha
        self.standardize = standardize
        self.tol = tol
        self.max_iter = max_iter

    def fit(self, X: ArrayLike, y: Any = None) -> Self:
        table = validate_data(self, X, dtype=np.float64, ensure_min_samples=2)
        if self.n_components is not None:
            check.count("n_components", self.n_components, 1, min(table.shape))
        default = max(table.shape) ** -0.5
        alpha = default if self.alpha is None else check.positive("alpha", self.alpha)
        units = Units.robust(table)
        # Only an error's sign bears on L, but its size would loosen the solver's relative tol.
        reach = _FARTHEST * units.scale
        clipped = table.clip(units.location - reach, units.location + reach)
        if not flag("standardize", self.standardize):
            units = units._replace(scale=np.ones_like(reach))
        result = principal_component_pursuit(units.removed(clipped), alpha, **stopping(self))
        warn_unless_converged(self, result)
        L = result.x.low_rank.to_dense()
        self.low_rank_ = units.location + units.scale * L
        self.sparse_ = units.scale * result.x.sparse + (table - clipped)
        self.mean_, self.scale_ = self.low_rank_.mean(axis=0), units.scale
        self.n_iter_ = result.iterations
        self._find_components(L - L.mean(axis=0))

        # ‖L‖∗ is the least ½‖U‖² + ½‖V‖² with UVᵀ = L. Given that V, the rows of U come apart.
        self._size = float(np.abs(L).mean()) or 1.0  # of L's entries, which the rows' solver wants
        _, values, axes = result.x.low_rank.svd()
        self._basis = axes * np.sqrt(values / self._size)
        self._median, self._alpha = units.location, alpha
        return self

    def _find_components(self, centred: Array) -> None:
        _, values, axes = np.linalg.svd(centred, full_matrices=False)
        floor = math.sqrt(max(self.tol, np.finfo(float).eps)) * values[0]
        kept = self.n_components or max(int(np.count_nonzero(values > floor)), 1)
        # An axis points the way of its largest entry, whichever way LAPACK left it.
        signs = np.sign(axes[np.arange(kept), np.abs(axes[:kept]).argmax(axis=1)])
        self.components_, self.singular_values_ = signs[:, None] * axes[:kept], values[:kept]
        self.n_components_ = self._n_features_out = kept

    def fit_transform(self, X: ArrayLike, y: Any = None) -> Array:
        """The coordinates of ``low_rank_``, which spares the solve of ``transform``."""
        return self._coordinates(self.fit(X).low_rank_)

    def transform(self, X: ArrayLike) -> Array:
        """The coordinates of each row's low-rank part."""
        Z = (new_rows(self, X) - self._median) / (self._size * self.scale_)
        for part in gen_batches(len(Z), 1 + _BLOCK // (self._basis.size + 20 * Z.shape[1])):
            steps = least_deviations(self._basis, Z[part], self._alpha, _ROW_GAP)
            result = drive(steps, _ROW_GAP, _ROW_STEPS)
            warn_unless_converged(self, result)
            Z[part] = result.x @ self._basis.T
        return self._coordinates(self._median + self._size * self.scale_ * Z)

    def inverse_transform(self, X: ArrayLike) -> Array:
        """The rows of these coordinates, in the data's units."""
        check_is_fitted(self)
        coordinates = check_array(X, dtype=np.float64)
        if coordinates.shape[1] != self.n_components_:
            raise check.InputError(
                f"X has {coordinates.shape[1]} columns, not one for each of the "
                f"{self.n_components_} components"
            )
        return self.mean_ + self.scale_ * (coordinates @ self.components_)

    def _coordinates(self, rows: Array) -> Array:
        return (rows - self.mean_) / self.scale_ @ self.components_.T
