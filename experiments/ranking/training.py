"""The course of training on one data set (Kadkhodaie's Figures 3.2 and 3.3)."""

from abc import ABC
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations, count
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.random import Generator
from pydantic import PositiveFloat, PositiveInt

from repro._checks import Array
from repro.applications.ranking_protocol import LabelledSample
from repro.data._classified import Classified, classified, wisconsin_diagnostic
from repro.harness import estimates, style
from repro.harness.claims import Claim, above, at_least, at_most, below
from repro.harness.method_metrics import median_metrics
from repro.harness.study import Study
from repro.harness.trials import Method, Row, Trial
from repro.problems import roc
from repro.solvers import rank_top

PLAIN, ACCELERATED, RESTARTED, TOPPUSH = "ADMM", "A2DM2", "A2DM2 + restart", "TopPush"
EVERY = 100  # iterations between tests
RATES = np.geomspace(1e-3, 1, 61)  # of false positives, at which each ROC is read


def trial(
    rng: Generator, split: int, sample: Sequence[Any], scaled: bool, ridge: float, method: Method
) -> Iterator[Row]:
    whole, iterations, tops = LabelledSample(*sample), count(1), []
    held_out = whole.folds(rng, 3) == 0
    training, test = whole.parted(held_out) if scaled else map(whole.rows, (~held_out, held_out))

    def watch(w: Array) -> dict[str, float]:
        if next(iterations) % EVERY == 0:
            tops.append(test.at_top(w))
        return {"value": training.objective(w, ridge)} if method.is_users else {}

    result = training.fit(method, ridge=ridge, monitor=watch)
    optimum = rank_top(*training, ridge).history["objective"][-1]
    false, true, _ = roc(test.X @ result.x, test.positive)
    yield {
        "at_top": test.at_top(result),
        "optimum": optimum,
        "roc": true[np.searchsorted(false, RATES, side="right") - 1],
        "tops": np.array(tops or [test.at_top(result)]),
        "objective": result.history["value" if method.is_users else "objective"],
        "criterion": result.history.get("criterion", np.array([np.nan])),
    }


class Training(Study, ABC):
    """Offers each method ``X``, ``labels``, ``ridge`` and ``monitor``."""

    effort_settings: ClassVar = ("splits",)
    optional_labels: ClassVar = ("split",)

    data: str
    scaled: bool
    ridge: PositiveFloat
    splits: PositiveInt
    methods: dict[str, Method]

    @cached_property
    def sample(self) -> Classified:
        found = classified(self.data, self.context.data_folders) or wisconsin_diagnostic()
        self.context.data_used += found.uses
        return found

    def grid(self) -> Iterator[Trial]:
        shared = {"sample": self.sample[:2], "scaled": self.scaled, "ridge": self.ridge}
        for split in range(self.splits):
            for name, method in self.methods.items():
                arguments = shared | {"method": method}
                yield Trial(trial, {"split": split}, arguments, {"split": split, "method": name})

    def draw(self, axes: Axes, rows: pd.DataFrame, column: str, stride: int = 1) -> None:
        """The first split's curves, against the iteration."""
        for run in rows[rows.split == 0].itertuples():
            curve, look = getattr(run, column), style.line_style(run.method, marker="")
            axes.plot(stride * np.arange(1, len(curve) + 1), curve, **look)
        axes.set_xlabel("iteration")

    def by_split(self, rows: pd.DataFrame, values: Any) -> pd.DataFrame:
        return rows.assign(value=values).pivot(index="split", columns="method", values="value")

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        return median_metrics(rows, [], ["at_top"])


