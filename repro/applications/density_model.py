"""A fitted density in the data's units: what is saved, applied to new rows and tabulated."""

from pathlib import Path
from typing import ClassVar, Self

import numpy as np
import pandas as pd
import scipy
from pydantic import model_validator

from repro._checks import Array
from repro.applications.application import Application
from repro.applications.density_scales import Scale, bounds
from repro.applications.saved_model import Predictions, SavedModel
from repro.data._new_rows import read_new_rows
from repro.data._schema import FeatureSchema
from repro.harness.estimates import mean
from repro.harness.measurements import Measurement
from repro.solvers import KernelDensity

_REACH, _STEPS = 7, 50  # of the grid: widths on each side of a kernel, and points in a width
_MOST_POINTS = 20_000  # of the grid, beyond which it is made coarser


def log_density(kernels: KernelDensity, scales: list[Scale], points: Array) -> Array:
    """In the data's units, of kernels that were fitted on these scales. A blank gives NaN."""
    is_blank = np.isnan(points).any(axis=1)
    excluded = [scale.excludes(x) for x, scale in zip(points.T, scales, strict=True)]
    inside = ~is_blank & ~np.any(excluded, axis=0)
    values = np.where(is_blank, np.nan, -np.inf)
    if inside.any():
        pairs = list(zip(points[inside].T, scales, strict=True))
        with np.errstate(over="ignore"):  # so far out, the logarithm itself is beyond a float
            on_scales = np.nan_to_num(np.column_stack([scale(x) for x, scale in pairs]))
            values[inside] = kernels.log(on_scales) + sum(scale.log_slope(x) for x, scale in pairs)
    return values


def mass_above(kernels: KernelDensity, y: Array) -> Array:
    """Of kernels in one coordinate, for points that are not below their bound."""
    centres, (width,) = kernels.centres[:, 0], kernels.width
    tails = scipy.special.ndtr((centres - y[:, None]) / width)
    if kernels.lower is not None:
        tails += scipy.special.ndtr((2 * kernels.lower[0] - centres - y[:, None]) / width)
    return tails @ kernels.weights


class DensityModel(SavedModel):
    """Each column's centres and width are on its scale."""

    kind: ClassVar[str] = "density"

    features: FeatureSchema
    scales: list[Scale]
    centres: np.ndarray
    weights: np.ndarray
    width: np.ndarray

    @model_validator(mode="after")
    def _is_a_density(self) -> Self:
        arrays, columns = (self.centres, self.weights, self.width), len(self.features.names)
        shapes = (self.weights.size, columns), (self.weights.size,), (columns,)
        if tuple(array.shape for array in arrays) != shapes or len(self.scales) != columns:
            raise ValueError("its kernels do not match its columns")
        if not all(array.dtype == float and np.isfinite(array).all() for array in arrays):
            raise ValueError("its kernels are not all finite numbers")
        if not (np.isclose(self.weights.sum(), 1) and min(*self.weights, *self.width) > 0):
            raise ValueError("its weights and widths do not make a density")
        return self

    def kernels(self, *columns: int) -> KernelDensity:
        """The mixture on the fitted scales, in these columns alone if any are given."""
        kept = list(columns or range(len(self.scales)))
        centres, lower = self.centres[:, kept], bounds(self.scales)[kept]
        return KernelDensity(centres, self.weights, self.width[kept], lower=lower)

    def apply(self, path: Path, reader: Application) -> Predictions:
        new = reader.read_data(read_new_rows, path, schema=self.features)
        reader.add_notes(new.notes)
        logs = log_density(self.kernels(), self.scales, new.X)
        if blank := np.isnan(logs).sum():
            reader.add_notes([f"Rows that have a blank, and so get no density: {blank:,}."])
        for name, x, scale in zip(self.features.names, new.X.T, self.scales, strict=True):
            if count := scale.excludes(x).sum():
                where = "zero or less" if scale.kind == "log" else "negative"
                reader.add_notes([f"Rows of density 0, since '{name}' is {where}: {count:,}."])
        density = np.exp(logs)
        frame = new.rows.assign(prediction=density, density=density, log_density=logs)
        if not (scored := logs[np.isfinite(logs)]).size:
            return Predictions(frame)
        detail = f"{scored.size:,} of {len(logs):,} rows"
        return Predictions(
            frame, measurements=[Measurement("Log density of a new row", mean(scored), detail)]
        )

    def kernel_table(self) -> pd.DataFrame:
        table = {"weight": self.weights}
        for j, (name, scale) in enumerate(zip(self.features.names, self.scales, strict=True)):
            formula = scale.formula(name, digits=12)
            table[f"centre of {formula}"] = self.centres[:, j]
            table[f"width of {formula}"] = np.full(len(self.weights), self.width[j])
            if scale.bounded:
                table[f"reflection point of {formula}"] = np.full(len(self.weights), scale.lower)
        return pd.DataFrame(table)

    def on_grid(self, column: int = 0) -> pd.DataFrame:
        """One column's density, at points that are evenly spaced on its scale near each kernel."""
        kernels, scale = self.kernels(column), self.scales[column]
        centres, (width,) = kernels.centres[:, 0], kernels.width
        start = scale.lower if scale.bounded else centres.min()
        whole = np.unique(np.round((centres - start) / width)[:, None] + np.arange(-_REACH, _REACH))
        steps = int(np.clip(_MOST_POINTS // len(whole), 4, _STEPS))
        y = start + width * (whole[:, None] + np.arange(steps) / steps).ravel()
        if scale.kind == "power" and width > 1:  # the slope changes within a step near the origin
            y = np.append(y, np.geomspace(1 / _STEPS, width, 4 * _STEPS))
        x = np.unique(scale.inverse(y[y >= scale.lower]))
        density = np.exp(log_density(kernels, [scale], x[:, None]))
        return pd.DataFrame(
            {"x": x, "density": density, "mass_above": mass_above(kernels, scale(x))}
        )
