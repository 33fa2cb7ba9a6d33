"""The speed and the accuracy of sparse covariance estimates (Kyrillidis's Tables 5.6 and 5.7)."""

import math
from abc import ABC
from collections.abc import Iterator
from typing import ClassVar, Literal

import numpy as np
import pandas as pd
from numpy.random import Generator
from pydantic import Field, PositiveFloat, PositiveInt

from repro._checks import Array
from repro.harness import estimates
from repro.harness.claims import Claim, Range, at_least, at_most, below, near
from repro.harness.estimates import Estimate, exact
from repro.harness.method_metrics import median_metrics
from repro.harness.statements import AUTHOR_USED_MATLAB
from repro.harness.study import Settings, Study
from repro.harness.tables import Table
from repro.harness.trials import Method, Row, Trial
from repro.problems import banded_covariance, block_covariance, gaussian_samples, random_definite

from .capped import CAPPED, capped_run, seconds_cell

FORWARD, PLAIN, ROTHMAN, ADMM, WANG = "SCOPT FLS", "SCOPT", "Rothman", "ADMM", "Wang"
_BLANK = "–"
_CAPPED = "A run reached the cap on time."


class Model(Settings):
    kind: Literal["banded", "blocks", "random"]
    n: int = Field(ge=5)
    samples: PositiveInt
    blocks: PositiveInt = 1
    share: PositiveFloat = 0.1

    def covariance(self, rng: Generator) -> Array:
        if self.kind == "random":
            return random_definite(rng, self.n, self.share)
        return (
            banded_covariance(self.n)
            if self.kind == "banded"
            else block_covariance(self.n, self.blocks)
        )

    def __str__(self) -> str:
        names = {
            "banded": "Σ₁",
            "blocks": f"Σ₂, b = {self.blocks}",
            "random": f"Σ₃, {self.share:.0%}",
        }
        return f"{names[self.kind]}, n = {self.n}, N = {self.samples}"


class CovarianceCase(Settings):
    model: Model
    penalty: PositiveFloat
    printed: dict[str, tuple[float, ...]] = Field(default={})


def trial(
    rng: Generator,
    model: Model,
    repeat: int,
    penalty: float,
    barrier: float,
    method: Method,
    cap: float,
) -> Iterator[Row]:
    truth = model.covariance(rng)
    samples = gaussian_samples(rng, truth, model.samples)
    S = samples.T @ samples / model.samples
    x, costs = capped_run(method, cap, S, penalty=penalty, barrier=barrier)
    values = np.linalg.eigvalsh(x)
    barrier_term = -barrier * np.log(values).sum() if values[0] > 0 else math.inf
    yield {
        **costs,
        "objective": np.sum((x - S) ** 2) / 2 + penalty * np.abs(x).sum() + barrier_term,
        "error": np.linalg.norm(x - truth) / np.linalg.norm(truth),
        "recall": 100 * np.mean(x[truth != 0] != 0),
        "precision": 100 * np.mean(truth[x != 0] != 0),
    }


