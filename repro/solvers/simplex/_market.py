"""The checked input of the portfolio solvers."""

from __future__ import annotations

from contextlib import AbstractContextManager, nullcontext

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro import _labels
from repro._checks import Array
from repro._errors import InputError
from repro._threads import one_blas_thread
from repro.solvers.quadratic._simplex_face import SimplexFace, cholesky
from repro.solvers.simplex._program import is_enough

_STRIP = 32  # rows, which stay in the cache with their mirror image
_SMALL = 64**2  # entries, for which neither BLAS's threads nor the factor's reuse matter
_ASYMMETRY = 1e-14  # of a correlation


class Market:
    """A covariance and the means.

    A Cholesky factor is most of the cost of both checking a covariance and finding a dense
    portfolio, so one serves for both. Only a covariance that has none gets the general check.
    """

    def __init__(self, covariance: ArrayLike, mean: ArrayLike) -> None:
        with serial_blas(covariance):
            Q = check.square("covariance", covariance)
        self.covariance = np.require(Q.T if Q.flags.f_contiguous else Q, requirements=["C", "W"])
        self._factor = _factor(self.covariance)
        if self._factor is None:
            self.covariance = check.semidefinite("covariance", covariance)
        self._labels = _labels.variables("covariance", covariance)
        self.mean = self.per_asset("mean", mean)
        if self._labels.keys is None:
            self._labels = _labels.entries("mean", mean)

    def per_asset(self, name: str, values: ArrayLike) -> Array:
        return check.vector(name, values, len(self.covariance), real=True, along=self._labels)

    def caps(self, upper: ArrayLike | None, k: int) -> Array:
        """One for each asset, which is infinite where it cannot bind."""
        n = self.mean.size
        if upper is None:
            return np.full(n, np.inf)
        _labels.agree(self._labels, _labels.entries("upper", upper))
        given = np.minimum(check.unmasked("upper", upper, real=True), 1)
        is_shared = given.size == 1 and given.ndim != 1  # a number, or a 1 × 1 array
        caps = self.per_asset("upper", np.full(n, given.item()) if is_shared else given)
        if caps.min() < 0:
            raise InputError(f"upper must be at least 0, but has {caps.min():g}")
        if not is_enough(largest := np.sort(caps)[-k:]):
            raise InputError(
                f"with upper, {k} of the assets can hold at most {largest.sum():.15g}, but the "
                f"weights must sum to 1: raise {'upper' if k == n else 'upper or k'}"
            )
        return np.where(caps < 1, caps, np.inf)

    def unbounded(self, tau: float) -> Array | None:
        """The best weights of sum 1, of either sign; None for a singular or small covariance."""
        if self._factor is None or self._factor.size <= _SMALL:
            return None
        gains, n = tau / 2 * (self.mean - self.mean.max()), self.mean.size
        face = SimplexFace(self.covariance, gains, np.arange(n), self._factor)
        return None if face.dependent().size else face.minimiser(np.zeros(n))[0]


def serial_blas(covariance: object) -> AbstractContextManager[None]:
    """Keeps NumPy's threads off the cores that SciPy's factorisation needs."""
    is_small = isinstance(covariance, np.ndarray) and covariance.size <= _SMALL
    return nullcontext() if is_small else one_blas_thread()


def _factor(Q: Array) -> Array | None:
    """None unless Q is definite, and symmetric but for rounding."""
    roots = np.sqrt(_ASYMMETRY * np.abs(Q.diagonal()))
    for top in range(0, len(Q), _STRIP):
        rows = slice(top, top + _STRIP)
        skew = Q[top:, rows] - Q[rows, top:].T
        if skew.any() and (np.abs(skew) > np.outer(roots[top:], roots[rows])).any():
            return None
    return cholesky(Q)
