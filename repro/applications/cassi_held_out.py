"""The pixels of a snapshot that are held out, and the search for settings that they guide.

They are held out in blocks, since neighbours share their errors. The validation set chooses the
settings. The test set chooses nothing, and gives the reported error.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from repro._checks import Array, Indices, Mask
from repro._errors import InputError
from repro.harness.trial_progress import report_progress
from repro.harness.trials import Row
from repro.operators import CASSI

TUNING_TIME, _USUAL_TRIES = 0.3, 6  # for the progress bar alone
_TEST_SHARE, _VALIDATION_SHARE, _FEWEST_BLOCKS = 0.05, 0.1, 12
_FEWEST_PIXELS, _MOST_FOLDS = 64, 3
_LARGEST_BLOCK, _BLOCKS_PER_SIDE = 4, 24
_TUNING_VOXELS, _TUNING_ROWS = 600_000, 16
_WORTHWHILE = 0.997  # of the validation error, which a step of the search must fall below
_BANDS_SHOWN = 3

# Each setting's values, and the place among them at which the search starts.
Grids = Mapping[str, tuple[Sequence[float], int]]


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
        """Light stays in its row, so a strip of rows is a snapshot of their own."""
        return replace(self, y=self.y[rows], mask=self.mask[rows])


class CubeFit(NamedTuple):
    x: Array
    predicted: Array
    status: str


Fitter = Callable[..., CubeFit]  # takes a snapshot, a function to tell its progress, and settings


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
        self.whole = Snapshot(y, mask, step, math.sqrt(np.mean(y[known & ~self.test] ** 2)) or 1)
        self.training = self.whole.without(self.test)
        strips = _tuning_strips(self.training)
        affordable = _TUNING_VOXELS // (self.whole.bands * mask.size)
        folds = int(np.clip(affordable, 1, min(_MOST_FOLDS, (len(order) - tested) // validated)))
        self.tuning = [
            (self.training.part(rows), (known & np.isin(self.blocks, fold))[rows])
            for fold in order[tested : tested + folds * validated].reshape(folds, -1)
            for rows in strips
        ]
        self.tries: list[Row] = []

    def validation_error(self, fit: Fitter, settings: Mapping[str, float]) -> float:
        """In % of the validation pixels' root mean square."""
        errors = squares = 0.0
        for part, held in self.tuning:
            predicted = fit(part.without(held), lambda _: None, **settings).predicted
            errors += np.sum((predicted - part.y)[held] ** 2)
            squares += np.sum(part.y[held] ** 2)
        return 100 * math.sqrt(errors / (squares or 1))

    def search(self, fit: Fitter, grids: Grids) -> dict[str, float]:
        """Move one setting at a time along its grid, for as long as that clearly helps."""
        errors: dict[tuple[float, ...], float] = {}

        def error(settings: dict[str, float]) -> float:
            if (key := tuple(settings.values())) not in errors:
                errors[key] = self.validation_error(fit, settings)
                self.tries.append({"settings": _spelt(settings), "validation_error": errors[key]})
                report_progress(TUNING_TIME * (1 - math.exp(-len(self.tries) / _USUAL_TRIES)))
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


def _tuning_strips(snapshot: Snapshot) -> list[Indices]:
    """Strips that are spread as the light is, and few enough to be recovered quickly."""
    rows, columns = snapshot.mask.shape
    strips = max(_TUNING_VOXELS // (snapshot.bands * columns * _TUNING_ROWS), 2)
    if strips * _TUNING_ROWS >= rows:
        return [np.arange(rows)]
    light = np.cumsum(np.sqrt(np.nansum(snapshot.y**2, axis=1)))
    centres = np.searchsorted(light, (np.arange(strips) + 0.5) / strips * light[-1])
    tops = np.clip(centres - _TUNING_ROWS // 2, 0, rows - _TUNING_ROWS)
    chosen = np.unique(tops[:, None] + np.arange(_TUNING_ROWS))
    return np.split(chosen, np.flatnonzero(np.diff(chosen) > 1) + 1)


def shown_bands(count: int) -> Indices:
    return np.unique((2 * np.arange(_BANDS_SHOWN) + 1) * count // (2 * _BANDS_SHOWN))


def planes(x: Array) -> Array:
    """The means of the last, middle and first third of the bands, and then the bands shown."""
    thirds = np.array_split(x if len(x) > 2 else x.repeat(3, axis=0), 3)
    return np.array([*(third.mean(axis=0) for third in thirds[::-1]), *x[shown_bands(len(x))]])


def _spelt(settings: Mapping[str, float]) -> str:
    return ", ".join(f"{name} {value:g}" for name, value in settings.items())
