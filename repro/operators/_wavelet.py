"""Orthonormal wavelet bases for signals, images and cubes of any size, and their trees."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np
import pywt

from repro import _checks as check
from repro._checks import Array, Indices
from repro.operators._filter_bank import join, split
from repro.operators._linear_map import LinearMap

_ORTHONORMAL = 1e-9  # PyWavelets' longer filters are tabulated to about 1e-11

Corner = tuple[int, int]


class Wavelet(LinearMap):
    """An orthonormal wavelet basis for a signal, an image, or each band of a cube.

    ``forward`` makes the image from its coefficients, and ``adjoint`` is its inverse. Reshaped like
    the image, the coefficients form the usual pyramid, with the coarsest in the top left corner.

    Boundaries are periodic. If the sides are even at every level, the transform equals that of
    PyWavelets in its mode ``periodization``. Where a level meets an odd length, the last sample
    passes unfiltered to the next level, so every shape has a basis.

    Parameters
    ----------
    image_shape : int or sequence of int
        A signal's length, an image's (rows, columns), or a cube's (bands, rows, columns).
    name : str, optional
        An orthogonal wavelet of PyWavelets, such as ``"haar"``, ``"db4"`` or ``"sym8"``. The
        biorthogonal wavelets and ``"dmey"`` are not orthonormal, and are refused.
    levels : int, optional
        The number of levels, from 1 to ⌈log₂(the longer side)⌉. ``None`` takes that many, which
        leaves one approximation coefficient per band.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.operators import Wavelet
    >>> Wavelet((2, 2), "haar").adjoint(np.ones(4)).round(12) + 0
    array([2., 0., 0., 0.])
    """

    def __init__(
        self, image_shape: int | Sequence[int], name: str = "haar", levels: int | None = None
    ) -> None:
        self.image_shape = shape = _checked_shape(image_shape)
        self._cube = _, rows, columns = (1, 1, *shape)[-3:]
        deepest = (max(rows, columns) - 1).bit_length()
        self.levels = deepest if levels is None else check.count("levels", levels, 1, deepest)
        super().__init__((math.prod(shape), math.prod(shape)))
        self.squared_norm = 1.0
        self._taps = _taps(name)
        self._transposed = self._taps.transpose(0, 2, 1).copy()
        self._corners = [(-(-rows >> j), -(-columns >> j)) for j in range(self.levels + 1)]

    def forward(self, x: Array) -> Array:
        return self._by_levels(join, x, self._corners[-2::-1], self._transposed)

    def adjoint(self, y: Array) -> Array:
        return self._by_levels(split, y, self._corners[:-1], self._taps)

    def parents(self) -> Indices:
        """The tree of the coefficients, as the ``parent`` array that the tree models take.

        A coefficient's parent has the same place and orientation, one level coarser. The
        approximations are the roots, with the parent −1, and their children are the coarsest
        details.

        Examples
        --------
        >>> Wavelet(8).parents()
        array([-1,  0,  1,  1,  2,  2,  3,  3])
        """
        index = np.arange(self.shape[0]).reshape(self._cube)
        parent = np.full(self._cube, -1)
        roots = index[:, : self._corners[-1][0], : self._corners[-1][1]]
        coarser = [roots[:0]] * 3
        for height, level in enumerate(reversed(range(self.levels))):
            blocks = _detail_blocks(self._corners[level + 1], self._corners[level])
            for block, above in zip(blocks, coarser, strict=True):
                source, shift = (above, 1) if above.size else (roots, height)
                places = (
                    np.minimum(np.arange(length) >> shift, limit - 1)
                    for length, limit in zip(index[block].shape[1:], source.shape[1:], strict=True)
                )
                parent[block] = source[:, *np.ix_(*places)]
            coarser = [index[block] for block in blocks]
        return parent.ravel()

    def _by_levels(
        self, level: Callable[..., None], x: Array, corners: Sequence[Corner], taps: Array
    ) -> Array:
        if np.iscomplexobj(x):
            real, imaginary = (self._by_levels(level, z, corners, taps) for z in (x.real, x.imag))
            return real + 1j * imaginary
        bands = np.array(x.reshape(self._cube), float, order="C")
        spare = np.empty(bands[0].size)
        for band in bands:
            for rows, columns in corners:
                level(band, rows, columns, taps, spare)
        return bands.ravel()


def _checked_shape(shape: int | Sequence[int]) -> tuple[int, ...]:
    sides = np.atleast_1d(np.array(shape, object))
    if sides.ndim != 1 or not 1 <= sides.size <= 3:
        raise check.InputError(
            f"image_shape must be a length, (rows, columns) or (bands, rows, columns), not {shape}"
        )
    return tuple(check.count("each side", side) for side in sides)


def _taps(name: str) -> Array:
    if name not in pywt.wavelist(kind="discrete"):
        raise check.InputError(f"'{name}' is not a discrete wavelet: try haar, db4 or sym8")
    filters = pywt.Wavelet(name)
    # PyWavelets calls its truncated Meyer wavelet orthogonal, which it is only to 0.2%.
    if not filters.orthogonal or abs(np.linalg.norm(filters.dec_lo) - 1) > _ORTHONORMAL:
        raise check.InputError(f"the wavelet '{name}' is not orthonormal: try haar, db4 or sym8")
    return np.reshape([filters.rec_lo, filters.rec_hi], (2, -1, 2)).transpose(1, 0, 2).copy()


def _detail_blocks(inner: Corner, outer: Corner) -> list[tuple[slice, ...]]:
    """Where the horizontal, vertical and diagonal details lie between two corners."""
    top, bottom = slice(inner[0]), slice(inner[0], outer[0])
    left, right = slice(inner[1]), slice(inner[1], outer[1])
    return [np.s_[:, bottom, left], np.s_[:, top, right], np.s_[:, bottom, right]]
