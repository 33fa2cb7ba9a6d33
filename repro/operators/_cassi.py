"""The coded-aperture snapshot spectral imager, with one disperser (Wagadarikar et al. 2008)."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array, Indices
from repro._jit import compiled
from repro.operators._linear_map import LinearMap


class CASSI(LinearMap):
    """The coded-aperture snapshot spectral imager, with one disperser.

    It masks each band by the aperture, moves it ``step`` pixels to the right of the one before, and
    sums the bands. So it takes a cube of shape (bands, rows, columns) to a snapshot of shape
    (rows, columns + |step|·(bands − 1)), both as vectors. With one aperture, each voxel reaches one
    detector pixel, so AAᵀ is diagonal.

    Parameters
    ----------
    aperture : array_like of shape (rows, columns) or (shots, rows, columns)
        The transmittance at each pixel, at least 0. A stack of apertures gives a stack of
        snapshots.
    bands : int
        The number of spectral bands, at least 1.
    step : int, optional
        The shear, in whole pixels per band. If it is negative, the first band lies furthest right.
    live : array_like of bool of the snapshot's shape, optional
        The detector's pixels that measure. The others, such as dead or held-out ones, read zero.

    Attributes
    ----------
    apertures : ndarray of shape (shots, rows, columns)
        The transmittances.
    shifts : ndarray of int
        The detector's column on which each band's first column falls.
    live : ndarray of bool
        The pixels that measure, as a vector.
    cube_shape, snapshot_shape : tuple of int
        The shapes that the input and the output stand for.
    row_gains : ndarray
        The row sums of AAᵀ, from which the imaging solvers take their step sizes.

    See Also
    --------
    repro.problems.cassi_snapshot : Simulates the measurement of a cube.

    References
    ----------
    Wagadarikar et al. (2008). Kyrillidis (2014), section 2.6.4.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.operators import CASSI
    >>> CASSI([[1, 0, 1]], bands=2).forward(np.array([1.0, 2, 3, 10, 20, 30]))
    array([ 1., 10.,  3., 30.])
    """

    def __init__(
        self, aperture: ArrayLike, bands: int, *, step: int = 1, live: ArrayLike | None = None
    ) -> None:
        stack = np.ndim(aperture) == 3
        apertures = check.numeric("aperture", aperture, 3 if stack else 2, real=True)
        self.apertures = check.finite("aperture", np.array(apertures, order="C", ndmin=3))
        if self.apertures.min() < 0:
            raise check.InputError("an aperture's transmittances must not be negative")
        shots, rows, columns = self.apertures.shape
        self.cube_shape = check.count("bands", bands), rows, columns
        self.step = step
        self.shifts = check.count("|step|", abs(step)) * np.arange(self.cube_shape[0])
        self._detector = shots, rows, columns + int(self.shifts[-1])
        if step < 0:
            self.shifts = self.shifts[::-1].copy()
        self.snapshot_shape = self._detector if stack else self._detector[1:]
        super().__init__((int(np.prod(self._detector)), bands * rows * columns))
        if live is not None and np.shape(live) != self.snapshot_shape:
            raise check.InputError(
                f"live must have shape {self.snapshot_shape}, but has {np.shape(live)}"
            )
        self.live = np.ones(self.shape[0], bool) if live is None else np.array(live, bool).ravel()
        # The row sums of AAᵀ bound it (Gershgorin), and are all of it for one aperture.
        self.row_gains = self.forward(self.adjoint(np.ones(self.shape[0])))

    def forward(self, x: Array) -> Array:
        snapshots = np.zeros(self._detector, np.result_type(x, float))
        _expose(self.apertures, self.shifts, x.reshape(self.cube_shape), snapshots)
        return snapshots.ravel() * self.live

    def adjoint(self, y: Array) -> Array:
        cube = np.zeros(self.cube_shape, np.result_type(y, float))
        snapshots = y.reshape(self._detector) * self.live.reshape(self._detector)
        _project_back(self.apertures, self.shifts, snapshots, cube)
        return cube.ravel()


@compiled
def _expose(apertures: Array, shifts: Indices, cube: Array, snapshots: Array) -> None:
    bands, rows, columns = cube.shape
    for band in range(bands):
        for i in range(rows):
            for shot in range(len(apertures)):
                lit = snapshots[shot, i, shifts[band] :]
                for j in range(columns):
                    lit[j] += apertures[shot, i, j] * cube[band, i, j]


@compiled
def _project_back(apertures: Array, shifts: Indices, snapshots: Array, cube: Array) -> None:
    bands, rows, columns = cube.shape
    for band in range(bands):
        for i in range(rows):
            for shot in range(len(apertures)):
                lit = snapshots[shot, i, shifts[band] :]
                for j in range(columns):
                    cube[band, i, j] += apertures[shot, i, j] * lit[j]
