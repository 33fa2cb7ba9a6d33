"""Marr wavelets at every pixel, as a dictionary."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from repro import _checks as check
from repro._checks import Array
from repro.operators._linear_map import LinearMap

_REACH = 5  # widths, where the wavelet is 4e-5 of its peak


def marr_wavelet(radius: ArrayLike, width: float) -> Array:
    """Evaluate the two-dimensional Marr wavelet, a peak surrounded by one negative ring.

    Its value at the distance r from its centre is (1 − r²/(2σ²))·exp(−r²/(2σ²))/(πσ⁴).

    Parameters
    ----------
    radius : array_like
        The distances r, in any shape.
    width : float
        The positive scale σ, in the same units. The wavelet changes sign at r = √2·σ.

    Returns
    -------
    ndarray
        The values, in the shape of ``radius``.

    References
    ----------
    Kadkhodaie (2017), chapter 5.
    """
    spread = np.square(radius) / (2 * check.positive("width", width) ** 2)
    return (1 - spread) * np.exp(-spread) / (math.pi * width**4)


class MarrDictionary(LinearMap):
    """A dictionary of Marr wavelets of several widths, centred at every pixel of an image.

    It takes real weights of shape (widths, rows, columns) to the weighted sum of the wavelets, both
    as vectors, by the FFT. Each wavelet has unit norm before the image's edge cuts it off, and none
    wraps round that edge.

    Parameters
    ----------
    widths : array_like
        The scales σ of ``marr_wavelet``, in pixels. They must be positive, and no larger than the
        image's longer side.

    References
    ----------
    Kadkhodaie (2017), chapter 5.
    """

    def __init__(self, image_shape: Sequence[int], widths: ArrayLike) -> None:
        if len(image_shape) != 2:
            raise check.InputError(f"image_shape must be (rows, columns), but is {image_shape}")
        self.image_shape = tuple(check.count("a side", side) for side in image_shape)
        widths, pixels = check.vector("widths", widths, real=True), math.prod(self.image_shape)
        if not 0 < widths.min() <= widths.max() <= max(self.image_shape):
            raise check.InputError("widths must be positive, and no larger than the image")
        super().__init__((pixels, widths.size * pixels))

        reach = math.ceil(_REACH * widths.max())
        self._padded = [fft.next_fast_len(max(side, reach + 1) + reach) for side in image_shape]
        down, across = (np.abs(fft.fftfreq(side, 1 / side)).round() for side in self._padded)
        radius = np.hypot(down[:, None], across)
        kernels = np.array([marr_wavelet(radius, width) * (radius <= reach) for width in widths])
        kernels /= np.linalg.norm(kernels, axis=(1, 2), keepdims=True)
        self._responses = fft.rfft2(kernels).real  # as the kernels are even

    def forward(self, x: Array) -> Array:
        spectra = fft.rfft2(x.reshape(-1, *self.image_shape), self._padded)
        return self._cropped((self._responses * spectra).sum(axis=0))

    def adjoint(self, y: Array) -> Array:
        return self._cropped(self._responses * fft.rfft2(y.reshape(self.image_shape), self._padded))

    def _cropped(self, spectra: Array) -> Array:
        rows, columns = self.image_shape
        return fft.irfft2(spectra, self._padded)[..., :rows, :columns].ravel()
