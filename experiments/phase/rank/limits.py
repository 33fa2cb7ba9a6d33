"""The largest recoverable rank: its searches, and what they found beside what was printed."""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import product
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd
from pydantic import Field, NonNegativeInt, PositiveInt, PrivateAttr, model_validator

from repro._checks import Array
from repro.harness.estimates import Estimate
from repro.harness.study import Settings
from repro.harness.trials import Trial

from ..fit import fit_transition
from ..plane import Share
from .plane import RankScene, RankStudy
from .trials import Ensemble, RankColumn, Shape, locate


class PrintedRanks(Settings):
    """One block of a table in Wei's thesis."""

    method: str
    ensemble: Ensemble
    shape: Shape
    trials: PositiveInt = 10
    deltas: list[Share] = Field(default=[step / 10 for step in range(1, 11)])
    r_min: list[NonNegativeInt]
    r_max: list[NonNegativeInt]

    @model_validator(mode="after")
    def _two_ranks_for_each_delta(self) -> Self:
        if not len(self.deltas) == len(self.r_min) == len(self.r_max):
            raise ValueError("deltas, r_min and r_max must be equally long")
        return self


class Limit:
    """What one search found. Where even the full rank is recovered, it is r_max, as in Wei."""

    def __init__(self, column: RankColumn, solves: pd.DataFrame, trials: int) -> None:
        self.column, self.solves = column, solves
        outcomes = solves.success.astype(bool).groupby(solves["rank"])
        hits, misses = outcomes.sum(), outcomes.size() - outcomes.sum()
        beyond = min(column.largest + 1, *column.shape)
        self.r_min = int(max(hits.index[hits == trials], default=0))
        self.r_max = int(min(misses.index[misses == trials], default=beyond))
        self.rho = column.rho((self.r_min + self.r_max) / 2)

    @cached_property
    def centres(self) -> Array:
        """Quantiles of the rank of 50% recovery."""
        return fit_transition(self.solves["rank"], self.solves.success, self.column.largest).centres

    @property
    def draws(self) -> Array:
        """Quantiles of the ρ of 50% recovery."""
        return self.column.rho(self.centres)

    @property
    def estimate(self) -> Estimate:
        """Wei's ρ, at the mean of the two ranks, with the fit's 95% interval."""
        return Estimate(self.rho, *map(float, np.quantile(self.draws, [0.025, 0.975])))


class Searches(RankStudy):
    """A search, which is one stored trial, for each shape, method and δ."""

    effort_settings: ClassVar[tuple[str, ...]] = ("deltas",)

    trials: PositiveInt  # at each rank, unless both outcomes come sooner
    magnified: dict[str, PositiveInt] = Field(default={})  # by method: a factor on both sides
    added: list[str] = Field(default=[])  # methods that Wei describes, and does not show
    printed: list[PrintedRanks] = Field(default=[])

    _found: tuple[pd.DataFrame, dict[Any, Limit]] | None = PrivateAttr(None)

    @property
    def featured(self) -> list[str]:
        return [name for name in (*self.magnified, *self.added) if name not in self.omit]

    def label(self, method: str) -> str:
        return f"{method} (ours)" if method in self.added else method

    def scene_of(self, scene: RankScene, method: str) -> RankScene:
        factor = self.magnified.get(method, 1)
        return RankScene(scene.ensemble, factor * scene.m, factor * scene.n)

    def grid(self) -> Iterator[Trial]:
        rules = {"tolerance": self.tolerance, "trials": self.trials}
        for column, method, labels in self.columns():
            arguments = {"method": self.methods[method], **rules}
            length = self.trials * (1 + math.log2(column.largest))  # of two bisections that share
            yield Trial(locate, {"column": column}, arguments, labels, length)

    def limits(self, rows: pd.DataFrame, scene: RankScene, method: str) -> list[Limit]:
        """One for each δ."""
        if self._found is None or self._found[0] is not rows:
            groups, found = rows.groupby(["scene", "method", "delta"]), {}
            for at, name, delta in product(self.scenes, self.shown, self.deltas):
                column = self.scene_of(at, name).column(delta)
                solves = groups.get_group((str(at), name, delta))
                found[at, name, delta] = Limit(column, solves, self.trials)
            self._found = rows, found
        return [self._found[1][scene, method, delta] for delta in self.deltas]

    def block(self, scene: RankScene, method: str) -> PrintedRanks | None:
        wanted = method, *self.scene_of(scene, method)
        return next((b for b in self.printed if (b.method, b.ensemble, *b.shape) == wanted), None)

    def printed_ranks(self, scene: RankScene, method: str) -> Array:
        """δ × (r_min, r_max), with NaN where Wei's thesis has none."""
        ranks = np.full((len(self.deltas), 2), np.nan)
        if block := self.block(scene, method):
            for delta, *pair in zip(block.deltas, block.r_min, block.r_max, strict=True):
                ranks[np.isclose(self.deltas, delta)] = pair
        return ranks

    def ranks(self, rows: pd.DataFrame, scene: RankScene, method: str) -> Array:
        """δ × (r_min, r_max)."""
        return np.array([(found.r_min, found.r_max) for found in self.limits(rows, scene, method)])

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        means = {f"{name}/mean_rho": curve.mean() for name, curve in self.curves(rows).items()}
        return {"solves": rows.success.count(), **means}

    def curves(self, rows: pd.DataFrame) -> dict[str, Any]:
        return {
            f"{scene.ensemble}/{scene.m}x{scene.n}/{method}": pd.Series(
                [found.rho for found in self.limits(rows, scene, method)], self.deltas
            )
            for scene, method in product(self.scenes, self.shown)
        }

    def files(self, rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
        table = [
            (scene.ensemble, method, *at.column.shape, delta, at.r_min, at.r_max, *at.estimate)
            for scene, method in product(self.scenes, self.shown)
            for delta, at in zip(self.deltas, self.limits(rows, scene, method), strict=True)
        ]
        names = ["ensemble", "method", "m", "n", "delta", "r_min", "r_max", "rho", "low", "high"]
        return {"transitions.csv": pd.DataFrame(table, columns=names)}
