"""Rows of the discrete cosine transform."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from repro import _checks as check
from repro._backend import Device, is_complex, to_device
from repro._checks import Array, Indices
from repro.operators._linear_map import LinearMap


class SubsampledDCT(LinearMap):
    """Chosen rows of the orthonormal n × n discrete cosine transform, DCT-II.

    The rows are orthonormal, and a product takes O(n log n) time. The map can move to a GPU.

    Parameters
    ----------
    n : int
        The length of the signal, at least 1.
    rows : array_like of shape (m,)
        Distinct indices from 0 to n − 1, in the order of the measurements.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.operators import SubsampledDCT
    >>> SubsampledDCT(4, rows=[0]).adjoint(np.ones(1))
    array([0.5, 0.5, 0.5, 0.5])
    """

    def __init__(self, n: int, rows: ArrayLike) -> None:
        n, self.rows = check.count("n", n), check.whole_numbers("rows", rows)
        if self.rows.max() >= n or np.unique(self.rows).size < self.rows.size:
            raise check.InputError(f"rows must be distinct, and below n = {n}")
        super().__init__((self.rows.size, n))
        self.squared_norm = 1.0

    def forward(self, x: Array) -> Array:
        return fft.dct(x, norm="ortho")[self.rows]

    def adjoint(self, y: Array) -> Array:
        spectrum = np.zeros(self.shape[1], np.promote_types(y.dtype, float))
        spectrum[self.rows] = y
        return fft.idct(spectrum, norm="ortho", overwrite_x=True)

    def _moved(self, device: Device) -> LinearMap:
        return _ByFourier(self.shape[1], self.rows, device)


class _ByFourier(LinearMap):
    """The array API has no DCT. Row j is Re(wⱼ·FFT(x)ⱼ), for x padded to twice its length."""

    def __init__(self, n: int, rows: Indices, device: Device) -> None:
        super().__init__((rows.size, n))
        self.device, self.squared_norm = device, 1.0
        weights, places = np.zeros(n, complex), np.zeros(n, np.int64)
        weights[rows] = np.exp(-0.5j * np.pi * rows / n) * np.sqrt(np.where(rows, 2, 1) / n)
        places[rows] = np.arange(rows.size)
        self._rows, self._places, self._weights = (
            to_device(array, device) for array in (rows, places, weights)
        )

    def forward(self, x: Array) -> Array:
        xp, n = self.device.xp, self.shape[1]
        if is_complex(x):
            return self.forward(xp.real(x)) + 1j * self.forward(xp.imag(x))
        return xp.take(xp.real(self._weights * xp.fft.rfft(x, n=2 * n)[:n]), self._rows)

    def adjoint(self, y: Array) -> Array:
        xp, n = self.device.xp, self.shape[1]
        if is_complex(y):
            return self.adjoint(xp.real(y)) + 1j * self.adjoint(xp.imag(y))
        return xp.real(xp.fft.fft(self._weights * xp.take(y, self._places), n=2 * n)[:n])
