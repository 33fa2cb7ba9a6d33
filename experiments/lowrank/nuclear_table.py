"""Proximal methods of nuclear-norm completion, each run for its printed number of iterations."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import ClassVar

import numpy as np
import pandas as pd
from numpy.random import Generator
from pydantic import Field, PositiveFloat, PositiveInt

from repro._errors import unknown
from repro.harness import estimates
from repro.harness.claims import WORST_FIRST, Claim, Range, Verdict, below, near
from repro.harness.method_metrics import median_metrics
from repro.harness.study import Settings, Study
from repro.harness.tables import Table
from repro.harness.trials import Method, Row, Trial
from repro.operators import LowRank
from repro.problems import measured, random_entries, random_low_rank


class PrintedCell(Settings):
    """A cell of the table, and how near to it ours must be."""

    iterations: PositiveInt
    rank: PositiveInt
    error: PositiveFloat
    error_within: tuple[PositiveFloat, PositiveFloat] = (1 / 3, 3)  # multiples of the error
    rank_within: float | None = None  # None makes no claim


class NuclearCase(Settings):
    samples: PositiveInt
    penalty: PositiveFloat  # as printed
    horizon: PositiveInt  # the iterations that any method gets to reach the target
    printed: dict[str, PrintedCell]


def trial(
    rng: Generator,
    n: int,
    rank: int,
    samples: int,
    repetition: int,
    share: float,
    method: Method,
    iterations: int,
    budget: int,
    target: float,
) -> Iterator[Row]:
    X = random_low_rank(rng, (n, n), rank)
    observed, _ = measured(rng, random_entries(rng, X.shape, samples), X)
    penalty = share * np.linalg.norm(np.asarray(observed.A.spread(observed.y)), 2)
    truth, size = X.to_dense(), X.norm()

    def monitor(x: LowRank) -> dict[str, float]:
        return {
            "error": np.linalg.norm(np.asarray(x) - truth) / size,
            "found_rank": LowRank.of(x).rank,
        }

    offers = {"observed": observed, "penalty": penalty, "max_iterations": budget}
    if method.is_users:
        offers["rank"] = rank
    run = method.run(**offers, monitor=monitor)
    hits = run.history["error"] <= target
    last = min(iterations, hits.size) - 1
    yield {
        "penalty": penalty,
        **{name: run.history[name][last] for name in ("error", "found_rank", "seconds")},
        "reached": hits.any(),
        "needed": hits.argmax() + 1 if hits.any() else budget,
    }


class NuclearTable(Study):
    """Offers each method ``observed``, ``penalty``, ``max_iterations`` and ``monitor``.

    A user's function may also take ``rank``, and runs to the case's horizon.
    """

    effort_settings: ClassVar[tuple[str, ...]] = ("sizes", "fewer_trials")

    sizes: list[PositiveInt] = Field(min_length=1)
    trials: PositiveInt
    fewer_trials: Mapping[str, PositiveInt] = {}  # for a costly method
    most_iterations: PositiveInt
    rank: PositiveInt
    share: PositiveFloat  # the penalty, over the samples' spectral norm
    target: PositiveFloat  # the error at which the methods' iterations are compared
    methods: dict[str, Method]
    order: list[str]  # the table's methods, from the fewest iterations to the most
    cases: dict[str, NuclearCase]  # by size, as in n100

    def _cells(self) -> Iterator[tuple[int, str, PrintedCell | None]]:
        for n in self.sizes:
            yield from ((n, name, self._case(n).printed.get(name)) for name in self.methods)

    def _case(self, n: int) -> NuclearCase:
        if f"n{n}" not in self.cases:
            raise unknown("case", f"n{n}", self.cases)
        return self.cases[f"n{n}"]

    def grid(self) -> Iterator[Trial]:
        for n, name, printed in self._cells():
            case = self._case(n)
            iterations = printed.iterations if printed else case.horizon
            arguments = {
                "share": self.share,
                "method": self.methods[name],
                "iterations": iterations,
                "budget": min(max(iterations, case.horizon), self.most_iterations),
                "target": self.target,
            }
            for repetition in range(min(self.trials, self.fewer_trials.get(name, self.trials))):
                problem = {
                    "n": n,
                    "rank": self.rank,
                    "samples": case.samples,
                    "repetition": repetition,
                }
                yield Trial(
                    trial, problem, arguments, {"n": n, "method": name, "trial": repetition}
                )

    def present(self, rows: pd.DataFrame) -> Table:
        header = [
            "Method",
            "n",
            "Trials",
            "μ",
            "printed",
            "Iterations",
            "Rank",
            "printed",
            "Error",
            "printed",
        ]
        cells = []
        for n, name, printed in self._cells():
            if (runs := _runs(rows, n, name)).empty:
                continue
            iterations = printed.iterations if printed else self._case(n).horizon
            is_variant = name not in self.order and not self.methods[name].is_users
            cells.append(
                [
                    f"{name}, ours" if is_variant else name,
                    str(n),
                    str(len(runs)),
                    f"{runs.penalty.mean():.2e}",
                    f"{self._case(n).penalty:.2e}",
                    str(min(iterations, self.most_iterations)),
                    f"{runs.found_rank.mean():.3g}",
                    str(printed.rank) if printed else "–",
                    f"{estimates.geometric_mean(runs.error).value:.2e}",
                    f"{printed.error:.2e}" if printed else "–",
                    f"{'' if runs.reached.all() else '> '}{runs.needed.mean():.0f}",
                ]
            )
        legend = (
            f"Means over matrices of rank {self.rank}, geometric for the relative error, with the "
            "printed value to the right of ours. The last column counts iterations to that error."
        )
        return Table([*header, f"To {self.target:g}"], cells, legend)

    def size_in_words(self) -> str:
        return f"at most {self.most_iterations} iterations"

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        """Cevher's remark on the last two methods, and a claim for each column of results."""
        if len(self.order) > 1:
            yield replace(self._ordering(rows, *self.order[-2:]), id="acceleration")
        for name in self.order:
            cells = {n: self._case(n).printed[name] for n in self.sizes}
            is_cut = any(cell.iterations > self.most_iterations for cell in cells.values())
            runs = {n: _runs(rows, n, name) for n in cells}
            errors = {n: _error(runs[n], name, cell) for n, cell in cells.items()}
            ranks = {
                n: _rank(runs[n], name, cell.rank, cell.rank_within)
                for n, cell in cells.items()
                if cell.rank_within is not None
            }
            for claim in map(_in_every_row, filter(None, [errors, ranks])):
                yield claim.undecided("This profile stops the run early.") if is_cut else claim

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        yield _in_every_row({n: self._penalty(rows, n) for n in self.sizes})
        for quick, slow in pairwise(self.order[:-1]):
            yield self._ordering(rows, quick, slow)

    def _penalty(self, rows: pd.DataFrame, n: int) -> Claim:
        printed = self._case(n).penalty
        return Claim.test(
            "penalty",
            f"Our μ, {self.share:g} times the samples' spectral norm, is the printed one.",
            "mean μ",
            estimates.mean(_runs(rows, n, self.order[0]).penalty),
            near(printed, printed / 10),
            printed=printed,
        )

    def _ordering(self, rows: pd.DataFrame, quick: str, slow: str) -> Claim:
        return _in_every_row({n: self._fewer_iterations(rows, n, quick, slow) for n in self.sizes})

    def _fewer_iterations(self, rows: pd.DataFrame, n: int, quick: str, slow: str) -> Claim:
        first, second = _runs(rows, n, quick).align(_runs(rows, n, slow), join="inner")
        counts = (self._case(n).printed[name].iterations for name in (quick, slow))
        claim = Claim.test(
            f"{quick} before {slow}",
            f"{quick} needs fewer iterations than {slow}.",
            f"geometric mean ratio of iterations to an error of {self.target:g}",
            estimates.geometric_mean(first.needed / second.needed),
            below(1),
            printed=" against ".join(map(str, counts)),
            detail="" if second.reached.all() else f"{slow} did not always get there",
        )
        # A run that never got there counts as its budget, which understates its cost.
        quicker = first if claim.verdict is Verdict.REPRODUCED else second
        if claim.verdict is Verdict.UNTESTED or quicker.reached.all():
            return claim
        return claim.undecided("The quicker method did not always reach that error.")

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        return median_metrics(rows, ["n"], ["error", "found_rank", "seconds"])


