"""The true risk of portfolios built on an estimated covariance (Kyrillidis's Table 5.9)."""

from collections.abc import Iterator
from typing import ClassVar

import cvxpy as cp
import numpy as np
import pandas as pd
from numpy.random import Generator
from pydantic import Field, PositiveFloat, PositiveInt

from repro._checks import Array
from repro.harness.claims import Claim, above, below
from repro.harness.estimates import exact, geometric_mean
from repro.harness.method_metrics import median_metrics
from repro.harness.study import Settings, Study
from repro.harness.tables import Table
from repro.harness.trials import Method, Row, Trial
from repro.problems import gaussian_samples, random_definite

SCOPT = "SCOPT"
RULES = {"sample": "Sample", "equal": "Equal", "sparse": SCOPT}
_FAINT = 0.01  # the size of the entries that are not significant


def least_risk(covariance: Array, mean: Array) -> Array:
    """(5.42), for the return that equal weights earn."""
    w = cp.Variable(mean.size, nonneg=True)
    risk = cp.quad_form(w, covariance, assume_PSD=True)
    problem = cp.Problem(cp.Minimize(risk), [cp.sum(w) == 1, mean @ w == mean.mean()])
    problem.solve(cp.CLARABEL, max_threads=1)
    return np.asarray(w.value)


def trial(
    rng: Generator, n: int, days: int, percent: float, repeat: int, penalty: float, method: Method
) -> Iterator[Row]:
    faint = np.triu(_FAINT * rng.standard_normal((n, n)), 1)
    truth, mean = random_definite(rng, n, percent / 100) + faint + faint.T, rng.random(n)
    S = np.cov(gaussian_samples(rng, truth, days).T)
    weights = least_risk(S, mean), np.full(n, 1 / n), least_risk(method(S=S, penalty=penalty), mean)
    yield {rule: w @ truth @ w for rule, w in zip(RULES, weights, strict=True)}


class RiskBlock(Settings):
    n: int = Field(ge=2, le=2000)  # beyond that, the faint entries outweigh the least eigenvalue
    days: int = Field(ge=2)
    rows: list[tuple[PositiveFloat, PositiveFloat, float, float, float]]  # λ, percent, three risks


class Risks(Study):
    """Offers each method ``S`` and ``penalty``."""

    effort_settings: ClassVar[tuple[str, ...]] = ("chosen", "percents")

    blocks: dict[str, RiskBlock]
    chosen: list[str] = Field(min_length=1)
    percents: list[PositiveFloat] | None  # the rows to run; by default, all
    trials: PositiveInt
    method: Method
    methods: dict[str, Method]  # further estimates, each with a column

    def size_in_words(self) -> str:
        sizes = [block.n for name, block in self.blocks.items() if name in self.chosen]
        return f"up to {max(sizes, default=0)} assets"

    def grid(self) -> Iterator[Trial]:
        for name in filter(self.chosen.__contains__, self.blocks):
            block = self.blocks[name]
            for row, (penalty, percent, *_) in enumerate(block.rows):
                if self.percents and percent not in self.percents:
                    continue
                for repeat in range(self.trials):
                    problem = {
                        "n": block.n,
                        "days": block.days,
                        "percent": percent,
                        "repeat": repeat,
                    }
                    for label, method in ({SCOPT: self.method} | self.methods).items():
                        labels = {"block": name, "row": row, "method": label, **problem}
                        yield Trial(trial, problem, {"penalty": penalty, "method": method}, labels)

    def present(self, rows: pd.DataFrame) -> Table:
        lines = []
        for (name, row), runs in rows.groupby(["block", "row"], sort=False):
            block = self.blocks[name]
            penalty, percent, *printed = block.rows[row]
            pairs = zip(runs[runs.method == SCOPT][list(RULES)].mean(), printed, strict=True)
            cells = [f"{risk:.4f}" if risk else "–" for pair in pairs for risk in pair]
            cells += [
                f"{runs.loc[runs.method == label, 'sparse'].mean():.4f}" for label in self.methods
            ]
            lines.append(
                [*(f"{size:g}" for size in (block.n, block.days, penalty, percent)), *cells]
            )
        titles = [text for title in RULES.values() for text in (title, "printed")]
        legend = f"The risk wᵀΣw under the true covariance, as a mean of {self.trials}."
        return Table(
            ["n", "N", "λ", "Non-zeros, %", *titles, *self.methods], lines, legend, text_columns=0
        )

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        runs = rows[rows.method == SCOPT]
        for rule, says, others, accepted in (
            ("sparse", "Overall, SCOPT's estimate gives the least risk.", "min", below(1)),
            ("sample", "The sample covariance mostly gives the most risk.", "max", above(1)),
        ):
            rival = runs[[name for name in RULES if name != rule]].agg(others, axis=1)
            logs = np.log(runs[rule] / rival).groupby(runs.repeat).mean()
            quantity = "geometric mean ratio of its risk to that of the next in rank"
            yield Claim.test(rule, says, quantity, geometric_mean(np.exp(logs)), accepted)
        printed = [row[2:] for block in self.blocks.values() for row in block.rows if all(row[2:])]
        if ratios := [sparse / min(sample, equal) for sample, equal, sparse in printed]:
            yield Claim.test(
                "printed/every row",
                "SCOPT's estimate gives the least risk in all the configurations.",
                "largest ratio of its printed risk to the better rival's",
                exact(max(ratios)),
                below(1),
                detail=f"{sum(ratio >= 1 for ratio in ratios)} of {len(ratios)} rows fall short",
            ).on_printed_numbers()

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        return median_metrics(rows.assign(risk=rows["sparse"]), ["block", "percent"], ["risk"])
