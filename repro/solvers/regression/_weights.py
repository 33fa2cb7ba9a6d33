"""A Lasso with a weight for each column, restated as one without.

A positive weight divides its column. The columns of weight zero are projected out of y and of the
others, because their best coefficients are those of least squares whatever the rest are. The
objective keeps its value, and a dual point of the new problem is one of the old.
"""

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro import _labels
from repro._checks import Array
from repro.operators._dot_test import DOUBLE
from repro.operators._projected import Projected
from repro.solvers._objectives import LeastSquares


class Reweighting:
    """``plain`` is the misfit of the restated problem."""

    def __init__(self, misfit: LeastSquares, weights: ArrayLike | None) -> None:
        self._misfit = self.plain = misfit
        if weights is None:
            return
        weights = _checked(misfit, weights)
        (self._free,) = (weights == 0).nonzero()
        with np.errstate(over="ignore", invalid="ignore"):
            self._scales = np.divide(1, weights, out=np.zeros(weights.size), where=weights > 0)
            if not np.isfinite((self._scales * misfit.A.column_norms) ** 2).all():
                raise check.InputError("weights has entries too small to divide by: set them to 0")
        basis, self._coefficients = _orthonormal(misfit.A[:, self._free])
        self._A = Projected(misfit.A, basis, self._scales)
        self.plain = LeastSquares(self._A, self._A.project(misfit.y))

    def restated(self, x: Array) -> Array:
        if self.plain is self._misfit:
            return x
        return np.divide(x, self._scales, out=np.zeros_like(x), where=self._scales > 0)

    def restored(self, z: Array) -> Array:
        if self.plain is self._misfit:
            return z
        x = self._scales * z
        if self._free.size:
            residual = self._misfit.y - self._misfit.A.forward_on(x != 0, x)
            x[self._free] = self._coefficients @ (residual @ self._A.basis.conj())
        return x


def _checked(misfit: LeastSquares, given: ArrayLike) -> Array:
    weights = check.numeric("weights", given, 1, real=True)
    if weights.size != misfit.size:
        raise check.InputError(f"weights has {weights.size} entries, but {misfit.size} are needed")
    _labels.agree(misfit.labels, _labels.entries("weights", given))
    if not (weights >= 0).all():
        raise check.InputError("weights must be at least 0, and none may be NaN")
    return weights


def _orthonormal(columns: Array) -> tuple[Array, Array]:
    """A basis of their span, and the coefficients that make it of them. They may be dependent."""
    lengths = np.linalg.norm(columns, axis=0)
    lengths[lengths == 0] = 1
    basis, values, right = np.linalg.svd(columns / lengths, full_matrices=False)
    kept = values > max(columns.shape) * DOUBLE * values.max(initial=0)
    coefficients = right[kept].conj().T / values[kept] / lengths[:, None]
    return np.ascontiguousarray(basis[:, kept]), coefficients