def _error(runs: pd.DataFrame, name: str, printed: PrintedCell) -> Claim:
    low, high = (multiple * printed.error for multiple in printed.error_within)
    return Claim.test(
        f"{name} error",
        f"The printed number of iterations of {name} leaves the printed relative error.",
        "geometric mean error",
        estimates.geometric_mean(runs.error),
        Range(low, high, f"from {low:.2e} to {high:.2e}"),
        printed=f"{printed.error:.2e}",
    )


def _rank(runs: pd.DataFrame, name: str, printed: int, tolerance: float) -> Claim:
    return Claim.test(
        f"{name} rank",
        f"The printed number of iterations of {name} leaves the printed rank.",
        "mean rank",
        estimates.mean(runs.found_rank),
        near(printed, tolerance),
        printed=printed,
    )


def _in_every_row(by_size: dict[int, Claim]) -> Claim:
    """One claim for the rows that were run, in their order, with the worst of their verdicts."""
    worst = min(by_size.values(), key=lambda claim: WORST_FIRST.index(claim.verdict))
    printed, measured, criterion = (
        "; ".join(getattr(claim, part) for claim in by_size.values())
        for part in ("printed", "measured", "criterion")
    )
    words = f"{worst.claim.removesuffix('.')} (n = {', '.join(map(str, by_size))})."
    return replace(worst, claim=words, printed=printed, measured=measured, criterion=criterion)


def _runs(rows: pd.DataFrame, n: int, name: str) -> pd.DataFrame:
    return rows[(rows.n == n) & (rows.method == name)].set_index("trial")
