"""A density of a user's samples with few kernels, whose scale and width are cross-validated."""

from collections.abc import Iterator
from functools import cached_property
from math import ceil
from typing import Any, ClassVar, get_args

import numpy as np
import pandas as pd
import scipy
from matplotlib.figure import Figure
from pydantic import Field, PositiveFloat, field_validator

from repro import InputError
from repro import _checks as check
from repro._checks import Array
from repro.applications import density_trials as trials
from repro.applications.application import TableApplication
from repro.applications.density_figure import draw
from repro.applications.density_model import DensityModel, mass_above
from repro.applications.density_scale_choice import (
    FEWEST_LEVELS,
    NEGLIGIBLE_MASS,
    Transform,
    choose_scale,
)
from repro.applications.density_scales import Scale, bounds, rescaled
from repro.applications.density_trials import PARZEN, SPARSE, best_multiple, loss_of, losses
from repro.applications.prediction import ModelApplication
from repro.data import iris, read_table
from repro.data._features import read_numbers
from repro.data._limits import enforce
from repro.data._schema import FeatureSchema
from repro.data._table import find_column
from repro.harness.claims import Claim, at_most
from repro.harness.estimates import exact, mean
from repro.harness.measurements import Measurement
from repro.harness.study import Attachment
from repro.harness.trials import Trial
from repro.solvers import KernelDensity

FEWEST_SAMPLES = 10
MOST_COLUMNS = 20
MOST_SAMPLES = 1_000_000  # each is compared with every candidate, at every width
MOST_CANDIDATES = 10_000  # the fit holds a matrix of that order
ENOUGH_TESTED = 200  # samples; each fold of the test repeats the whole procedure
TOLERATED_MISSES = 0.01  # as a share of the samples


def discreteness(column: pd.Series) -> str | None:
    """Why a column has no density, if it has few values or a heap on one.

    Rounding alone makes no heap, since it leaves the next most common value nearly as common.
    """
    counts = column.value_counts()
    if len(counts) < FEWEST_LEVELS and len(column) >= 3 * len(counts):
        return f"'{column.name}' has only {len(counts)} values"
    if counts.iloc[0] >= max(0.1 * len(column), 4 * counts.iloc[1], 10):
        return f"'{column.name}' is {counts.index[0]:g} in {counts.iloc[0]} of {len(column)} rows"
    return None


