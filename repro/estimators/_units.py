"""The origin and the unit of each feature, so that no result depends on those it came in."""

import warnings
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from sklearn.preprocessing import StandardScaler
from sklearn.utils.sparsefuncs import mean_variance_axis

from repro import _checks as check
from repro._checks import Array, Mask

_EPSILON = np.finfo(float).eps
_SMALLEST = 1e-150
_FAR = 100  # standard deviations from zero, where a column has next to no zeros


class Units(NamedTuple):
    """A feature that does not vary about its ``location`` has the ``scale`` 1."""

    location: Array
    scale: Array
    varies: Mask

    @classmethod
    def of(cls, X: Any, *, centre: bool = True, standardize: bool = True) -> "Units":
        """The mean or zero, and the root mean square about it. X may be sparse, or hold NaN."""
        with np.errstate(over="ignore", invalid="ignore"):
            moments = StandardScaler(with_mean=False).fit(X)
        if not np.isfinite(moments.var_).all():
            raise check.InputError("the data is too large: the squares of its entries overflow")
        mean, spread = moments.mean_, np.sqrt(moments.var_.clip(0))
        if (far := np.flatnonzero(np.abs(mean) > _FAR * spread)).size:
            # The rounding of a large mean grows with the number of rows: measure again from it.
            rest = (X[:, far].toarray() if sparse.issparse(X) else X[:, far]) - mean[far]
            mean[far], spread[far] = mean[far] + np.nanmean(rest, axis=0), np.nanstd(rest, axis=0)
        if ((mean != 0) & (np.hypot(mean, spread) < _SMALLEST)).any():
            raise check.InputError("the data is too small: the squares of its entries underflow")
        if not centre:
            mean, spread = np.zeros_like(mean), np.hypot(mean, spread)
        varies = spread > 16 * _EPSILON * np.abs(mean)  # more than the entries' rounding
        return cls(mean, np.where(varies & standardize, spread, 1), varies)

    @classmethod
    def robust(cls, X: Array) -> "Units":
        """The median, and the median distance from it; the mean distance if most values tie."""
        median = np.median(X, axis=0)
        distances = np.abs(X - median)
        rounding, typical = 8 * _EPSILON * np.abs(median), np.median(distances, axis=0)
        spread = np.where(typical > rounding, typical, distances.mean(axis=0))
        varies = spread > rounding
        return cls(median, np.where(varies, spread, 1), varies)

    def warn_if_unequal(self, estimator: Any, resolution: float) -> None:
        """For a fit that ignores these scales, and resolves only this share of the largest."""
        scales = self.scale[self.varies]
        if scales.size and scales.min() < resolution * scales.max():
            warnings.warn(
                f"the features' spreads run from {scales.min():.2g} to {scales.max():.2g}, so "
                f"{type(estimator).__name__} does not fit the smallest. Set standardize=True.",
                stacklevel=3,
            )

    def removed(self, X: Array) -> Array:
        """A dense X without these units. Features that do not vary become exactly zero."""
        return (X - self.location) * (self.varies / self.scale)

    def nearly_removed(self, X: Any) -> Any:
        """A sparse X without its scales. Only the columns that are full anyway are centred."""
        spread = np.sqrt(mean_variance_axis(X, axis=0)[1].clip(0))
        offsets = np.where(np.abs(self.location) > _FAR * spread, self.location, 0)
        if offsets.any():
            X = X - sparse.csr_array(np.ones((X.shape[0], 1))) @ sparse.csr_array(offsets[None])
        return X @ sparse.diags_array(self.varies / self.scale)