class Residuals(Training):
    def present(self, rows: pd.DataFrame) -> Figure:
        figure, (residuals, curves) = style.panels(2)
        self.draw(residuals, rows[rows.method != TOPPUSH], "criterion")
        residuals.set(yscale="log", ylabel="primal + dual residual", title="(a) The first split")
        for name, runs in rows.groupby("method", sort=False):
            rates = np.array(list(runs.roc))
            points = [estimates.mean(sample) for sample in rates.T]
            style.draw_estimates(curves, RATES, points, **style.line_style(name, marker=""))
        curves.set(xscale="log", xlabel="false positive rate", ylabel="true positive rate")
        curves.set(ylim=(0, 1.02), title=f"(b) Test ROC, mean of {self.splits} splits")
        curves.legend()
        return figure

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        levels = self.by_split(rows, [_level(curve) for curve in rows.criterion])
        if {PLAIN, ACCELERATED, RESTARTED} <= self.methods.keys():
            gains = levels[[ACCELERATED, RESTARTED]].sub(levels[PLAIN], axis=0)
            yield Claim.test(
                "faster",
                "Both accelerated variants lower the residuals faster than ADMM.",
                "mean log₁₀ of the residuals less ADMM's, for the slower variant,",
                estimates.mean(gains.max(axis=1)),
                below(0),
                detail=", ".join(f"{name} {gain:.2f}" for name, gain in gains.mean().items()),
            )
        left = self.by_split(rows, [curve[RATES <= 0.01].mean() for curve in rows.roc])
        if pairs := list(combinations(left, 2)):
            higher, lower = max(pairs, key=lambda pair: abs((left[pair[0]] - left[pair[1]]).mean()))
            gaps = left[higher] - left[lower]
            yield Claim.test(
                "alike",
                "The ROC curves are alike at their left end.",
                "widest mean gap in true positives, at up to 1% false ones,",
                estimates.mean(gaps * np.sign(gaps.mean())),
                at_most(0.05),
                detail=", ".join(f"{name} {left[name].mean():.2f}" for name in self.methods),
            )


class Settling(Training):
    def present(self, rows: pd.DataFrame) -> Figure:
        figure, (objective, top) = style.panels(2)
        self.draw(objective, rows, "objective")
        optimum = rows.optimum.iloc[0]
        objective.axhline(optimum, color="grey", linewidth=0.8, label="optimum of (3.11) (ours)")
        objective.set(xscale="log", yscale="log")
        objective.set(ylabel="each method's own objective", title="(a) The first split")
        objective.legend()
        self.draw(top, rows, "tops", EVERY)
        top.set(ylabel="Pos@Top", title=f"(b) Its test set, every {EVERY} iterations")
        return figure

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        settled = self.by_split(
            rows, [_settled(curve, 0.01 * curve[-1]) for curve in rows.objective]
        )
        if {*(variants := [PLAIN, ACCELERATED, RESTARTED])} <= self.methods.keys():
            yield Claim.test(
                "settles/ADMM",
                "ADMM and both its accelerations converge in a few hundred iterations.",
                "median iterations until all three are within 1% of their last objective",
                estimates.median(settled[variants].max(axis=1)),
                at_most(1000),
                detail=", ".join(f"{name} {settled[name].median():.0f}" for name in variants),
            )
        if TOPPUSH in self.methods:
            runs = rows[rows.method == TOPPUSH]
            excess = np.median([run.objective[-1] / run.optimum - 1 for run in runs.itertuples()])
            yield Claim.test(
                f"settles/{TOPPUSH}",
                "TopPush needs thousands of iterations to reach the optimum.",
                "median iterations until within 1% of its last objective",
                estimates.median(settled[TOPPUSH]),
                above(1000),
                detail=f"it ends {excess:.0%} above the optimum",
            )
        steady = self.by_split(rows, [EVERY * _settled(curve, 1) for curve in rows.tops])
        for name, says, accepted in (
            (ACCELERATED, "is final after some hundreds of iterations", at_most(1000)),
            (TOPPUSH, "keeps moving", at_least(2000)),
        ):
            if name in self.methods:
                yield Claim.test(
                    f"steady/{name}",
                    f"The Pos@Top of {name} {says}.",
                    "median iterations until within 1 of the last",
                    estimates.median(steady[name]),
                    accepted,
                )


def _level(residuals: Array) -> float:
    return float(np.log10(residuals[np.isfinite(residuals)].clip(1e-16)).mean())


def _settled(curve: Array, margin: float) -> int:
    """The place, from 1, after which the curve stays this near its end."""
    return int(np.flatnonzero(np.r_[True, ~(np.abs(curve - curve[-1]) <= margin)])[-1]) + 1