class Covariances(Study, ABC):
    """Offers each method ``S``, ``penalty``, ``barrier`` and ``monitor``."""

    # The claims allow for a run that the cap on time has stopped.
    effort_settings: ClassVar[tuple[str, ...]] = ("chosen", "cap")

    cases: dict[str, CovarianceCase]
    chosen: list[str] = Field(min_length=1)
    barrier: PositiveFloat
    trials: PositiveInt
    cap: PositiveFloat
    methods: dict[str, Method]

    def size_in_words(self) -> str:
        sizes = [case.model.n for name, case in self.cases.items() if name in self.chosen]
        return f"up to {max(sizes, default=0)} variables"

    def grid(self) -> Iterator[Trial]:
        for name in filter(self.chosen.__contains__, self.cases):
            case = self.cases[name]
            shared = {"penalty": case.penalty, "barrier": self.barrier, "cap": self.cap}
            for repeat in range(self.trials):
                for label, method in self.methods.items():
                    problem = {"model": case.model, "repeat": repeat}
                    labels = {"case": name, "method": label, "repeat": repeat}
                    yield Trial(trial, problem, shared | {"method": method}, labels)

    def table(self, rows: pd.DataFrame, columns: dict[str, str], extra: str, legend: str) -> Table:
        """Each of ``columns`` stands beside its printed value."""
        lines, before = [], None
        for (name, method), runs in rows.groupby(["case", "method"], sort=False):
            case = self.cases[name]
            printed = case.printed.get(method, (None,) * len(columns))
            cells = ["" if name == before else f"{case.model}, λ = {case.penalty:g}", method]
            for column, value in zip(columns, printed, strict=True):
                mean = f"{runs[column].mean():.{7 if column == 'objective' else 3}g}"
                cells += [seconds_cell(runs) if column == "seconds" else mean]
                cells += [_BLANK if value is None else f"{value:g}"]
            lines.append([*cells, f"{runs[extra].mean():.3g}"])
            before = name
        titles = [text for title in columns.values() for text in (title, "printed")]
        legend = f"Means of {self.trials}, with a cap of {self.cap:g} CPU seconds a run. {legend}"
        return Table(
            ["Problem", "Method", *titles, extra.capitalize()], lines, legend, text_columns=2
        )

    def against(
        self, rows: pd.DataFrame, rival: str, measure: str, says: str, accepted: Range
    ) -> Iterator[Claim]:
        """A claim on the ratio of SCOPT FLS's measure to a rival's, over all the problems."""
        if not {FORWARD, rival} <= self.methods.keys():
            return
        pair = rows[rows.method.isin([FORWARD, rival])]
        if measure != "seconds":  # a stopped run bounds its time, but says nothing of its answer
            finished = ~pair.case.isin(pair.case[pair.status == CAPPED])
            pair = pair[finished] if finished.any() else pair
        values = pair.pivot(index=["case", "repeat"], columns="method", values=measure)
        logs = np.log(values[FORWARD] / values[rival])
        value, low, high = estimates.geometric_mean(np.exp(logs.groupby("repeat").mean()))
        capped = set(pair.method[pair.status == CAPPED])
        by_case = np.exp(logs.groupby("case").mean())
        claim = Claim.test(
            f"{measure}/{rival}",
            says,
            f"geometric mean ratio of SCOPT FLS's {measure} to {rival}'s",
            Estimate(value, 0 if rival in capped else low, math.inf if FORWARD in capped else high),
            accepted,
            detail=f"from {by_case.min():.3g} to {by_case.max():.3g} in {len(by_case)} rows",
        )
        if measure == "seconds":
            yield claim.departing("timing", AUTHOR_USED_MATLAB)
        else:
            yield claim.undecided(_CAPPED) if capped else claim

    def over_printed(
        self, rows: pd.DataFrame, method: str, measure: str, column: int
    ) -> dict[str, Estimate]:
        """A method's mean over its printed value, for each problem that has both."""
        return {
            name: estimates.mean(runs[measure] / self.cases[name].printed[method][column])
            for name, runs in rows[rows.method == method].groupby("case", sort=False)
            if method in self.cases[name].printed and (runs.status != CAPPED).all()
        }

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        return median_metrics(rows, ["case"], ["objective", "error", "seconds"])


def _as_printed(
    key: str, says: str, ratios: dict[str, Estimate], tolerance: float, printed: str
) -> Claim:
    if not ratios:
        return Claim.not_run(key, says, "No such row was run to its end.")
    return Claim.test(
        key,
        says,
        "ours over the printed value, in the row where they are furthest apart",
        max(ratios.values(), key=lambda ratio: abs(ratio.value - 1)),
        near(1, tolerance),
        printed=printed,
    )


