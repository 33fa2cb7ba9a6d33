"""A density of a user's samples with few kernels, its width chosen by cross-validation."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.random import Generator
from pydantic import Field, PositiveFloat

from repro import InputError
from repro import _checks as check
from repro.applications.application import TableApplication
from repro.applications.density_figure import draw
from repro.data import iris, read_table
from repro.data._limits import enforce
from repro.harness.claims import Claim, at_most
from repro.harness.estimates import exact, mean
from repro.harness.trials import Row, Trial
from repro.solvers import KernelDensity, sparse_density

FEWEST_SAMPLES = 10
MOST_COLUMNS = 20
MOST_SAMPLES = 1_000_000  # each is compared with every candidate, at every width
MOST_CANDIDATES = 10_000  # the fit holds a matrix of that order
MOST_VALIDATED = 5000  # samples; the final fit uses all
FEWEST_LEVELS = 6  # of a column that is measured and not coded
SPARSE, PARZEN = "Sparse", "Parzen"


def validate(
    rng: Generator, samples: Any, width: Any, k: int, candidates: int, folds: int
) -> Iterator[Row]:
    """Each fold's held-out risk. The folds are the same for all widths, since the seed is."""
    shuffled = rng.permutation(samples)[:MOST_VALIDATED]
    for fold in range(folds):
        held_out = np.arange(len(shuffled)) % folds == fold
        training = shuffled[~held_out]
        kernels = min(k, len(training))
        sparse = sparse_density(training, kernels, width, candidates=candidates, starts=2).x
        for method, estimate in ((SPARSE, sparse), (PARZEN, KernelDensity.parzen(training, width))):
            yield {"method": method, "fold": fold, "risk": estimate.risk(shuffled[held_out])}


def fit(rng: Generator, samples: Any, width: Any, k: int, candidates: int) -> Iterator[Row]:
    estimate = sparse_density(samples, k, width, candidates=candidates).x
    yield {
        "kernels": len(estimate.weights),
        "centres": estimate.centres,
        "weights": estimate.weights,
    }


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


class Density(TableApplication):
    k: int = Field(ge=1, le=MOST_CANDIDATES)
    width: PositiveFloat | None
    widths: int = Field(ge=3)
    folds: int = Field(ge=2)
    candidates: int = Field(ge=1, le=MOST_CANDIDATES)

    @cached_property
    def samples(self) -> pd.DataFrame:
        table = self.load(read_table, iris)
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
    def _widths(self) -> dict[float, Any]:
        """Each column's kernel width, by the scale that cross-validation chooses.

        The widths follow the columns' spreads. None goes below half a column's rounding step,
        where tied samples would reward ever narrower kernels.
        """
        if self.width:
            return {1.0: np.full(self.samples.shape[1], self.width)}
        quartiles = self.samples.quantile([0.25, 0.75]).diff().iloc[1] / 1.349
        deviation = self.samples.std()
        spread = np.minimum(deviation, quartiles.where(quartiles > 0, deviation)).to_numpy()
        step = np.array([np.diff(np.unique(column)).min() for _, column in self.samples.items()])
        # Modes that lie far apart are much narrower than the column's spread.
        deciles = self.samples.quantile(np.linspace(0, 1, 11)).diff().median().to_numpy()
        finest = np.clip((np.maximum(deciles, step) / spread).min() / 4, 1e-9, 0.02)
        scales = np.geomspace(finest, 2, round(self.widths * np.log(2 / finest) / np.log(100)))
        return {float(scale): np.maximum(scale * spread, step / 2) for scale in scales}

    def grid(self) -> Iterator[Trial]:
        shared = {
            "samples": self.samples.to_numpy(),
            "k": check.count("k", self.k, 1, len(self.samples)),
        }
        shared["candidates"] = max(self.candidates, self.k)
        folds = check.count("folds", self.folds, 2, len(self.samples) // 2)
        for scale, width in self._widths.items():
            arguments = shared | {"width": width}
            yield Trial(
                validate, {}, arguments | {"folds": folds}, {"part": "fold", "scale": scale}
            )
            yield Trial(fit, {}, arguments, {"part": "fit", "scale": scale})

    def _risks(self, rows: pd.DataFrame, method: str) -> pd.DataFrame:
        return rows[rows.method == method].pivot(index="fold", columns="scale", values="risk")

    def _scale(self, rows: pd.DataFrame, method: str) -> float:
        return self._risks(rows, method).mean()[::-1].idxmin()  # a tie goes to the widest

    def _estimate(self, rows: pd.DataFrame) -> KernelDensity:
        scale = self._scale(rows, SPARSE)
        (row,) = rows[(rows.part == "fit") & (rows.scale == scale)].itertuples()
        order = np.argsort(-row.weights, kind="stable")
        return KernelDensity(row.centres[order], row.weights[order], self._widths[scale])

    def present(self, rows: pd.DataFrame) -> Figure:
        parzen = KernelDensity.parzen(self.samples, self._widths[self._scale(rows, PARZEN)])
        risks = {method: self._risks(rows, method) for method in (SPARSE, PARZEN)}
        return draw(self.samples, self._estimate(rows), parzen, risks, self._scale(rows, SPARSE))

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        estimate, scale = self._estimate(rows), self._scale(rows, SPARSE)
        widths = ", ".join(f"{width:.3g}" for width in estimate.width)
        self.context.notes.append(f"{len(estimate.weights)} kernels of width {widths}.")
        if not self.width and scale in (min(self._widths), max(self._widths)):
            self.context.notes.append("That width ends the range tried; see experiment.width=.")
        sparse, parzen = (self._risks(rows, m)[self._scale(rows, m)] for m in (SPARSE, PARZEN))
        yield Claim.test(
            "few kernels suffice",
            f"{self.k} kernels fit held-out samples about as well as the Parzen estimate.",
            "excess of the held-out risk, relative to Parzen's",
            mean((sparse - parzen) / (abs(parzen.mean()) or 1)),
            at_most(0.1),
            detail=f"{sparse.mean():.4g} against {parzen.mean():.4g}",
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

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        estimate = self._estimate(rows)
        return {
            "kernels": len(estimate.weights),
            **{f"width/{j + 1}": width for j, width in enumerate(estimate.width)},
            **{f"{m}/held_out_risk": self._risks(rows, m).mean().min() for m in (SPARSE, PARZEN)},
        }

    def curves(self, rows: pd.DataFrame) -> dict[str, Any]:
        return {f"{m}/held_out_risk": self._risks(rows, m).mean() for m in (SPARSE, PARZEN)}

    def files(self, rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
        estimate = self._estimate(rows)
        kernels = {"weight": estimate.weights}
        for j, name in enumerate(self.samples):
            kernels[f"centre of {name}"] = estimate.centres[:, j]
            kernels[f"width of {name}"] = np.full(len(estimate.weights), estimate.width[j])
        return {"kernels.csv": pd.DataFrame(kernels)}
