"""Compressive imaging of a user's picture, each colour through the same simulated camera.

A file of k-space goes to ``KSpace`` instead.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.random import Generator
from pydantic import Field, PositiveInt, PrivateAttr

from repro import InputError
from repro._checks import Array
from repro.applications.kspace import KSpace, KSpaceSettings
from repro.applications.recovery import Recovery, offers, outcome
from repro.data import picture, read_image
from repro.data._kspace import holds_kspace
from repro.harness import montage
from repro.harness.study import Study
from repro.harness.trials import Method, Row, Trial
from repro.operators import InBasis, LinearMap, Wavelet
from repro.problems import spread_spectrum
from repro.projections import HierarchicalNorm

_COLUMNS = 3
_SIMULATED = "BP", "HGL", "TVDN", "Normed Pursuit"  # the YAML's own methods
# The settings that one mode would ignore, and their usual values.
_SIMULATION_ONLY = {"rate": 0.25, "snr": None, "shrink": 1, "only": None}
_KSPACE_ONLY = {"mask": None, "centred": None, "shift": None, "real": None, "smoothing": 1}


class _RealParts(LinearMap):
    """A complex map on real images, with each measurement as two real ones."""

    def __init__(self, A: LinearMap) -> None:
        super().__init__((2 * A.shape[0], A.shape[1]))
        self.A, self.squared_norm = A, A.squared_norm

    def forward(self, x: Array) -> Array:
        return self.A.forward(x).view(float)

    def adjoint(self, y: Array) -> Array:
        return self.A.real_adjoint(y.view(complex))  # type: ignore[attr-defined]


def recover(
    rng: Generator, sensing: dict[str, float], plane: Array, method: Method, share: float
) -> Iterator[Row]:
    """A method that takes ``shape`` works on pixels, and any other on wavelet coefficients."""
    acquisition = spread_spectrum(rng, plane, **sensing)
    instance, basis = offers(acquisition, share), None
    if not method.takes("shape"):
        basis = Wavelet(plane.shape, "db4")
        instance |= {"A": InBasis(_RealParts(acquisition.A), basis), "y": acquisition.y.view(float)}
        instance["hierarchical"] = HierarchicalNorm(basis.parents())
    result = method.run(**instance)
    x = np.real(getattr(result, "x", result))  # as the picture is
    yield outcome(result, (x if basis is None else basis.forward(x)).reshape(plane.shape))


class Imaging(Recovery, KSpaceSettings):
    rate: float = Field(gt=0, le=1)
    example_side: PositiveInt

    _stored: np.dtype[Any] = PrivateAttr(np.dtype(np.uint8))

    def specialised(self) -> Study:
        path = self.context.data_file
        if path and holds_kspace(path, self.array):
            self._refuse(_SIMULATION_ONLY, f"is for a picture, but {path} holds k-space")
            shared = {name: each for name, each in self if name in KSpace.model_fields}
            added = {name: each for name, each in self.methods.items() if name not in _SIMULATED}
            return KSpace.model_validate(shared | KSpace.heading | {"methods": added})
        self._refuse(_KSPACE_ONLY, "needs complex k-space in data=FILE")
        return self

    def _refuse(self, unused: dict[str, Any], reason: str) -> None:
        for name, default in unused.items():
            if getattr(self, name) != default:
                raise InputError(f"experiment.{name} {reason}")

    def load(self) -> Array:
        if path := self.context.data_file:
            pixels, notes = self.read_data(read_image, path, page=self.page, array=self.array)
            self.add_notes(notes)
            self._stored = pixels.dtype
        else:
            pixels, use = picture("camera", self.example_side)
            self.context.data_used.append(replace(use, kind="example"))
        return pixels[None] if pixels.ndim == 2 else pixels.transpose(2, 0, 1)

    def grid(self) -> Iterator[Trial]:
        problem = {"sensing": {"rate": self.rate, **self.noise}}
        for name, method in self.chosen.items():
            for channel, plane in enumerate(self.scene):
                arguments = {"plane": plane, "method": method, "share": self.radius}
                yield Trial(recover, problem, arguments, {"method": name, "channel": channel})

    def present(self, rows: pd.DataFrame) -> Figure:
        (black, white), scores = self.scale, self.scores(rows)
        height, width = self.scene.shape[1:]
        panels = {f"Original\n{height} × {width} pixels": self.scene} | {
            f"{name}\nPSNR {scores[name]:.2f} dB": x for name, x in self.estimates(rows).items()
        }
        columns = 2 if len(panels) in (2, 4) else _COLUMNS
        aspect = float(np.clip(height / width, 0.2, 2))
        figure, grid = montage.sheet(-(-len(panels) // columns), columns, aspect=aspect)
        for axes, (title, planes) in zip(grid.flat, panels.items(), strict=False):
            brightness = np.clip(
                (_as_picture(self.with_gaps(planes)) - black) / (white - black), 0, 1
            )
            montage.show(axes, brightness, title, scale=(0, 1))
        return figure

    def files(self, rows: pd.DataFrame) -> dict[str, Any]:
        import imagecodecs

        best = _as_picture(self.best(rows))
        shown = np.nan_to_num(best, nan=self.scale[0])
        if self._stored in (np.uint8, np.uint16):
            levels = shown.round().clip(0, np.iinfo(self._stored).max).astype(self._stored)
        else:
            levels = np.interp(shown, self.scale, (0, 2**16 - 1)).round().astype(np.uint16)
        png = bytes(imagecodecs.png_encode(np.ascontiguousarray(levels)))
        return {"reconstruction.npy": best, "reconstruction.png": png}


def _as_picture(planes: Array) -> Array:
    return planes[0] if len(planes) == 1 else np.moveaxis(planes, 0, 2)