class Density(ModelApplication, TableApplication):
    model_type: ClassVar = DensityModel

    k: int = Field(ge=1, le=MOST_CANDIDATES)
    width: PositiveFloat | None
    widths: int = Field(ge=3)
    folds: int = Field(ge=2)
    candidates: int = Field(ge=1, le=MOST_CANDIDATES)
    transform: Transform | dict[str, Transform] = "auto"

    @field_validator("transform", mode="before")
    @classmethod
    def _is_known(cls, given: Any) -> Any:
        given = "auto" if given is None else given
        for each in given.values() if isinstance(given, dict) else [given]:
            if each not in get_args(Transform):
                raise ValueError(f"'{each}' is not one of {', '.join(get_args(Transform))}")
        return given

    @cached_property
    def _table(self) -> tuple[pd.DataFrame, FeatureSchema]:
        if not (path := self.context.data_file):
            example = self.load(read_table, iris)
            return example, FeatureSchema.of(example, list(example))
        options = {"columns": self.columns, "date_order": self.date_order}
        loaded, features = self.read_data(read_numbers, path, **options)
        self.add_notes(loaded.notes)
        return loaded.frame, features

    @cached_property
    def samples(self) -> pd.DataFrame:
        table, _ = self._table
        if table.shape[1] > MOST_COLUMNS:
            problem = f"{table.shape[1]} columns are too many for a kernel estimate"
            raise InputError(f"{problem}; choose up to {MOST_COLUMNS} with experiment.columns=")
        enforce(MOST_SAMPLES, len(table), "rows", "the table", "a random part will do")
        samples = table.dropna().reset_index(drop=True)
        if len(samples) < len(table):
            self.context.notes.append(f"Left out {len(table) - len(samples)} rows with blanks.")
        if len(samples) < FEWEST_SAMPLES:
            raise InputError(f"a density needs {FEWEST_SAMPLES} full rows, not {len(samples)}")
        for name in samples.columns[samples.nunique() == 1]:
            raise InputError(f"column '{name}' is constant; choose others with experiment.columns=")
        return samples

    @cached_property
    def _transforms(self) -> list[Transform]:
        """Of each column. A given width is in the data's units, so it turns auto into none."""
        names = list(self.samples)
        transforms: dict[str, Transform] = dict.fromkeys(names, "auto")
        if isinstance(self.transform, dict):
            transforms |= {find_column(key, names): each for key, each in self.transform.items()}
        else:
            transforms = dict.fromkeys(names, self.transform)
        for name, least in self.samples.min().items():
            if transforms[str(name)] == "log" and least <= 0:
                raise InputError(
                    f"'{name}' holds {least:g}, which has no logarithm: experiment.transform=power "
                    "takes any number, and 'experiment.transform={NAME:log}' names one column"
                )
        return ["none" if self.width and each == "auto" else each for each in transforms.values()]

    @cached_property
    def _scales(self) -> list[Scale]:
        scales = []
        for (name, x), transform in zip(self.samples.items(), self._transforms, strict=True):
            scale, gain = choose_scale(x.to_numpy(), transform, x.min())
            scales.append(scale)
            if scale.kind == "none":
                continue
            reason = "as asked by experiment.transform="
            if gain is not None:
                reason = (
                    f"which raises the cross-validated log density of a sample by {gain:.2g}; "
                    "experiment.transform=none|log|power overrides"
                )
            self.context.notes.append(f"Fitted '{name}' as {scale.formula(str(name))}, {reason}.")
            if scale.bounded and (zeros := (x == 0).sum()):
                self.context.notes.append(
                    f"'{name}' is 0 in {zeros:,} of {len(x):,} rows. The density spreads their "
                    "share over the smallest values; experiment.missing=0 leaves them out."
                )
        return scales

    @cached_property
    def _rescaled(self) -> Array:
        return rescaled(self.samples.to_numpy(), self._scales)

    @cached_property
    def _widths(self) -> dict[float, Array]:
        return trials.kernel_widths(self._rescaled, self.width, self.widths)

    def grid(self) -> Iterator[Trial]:
        count = len(self.samples)
        size = {"k": check.count("k", self.k, 1, count), "candidates": max(self.candidates, self.k)}
        folds = {"folds": check.count("folds", self.folds, 2, count // 2)}
        shared = {"samples": self._rescaled, "lower": bounds(self._scales), **size}
        for multiple, width in self._widths.items():
            arguments = shared | {"width": width}
            yield Trial(trials.validate, {}, arguments | folds, {"part": "fold", "scale": multiple})
            yield Trial(trials.fit, {}, arguments, {"part": "fit", "scale": multiple})
        procedure = {"transforms": self._transforms, "width": self.width, "widths": self.widths}
        for fold in range(min(ceil(ENOUGH_TESTED * trials.TEST_FOLDS / count), trials.TEST_FOLDS)):
            tested = {"samples": self.samples.to_numpy(), "fold": fold}
            yield Trial(trials.assess, {}, tested | procedure | size | folds, {"part": "test"})

    def _multiple(self, rows: pd.DataFrame, method: str) -> float:
        return best_multiple(rows, method, loss_of(self._scales))

    def fitted(self, rows: pd.DataFrame) -> DensityModel:
        multiple = self._multiple(rows, SPARSE)
        (row,) = rows[(rows.part == "fit") & (rows.scale == multiple)].itertuples()
        order = np.argsort(-row.weights, kind="stable")
        return DensityModel(
            features=self._table[1],
            scales=self._scales,
            centres=row.centres[order],
            weights=row.weights[order],
            width=self._widths[multiple],
        )

    def present(self, rows: pd.DataFrame) -> Figure:
        width, loss = self._widths[self._multiple(rows, PARZEN)], loss_of(self._scales)
        parzen = KernelDensity.parzen(self._rescaled, width, lower=bounds(self._scales))
        tables = {method: losses(rows, method, loss) for method in (SPARSE, PARZEN)}
        return draw(self.samples, self.fitted(rows), parzen, tables, self._multiple(rows, SPARSE))

    def _describe(self, model: DensityModel, multiple: float) -> Iterator[str]:
        widths = [
            f"{width:.3g}" if scale.kind == "none" else f"{width:.3g} (on the fitted scale)"
            for width, scale in zip(model.width, model.scales, strict=True)
        ]
        count = len(model.weights)
        yield f"{count} {'kernels' if count > 1 else 'kernel'} of width {', '.join(widths)}."
        if not self.width and multiple in (min(self._widths), max(self._widths)):
            yield "That width ends the range tried; see experiment.width=."
        for j, (name, least) in enumerate(self.samples.min().items()):
            if least >= 0 and model.scales[j].kind == "none":
                below = 1 - mass_above(model.kernels(j), np.zeros(1))[0]
                if below > NEGLIGIBLE_MASS:
                    yield (
                        f"'{name}' is never negative, but {below:.1%} of its density is below "
                        "zero; experiment.transform=power puts none there."
                    )

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        multiple = self._multiple(rows, SPARSE)
        self.context.notes.extend(self._describe(self.fitted(rows), multiple))
        count = min(len(self.samples), trials.MOST_VALIDATED)
        yield Claim.test(
            "covers the samples",
            "The density is far from zero at nearly all held-out samples.",
            "samples missed",
            exact(losses(rows, SPARSE, "missed")[multiple].sum()),
            at_most(scipy.stats.binom.ppf(0.99, count, TOLERATED_MISSES)),
            detail=f"of {count:,}",
        )
        if found := [why for _, column in self.samples.items() if (why := discreteness(column))]:
            advice = "see experiment.columns= and experiment.missing="
            yield Claim.test(
                "continuous",
                "The columns are measurements that have a density, and not codes or heaps of ties.",
                "columns that have none",
                exact(len(found)),
                at_most(0),
                detail="; ".join([*found, advice]),
            )
        yield from super().checks(rows)

    def measured_values(self, rows: pd.DataFrame) -> Iterator[Measurement]:
        if len(tests := rows[rows.part == "test"]):
            ours, parzen, excess = (
                np.concatenate(list(tests[name]))
                for name in ("log_densities", "parzen_log_densities", "excess_risks")
            )
            detail = f"in the data's units; {len(ours):,} samples that chose nothing"
            yield Measurement("Held-out log density of a sample", mean(ours), detail)
            detail = "Parzen has a kernel on every sample; above 0, few kernels do better"
            yield Measurement("Held-out log density, less Parzen's", mean(ours - parzen), detail)
            detail = "a share of Parzen's; below 0, few kernels do better"
            yield Measurement("Excess of the held-out risk over Parzen's", mean(excess), detail)
        yield from super().measured_values(rows)

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        model = self.fitted(rows)
        return {
            "kernels": len(model.weights),
            "transformed_columns": sum(scale.kind != "none" for scale in model.scales),
            **{f"width/{j + 1}": width for j, width in enumerate(model.width)},
            **{name: risks.min() for name, risks in self.curves(rows).items()},
        }

    def curves(self, rows: pd.DataFrame) -> dict[str, Any]:
        return {f"{m}/held_out_risk": losses(rows, m, "risk").mean() for m in (SPARSE, PARZEN)}

    def files(self, rows: pd.DataFrame) -> dict[str, Attachment]:
        model = self.fitted(rows)
        files = super().files(rows) | {"kernels.csv": model.kernel_table()}
        if self.samples.shape[1] == 1:
            grid, (name,) = model.on_grid(), self.samples.columns
            files["density.csv"] = grid if name in grid else grid.rename(columns={"x": name})
        return files
