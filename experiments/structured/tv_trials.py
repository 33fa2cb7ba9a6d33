"""Recovering an image or a cube by the TV methods, at several radii each."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd
from numpy.random import Generator
from pydantic import Field, PositiveFloat, PositiveInt

from repro._checks import Array
from repro.applications.recovery import offers
from repro.data import DataUse, classic_picture, indian_pines, picture
from repro.data._pictures import WHITE, laboratory_cube
from repro.harness.study import Settings
from repro.harness.trials import Method, Row, Trial
from repro.operators import Differences
from repro.problems import cassi_snapshot, psnr, snr, spread_spectrum
from repro.projections import TotalVariation

Radii = Annotated[list[PositiveFloat], Field(min_length=1)]


class Subject(Settings):
    """What is measured, and how. ``radii`` are shares of the true total variation."""

    side: PositiveInt
    trials: PositiveInt
    radii: Radii
    real: bool = True  # whether the methods are told that the unknown is real

    def shares(self, name: str) -> list[float]:
        return self.radii

    def grid(
        self, name: str, truth: Array, sensing: dict[str, Any], methods: dict[str, Method]
    ) -> Iterator[Trial]:
        for repeat in range(self.trials):
            for label, method in methods.items():
                for share in self.shares(name) if method.takes("radius") else [None]:
                    yield Trial(
                        recover,
                        {"sensing": sensing, "repeat": repeat},
                        {"truth": truth, "method": method, "share": share, "real": self.real},
                        {"subject": name, "method": label, "repeat": repeat, "radius": share},
                    )


class Photographs(Subject):
    names: list[str] = Field(min_length=1)
    rate: float = Field(gt=0, le=1)
    originals: dict[str, str] = Field(default={})  # classic pictures to use for these names
    own_radii: dict[str, Radii] = Field(default={})  # by name, in place of ``radii``

    def shares(self, name: str) -> list[float]:
        return self.own_radii.get(name, self.radii)

    def load(self, folders: list[Path]) -> dict[str, tuple[Array, DataUse]]:
        return {
            name: classic_picture(self.originals[name], folders, self.side)
            if name in self.originals
            else picture(name, self.side)
            for name in self.names
        }


class CubeSubject(Subject):
    bands: PositiveInt
    shots: PositiveInt
    scene: Literal["indian pines", "laboratory"] = "indian pines"

    def load(self, folders: list[Path]) -> tuple[Array, DataUse]:
        if self.scene == "laboratory":
            return laboratory_cube(folders, self.bands, self.side)
        return indian_pines(self.bands, self.side)


def recover(
    rng: Generator,
    sensing: dict[str, Any],
    repeat: int,
    truth: Array,
    method: Method,
    share: float | None,
    real: bool,
) -> Iterator[Row]:
    """``psnr`` and ``snr`` count an imaginary part as error; the rest is of the real part.

    Only the first draw keeps its picture.
    """
    acquisition = (spread_spectrum if truth.ndim == 2 else cassi_snapshot)(rng, truth, **sensing)
    result = method.run(**offers(acquisition, share), real=real)
    found, variation = np.reshape(result.x, truth.shape), TotalVariation(truth.shape).value
    x = found.real
    bands = list(zip(np.array(found, ndmin=3), np.array(truth, ndmin=3), strict=True))
    edges = Differences(truth.shape[-2:]).forward
    band_edges = np.array([snr(edges(ours.real), edges(true)) for ours, true in bands])
    yield {
        "psnr": np.mean([psnr(ours, true, WHITE) for ours, true in bands]),
        "snr": snr(found, truth),
        "real_part_snr": snr(x, truth),
        "edge_snr": band_edges.mean(),
        "contrast_error": np.mean([abs(ours.real.std() / true.std() - 1) for ours, true in bands]),
        "variation": variation(x) / variation(truth),
        "status": str(result.status),
        "iterations": result.iterations,
        "band_edge_snr": band_edges,
        "x": x.astype(np.float32) if repeat == 0 else None,
    }


def at_best_radius(rows: pd.DataFrame, subject: str) -> pd.DataFrame:
    """Each method's run of highest PSNR on each draw, indexed by method and draw."""
    runs = rows[rows.subject == subject]
    best = runs.groupby(["method", "repeat"]).psnr.idxmax()
    return runs.loc[best].set_index(["method", "repeat"])


def titled(method: str, run: "pd.Series[Any]") -> str:
    return method if pd.isna(run.radius) else f"{method}, λ = {run.radius:g} TV"
