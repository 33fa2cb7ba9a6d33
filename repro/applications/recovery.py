"""Recovering a scene from simulated measurements: the base of ``imaging`` and ``cassi``.

The total-variation figures of Kyrillidis (2014) make the same ``offers`` to their methods.
"""

import math
from abc import abstractmethod
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from pydantic import Field, PositiveFloat, PositiveInt

from repro import InputError
from repro._checks import Array, Mask
from repro._errors import unknown
from repro.applications.application import Application, Names
from repro.applications.scene_checks import converged, steady_scale
from repro.harness.claims import Claim, at_least
from repro.harness.estimates import bootstrap, exact
from repro.harness.measurements import Measurement
from repro.harness.montage import Scale
from repro.harness.trials import Method, Row
from repro.problems import Acquisition, psnr
from repro.projections import TotalVariation
from repro.solvers import tv_pursuit

SMALLEST_SIDE = 4
_MANY_VALUES = 1_000_000
_USEFUL_LEAD = 3  # in dB: half of the variance
_TILES = 8  # per side


class Recovery(Application):
    methods: dict[str, Method] = Field(min_length=1)
    only: Names | None
    snr: float | None
    radius: PositiveFloat
    shrink: PositiveInt
    array: str | None

    @abstractmethod
    def load(self) -> Array:
        """The scene, as planes × rows × columns in the file's units. It may be masked."""

    @cached_property
    def _shrunk(self) -> tuple[Array, Mask]:
        planes = self.load()
        rows, columns = (side // self.shrink for side in planes.shape[1:])
        if min(rows, columns) < SMALLEST_SIDE:
            raise InputError(
                f"{rows} × {columns} pixels are too few: each side needs {SMALLEST_SIDE}"
            )

        def blocks(values: Array) -> Array:
            whole = values[:, : rows * self.shrink, : columns * self.shrink]
            return whole.reshape(-1, rows, self.shrink, columns, self.shrink)

        scene = blocks(np.asarray(planes, float)).mean(axis=(2, 4))
        known = np.asarray(~blocks(np.ma.getmaskarray(planes)).all(axis=(2, 4)))
        if not known.any() or not np.ptp(scene[known]):
            raise InputError("nothing but one value is left to recover")
        if not known.all():
            self.context.notes.append(
                "The missing values count in no PSNR, and are NaN in reconstruction.npy."
            )
        if scene.size > _MANY_VALUES:
            advice = "experiment.shrink=2 takes a quarter of the time"
            self.context.notes.append(f"The scene has {scene.size:,} values; {advice}.")
        return scene, known

    @property
    def scene(self) -> Array:
        """With its missing values filled, since the camera measures every pixel."""
        return self._shrunk[0]

    @property
    def known(self) -> Mask:
        return self._shrunk[1]

    @property
    def chosen(self) -> dict[str, Method]:
        for name in set(self.only or ()) - set(self.methods):
            raise unknown("method", name, self.methods)
        users = [name for name, method in self.methods.items() if method.is_users]
        return {name: self.methods[name] for name in [*(self.only or self.methods), *users]}

    @property
    def noise(self) -> dict[str, float]:
        return {} if self.snr is None else {"snr": self.snr}

    @cached_property
    def scale(self) -> Scale:
        """From the scene's darkest value to its brightest. Its span is the PSNR's peak."""
        return float(self.scene[self.known].min()), float(self.scene[self.known].max())

    def estimates(self, rows: pd.DataFrame) -> dict[str, Array]:
        stacks = {name: np.stack(list(rows.x[rows.method == name])) for name in self.chosen}
        return {name: stack.reshape(self.scene.shape) for name, stack in stacks.items()}

    def score(self, x: Array, plane: int | slice = slice(None)) -> float:
        """The PSNR over the known values of the scene, or of one plane."""
        known, peak = self.known[plane], self.scale[1] - self.scale[0]
        return psnr(x[plane][known], self.scene[plane][known], peak) if known.any() else math.nan

    def scores(self, rows: pd.DataFrame) -> dict[str, float]:
        return {name: self.score(x) for name, x in self.estimates(rows).items()}

    def best_method(self, rows: pd.DataFrame) -> str:
        scores = self.scores(rows)
        return max(scores, key=scores.__getitem__)

    def best(self, rows: pd.DataFrame) -> Array:
        name = self.best_method(rows)
        self.context.notes.append(f"The reconstruction saved is that of {name}.")
        return self.with_gaps(self.estimates(rows)[name])

    def with_gaps(self, x: Array) -> Array:
        return np.where(self.known, x, np.nan)

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        """That the saved reconstruction, and its PSNR, mean something."""
        name = self.best_method(rows)
        # Normed Pursuit stalls when its misfit stops falling, which is one of its stopping rules.
        pursuits = [key for key, each in self.methods.items() if each.function is tv_pursuit]
        at_rest = rows.method.isin(pursuits) & (rows.status == "stalled")
        rows = rows.assign(status=rows.status.mask(at_rest, "converged"))
        unfinished = rows[~rows.status.isin(["converged", ""])]
        for method, status in dict(zip(unfinished.method, unfinished.status, strict=True)).items():
            if method != name:
                self.context.notes.append(f"{method} did not converge: it ended as {status}.")
        yield steady_scale(np.ma.MaskedArray(self.scene, ~self.known))
        yield from converged(name, rows.status[rows.method == name])
        levels = np.ma.MaskedArray(self.scene, ~self.known).mean(axis=(1, 2), keepdims=True)
        plain = self.score(np.broadcast_to(levels.filled(0), self.scene.shape))
        score = self.scores(rows)[name]
        yield Claim.test(
            "recovered",
            f"The reconstruction of {name} is nearer to the scene than a plain picture is.",
            "lead in PSNR over each colour's or band's mean, in dB,",
            exact(0 if math.isinf(plain) else score - plain),
            at_least(_USEFUL_LEAD),
            detail=f"{score:.2f} against {plain:.2f}",
        )

    def measured_values(self, rows: pd.DataFrame) -> Iterator[Measurement]:
        """Intervals come from resampling tiles of the scene, for this one draw of the camera."""
        counts, best = _tile_sums(self.known), self.best_method(rows)
        errors = {
            name: _tile_sums(self.known * ((x - self.scene) / np.ptp(self.scale)) ** 2)[counts > 0]
            for name, x in self.estimates(rows).items()
        }
        for name, error in errors.items():
            score = bootstrap(_decibels, counts[counts > 0], error)
            yield Measurement(f"PSNR of {name}, in dB", score)
        for name, error in errors.items():
            if name != best:
                lead = bootstrap(_decibels, error, errors[best])
                yield Measurement(f"Lead of {best} over {name}, in dB", lead)

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        return {f"psnr/{name}": score for name, score in self.scores(rows).items()}


def _tile_sums(planes: Array) -> Array:
    sums = planes.sum(axis=0)
    for axis, side in enumerate(sums.shape):
        sums = np.add.reduceat(sums, np.unique(np.arange(_TILES) * side // _TILES), axis)
    return sums.ravel()


def _decibels(above: Array, below: Array) -> float:
    """An exact recovery counts as an error at the limit of rounding."""
    least = np.finfo(float).eps ** 2
    return 10 * math.log10(max(above.mean(), least) / max(below.mean(), least))


def outcome(result: Any, x: Array) -> Row:
    """``result`` is a ``Result``, or the array that a plain function returned."""
    return {
        "status": str(getattr(result, "status", "")),
        "iterations": getattr(result, "iterations", None),
        "x": x,
    }


def offers(acquisition: Acquisition, share: float | None) -> dict[str, Any]:
    """What a ``Method`` may ask for: k = m, and a radius of this share of the true variation."""
    A, y, x, sigma = acquisition
    radius = None if share is None else share * TotalVariation(x.shape).value(x)
    k = min(y.size, x.size)
    return {"A": A, "y": y, "shape": x.shape, "sigma": sigma, "k": k, "radius": radius}
