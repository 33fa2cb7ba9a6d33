"""Recovering a cube from simulated coded-aperture snapshots (CASSI), or else from a real one."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.random import Generator
from pydantic import Field, PositiveInt, PrivateAttr, field_validator

from repro._checks import Array
from repro._errors import InputError
from repro.applications.application import Application
from repro.applications.cassi_snapshot import ADAPTIVE, REMARK, CassiSnapshot, Stopping
from repro.applications.recovery import Recovery, offers, outcome
from repro.data import indian_pines, read_cube
from repro.data._snapshots import holds_array, holds_snapshot, read_mask, read_snapshot
from repro.data._stored import spelt
from repro.harness import montage, style
from repro.harness.study import Study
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
    mask: str | None = None
    mask_array: str | None = None
    step: int = 1
    adaptive: Stopping = Stopping()
    snapshot_methods: dict[str, Method] = Field(default={})

    _axis_in_file: int = PrivateAttr(2)

    @field_validator("step", mode="before")
    @classmethod
    def _whole_step(cls, step: Any) -> Any:
        if isinstance(step, int | float) and (not step or step % 1):
            raise ValueError(
                f"the shear must be a whole number of pixels other than 0, but is {step}. A step "
                "of 1 gives a band for each pixel of the shear, and so serves for any dispersion"
            )
        return step

    def specialised(self) -> Study:
        if self.mask is None:
            return self
        mask, path = self.transmittances, self.context.data_file
        found = None
        if path and not self.image_shape:
            found = self.read_data(read_snapshot, path, array=self.array, mask=mask)
            if found is None:
                self.context.data_used.pop()  # the cube's reader records the file
        if found is None:
            solver = "repro.applications.cassi_trials.self_tuned"
            methods = self.methods | {ADAPTIVE: Method(solver=solver, **dict(self.adaptive))}
            remark = self.remark.replace("random coded apertures", "your mask")
            return self.model_copy(update={"methods": methods, "remark": remark})
        for name, unset in {"shots": (None, 1), "snr": (None,), "shrink": (1,)}.items():
            if getattr(self, name) not in unset:
                raise InputError(f"experiment.{name} is for simulations, but {path} is a snapshot")
        snapshot, notes = found
        self.add_notes(notes)
        kept = {*Application.model_fields, "step", "adaptive", "only"} - {"remark"}
        return CassiSnapshot(
            **{name: getattr(self, name) for name in kept},
            remark=REMARK,
            snapshot=snapshot,
            transmittances=mask,
            methods=self.methods | self.snapshot_methods,
        )

    @cached_property
    def transmittances(self) -> Array:
        """From the file that ``mask`` names, or else from that array of the data's file."""
        data, array = self.context.data_file, self.mask_array
        path = Path(str(self.mask)).expanduser()
        if not path.is_file():
            if not (data and holds_array(data, str(self.mask))):
                raise InputError(f"experiment.mask={self.mask} is no file, nor an array of data=")
            path, array = data, self.mask
        beside_data = bool(data and data.exists() and path.samefile(data))
        mask, notes = self.read(read_mask, path, array=array, beside_data=beside_data)
        self.add_notes(notes)
        return mask

    def load(self) -> Array:
        if not (path := self.context.data_file):
            cube, use = indian_pines(min(self.bands, 200), self.example_side)
            self.context.data_used.append(replace(use, kind="example"))
            return cube
        options = self.model_dump(include={"array", "band_axis", "image_shape"})
        try:
            cube, self._axis_in_file, notes = self.read_data(read_cube, path, **options)
        except InputError as error:
            if self.mask or self.image_shape or not holds_snapshot(path, self.array):
                raise
            raise InputError(
                f"{error}. If it is a snapshot, name its mask with experiment.mask=FILE, and the "
                "shear with experiment.step=N"
            ) from None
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
        sensing = self._apertures() | self.noise
        if self.step != 1:  # the problem seeds the draw, which the default step must not change
            sensing["step"] = self.step
        for name, method in self.chosen.items():
            arguments = {"cube": self.scene, "method": method, "share": self.radius}
            yield Trial(recover, {"sensing": sensing}, arguments, {"method": name})

    def _apertures(self) -> dict[str, Any]:
        if self.mask is None:
            shots = self.shots or math.ceil(len(self.scene) / _BANDS_PER_SHOT)
            if not self.shots:
                self.add_notes(
                    [f"Took {shots} snapshots of {len(self.scene)} bands; shots=N overrides."]
                )
            return {"shots": shots}
        if self.shots not in (None, 1):
            raise InputError(
                f"experiment.mask gives one snapshot, not experiment.shots={self.shots}"
            )
        if self.transmittances.shape != self.scene.shape[1:]:
            raise InputError(
                f"experiment.mask is {spelt(self.transmittances.shape)}, but the cube to simulate "
                f"has {len(self.scene)} bands of {spelt(self.scene.shape[1:])}"
            )
        self.context.notes.append("The data is a cube, so one snapshot of it was simulated.")
        return {"aperture": self.transmittances}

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
