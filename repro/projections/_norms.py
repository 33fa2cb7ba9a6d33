"""Norms as penalties. By Moreau's identity, a prox is y minus its projection on a dual ball.

Parameters
----------
shape : (int, int), optional
    The matrix's (rows, columns). With it, a vector stands for the matrix, row after row, as the
    solvers need. With ``None``, x must be a two-dimensional array.
"""

from __future__ import annotations

from abc import abstractmethod

import numpy as np

from repro import _checks as check
from repro._backend import namespace
from repro._checks import Array
from repro.projections._convex import onto_l1_ball
from repro.projections._proximal import Penalty


class Norm(Penalty):
    """The base class of the penalties weight·‖x‖.

    For a norm of your own, write a subclass with the methods ``norm``, ``dual_norm`` and
    ``shrink``, none of which applies the weight. Unlike a plain ``Penalty``, a norm gives solvers a
    duality gap to stop on, and gives continuation its first weight.
    """

    def __init__(self, weight: float = 1) -> None:
        self.weight = check.positive("weight", weight)

    @abstractmethod
    def norm(self, x: Array) -> float:
        """The norm ‖x‖, without the weight."""

    @abstractmethod
    def dual_norm(self, z: Array) -> float:
        """The dual norm of z, which is the largest Re⟨z, x⟩ with ‖x‖ ≤ 1."""

    @abstractmethod
    def shrink(self, y: Array, threshold: float) -> Array:
        """The x that minimises ½‖x − y‖² + threshold·‖x‖, for a positive threshold."""

    def value(self, x: Array) -> float:
        return self.weight * self.norm(check.floating("x", x))

    def prox(self, y: Array, step: float) -> Array:
        return self.shrink(check.floating("y", y), check.positive("step", step) * self.weight)


class L1Norm(Norm):
    """The penalty weight·‖x‖₁ = weight·Σ|xᵢ|.

    Its prox is soft thresholding, which keeps the phase of a complex entry. It takes arrays of any
    shape, on any device.

    Examples
    --------
    >>> from repro.projections import L1Norm
    >>> L1Norm(2).prox([3.0, -2.5, 0.5], step=1)
    array([ 1. , -0.5,  0. ])
    """

    def norm(self, x: Array) -> float:
        return float(namespace(x).sum(abs(x)))

    def dual_norm(self, z: Array) -> float:
        return float(namespace(z).max(abs(z)))

    def shrink(self, y: Array, threshold: float) -> Array:
        return y - y * (threshold / namespace(y).maximum(abs(y), threshold))


class L2Norm(Norm):
    """The penalty weight·‖x‖₂, which for a matrix is the Frobenius norm.

    Its prox shortens the whole of y by step·weight, or returns zero if y is shorter than that.
    """

    def norm(self, x: Array) -> float:
        return float(np.linalg.norm(x))

    def dual_norm(self, z: Array) -> float:
        return self.norm(z)

    def shrink(self, y: Array, threshold: float) -> Array:
        return y * (1 - threshold / max(self.norm(y), threshold))


class LInfNorm(Norm):
    """The penalty weight·‖x‖∞ = weight·max|xᵢ|.

    Its prox subtracts the projection onto an ℓ1 ball, which lowers the largest magnitudes to one
    level.

    Examples
    --------
    >>> from repro.projections import LInfNorm
    >>> LInfNorm(2).prox([3.0, -2.0, 0.5], step=1)
    array([ 1.5, -1.5,  0.5])
    """

    def norm(self, x: Array) -> float:
        return float(np.abs(x).max())

    def dual_norm(self, z: Array) -> float:
        return float(np.abs(z).sum())

    def shrink(self, y: Array, threshold: float) -> Array:
        return y - onto_l1_ball(y.ravel(), threshold).reshape(y.shape)


class _OfSingularValues(Norm):
    """A vector norm of the singular values, which its prox shrinks (Lewis and Malick 2009)."""

    _of_vector: Norm

    def __init__(self, weight: float = 1, shape: tuple[int, int] | None = None) -> None:
        super().__init__(weight)
        if shape is not None and np.shape(shape) != (2,):
            raise check.InputError(f"shape must be (rows, columns), but is {shape}")
        self.shape = None if shape is None else tuple(check.count("shape", n) for n in shape)

    def norm(self, x: Array) -> float:
        return self._of_vector.norm(self._singular_values(x))

    def dual_norm(self, z: Array) -> float:
        return self._of_vector.dual_norm(self._singular_values(z))

    def shrink(self, y: Array, threshold: float) -> Array:
        U, values, Vh = np.linalg.svd(self._matrix(y), full_matrices=False)
        values = self._of_vector.shrink(values, threshold)
        rank = np.count_nonzero(values)
        return ((U[:, :rank] * values[:rank]) @ Vh[:rank]).reshape(y.shape)

    def _singular_values(self, x: Array) -> Array:
        return np.linalg.svd(self._matrix(x), compute_uv=False)

    def _matrix(self, x: Array) -> Array:
        if x.ndim == 2 and self.shape in (None, x.shape):
            return x
        if self.shape is None:
            raise check.InputError(
                f"{type(self).__name__} needs a matrix, or shape=(rows, columns)"
            )
        if x.shape != (self.shape[0] * self.shape[1],):
            raise check.InputError(
                f"an array of shape {x.shape} is no matrix of shape {self.shape}"
            )
        return x.reshape(self.shape)


class NuclearNorm(_OfSingularValues):
    """The penalty weight·Σσᵢ(X), the sum of a real or complex matrix's singular values.

    Its prox soft-thresholds the singular values, at the cost of a full SVD.

    References
    ----------
    Lewis and Malick (2009), as cited by Cevher (2013).

    Examples
    --------
    >>> import numpy as np
    >>> from repro.projections import NuclearNorm
    >>> NuclearNorm(2).prox(np.diag([3.0, 1.0]), step=1)
    array([[1., 0.],
           [0., 0.]])
    """

    _of_vector = L1Norm()


class SpectralNorm(_OfSingularValues):
    """The penalty weight·σ₁(X), the largest singular value of a real or complex matrix.

    Its prox applies that of ``LInfNorm`` to the singular values, at the cost of a full SVD.

    References
    ----------
    Lewis and Malick (2009), as cited by Cevher (2013).
    """

    _of_vector = LInfNorm()
