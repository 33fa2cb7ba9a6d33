"""Recovering a cube from one snapshot, with settings that held-out pixels choose.

Two sets of the detector's pixels are held out, in blocks, since neighbours share their errors. The
validation set chooses the settings. The test set chooses nothing, and gives the reported error.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.ndimage import gaussian_filter, shift

from repro._checks import Array, Indices, Mask
from repro._errors import InputError
from repro.harness.trial_progress import report_progress
from repro.harness.trials import Method, Row
from repro.operators import CASSI
from repro.projections import TotalVariation
from repro.solvers import tvdn
from repro.solvers.imaging._adaptive import adaptive_tv

_TEST_SHARE, _VALIDATION_SHARE, _FEWEST_BLOCKS = 0.05, 0.1, 12
_FEWEST_PIXELS = 64
_LARGEST_BLOCK, _BLOCKS_PER_SIDE = 4, 24
_STRIP_VOXELS, _FEWEST_ROWS, _OVERLAP = 1_200_000, 32, 3
_TUNING_VOXELS, _TUNING_ROWS = 600_000, 16
_WORTHWHILE = 0.99  # of the validation error, which a step of the search must fall below
_TUNING_TIME, _USUAL_TRIES, _USUAL_ITERATIONS = 0.3, 6, 150  # for the progress bar alone
_PILOT_TOL = 1e-2
BANDS_SHOWN = 3

# Each setting's values, and the place among them at which the search starts.
Grids = Mapping[str, tuple[Sequence[float], int]]
_ADAPTIVE: Grids = {
    "penalty": ((10, 3, 1, 0.3, 0.1, 0.03, 0.01, 0.003, 0.001), 4),
    "offset": ((-0.4, 0, 0.4), 1),
    "blur": ((0, 0.7, 1.4), 0),
    "stiffness": ((0, 2, 20), 0),
}
_SIGMA: Grids = {"sigma": ((0.5, 0.3, 0.17, 0.1, 0.06, 0.03, 0.015, 0.005, 0), 4)}
_RADIUS: Grids = {"radius": ((0.45, 0.6, 0.8, 1, 1.3, 1.7), 3)}


@dataclass(frozen=True, eq=False)
class Snapshot:
    """A detector's values, with NaN where there is none, and the optics before it."""

    y: Array
    mask: Array
    step: int
    unit: float  # a typical value, which a part of the snapshot inherits

    @property
    def bands(self) -> int:
        return int((self.y.shape[1] - self.mask.shape[1]) // abs(self.step) + 1)

    def system(self) -> tuple[CASSI, Array]:
        A = CASSI(self.mask, self.bands, step=self.step, live=np.isfinite(self.y))
        return A, np.nan_to_num(self.y).ravel()

    def predicted(self, x: Array) -> Array:
        """What every pixel would read, a held-out one too."""
        return CASSI(self.mask, self.bands, step=self.step).forward(x.ravel()).reshape(self.y.shape)

    def white(self) -> Array:
        """What a cube of ones would give."""
        return self.predicted(np.ones((self.bands, *self.mask.shape)))

    def without(self, pixels: Mask) -> "Snapshot":
        return replace(self, y=np.where(pixels, np.nan, self.y))

    def part(self, rows: Indices | slice) -> "Snapshot":
        """Light stays in its row, so any rows are a snapshot of their own."""
        return replace(self, y=self.y[rows], mask=self.mask[rows])


class CubeFit(NamedTuple):
    x: Array
    predicted: Array
    status: str


Fitter = Callable[..., CubeFit]  # takes a snapshot, a function to tell its progress, and settings
Progress = Callable[[float], None]


class HeldOut:
    """The two sets of pixels, and the rows on which settings are tried."""

    def __init__(self, rng: Generator, y: Array, mask: Array, step: int) -> None:
        known = np.isfinite(y)
        if known.sum() < _FEWEST_PIXELS:
            raise InputError(
                f"holding pixels out needs {_FEWEST_PIXELS}, but there are {known.sum()}"
            )
        self.side = int(np.clip(min(y.shape) // _BLOCKS_PER_SIDE, 1, _LARGEST_BLOCK))
        rows, columns = np.indices(y.shape) // self.side
        self.blocks = rows * y.shape[1] + columns
        order = rng.permutation(np.unique(self.blocks[known]))
        tested = max(round(_TEST_SHARE * len(order)), _FEWEST_BLOCKS)
        validated = max(round(_VALIDATION_SHARE * len(order)), _FEWEST_BLOCKS)
        self.test = known & np.isin(self.blocks, order[:tested])
        self.validation = known & np.isin(self.blocks, order[tested : tested + validated])
        self.whole = Snapshot(y, mask, step, math.sqrt(np.mean(y[known & ~self.test] ** 2)) or 1)
        self.training = self.whole.without(self.test)
        self.rows = _tuning_rows(self.training)
        self.tuning = self.training.without(self.validation).part(self.rows)
        self.tries: list[Row] = []

    def tuning_error(self, predicted: Array) -> float:
        """In % of the validation pixels' root mean square."""
        held = self.validation[self.rows]
        y = self.whole.y[self.rows][held]
        return float(100 * np.linalg.norm(predicted[held] - y) / (np.linalg.norm(y) or 1))

    def search(self, fit: Fitter, grids: Grids) -> dict[str, float]:
        """Move one setting at a time along its grid, for as long as that clearly helps."""
        errors: dict[tuple[float, ...], float] = {}

        def error(settings: dict[str, float]) -> float:
            if (key := tuple(settings.values())) not in errors:
                errors[key] = self.tuning_error(fit(self.tuning, _unheard, **settings).predicted)
                self.tries.append({"settings": _spelt(settings), "validation_error": errors[key]})
                report_progress(_TUNING_TIME * (1 - math.exp(-len(self.tries) / _USUAL_TRIES)))
            return errors[key]

        best, earlier = {name: values[start] for name, (values, start) in grids.items()}, None
        while best != earlier:
            earlier = best
            for name, (values, _) in grids.items():
                place = values.index(best[name])
                for onward in (values[place + 1 :], values[:place][::-1]):
                    for value in onward:
                        if error(tried := best | {name: value}) >= _WORTHWHILE * error(best):
                            break
                        best = tried
                    if best[name] != values[place]:
                        break
        return best

    def result(self, fit: CubeFit, settings: Mapping[str, float]) -> dict[str, Any]:
        """The squared errors and values of each test block, and the planes for the figure."""
        _, blocks = np.unique(self.blocks[self.test], return_inverse=True)
        y = self.whole.y[self.test] / self.whole.unit
        errors = (fit.predicted[self.test] / self.whole.unit - y) ** 2
        return {
            "settings": _spelt(settings),
            "status": fit.status,
            "test_error": 100 * math.sqrt(errors.sum() / (y @ y or 1)),
            "block_errors": np.bincount(blocks, errors),
            "block_squares": np.bincount(blocks, y**2),
            "planes": planes(fit.x),
        }


def _tuning_rows(snapshot: Snapshot) -> Indices:
    """Strips that are spread as the light is, and few enough to be recovered quickly."""
    rows, columns = snapshot.mask.shape
    strips = max(_TUNING_VOXELS // (snapshot.bands * columns * _TUNING_ROWS), 2)
    if strips * _TUNING_ROWS >= rows:
        return np.arange(rows)
    light = np.cumsum(np.sqrt(np.nansum(snapshot.y**2, axis=1)))
    centres = np.searchsorted(light, (np.arange(strips) + 0.5) / strips * light[-1])
    tops = np.clip(centres - _TUNING_ROWS // 2, 0, rows - _TUNING_ROWS)
    return np.unique(tops[:, None] + np.arange(_TUNING_ROWS))


def shown_bands(count: int) -> Indices:
    return np.unique((2 * np.arange(BANDS_SHOWN) + 1) * count // (2 * BANDS_SHOWN))


def planes(x: Array) -> Array:
    """The means of the last, middle and first third of the bands, and then the bands shown."""
    thirds = np.array_split(x if len(x) > 2 else x.repeat(3, axis=0), 3)
    return np.array([*(third.mean(axis=0) for third in thirds[::-1]), *x[shown_bands(len(x))]])


def _spelt(settings: Mapping[str, float]) -> str:
    return ", ".join(f"{name} {value:g}" for name, value in settings.items())


def _unheard(share: float) -> None:
    pass


def _between(start: float, stop: float) -> Progress:
    return lambda share: report_progress(start + share * (stop - start))


def project_back(rng: Generator, y: Array, mask: Array, step: int) -> Iterator[Row]:
    """Each voxel gets its pixel's value over what a cube of ones would give that pixel.

    No other pixel sees the voxels of a held-out one, so they get the same ratio of its neighbours.
    """
    held = HeldOut(rng, y, mask, step)
    A, values = held.training.system()
    values, white = values.reshape(y.shape), held.whole.white() * A.live.reshape(y.shape)
    nearby, weight = (gaussian_filter(each, (held.side + 1) / 3) for each in (values, white))
    ratio = np.divide(nearby, weight, out=np.zeros_like(y), where=weight > 0)
    np.divide(values, white, out=ratio, where=white > 0)
    x = np.array([ratio[:, left : left + mask.shape[1]] for left in A.shifts])
    yield held.result(CubeFit(x, held.whole.predicted(x), ""), {})


def recover_adaptively(
    rng: Generator, y: Array, mask: Array, step: int, options: Mapping[str, Any]
) -> Iterator[Row]:
    """Two rounds are scored. A third, with every pixel, gives the cube."""
    held, fit = HeldOut(rng, y, mask, step), partial(_adaptive_fit, **options)
    settings = held.search(fit, _ADAPTIVE)
    fit = partial(fit, **settings)
    scored = fit(held.training, _between(_TUNING_TIME, 0.8))
    final = fit(held.whole, _between(0.8, 1), pilot=scored.x)
    yield from held.tries
    yield held.result(final._replace(predicted=scored.predicted), settings) | {"x": final.x}


def self_tuned(A: CASSI, y: Array, **options: Any) -> CubeFit:
    """Adaptive TV as a solver, for a simulated snapshot."""
    rng, y = np.random.default_rng(0), y.reshape(A.snapshot_shape)
    held, fit = HeldOut(rng, y, A.apertures[0], A.step), partial(_adaptive_fit, **options)
    fit = partial(fit, **held.search(fit, _ADAPTIVE))
    pilot = fit(held.whole, _between(_TUNING_TIME, 0.8)).x
    return fit(held.whole, _between(0.8, 1), pilot=pilot)


def _adaptive_fit(
    snapshot: Snapshot,
    progress: Progress,
    penalty: float,
    offset: float,
    blur: float,
    stiffness: float,
    pilot: Array | None = None,
    **options: Any,
) -> CubeFit:
    """A real camera sees its mask blurred, and a part of a row from where it was calibrated."""
    moved = shift(snapshot.mask, (offset, 0), order=1, mode="nearest")
    snapshot = replace(snapshot, mask=gaussian_filter(moved, blur))
    solve = partial(adaptive_tv, *snapshot.system(), snapshot.unit, penalty, stiffness, **options)
    rounds, iterations = 2 if pilot is None else 1, 0

    def monitor(z: Array) -> dict[str, float]:
        nonlocal iterations
        iterations += 1
        progress(math.tanh(iterations / (rounds * _USUAL_ITERATIONS)))
        return {}

    for _ in range(rounds):
        result = solve(pilot=pilot, monitor=monitor)
        pilot = result.x
    return CubeFit(result.x, snapshot.predicted(result.x), str(result.status))


def recover_by(
    rng: Generator, y: Array, mask: Array, step: int, method: Method, saved: bool
) -> Iterator[Row]:
    """A method that bounds the variation takes TVDN's as its measure, so TVDN is tuned first."""
    held, fit = HeldOut(rng, y, mask, step), partial(_in_strips, method)
    settings: dict[str, float] = {}
    if method.takes("radius"):
        settings = held.search(partial(_in_strips, None), _SIGMA)
        held.tries.clear()
        settings |= held.search(partial(fit, **settings), _RADIUS)
    elif method.takes("sigma"):
        settings = held.search(fit, _SIGMA)
    fit = partial(fit, **settings)
    scored = fit(held.training, _between(_TUNING_TIME, 0.65 if saved else 1))
    final = fit(held.whole, _between(0.65, 1)) if saved else scored
    yield from held.tries
    row = held.result(final._replace(predicted=scored.predicted), settings)
    yield row | {"x": final.x if saved else None}


def _in_strips(
    method: Method | None, snapshot: Snapshot, progress: Progress, **settings: float
) -> CubeFit:
    """Overlapping strips of rows, since a general solver holds tens of cubes in memory."""
    rows, columns = snapshot.mask.shape
    height = max(_STRIP_VOXELS // (snapshot.bands * columns), _FEWEST_ROWS)
    x, statuses = np.empty((snapshot.bands, rows, columns), np.float32), set()
    for kept in np.array_split(np.arange(rows), math.ceil(rows / height)):
        top = max(kept[0] - _OVERLAP, 0)
        A, y = snapshot.part(slice(top, kept[-1] + 1 + _OVERLAP)).system()
        result = _solved(method, A, y, **settings)
        x[:, kept] = np.reshape(result.x, A.cube_shape)[:, kept - top]
        statuses.add(str(result.status))
        progress((kept[-1] + 1) / rows)
    return CubeFit(x, snapshot.predicted(x), min(statuses - {"converged"}, default="converged"))


def _solved(method: Method | None, A: CASSI, y: Array, sigma: float = 0, radius: float = 1) -> Any:
    """``sigma`` is a share of ‖y‖, and ``radius`` of the variation of TVDN's rough answer."""
    shape, sigma = A.cube_shape, sigma * float(np.linalg.norm(y))
    offers = {"A": A, "y": y, "shape": shape, "sigma": sigma, "k": max(int(A.live.sum()), 1)}
    if method is None or method.takes("radius"):
        pilot = tvdn(A, y, shape, sigma, tol=_PILOT_TOL)
        if method is None:
            return pilot
        offers |= {"radius": radius * TotalVariation(shape).value(pilot.x), "start": pilot.x}
    return method.run(**offers)
