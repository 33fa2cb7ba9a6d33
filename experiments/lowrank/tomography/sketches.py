"""RSVP's convergence and time with each projection (Kyrillidis's Figures 4.11 and 4.12)."""

from collections.abc import Iterator
from itertools import product
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from pydantic import PositiveFloat, PositiveInt

from repro._checks import Array
from repro.harness import estimates, median_curves, style
from repro.harness.claims import Claim, Range, above, at_most, below, near
from repro.harness.method_metrics import median_metrics
from repro.harness.printed import Series
from repro.harness.study import Study
from repro.harness.trials import Method, Trial

from . import timings, trials
from .timings import Timing
from .trials import Source

_TIMED_SIZES = ("timing.qubits", "timing.dense")


class Projections(Study):
    """Offers each method ``observed``, ``rank`` and ``monitor``."""

    effort_settings: ClassVar[tuple[str, ...]] = _TIMED_SIZES

    state: Source
    trials: PositiveInt
    target: PositiveFloat
    methods: dict[str, Method]  # the first is exact
    alike: list[str]  # those that are said to converge as it does
    slower: list[str]
    timing: Timing

    def size_in_words(self) -> str:
        return f"{self.state.qubits} qubits"

    def grid(self) -> Iterator[Trial]:
        for repeat, (name, method) in product(range(self.trials), self.methods.items()):
            problem, labels = {"source": self.state, "repeat": repeat}, {"method": name}
            yield Trial(
                trials.convergence, problem, {"method": method}, labels | {"repeat": repeat}
            )
        yield from self.timing.grid(self.state, whole=False)

    def _curves(self, rows: pd.DataFrame) -> Iterator[tuple[str, Array, Array, dict[str, Any]]]:
        """Each method's name, iterations, median errors and look."""
        colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"]
        for place, (name, runs) in enumerate(rows.groupby("method", sort=False)):
            errors = np.median(median_curves.padded(runs.errors), axis=0)
            look = {"color": colours[place % len(colours)], "label": name, "linewidth": 1.2}
            yield str(name), np.arange(1, errors.size + 1), errors, look

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, (left, right) = style.panels(2, height=3.8)
        for _, iterations, errors, look in self._curves(rows):
            left.plot(iterations, errors, **look)  # bands would hide the printed curves
        left.set(
            label="left",
            yscale="log",
            xlabel="iteration",
            ylabel=f"Frobenius error, median of {self.trials}",
            title=f"{self.state.qubits} qubits, m = {self.state.oversampling:g}rn",
        )
        left.legend(fontsize=7.5, loc="upper right")
        title = f"All eigenvalues (dense), or the top {self.timing.eigenvalues}"
        timings.draw(right, rows, "alone", title)
        right.set_label("right")
        return figure

    def measured_series(self, rows: pd.DataFrame) -> Iterator[Series]:
        for name, iterations, errors, look in self._curves(rows):
            yield Series("left", name, iterations, errors, look["color"])
        printed = {"Dense": "dense", "Lanczos": "lanczos", "Randomised": "randomized"}
        full = {name: ("full", projection) for name, projection in printed.items()}
        yield from timings.series(rows, "right", "alone", full)

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        runs = rows.dropna(subset="method")
        needed = [[*np.flatnonzero(curve <= self.target) + 1, np.inf][0] for curve in runs.errors]
        table = runs.assign(needed=needed).pivot(index="repeat", columns="method", values="needed")
        for name in filter(self.methods.__contains__, [*self.alike, *self.slower]):
            alike = name in self.alike
            pace = "as fast as" if alike else "more slowly than"
            yield Claim.test(
                name,
                f"With {name}, RSVP converges, and {pace} with an exact projection.",
                f"median ratio of the iterations to {self.target:g}",
                estimates.median(table[name] / table[next(iter(self.methods))]),
                at_most(1.25) if alike else Range(above(1).low, 1e300, "> 1, and finite"),
            )
        says = "RandomizedEIG takes much less time than Lanczos's method."
        yield timings.quicker(rows, "full", "alone", says, at_most(0.5), "in a plot")

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        return median_metrics(rows, [], ["error", "iterations"])


class IterationTimes(Study):
    effort_settings: ClassVar[tuple[str, ...]] = _TIMED_SIZES

    state: Source
    timing: Timing

    def grid(self) -> Iterator[Trial]:
        return self.timing.grid(self.state, whole=True)

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, (left, right) = style.panels(2, height=3.8)
        timings.draw(left, rows, "iteration", "A whole iteration")
        timings.draw(right, rows[rows.projection == "randomized"], "alone", "RandomizedEIG alone")
        left.set_label("left")
        right.set_label("right")
        return figure

    def measured_series(self, rows: pd.DataFrame) -> Iterator[Series]:
        left = {"Dense": ("full", "dense")}
        for memory in ("full", "low"):
            left[f"Lanczos, {memory} memory"] = memory, "lanczos"
            left[f"Randomised, {memory} memory"] = memory, "randomized"
        right = {"Laptop": ("full", "randomized"), "Cluster, low memory": ("low", "randomized")}
        yield from timings.series(rows, "left", "iteration", left)
        yield from timings.series(rows, "right", "alone", right)

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        says = "With low memory, an iteration is quicker with RandomizedEIG than with Lanczos."
        printed = "59.2 s against 98.4 s, at 12 qubits"
        yield timings.quicker(rows, "low", "iteration", says, below(1), printed)

        says = "With low memory, an iteration's time grows as n²."
        times = np.log2(timings.table(rows, "low", "randomized", "iteration").iloc[:, -2:])
        if times.shape[1] < 2:
            yield Claim.not_run("growth", says, "Fewer than two sizes were timed.")
            return
        smaller, larger = times.columns
        yield Claim.test(
            "growth",
            says,
            f"exponent from {smaller:g} to {larger:g} qubits",
            estimates.mean((times[larger] - times[smaller]) / (larger - smaller)),
            near(2, 0.3),
        ).departing("timing", "Our compiled code on one core stands for the authors' cluster.")
