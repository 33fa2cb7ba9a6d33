"""Maps on images, which are vectors of pixels, row after row. Boundaries are periodic."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from repro import _checks as check
from repro._checks import Array
from repro.operators._damped import DampedInverse, damped_inverse
from repro.operators._linear_map import LinearMap, MapLike
from repro.operators._wavelet import Wavelet
from repro.operators._wrap import as_linear_map


class Blur(LinearMap):
    """The circular convolution of an image with a real kernel, by the FFT.

    Its ``damped_inverse`` is exact, so ``salsa`` and ``admm`` need no inner iterations.

    Parameters
    ----------
    kernel : array_like of shape (height, width)
        The point-spread function, no larger than the image. Its centre is the entry
        (height // 2, width // 2). It is not normalised.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.operators import Blur
    >>> Blur([[1.0, 2.0, 3.0]], (1, 4)).forward(np.array([1.0, 0, 0, 0])).round(12) + 0
    array([2., 3., 0., 1.])
    """

    def __init__(self, kernel: ArrayLike, image_shape: Sequence[int]) -> None:
        kernel = check.matrix("kernel", kernel, real=True)
        self.image_shape = _checked_shape(image_shape)
        rows, columns = kernel.shape
        if rows > self.image_shape[0] or columns > self.image_shape[1]:
            raise check.InputError(
                f"a kernel of shape {kernel.shape} does not fit an image of {self.image_shape}"
            )
        padded = np.zeros(self.image_shape)
        padded[:rows, :columns] = kernel
        super().__init__((padded.size, padded.size))
        self._response = fft.rfft2(np.roll(padded, (-(rows // 2), -(columns // 2)), (0, 1)))
        self._conjugate, self._power = self._response.conj(), np.abs(self._response) ** 2

    def forward(self, x: Array) -> Array:
        return self._filter(x, self._response)

    def adjoint(self, y: Array) -> Array:
        return self._filter(y, self._conjugate)

    def damped_inverse(self, r: Array, shift: float) -> Array:
        """(AᴴA + shift·I)⁻¹Aᴴr exactly, at the cost of one product: a Wiener filter."""
        return self._filter(r, self._conjugate / (self._power + shift))

    @cached_property
    def squared_norm(self) -> float:
        """The squared spectral norm, exactly: the peak of the kernel's power spectrum."""
        return float(self._power.max())

    def _filter(self, x: Array, response: Array) -> Array:
        if np.iscomplexobj(x):
            return self._filter(x.real, response) + 1j * self._filter(x.imag, response)
        spectrum = fft.rfft2(x.reshape(self.image_shape)) * response
        return fft.irfft2(spectrum, self.image_shape, overwrite_x=True).ravel()


class InBasis(LinearMap):
    """The product AΨ, which applies the map A to coefficients in a wavelet basis Ψ.

    A solver given this map finds the coefficients, and ``basis.forward`` turns them into the image.
    As Ψ is orthonormal, the product has the norm of A, and its damped inverse costs only one
    wavelet transform more than that of A.

    Parameters
    ----------
    basis : Wavelet
        The basis Ψ, with as many pixels as A has columns.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.operators import InBasis, Wavelet
    >>> A = InBasis(np.ones((1, 4)), Wavelet(4))
    >>> A.forward(np.array([1.0, 0, 0, 0])).round(12)
    array([2.])
    """

    def __init__(self, A: MapLike, basis: Wavelet) -> None:
        self.A, self.basis = as_linear_map(A), basis
        if not isinstance(basis, Wavelet):
            raise check.InputError(f"basis must be a Wavelet, not {type(basis).__name__}")
        if self.A.shape[1] != basis.shape[0]:
            raise check.InputError(
                f"A has {self.A.shape[1]} columns, but the basis has {basis.shape[0]} pixels"
            )
        super().__init__(self.A.shape, self.A.dtype)

    def forward(self, x: Array) -> Array:
        return self.A.forward(self.basis.forward(x))

    def adjoint(self, y: Array) -> Array:
        return self.basis.adjoint(self.A.adjoint(y))

    def damped_inverse(self, r: Array, shift: float) -> Array:
        """The coefficients x that minimise ‖r − AΨx‖² + shift·‖x‖²."""
        return self.basis.adjoint(self._inverse(r, shift))

    @cached_property
    def squared_norm(self) -> float:
        """The squared spectral norm, which is that of A."""
        return self.A.squared_norm

    @cached_property
    def _inverse(self) -> DampedInverse:
        return damped_inverse(self.A)


def _checked_shape(shape: Sequence[int]) -> tuple[int, int]:
    if np.shape(shape) != (2,):
        raise check.InputError(f"image_shape must be (rows, columns), but is {shape}")
    return check.count("rows", shape[0]), check.count("columns", shape[1])
