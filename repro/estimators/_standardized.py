"""A regression's data without its units, and with its rows weighted."""

from typing import Any

import numpy as np
from scipy import sparse
from sklearn.preprocessing import StandardScaler

from repro._checks import Array
from repro.estimators._units import Units
from repro.operators import as_linear_map
from repro.operators._linear_map import MapLike
from repro.operators._projected import Projected


class Standardized:
    """The design ``A``, and a row of ``ys`` for each target. A sparse X stays sparse.

    Each row is multiplied by the root of its weight, once the weights have a mean of 1.
    """

    A: MapLike

    def __init__(
        self,
        X: Any,
        y: Array,
        weights: Array | None = None,
        *,
        centre: bool,
        standardize: bool = True,
    ) -> None:
        Y = y.reshape(len(y), -1)
        if weights is not None:
            if not (kept := weights > 0).all():
                X, Y, weights = X[kept], Y[kept], weights[kept]
            weights = weights / weights.mean()
        self.features, self.outcomes = (
            _units(data, weights, centre, standardize) for data in (X, Y)
        )
        roots = np.ones((len(Y), 1)) if weights is None else np.sqrt(weights)[:, None]
        self.ys = (roots * self.outcomes.removed(Y)).T
        if sparse.issparse(X):
            self.A = sparse.csc_array(self.features.nearly_removed(X))
            self.A.data = self.A.data * roots[self.A.indices, 0]
            if centre:
                self.A = Projected(as_linear_map(self.A), roots / np.linalg.norm(roots))
        else:
            self.A = self.features.removed(X)
            if weights is not None:
                self.A *= roots

    def restored(self, x: Array, target: int | slice = slice(None)) -> tuple[Array, Array]:
        """Coefficients and intercepts in the data's units, from rows for one target or for each."""
        coef = x * self.outcomes.scale[target, None] / self.features.scale
        return coef, self.outcomes.location[target] - coef @ self.features.location


def _units(X: Any, weights: Array | None, centre: bool, standardize: bool) -> Units:
    """With weights, the moments are taken of data whose unweighted units are already removed."""
    plain = Units.of(X, centre=centre, standardize=standardize)
    if weights is None:
        return plain
    location = weights @ X / weights.sum() if centre else plain.location
    if not standardize:
        return plain._replace(location=location)
    rest = plain.nearly_removed(X) if sparse.issparse(X) else plain.removed(X)
    moments = StandardScaler(with_mean=False).fit(rest, sample_weight=weights)
    spread = np.sqrt(moments.var_.clip(0) + (0 if centre else moments.mean_**2))
    varies = plain.varies & (spread > 0)
    return Units(location, np.where(varies, plain.scale * spread, 1), varies)
