"""The work that first-order methods need to approach the Lasso's optimum."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any, ClassVar, Literal

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from pydantic import Field, PositiveFloat, PositiveInt

from repro.harness import estimates, median_curves, style
from repro.harness.claims import Claim, at_most, below
from repro.harness.estimates import Estimate
from repro.harness.study import Settings, Study
from repro.harness.trials import Method, Trial, method_groups

from .lasso_problems import GradedSpectrum, LassoProblem, ThreeBases
from .lasso_runs import trial

Cost = Literal["iterations", "products", "seconds"]

AXES = {"products": "products with A or Aᵀ", "seconds": "seconds"}
LESS = {"iterations": "fewer iterations", "products": "fewer products", "seconds": "less time"}
CERTAIN = 0.1  # the reference's duality gap must be below this share of the target
DEPTH = 1e-3  # the figure shows the objective down to this share of the target, if f* allows


class LassoCase(Settings):
    title: str
    problem: ThreeBases | GradedSpectrum = Field(discriminator="kind")
    beats: dict[str, list[str]] = Field(default={})  # by method: those it should cost less than
    stated: bool = False  # whether the document says so; if not, those comparisons are checks
    approach: PositiveFloat | None = None  # all should end this near the truth, relatively


class LassoStudy(Study):
    """Offers each method ``A``, ``y``, ``penalty`` and ``monitor``."""

    trials: PositiveInt
    target: PositiveFloat  # the value of (f − f*) / f* at which the costs are compared
    costs: list[Cost] = Field(min_length=1)  # those that are compared
    reference: Method  # finds f*; its criterion must be a relative duality gap
    methods: dict[str, Method] = Field(min_length=1)
    budget: dict[str, Any] = Field(default={})  # options for every method that does not set them

    def case_trials(self, case: str, problem: LassoProblem, data: Any = None) -> Iterator[Trial]:
        methods = {name: method.with_defaults(self.budget) for name, method in self.methods.items()}
        shared = {"data": data, "target": self.target, "reference": self.reference}
        for repeat, (group, labels) in product(range(self.trials), method_groups(methods)):
            yield Trial(
                trial,
                problem={"problem": problem, "repeat": repeat},
                arguments=shared | group,
                labels={"case": case, "repeat": repeat, **labels},
            )

    def draw(self, pair: Sequence[Axes], title: str, rows: pd.DataFrame) -> None:
        """The median objective against products, and against time."""
        floor = max(DEPTH * self.target, min(rows.reference_gap.max(), CERTAIN * self.target))
        for axes, (cost, label) in zip(pair, AXES.items(), strict=True):
            for method, runs in rows.groupby("method", sort=False):
                costs = runs[f"{cost}_curve"]
                first, last = (np.median([each[end] for each in costs]) for end in (0, -1))
                if not last:  # a user's function that made no product
                    continue
                spent = np.geomspace(first or min(1, last), last, 200)
                excess = median_curves.aligned(costs, runs.excess_curve, spent).clip(floor / 2)
                median_curves.draw_median(axes, spent, excess, **style.line_style(method))
            axes.axhline(self.target, color="#888888", linewidth=0.8)
            axes.set(xscale="log", yscale="log", xlabel=label, title=title)
            axes.set_ylim(bottom=floor)
        pair[0].set_ylabel(f"(f − f*) / f*, {median_curves.describe(self.trials)}")

    def orderings(
        self, case: str, title: str, beats: dict[str, list[str]], rows: pd.DataFrame
    ) -> Iterator[Claim]:
        runs = dict(list(rows.groupby("method")))
        for method, rivals in beats.items():
            for rival in rivals:
                if not {method, rival} <= runs.keys():
                    self.context.notes.append(f"{method} and {rival} were not both run.")
                    continue
                for cost in self.costs:
                    claim = Claim.test(
                        f"{case}/{method} beats {rival} in {cost}",
                        f"{title}: {method} needs {LESS[cost]} than {rival} to come within "
                        f"{self.target:g} of the optimal objective.",
                        f"median ratio of {cost}",
                        _ratio(runs[method], runs[rival], cost),
                        below(1),
                        detail=" against ".join(_typical(runs[m], cost) for m in (method, rival)),
                    )
                    known = rows.reference_gap.max() <= CERTAIN * self.target
                    yield claim if known else claim.undecided("The optimum is not known that well.")

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        found = {}
        for (case, method), runs in rows.groupby(["case", "method"], sort=False):
            found[f"{case}/{method}/reached"] = runs.reached.mean()
            if runs.reached.all():
                found |= {f"{case}/{method}/{cost}": runs[cost].median() for cost in LESS}
        return found


class LassoComparison(LassoStudy):
    """The methods on random problems, with a row of panels for each case."""

    optional_labels: ClassVar = ("case", "repeat")

    cases: dict[str, LassoCase] = Field(min_length=1)

    def grid(self) -> Iterator[Trial]:
        for name, case in self.cases.items():
            yield from self.case_trials(name, case.problem)

    def size_in_words(self) -> str:
        return " and ".join(dict.fromkeys(case.problem.summary for case in self.cases.values()))

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, grid = style.panel_grid(len(self.cases), 2, sharey="row")
        for pair, (name, case) in zip(grid, self.cases.items(), strict=True):
            self.draw(pair, f"{case.title}\n{case.problem.summary}", rows[rows.case == name])
        handles = grid[0, 0].get_legend_handles_labels()
        figure.legend(*handles, loc="outside right center", handlelength=3)
        return figure

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        for name, case in self.cases.items():
            if case.stated:
                yield from self.orderings(name, case.title, case.beats, rows[rows.case == name])

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        for name, case in self.cases.items():
            part = rows[rows.case == name]
            if not case.stated:
                yield from self.orderings(name, case.title, case.beats, part)
            if case.approach is None:
                continue
            for method, runs in part.groupby("method", sort=False):
                yield Claim.test(
                    f"{name}/{method} approaches the minimiser",
                    f"{case.title}: {method} approaches the planted minimiser.",
                    "median relative distance at the end",
                    estimates.median(runs.error),
                    at_most(case.approach),
                )


def _ratio(ours: pd.DataFrame, theirs: pd.DataFrame, cost: str) -> Estimate:
    """The median ratio of costs. A run that fell short would have cost more, by any amount."""
    ratios = ours[cost].to_numpy() / theirs[cost].to_numpy()
    low = estimates.median(np.where(theirs.reached, ratios, 0)).low
    high = estimates.median(np.where(ours.reached, ratios, np.inf)).high
    return Estimate(float(np.median(ratios)), low, high)


def _typical(runs: pd.DataFrame, cost: str) -> str:
    bound = "" if runs.reached.all() else "at least "
    return f"{bound}{runs[cost].median():.{3 if cost == 'seconds' else 6}g}"
