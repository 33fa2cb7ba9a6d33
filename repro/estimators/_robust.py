"""Principal components that gross errors in a few entries do not move."""

from __future__ import annotations

import math
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, ClassNamePrefixFeaturesOutMixin, TransformerMixin
from sklearn.utils import check_array, gen_batches
from sklearn.utils.validation import check_is_fitted

from repro import _checks as check
from repro._checks import Array
from repro.estimators._deviations import least_deviations
from repro.estimators._fitting import flag, stopping, warn_unless_converged
from repro.estimators._inputs import new_rows, numbers, training_rows
from repro.estimators._units import Units
from repro.solvers import principal_component_pursuit
from repro.solvers._driver import drive

_BLOCK = 1 << 22  # values held at once
_FARTHEST = 1e4  # median absolute deviations
_RESOLUTION = 1e-5  # of the largest feature: the default tol leaves two digits of one so small
_ROW_GAP, _ROW_STEPS = 1e-10, 200


class RobustPCA(ClassNamePrefixFeaturesOutMixin, TransformerMixin, BaseEstimator):
    """Principal components that resist sparse outliers, by ``principal_component_pursuit``.

    It minimises ‖L‖∗ + alpha·‖M‖₁, where L + M is X less its column medians and divided by
    ``scale_``, and takes the principal components of L. An entry's excess beyond 10⁴ median
    absolute deviations always counts as an outlier.

    Parameters
    ----------
    n_components : int or None, optional
        The number of components to keep, from 1 to min(n_samples, n_features). None keeps those
        whose singular value is above √tol times the largest, and at least one. On noisy data L has
        a high rank, so set it.
    alpha : float or None, optional
        The positive weight of the outliers M. None takes 1/√max(n_samples, n_features).
    standardize : bool, optional
        Whether each feature is first divided by its median absolute deviation. Turn it off where
        the features share a unit, as pixels do.
    tol : float, optional
        The solver stops when its relative primal and dual residuals are both at most this.

    Attributes
    ----------
    low_rank_ : ndarray of shape (n_samples, n_features)
        The low-rank part of X, in its units and with the medians added back.
    sparse_ : ndarray of shape (n_samples, n_features)
        The outliers of X, in its units.
    mean_ : ndarray of shape (n_features,)
        The mean of ``low_rank_``.
    scale_ : ndarray of shape (n_features,)
        The divisor of each feature.
    components_ : ndarray of shape (n_components_, n_features)
        The orthonormal principal axes of (low_rank_ − mean_)/scale_.
    singular_values_ : ndarray of shape (n_components_,)
        That matrix's singular values along these axes.
    n_components_ : int
        The number of components that were kept.
    n_iter_ : int
        The number of iterations that the solver ran.
    n_features_in_ : int
        The number of features that ``fit`` saw.
    feature_names_in_ : ndarray of shape (n_features,)
        Their names. It exists only if X had names that are all strings.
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
        """Split X into its low-rank part and its outliers, and find the components.

        Parameters
        ----------
        X : array_like of shape (n_samples, n_features)
            At least two samples, with no missing entry.
        y : None, optional
            Ignored. It is there for scikit-learn's interface.

        Returns
        -------
        self : object
            The fitted estimator.
        """
        table = training_rows(self, X, ensure_min_samples=2)
        wanted = self.n_components
        if wanted is not None:
            wanted = check.count("n_components", wanted, 1, min(table.shape))
        default = max(table.shape) ** -0.5
        alpha = default if self.alpha is None else check.positive("alpha", self.alpha)
        units = Units.robust(table)
        # Only an error's sign bears on L, but its size would loosen the solver's relative tol.
        reach = _FARTHEST * units.scale
        clipped = table.clip(units.location - reach, units.location + reach)
        if not flag("standardize", self.standardize):
            units.warn_if_unequal(self, _RESOLUTION)
            units = units._replace(scale=np.ones_like(reach))
        result = principal_component_pursuit(units.removed(clipped), alpha, **stopping(self))
        warn_unless_converged(self, result)
        L = result.x.low_rank.to_dense()
        self.low_rank_ = units.location + units.scale * L
        self.sparse_ = units.scale * result.x.sparse + (table - clipped)
        self.mean_, self.scale_ = self.low_rank_.mean(axis=0), units.scale
        self.n_iter_ = result.iterations
        self._find_components(L - L.mean(axis=0), wanted)

        # ‖L‖∗ is the least ½‖U‖² + ½‖V‖² with UVᵀ = L. Given that V, the rows of U decouple.
        self._size = float(np.abs(L).mean()) or 1.0  # least_deviations needs entries near 1
        _, values, axes = result.x.low_rank.svd()
        self._basis = axes * np.sqrt(values / self._size)
        self._median, self._alpha = units.location, alpha
        return self

    def _find_components(self, centred: Array, wanted: int | None) -> None:
        _, values, axes = np.linalg.svd(centred, full_matrices=False)
        floor = math.sqrt(max(stopping(self)["tol"], np.finfo(float).eps)) * values[0]
        kept = wanted or max(int(np.count_nonzero(values > floor)), 1)
        # An axis points the way of its largest entry, whichever way LAPACK left it.
        signs = np.sign(axes[np.arange(kept), np.abs(axes[:kept]).argmax(axis=1)])
        self.components_, self.singular_values_ = signs[:, None] * axes[:kept], values[:kept]
        self.n_components_ = self._n_features_out = kept

    def fit_transform(self, X: ArrayLike, y: Any = None) -> Array:
        """Fit the model, and return the coordinates of ``low_rank_`` without a further solve.

        Parameters
        ----------
        X : array_like of shape (n_samples, n_features)
            At least two samples, with no missing entry.
        y : None, optional
            Ignored. It is there for scikit-learn's interface.

        Returns
        -------
        ndarray of shape (n_samples, n_components_)
            The coordinates of each row's low-rank part.
        """
        return self._coordinates(self.fit(X).low_rank_)

    def transform(self, X: ArrayLike) -> Array:
        """Remove the sparse outliers of each row, and project the rest on the components.

        It solves the problem of ``fit`` for each row with the basis of L held fixed, and so agrees
        with ``low_rank_`` on the training rows. The cost grows with the square of the rank of L.

        Parameters
        ----------
        X : array_like of shape (n_samples, n_features)
            The rows, which may be new.

        Returns
        -------
        ndarray of shape (n_samples, n_components_)
            The coordinates of each row's low-rank part.
        """
        Z = (new_rows(self, X) - self._median) / (self._size * self.scale_)
        for part in gen_batches(len(Z), 1 + _BLOCK // (self._basis.size + 20 * Z.shape[1])):
            steps = least_deviations(self._basis, Z[part], self._alpha, _ROW_GAP)
            result = drive(steps, _ROW_GAP, _ROW_STEPS)
            warn_unless_converged(self, result)
            Z[part] = result.x @ self._basis.T
        return self._coordinates(self._median + self._size * self.scale_ * Z)

    def inverse_transform(self, X: ArrayLike) -> Array:
        """Map coordinates back to rows of features.

        Parameters
        ----------
        X : array_like of shape (n_samples, n_components_)
            Coordinates, as ``transform`` returns them.

        Returns
        -------
        ndarray of shape (n_samples, n_features)
            The rows without outliers, in the data's units.
        """
        check_is_fitted(self)
        coordinates = check_array(numbers("X", X), dtype=np.float64)
        if coordinates.shape[1] != self.n_components_:
            raise check.InputError(
                f"X has {coordinates.shape[1]} columns, not one for each of the "
                f"{self.n_components_} components"
            )
        return self.mean_ + self.scale_ * (coordinates @ self.components_)

    def _coordinates(self, rows: Array) -> Array:
        return (rows - self.mean_) / self.scale_ @ self.components_.T
