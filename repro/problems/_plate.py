"""Simulated flexural waves in a Mindlin plate with free edges."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro.problems._leapfrog import advance

_SHEAR_FACTOR = math.pi**2 / 12  # Mindlin's, which gives the exact first thickness resonance
_COURANT = 0.95
_FLOOR = 1e-12  # of random motion, which keeps subnormal numbers from slowing the front


@dataclass(frozen=True, eq=False)
class Plate:
    """A plate with free edges, in which flexural waves are simulated by Mindlin's equations.

    The plate is a grid of at least 2 × 2 square cells, each with its own material, in SI units. A
    point is (x, y) in metres from the outer corner of cell (0, 0): x runs along a row, and y down a
    column. A rib or a hole is modelled as a change of thickness about the middle plane. There is no
    damping, and no layer of glue.

    Attributes
    ----------
    spacing : float
        The side of a cell, in metres.
    young : ndarray of shape (rows, columns)
        The positive Young's modulus of each cell, in pascals.
    density : ndarray of shape (rows, columns)
        The positive density of each cell, in kg/m³.
    thickness : ndarray of shape (rows, columns)
        The positive thickness of each cell, in metres.
    poisson : float
        Poisson's ratio of the whole plate, from 0 to below 0.5.

    Notes
    -----
    With twelve cells per wavelength, the grid slows the waves by about 1%, and their phase speed is
    within 5% of that of the Rayleigh-Lamb equation, along the grid and diagonally. Six cells are
    too few. A very soft patch has much shorter waves, which the grid does not resolve. The free
    edges carry waves of their own, which a demixing method takes for local anomalies.

    Examples
    --------
    >>> from repro.problems import Plate
    >>> plate = Plate.aluminium(length=0.08, width=0.06, thickness=0.004, spacing=0.002)
    >>> damaged = plate.patched(centre=(0.05, 0.03), size=0.006, young=0.5)
    >>> damaged.wavefield(source=(0.01, 0.03), frequency=1e5, times=[2e-5, 4e-5]).shape
    (2, 30, 40)
    """

    spacing: float
    young: Array
    density: Array
    thickness: Array
    poisson: float = 0.33

    def __post_init__(self) -> None:
        check.positive("spacing", self.spacing)
        if not 0 <= check.number("poisson", self.poisson) < 0.5:
            raise check.InputError(f"poisson must be from 0 to below 0.5, but is {self.poisson}")
        for name in ("young", "density", "thickness"):
            cells = check.matrix(name, getattr(self, name), real=True)
            if cells.shape != np.shape(self.young) or min(cells.shape) < 2 or cells.min() <= 0:
                raise check.InputError(f"{name} must be positive in each of 2 × 2 cells or more")
            object.__setattr__(self, name, cells)

    @classmethod
    def aluminium(cls, length: float, width: float, thickness: float, spacing: float) -> Plate:
        """Build a uniform plate with E = 70 GPa, a density of 2700 kg/m³ and ν = 0.33.

        Parameters
        ----------
        length, width : float
            The extents along x and y in metres, each rounded to a whole number of cells.
        thickness : float
            The thickness, in metres.
        spacing : float
            The side of a cell, in metres.

        Returns
        -------
        Plate
            The plate.
        """
        sides = check.positive("width", width), check.positive("length", length)
        cells = np.ones([round(side / check.positive("spacing", spacing)) for side in sides])
        return cls(spacing, 70e9 * cells, 2700 * cells, thickness * cells)

    def patched(
        self,
        centre: ArrayLike,
        size: ArrayLike,
        *,
        young: float = 1,
        density: float = 1,
        thickness: float = 1,
    ) -> Plate:
        """Copy the plate, with another material in a rectangle.

        Parameters
        ----------
        centre : array_like of shape (2,)
            The rectangle's centre (x, y).
        size : float or array_like of shape (2,)
            The side of a square, or the extents along x and y. The patch is made of the cells whose
            centres it covers, and there must be one.
        young, density, thickness : float, optional
            Positive factors by which these properties are multiplied in the patch.

        Returns
        -------
        Plate
            The new plate.
        """
        x, y = self._offsets(centre)
        length, width = np.broadcast_to(np.asarray(size, float), 2)
        inside = (np.abs(x) <= length / 2) & (np.abs(y) <= width / 2)
        if not inside.any():
            raise check.InputError("the patch holds no cell's centre")
        factors = {"young": young, "density": density, "thickness": thickness}
        changed: dict[str, Any] = {
            name: getattr(self, name) * np.where(inside, factor, 1)
            for name, factor in factors.items()
        }
        return replace(self, **changed)

    def phase_speed(self, frequency: float) -> float:
        """Compute the phase speed of flexural waves, by Mindlin's dispersion relation.

        Parameters
        ----------
        frequency : float
            The frequency, in hertz.

        Returns
        -------
        float
            The speed in the plate's median material, in m/s.
        """
        mass, inertia, bending, shear = (float(np.median(cells)) for cells in self._constants())
        square = (2 * math.pi * check.positive("frequency", frequency)) ** 2
        mean, spread = (inertia / bending + mass / shear) / 2, inertia / bending - mass / shear
        return (mean + math.sqrt(spread**2 / 4 + mass / (bending * square))) ** -0.5

    def wavefield(
        self, source: ArrayLike, frequency: float, times: ArrayLike, cycles: float = 5
    ) -> Array:
        """Simulate the waves that a tone burst excites in the plate at rest.

        The force is a sine of amplitude 1 N under a Hann window, and starts at time zero. The
        scheme is a compiled leapfrog of second order on staggered grids, in single precision. It
        conserves energy, and its time step is stable for any materials.

        Parameters
        ----------
        source : array_like of shape (2,)
            The point (x, y) of the force, which is shared among the nearest cells.
        frequency : float
            The frequency of the sine, in hertz.
        times : array_like of shape (frames,)
            The times of the frames in seconds, in increasing order from zero or later.
        cycles : float, optional
            The positive length of the burst, in periods of the sine.

        Returns
        -------
        ndarray of shape (frames, rows, columns)
            The velocity out of the plane, in m/s.
        """
        times = check.vector("times", times, real=True)
        if times[0] < 0 or (np.diff(times) < 0).any():
            raise check.InputError("times must rise from zero or later")
        frequency, cycles = check.positive("frequency", frequency), check.positive("cycles", cycles)
        x, y = (np.maximum(1 - np.abs(way) / self.spacing, 0) for way in self._offsets(source))
        if not (spot := x * y).any():
            raise check.InputError("the source is off the plate")

        step, gains = self._gains()
        phases = np.minimum((np.arange(times[-1] // step + 2) + 0.5) * step * frequency, cycles)
        force = np.sin(2 * np.pi * phases) * np.sin(np.pi * phases / cycles) ** 2
        kicks = spot / spot.sum() * gains[0] / self.spacing  # of the velocity, by one newton
        cells, unit = np.argwhere(spot), kicks.max()
        fields: Any = [np.zeros(gains[i].shape, np.float32) for i in (0, 1, 2, 3, 3, 4, 5, 6)]
        fields[0] += _FLOOR * np.random.default_rng(0).standard_normal(spot.shape)
        constants: list[Any] = [gain.astype(np.float32) for gain in gains]
        constants += [
            np.float32(self.poisson),
            np.float32(self.spacing),
            cells,
            kicks[spot > 0] / unit,
        ]

        frames, done, before = [], 0, fields[0].copy()
        for time in times:
            whole, share = divmod(time / step, 1)
            for stop in (int(whole), int(whole) + 1):
                if stop > done:
                    before = fields[0].copy()
                    advance(*[*fields, *constants, force[done:stop]])
                    done = stop
            frames.append(unit * ((1 - share) * before + share * fields[0]))
        return np.array(frames, float)

    def _offsets(self, point: ArrayLike) -> tuple[Array, Array]:
        x, y = check.vector("a point", point, 2, real=True)
        down, across = ((np.arange(side) + 0.5) * self.spacing for side in self.young.shape)
        return across - x, down[:, None] - y

    def _constants(self) -> tuple[Array, Array, Array, Array]:
        """Mass and rotary inertia by area, and the stiffness in bending and in shear."""
        mass, moment = self.density * self.thickness, self.thickness**3 / 12
        shear = _SHEAR_FACTOR * self.young / (2 + 2 * self.poisson) * self.thickness
        return mass, self.density * moment, self.young * moment / (1 - self.poisson**2), shear

    def _gains(self) -> tuple[float, list[Array]]:
        """A stable time step, and what each field gains in it from a unit difference of another.

        Moments and velocities live in the cells, turning rates and shear forces on their faces, and
        the twisting moment at their corners. An edge has half a cell's inertia, and no stiffness.
        """
        (mass, inertia, bending, shear), h, nu = self._constants(), self.spacing, self.poisson
        inertias = [_on_faces(inertia, axis, 0) for axis in (1, 0)]
        shears = [1 / _on_faces(1 / shear, axis, np.inf) for axis in (1, 0)]
        twist = (1 - nu) / 2 / _on_faces(_on_faces(1 / bending, 0, np.inf), 1, np.inf)

        # Gershgorin's bound on the squared frequencies, with deflections in units of h/2.
        bounds = [4 * (_pairs(shears[0], 1) + _pairs(shears[1], 0)) / mass]
        for axis, turning, sheared in zip((1, 0), inertias, shears, strict=True):
            bent = 4 * (1 + nu) * _on_faces(bending, axis, 0) + 4 * _pairs(twist, 1 - axis)
            bounds.append((bent + 2 * h**2 * sheared) / turning)
        step = _COURANT * 2 * h / math.sqrt(max(bound.max() for bound in bounds))
        rates = 1 / mass, *(1 / turning for turning in inertias), bending, twist, *shears
        return step, [step / h * rate for rate in rates]


def _pairs(values: Array, axis: int) -> Array:
    return np.delete(values, 0, axis) + np.delete(values, -1, axis)


def _on_faces(cells: Array, axis: int, outside: float) -> Array:
    widths = [(1, 1) if each == axis else (0, 0) for each in (0, 1)]
    return _pairs(np.pad(cells, widths, constant_values=outside), axis) / 2
