"""Recovering a user's spectral cube from simulated coded-aperture snapshots (CASSI)."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.random import Generator
from pydantic import PositiveInt, PrivateAttr

from repro._checks import Array
from repro.applications.recovery import Recovery, offers, outcome
from repro.data import indian_pines, read_cube
from repro.harness import montage, style
from repro.harness.trials import Method, Row, Trial
from repro.problems import cassi_snapshot

_BANDS_PER_SHOT = 6
_BANDS_SHOWN = 3


def recover(
    rng: Generator, sensing: dict[str, Any], cube: Array, method: Method, share: float
) -> Iterator[Row]:
    result = method.run(**offers(cassi_snapshot(rng, cube, **sensing), share))
    yield outcome(result, np.reshape(getattr(result, "x", result), cube.shape))


class Cassi(Recovery):
    bands: PositiveInt
    shots: PositiveInt | None
    band_axis: int | None
    image_shape: tuple[PositiveInt, PositiveInt] | None
    example_side: PositiveInt

    _axis_in_file: int = PrivateAttr(2)

    def load(self) -> Array:
        if not (path := self.context.data_file):
            cube, use = indian_pines(min(self.bands, 200), self.example_side)
            self.context.data_used.append(replace(use, kind="example"))
            return cube
        options = self.model_dump(include={"array", "band_axis", "image_shape"})
        cube, self._axis_in_file, notes = self.read_data(read_cube, path, **options)
        self.add_notes(notes)
        if len(cube) <= self.bands:
            return cube
        self.add_notes(
            [f"Averaged {len(cube)} bands to {self.bands}; bands={len(cube)} keeps all."]
        )
        values, gaps = (
            np.array_split(each, self.bands)
            for each in (np.asarray(cube), np.ma.getmaskarray(cube))
        )
        return np.ma.MaskedArray(
            [run.mean(axis=0) for run in values], [run.all(axis=0) for run in gaps]
        )

    def grid(self) -> Iterator[Trial]:
        shots = self.shots or math.ceil(len(self.scene) / _BANDS_PER_SHOT)
        if not self.shots:
            self.add_notes(
                [f"Took {shots} snapshots of {len(self.scene)} bands; shots=N overrides."]
            )
        for name, method in self.chosen.items():
            arguments = {"cube": self.scene, "method": method, "share": self.radius}
            yield Trial(
                recover, {"sensing": {"shots": shots, **self.noise}}, arguments, {"method": name}
            )

    def band_scores(self, rows: pd.DataFrame) -> pd.DataFrame:
        scores = {
            name: [self.score(x, band) for band in range(len(x))]
            for name, x in self.estimates(rows).items()
        }
        return pd.DataFrame(scores, pd.RangeIndex(1, len(self.scene) + 1, name="band"))

    def present(self, rows: pd.DataFrame) -> Figure:
        count, height, width = self.scene.shape
        shown = np.unique((2 * np.arange(_BANDS_SHOWN) + 1) * count // (2 * _BANDS_SHOWN))
        estimates, aspect = self.estimates(rows), float(np.clip(height / width, 0.5, 1.5))
        figure, grid = montage.sheet(len(shown) + 1, len(estimates) + 1, aspect=aspect)
        for row, index in zip(grid, shown, strict=False):
            gaps, title = ~self.known[index], f"Original\nband {index + 1} of {count}"
            panels = {title: self.scene} | {
                f"{name}\nPSNR {self.score(x, index):.2f} dB": x for name, x in estimates.items()
            }
            for panel, (title, x) in zip(row, panels.items(), strict=False):
                montage.show(panel, np.where(gaps, np.nan, x[index]), title, scale=self.scale)

        axes = figure.add_subplot(grid[-1, 0].get_gridspec()[-1, :])
        for name, scores in self.band_scores(rows).items():
            axes.plot(scores, **style.line_style(str(name)))
        axes.set(xlabel="band", ylabel="PSNR (dB)")
        axes.locator_params("x", integer=True)
        axes.legend()
        return figure

    def files(self, rows: pd.DataFrame) -> dict[str, Any]:
        return {
            "reconstruction.npy": np.moveaxis(self.best(rows), 0, self._axis_in_file),
            "bands.csv": self.band_scores(rows).reset_index(),
        }
