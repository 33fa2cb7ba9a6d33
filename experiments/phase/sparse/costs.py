"""What recovery costs in time and in operator applications, and claims on which is fastest."""

import math
from collections.abc import Iterator
from itertools import product
from typing import Any, ClassVar, Literal

import numpy as np
import pandas as pd
from pydantic import Field, PositiveInt

from repro._checks import Array
from repro.harness.claims import Claim
from repro.harness.estimates import Estimate
from repro.harness.study import Settings
from repro.harness.trials import Trial, method_groups

from ..costs import Costs, interval, worst_ratio
from ..plane import Share
from ..statements import Interval, inside, qualified
from .plane import SparseScene, SparseStatement, SparseStudy
from .trials import costs_by_sparsity

COSTS = {"seconds": "time", "applications": "operator applications (ours)"}
_TIMING = "The thesis timed compiled code on a GPU. These times are of our code on one CPU core."


class SparseSteps(Settings):
    """Each column has ``repeats`` trials, which raise ρ in steps, with one instance per cell."""

    repeats: PositiveInt
    step: Share  # of ρ
    patience: PositiveInt  # failures in a row after which a method is dropped from the trial
    timings: PositiveInt  # runs of a recovery, of which the quickest counts


class TimeOrder(SparseStatement):
    """Compares times in the cells of a region.

    ``any``: the share of the cells in which one of the methods is within ``factor`` of the
    fastest rival. ``each``: that share for the worst of the methods, in the cells that it
    recovers. ``ratio``: the worst geometric mean of a method's time over a rival's.
    """

    measure: Literal["any", "each", "ratio"] = "any"
    factor: float = Field(default=1, ge=1)
    rho: Interval = (0, 1)
    shared: bool = False  # only the cells that a method and a rival both recover

    @property
    def quantity(self) -> str:
        if self.measure == "ratio":
            text, count = "mean ratio of the times", len(self.methods) * len(self.rivals)
        else:
            how = "won" if self.factor == 1 else f"within {self.factor:g} times the least time"
            text = f"share of the cells {how}"
            count = len(self.methods) if self.measure == "each" else 1
        return qualified(text, count, δ=self.delta, ρ=self.rho)


class SparseCosts(SparseStudy):
    """The trials and claims of the figures of cost.

    Omitted methods still run, so that figures of different methods share one set of trials.
    """

    effort_settings: ClassVar[tuple[str, ...]] = ("deltas", "race.*")

    race: SparseSteps
    statements: dict[str, TimeOrder] = Field(default={})

    def grid(self) -> Iterator[Trial]:
        arguments = {"success": self.success, **self.race.model_dump(exclude={"repeats"})}
        for problem, labels in self.columns(self.race.repeats):
            for group, group_labels in method_groups(self.methods):
                # Most methods are dropped near ρ = 1/3.
                length = len(group) * (1 / (3 * self.race.step) + self.race.patience)
                yield Trial(
                    costs_by_sparsity,
                    problem,
                    arguments | group,
                    {**labels, **group_labels},
                    length,
                )

    def costs(self, rows: pd.DataFrame, scene: SparseScene, cost: str) -> Costs:
        ours = rows[(rows.ensemble == scene.ensemble) & (rows.noise == scene.noise)]
        return Costs.of(ours, cost, self.shown, self.race.step)

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        for id, statement, scenes in self.cases(self.statements):
            times = [self.costs(rows, scene, "seconds") for scene in scenes]
            claim = statement.claim(id, scenes, self._measure(times, statement))
            yield claim.departing("timing", _TIMING).unaffected_by(*self.other_sizes(scenes))

    def _measure(self, times: list[Costs], statement: TimeOrder) -> Estimate | None:
        sides = [self._sides(costs, statement) for costs in times]
        if statement.measure == "ratio":
            return worst_ratio(pair for side in sides for pair in product(*side))
        shares = [share for side in sides for share in _shares(*side, statement)]
        return Estimate(*map(float, np.min(shares, axis=0))) if shares else None

    def _sides(self, costs: Costs, statement: TimeOrder) -> tuple[Array, Array]:
        """The costs of the methods and of their rivals, each as method × sample × cell."""
        columns = inside(np.array(self.deltas), statement.delta)
        region = np.outer(columns, inside(costs.rhos.round(9), statement.rho))
        ours, theirs = (
            costs.each(names)[..., region].swapaxes(0, 1)
            for names in (statement.methods, statement.rivals)
        )
        return ours, theirs

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        found: dict[str, float] = {"solves": len(rows)}
        for scene, cost in product(self.scenes, COSTS):
            costs = self.costs(rows, scene, cost)
            cheapest = costs.means[0].argmin(axis=0)[np.isfinite(costs.best()[0])]
            for index, method in enumerate(costs.methods):
                name = f"{scene.ensemble}/noise {scene.noise:g}/{method}/cells_won_by_{cost}"
                found[name] = int((cheapest == index).sum())
        return found

    def files(self, rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
        tables: list[Any] = []
        for scene, cost in product(self.scenes, COSTS):
            costs = self.costs(rows, scene, cost)
            cells = pd.MultiIndex.from_product(
                [[scene.ensemble], [scene.noise], [cost], self.shown, self.deltas, costs.rhos],
                names=["ensemble", "noise", "cost", "method", "delta", "rho"],
            )
            values = np.reshape([costs.means[0], *interval(costs.means)], (3, -1)).T
            tables.append(pd.DataFrame(values, cells, ["mean", "low", "high"]))
        table = pd.concat(tables).reset_index()
        return {"costs.csv": table[np.isfinite(table["mean"])].round({"rho": 9})}


def _shares(ours: Array, theirs: Array, statement: TimeOrder) -> Iterator[Estimate]:
    rival = theirs.min(axis=0, initial=np.inf)
    best = np.minimum(ours.min(axis=0), rival)
    for cost in ours if statement.measure == "each" else [ours.min(axis=0)]:
        cells = np.isfinite((cost if statement.measure == "each" else best)[0])
        if statement.shared:
            cells &= np.isfinite(cost[0] + rival[0])
        if cells.any():
            yield _share((cost <= statement.factor * best)[:, cells])


def _share(holds: Array) -> Estimate:
    """From the cells where it surely holds to those where it may, given sample × cell.

    Resampling the share itself would blame a method for the cells that it lost to a noisy clock.
    """
    if len(holds) == 1:
        return Estimate(holds[0].mean(), -math.inf, math.inf)
    agreement = holds[1:].mean(axis=0)
    surely, maybe = holds[0] & (agreement >= 0.975), holds[0] | (agreement > 0.025)
    return Estimate(holds[0].mean(), surely.mean(), maybe.mean())