class CovarianceSpeed(Covariances):
    optional_labels: ClassVar = ("case", "repeat")

    def _unscaled(self, rows: pd.DataFrame) -> pd.DataFrame:
        """With F of (5.34) as the objective. The trials record ρF."""
        return rows.assign(objective=rows.objective / self.barrier)

    def present(self, rows: pd.DataFrame) -> Table:
        columns = {"objective": "Objective", "seconds": "CPU seconds"}
        legend = f"The objective is F of (5.34), with ρ = {self.barrier:g}."
        return self.table(self._unscaled(rows), columns, "iterations", legend)

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        for rival, measure, says, accepted in (
            (PLAIN, "seconds", "The forward search makes SCOPT faster.", below(1)),
            (ROTHMAN, "seconds", "SCOPT FLS is faster than Rothman's method, overall.", below(1)),
            (ROTHMAN, "objective", "SCOPT ends lower than Rothman's method.", below(0.999)),
        ):
            yield from self.against(rows, rival, measure, says, accepted)
        banded = [name for name, case in self.cases.items() if case.model.kind == "banded"]
        runs = self._unscaled(rows[rows.case.isin(banded)])
        ratios = self.over_printed(runs, FORWARD, "objective", 0)
        printed = ", ".join(f"{self.cases[name].printed[FORWARD][0]:g}" for name in ratios)
        says = "On Σ₁, the least value of F is the printed one."
        yield _as_printed("optimum", says, ratios, 0.05, printed)

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        says = "SCOPT reaches one objective with and without the forward search."
        return self.against(rows, PLAIN, "objective", says, near(1, 1e-6))


class CovarianceAccuracy(Covariances):
    optional_labels: ClassVar = ("case", "repeat")

    def present(self, rows: pd.DataFrame) -> Table:
        columns = {"error": "Error", "seconds": "CPU seconds", "recall": "Support found, %"}
        legend = "The precision is the share of the estimate's non-zeros that are true, in percent."
        return self.table(rows, columns, "precision", legend)

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        says = "SCOPT FLS has marginally less error than ADMM."
        yield from self.against(rows, ADMM, "error", says, near(0.975, 0.025))
        says = "Overall, SCOPT FLS has no more error than Wang's method."
        yield from self.against(rows, WANG, "error", says, at_most(1))
        if FORWARD in self.methods:
            runs = rows[rows.method == FORWARD]
            claim = Claim.test(
                f"recall/{FORWARD}",
                "SCOPT FLS finds about 60% of the support, or more.",
                "percent found, in the worst row",
                estimates.pooled(
                    np.min, map(estimates.mean, (part for _, part in runs.groupby("case").recall))
                ),
                at_least(60),
                printed="59.78 to 75.87",
            )
            yield claim.undecided(_CAPPED) if (runs.status == CAPPED).any() else claim
        ratios = self.over_printed(rows, ADMM, "recall", 2)
        printed = ", ".join(f"{self.cases[name].printed[ADMM][2]:g}" for name in ratios)
        says = "ADMM finds the printed share of the support."
        yield _as_printed(f"recall/{ADMM}", says, ratios, 0.25, printed)
        yield from self._on_the_printed_table()

    def _on_the_printed_table(self) -> Iterator[Claim]:
        """Two sentences of the text, against the table that they describe."""
        pairs = [
            np.divide(case.printed[FORWARD], case.printed[rival])
            for case in self.cases.values()
            for rival in (ADMM, WANG)
            if {FORWARD, rival} <= case.printed.keys()
        ]
        if not pairs:
            return
        _, seconds, support = np.transpose(pairs)
        for key, says, quantity, ratios, least in (
            (
                "printed/ten times faster",
                "SCOPT is at least an order of magnitude faster than the other two methods.",
                "least ratio of a rival's printed time to SCOPT FLS's",
                1 / seconds,
                10,
            ),
            (
                "printed/82% more support",
                "SCOPT FLS finds at least 82% more of the support than the other two methods.",
                "least ratio of SCOPT FLS's printed share to a rival's",
                support,
                1.82,
            ),
        ):
            detail = f"{np.sum(ratios < least)} of {ratios.size} pairs fall short"
            yield Claim.test(
                key, says, quantity, exact(ratios.min()), at_least(least), detail=detail
            ).on_printed_numbers()
