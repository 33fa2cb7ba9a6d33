"""Spread-spectrum sensing (Puy et al. 2012)."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from repro import _checks as check
from repro._checks import Array
from repro.operators._linear_map import LinearMap


class SpreadSpectrum(LinearMap):
    """Spread-spectrum sensing: chosen Fourier coefficients of an image with flipped signs.

    It multiplies the pixels by the signs, takes the unitary two-dimensional Fourier transform, and
    keeps some coefficients. The map is complex, and its rows are orthonormal.

    Parameters
    ----------
    signs : array_like of shape (rows, columns)
        The sign of each pixel, 1 or −1.
    frequencies : array_like of shape (m,)
        The coefficients to keep: distinct indices into the output of ``fft2``, flattened row after
        row.

    Attributes
    ----------
    row_gains : ndarray of shape (m,)
        A diagonal that bounds A·Re Aᴴ from above. For a real image, the imaging solvers take their
        step sizes from it.

    See Also
    --------
    repro.problems.spread_spectrum : Simulates the measurement of an image.

    References
    ----------
    Puy et al. (2012). Kyrillidis (2014), section 2.6.4.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.operators import SpreadSpectrum
    >>> SpreadSpectrum([[1, -1], [1, -1]], frequencies=[0, 1]).forward(np.ones(4)).real + 0
    array([0., 2.])
    """

    def __init__(self, signs: ArrayLike, frequencies: ArrayLike) -> None:
        self.signs = check.matrix("signs", signs, real=True).copy()
        self.frequencies = kept = check.whole_numbers("frequencies", frequencies)
        if (np.abs(self.signs) != 1).any():
            raise check.InputError("signs must all be 1 or −1")
        if kept.max() >= self.signs.size or np.unique(kept).size < kept.size:
            raise check.InputError(f"frequencies must be distinct, and below {self.signs.size}")
        super().__init__((kept.size, self.signs.size), complex)
        self.squared_norm = 1.0

        # A real image's transform is conjugate at opposite frequencies, so half of it is stored.
        rows, columns = self.signs.shape
        self._half = rows, width = rows, columns // 2 + 1
        i, j = np.divmod(kept, columns)
        opposite_i, opposite_j = -i % rows, -j % columns
        self._direct, self._mirrored = np.flatnonzero(j < width), np.flatnonzero(opposite_j < width)
        self._direct_at = (i * width + j)[self._direct]
        self._mirrored_at = (opposite_i * width + opposite_j)[self._mirrored]
        self.row_gains = np.where(np.isin(opposite_i * columns + opposite_j, kept), 1, 0.5)

    def forward(self, x: Array) -> Array:
        flipped = self.signs * x.reshape(self.signs.shape)
        if np.iscomplexobj(x):
            return fft.fft2(flipped, norm="ortho", overwrite_x=True).ravel()[self.frequencies]
        half = fft.rfft2(flipped, norm="ortho").ravel()
        y = np.empty(self.shape[0], complex)
        y[self._mirrored] = half[self._mirrored_at].conj()
        y[self._direct] = half[self._direct_at]
        return y

    def adjoint(self, y: Array) -> Array:
        spectrum = np.zeros(self.signs.shape, complex)
        spectrum.ravel()[self.frequencies] = y
        return (self.signs * fft.ifft2(spectrum, norm="ortho", overwrite_x=True)).ravel()

    def real_adjoint(self, y: Array) -> Array:
        """Re Aᴴy: the adjoint for real images, at half the cost."""
        half = np.zeros(self._half, complex)
        half.ravel()[self._direct_at] = y[self._direct] / 2
        half.ravel()[self._mirrored_at] += y[self._mirrored].conj() / 2
        image = fft.irfft2(half, self.signs.shape, norm="ortho", overwrite_x=True)
        image *= self.signs
        return image.ravel()
