"""What a recovery costs as the rank rises, and claims on ratios of costs."""

from collections.abc import Iterator
from itertools import product
from typing import ClassVar, Literal

import numpy as np
import pandas as pd
from pydantic import Field, PositiveInt

from repro._checks import Array
from repro._errors import InputError
from repro.harness.claims import Claim
from repro.harness.estimates import Estimate
from repro.harness.study import Settings
from repro.harness.trials import Trial

from ..costs import Costs, interval, ratio, worst_ratio
from ..statements import Interval, greatest, inside, qualified
from .plane import RankScene, RankStatement, RankStudy
from .trials import costs_by_rank

Cost = Literal["seconds", "factor"]
COSTS: dict[Cost, str] = {"seconds": "time", "factor": "convergence factor"}
_TIMING = "Our compiled code, on our processor, stands for the MATLAB code of the thesis."


class RankSteps(Settings):
    """Each method has ``repeats`` trials per column. A trial solves one instance per rank."""

    repeats: PositiveInt
    stride: PositiveInt  # between ranks
    patience: PositiveInt  # failures in a row that end a trial


class Ratio(RankStatement):
    """Compares mean costs, in the cells of a region that both sides recover.

    ``mean``: the greatest geometric mean of a method's cost over a rival's. ``everywhere``: the
    greatest ratio in any cell. ``rise``: the geometric mean over δ of a method's cost at the last
    rank that it recovers, over that at half of that rank.
    """

    cost: Cost = "seconds"
    measure: Literal["mean", "everywhere", "rise"] = "mean"
    rho: Interval = (0, 1)

    @property
    def quantity(self) -> str:
        text = {
            "mean": "mean ratio of {}",
            "everywhere": "greatest ratio of {} in any cell",
            "rise": "{} at the last rank over that at half of it",
        }[self.measure].format(COSTS[self.cost])
        pairs = len(self.methods) * (1 if self.measure == "rise" else len(self.rivals))
        return qualified(text, pairs, δ=self.delta, ρ=self.rho)


class RankCosts(RankStudy):
    """The trials and claims of the figures of cost. A level of ``Costs`` here is a rank."""

    effort_settings: ClassVar[tuple[str, ...]] = ("climb.*",)

    climb: RankSteps
    statements: dict[str, Ratio] = Field(default={})

    def grid(self) -> Iterator[Trial]:
        rules = {"tolerance": self.tolerance, **self.climb.model_dump(exclude={"repeats"})}
        for (column, method, labels), repeat in product(self.columns(), range(self.climb.repeats)):
            if column.largest < self.climb.stride:
                raise InputError(f"experiment.climb.stride passes every rank at p = {column.p}")
            problem = {"column": column, "repeat": repeat}
            arguments = {"method": self.methods[method], **rules}
            length = 0.8 * column.largest / self.climb.stride + self.climb.patience
            yield Trial(costs_by_rank, problem, arguments, {**labels, "repeat": repeat}, length)

    def costs(self, rows: pd.DataFrame, scene: RankScene, cost: Cost) -> Costs:
        return Costs.of(rows[rows.scene == str(scene)], cost, self.shown, self.climb.stride)

    def rhos(self, scene: RankScene, ranks: Array) -> Array:
        """δ × rank."""
        return np.array([scene.column(delta).rho(ranks) for delta in self.deltas])

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        for id, statement, scenes in self.cases(self.statements):
            sides = [self._sides(rows, statement, scene) for scene in scenes]
            claim = statement.claim(id, scenes, _measure(statement, sides))
            if statement.cost == "seconds":
                claim = claim.departing("timing", _TIMING)
            yield claim.unaffected_by(*self.other_sizes(scenes))

    def _sides(self, rows: pd.DataFrame, statement: Ratio, scene: RankScene) -> tuple[Array, Array]:
        """The costs of the methods and of their rivals, each as method × sample × δ × rank."""
        costs = self.costs(rows, scene, statement.cost)
        region = inside(self.rhos(scene, costs.rhos), statement.rho)
        region &= inside(np.array(self.deltas), statement.delta)[:, None]
        ours, theirs = (
            np.where(region, costs.each(names), np.inf).swapaxes(0, 1)
            for names in (statement.methods, statement.rivals)
        )
        return ours, theirs

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        found: dict[str, float] = {"solves": len(rows)}
        for scene in self.scenes:
            costs = self.costs(rows, scene, "seconds")
            recovered = np.isfinite(costs.means[0]).sum(axis=(1, 2))
            fastest = costs.means[0].argmin(axis=0)[np.isfinite(costs.best()[0])]
            for index, method in enumerate(costs.methods):
                name = f"{scene.ensemble}/{scene.m}x{scene.n}/{method}"
                found[f"{name}/cells_recovered"] = int(recovered[index])
                found[f"{name}/cells_won_by_seconds"] = int((fastest == index).sum())
        return found

    def files(self, rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
        table = []
        for scene, cost, method in product(self.scenes, COSTS, self.shown):
            costs = self.costs(rows, scene, cost)
            samples = costs.best([method])
            values = np.stack([self.rhos(scene, costs.rhos), samples[0], *interval(samples)], -1)
            for at in map(tuple, np.argwhere(np.isfinite(samples[0]))):
                cell = self.deltas[at[0]], costs.rhos[at[1]]
                table.append((*scene, cost, method, *cell, *values[at]))
        names = ["ensemble", "m", "n", "cost", "method", "delta", "rank", "rho"]
        return {"costs.csv": pd.DataFrame(table, columns=[*names, "mean", "low", "high"])}


def _measure(statement: Ratio, sides: list[tuple[Array, Array]]) -> Estimate | None:
    if statement.measure == "rise":
        rises = [worst_ratio([_last_and_halfway(cost)]) for ours, _ in sides for cost in ours]
        return min(filter(None, rises), default=None)
    pairs = [
        (ours.reshape(len(ours), -1), theirs.reshape(len(theirs), -1))
        for side in sides
        for ours, theirs in product(*side)
    ]
    if statement.measure == "mean":
        return worst_ratio(pairs)
    cells = np.array([cell for pair in pairs for cell in ratio(*pair).T if np.isfinite(cell[0])])
    return greatest(cells[:, 0], cells[:, 1:]) if len(cells) else None


def _last_and_halfway(cost: Array) -> tuple[Array, Array]:
    """Two arrays of sample × δ from sample × δ × rank, where δ has two ranks or more."""
    reach = (np.isfinite(cost[0]) * np.arange(1, cost.shape[2] + 1)).max(axis=1)
    (columns,) = np.nonzero(reach > 1)
    return cost[:, columns, reach[columns] - 1], cost[:, columns, reach[columns] // 2 - 1]
