"""Recovering a noisy quantum state (Kyrillidis's Figures 4.14 and 4.15)."""

import math
from collections.abc import Iterator
from itertools import product
from typing import ClassVar

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from pydantic import Field, PositiveFloat, PositiveInt

from repro._checks import Array
from repro.harness import estimates, median_curves, style
from repro.harness.claims import Claim, Range, above, at_least, near
from repro.harness.method_metrics import median_metrics
from repro.harness.printed import Series
from repro.harness.statements import AUTHORS_USED_MATLAB
from repro.harness.study import Settings, Study
from repro.harness.trials import Method, Trial

from . import trials
from .timings import mean_ratio
from .trials import Source

OURS, SPLITTING, POOR = "RSVP", "Splitting", ("Convex", "AltMinSense")


class StateAccuracy(Study):
    """Offers each method ``rank``, ``penalty``, and the data as ``observed`` or ``measurements``.

    A method that takes ``penalty`` runs with each of ``penalties``, and its least error counts.
    """

    effort_settings: ClassVar[tuple[str, ...]] = ("oversamplings",)
    optional_labels: ClassVar = ("oversampling", "repeat")

    state: Source
    oversamplings: list[PositiveFloat] = Field(min_length=1)
    trials: PositiveInt
    penalties: list[PositiveFloat] = Field(min_length=1)
    unit_trace: bool = True  # whether each estimate is scaled to it
    methods: dict[str, Method]

    def size_in_words(self) -> str:
        return f"{self.state.qubits} qubits"

    def grid(self) -> Iterator[Trial]:
        shared = {"penalties": self.penalties, "unit_trace": self.unit_trace}
        for oversampling, repeat in product(self.oversamplings, range(self.trials)):
            source = self.state.model_copy(update={"oversampling": oversampling})
            problem = {"source": source, "repeat": repeat}
            for name, method in self.methods.items():
                labels = {"oversampling": oversampling, "repeat": repeat, "method": name}
                yield Trial(trials.accuracy, problem, shared | {"method": method}, labels)

    def _levels(self) -> Iterator[tuple[str, float, str]]:
        """The norms of the two disturbances, each with its name and line."""
        if self.state.snr is not None:
            yield "Error due to noise", 10 ** (-self.state.snr / 20), "-"
        if self.state.impurity:
            yield "Error due to rank", self.state.impurity, "--"

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, (axes,) = style.panels(height=4)
        for name, runs in rows.groupby("method", sort=False):
            places, errors = zip(*runs.groupby("oversampling").error, strict=True)
            style.draw_estimates(
                axes, places, list(map(estimates.median, errors)), **style.line_style(name)
            )
        for name, level, line in self._levels():
            axes.axhline(level, color="grey", linestyle=line, linewidth=1, label=name)
        axes.set(
            label="a",
            yscale="log",
            xlabel="measurements, m / (nr)",
            ylabel=f"Frobenius error, median of {self.trials}",
            title=f"{self.state.qubits} qubits",
        )
        axes.legend(handlelength=3, ncols=2, loc="upper right")
        return figure

    def measured_series(self, rows: pd.DataFrame) -> Iterator[Series]:
        for name, runs in rows.groupby("method", sort=False):
            medians = runs.groupby("oversampling").error.median()
            yield Series("a", str(name), medians.index, medians)
        ends = [min(self.oversamplings), max(self.oversamplings)]
        for name, level, _ in self._levels():
            yield Series("a", name, ends, [level, level], "grey")

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        def beside_ours(measure: str) -> pd.DataFrame:
            """Trial × method: the ratio to RSVP's, as a geometric mean over m."""
            logs = rows.assign(log=np.log(rows[measure].clip(lower=1e-12)))
            table = logs.pivot_table("log", "repeat", "method")
            return np.exp(table.sub(table[OURS], axis=0))

        if OURS not in self.methods:
            return
        errors = beside_ours("error")
        if poor := [name for name in POOR if name in self.methods]:
            yield Claim.test(
                "poor",
                "AltMinSense and the convex approach have poor accuracy.",
                "the better one's error over RSVP's, as a geometric mean over m and the trials,",
                mean_ratio(errors[poor].min(axis=1)),
                at_least(2),
            )
        if SPLITTING not in self.methods:
            return
        yield Claim.test(
            "splitting/accurate",
            "Splitting, from the top eigenvector, is accurate.",
            "its error over RSVP's, as a geometric mean over m and the trials,",
            mean_ratio(errors[SPLITTING]),
            Range(2**-0.5, 2**0.5, "within a factor of √2 of 1"),
        )
        iterations = mean_ratio(beside_ours("iterations")[SPLITTING])
        yield Claim.test(
            "splitting/slower",
            "Splitting is slower than RSVP in practice, because it converges more slowly.",
            "its CPU time over RSVP's, as a geometric mean over m and the trials,",
            mean_ratio(beside_ours("seconds")[SPLITTING]),
            above(1),
            detail=f"in iterations, {iterations}",
        ).departing("timing", AUTHORS_USED_MATLAB)

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        return median_metrics(rows, ["oversampling"], ["error"])


class PrintedState(Settings):
    """The table of Figure 4.15."""

    qubits: PositiveInt
    error: PositiveFloat
    distance: PositiveFloat
    fidelity: PositiveFloat


class LargeState(Study):
    state: Source
    method: Method
    relative_step: PositiveFloat | None = None  # the method's step, in units of m/n²
    adaptive: Method | None = None  # our variant of RSVP, for the table
    trials: PositiveInt = 1
    printed: PrintedState | None = None

    def size_in_words(self) -> str:
        return f"{self.state.qubits} qubits"

    def grid(self) -> Iterator[Trial]:
        methods = {OURS: self.method}
        if self.relative_step:
            step = self.relative_step * self.state.measurements / 4**self.state.qubits
            methods[OURS] = self.method.with_defaults({"step": step})
        if self.adaptive and not self.method.is_users:
            methods["Adaptive step (ours)"] = self.adaptive
        for repeat, (name, method) in product(range(self.trials), methods.items()):
            problem = {"source": self.state, "repeat": repeat}
            labels = {"variant": name, "repeat": repeat}
            yield Trial(trials.convergence, problem, {"method": method}, labels)

    @property
    def _stretch(self) -> float:
        """With momentum, progress follows iterations × √step, and the step falls as 1/n."""
        if not (self.printed and self.relative_step):
            return 1
        return math.sqrt(2.0 ** (self.printed.qubits - self.state.qubits))

    def _curves(self, rows: pd.DataFrame) -> Iterator[tuple[str, Array, Array]]:
        runs = rows[rows.variant == OURS]
        for name, curves in (("Frobenius error", runs.errors), ("Trace distance", runs.distances)):
            values = median_curves.padded(curves)
            yield name, 1 + self._stretch * np.arange(values.shape[1]), values

    def _table(self, rows: pd.DataFrame) -> pd.DataFrame:
        columns = {}
        if self.printed:
            columns["Printed"] = self.printed.model_dump()
        for name, runs in rows.groupby("variant", sort=False):
            means = runs[["error", "distance", "fidelity", "iterations"]].mean()
            columns[str(name).replace(" (", "\n(")] = {"qubits": self.state.qubits, **means}
        formats = {
            "qubits": ("Qubits", ".0f"),
            "error": ("Frobenius error", ".4f"),
            "distance": ("Trace distance", ".4f"),
            "fidelity": ("Fidelity", ".4f"),
            "iterations": ("Iterations", ".0f"),
        }
        cells = {
            title: [format(each[key], spec) if key in each else "" for each in columns.values()]
            for key, (title, spec) in formats.items()
        }
        return pd.DataFrame(cells, index=list(columns)).T

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, (left, right) = style.panels(2)
        table = self._table(rows)
        cells = [["", *table.columns], *table.reset_index().to_numpy().tolist()]
        drawn = left.table(cells, loc="center", cellLoc="left", edges="horizontal")
        drawn.auto_set_font_size(False)
        drawn.scale(1, 2.2)
        left.set_axis_off()
        for name, iterations, values in self._curves(rows):
            median_curves.draw_median(right, iterations, values, **style.line_style(name))
        stretched = f" × {self._stretch:.2g}, for the thesis's shorter step"
        right.set(
            label="right",
            yscale="log",
            xlabel="iteration" if self._stretch == 1 else f"iteration{stretched}",
            ylabel=f"from the pure state, {median_curves.describe(self.trials)}",
        )
        right.legend()
        return figure

    def measured_series(self, rows: pd.DataFrame) -> Iterator[Series]:
        for name, iterations, values in self._curves(rows):
            yield Series("right", name, iterations, np.median(values, axis=0))

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        """Between pure states, the table's other numbers follow from the Frobenius error."""
        if printed := self.printed:
            runs = rows[rows.variant == OURS]
            yield Claim.test(
                "error",
                "RSVP recovers the large noisy state to the printed error.",
                "mean Frobenius error",
                estimates.mean(runs.error),
                near(printed.error, 0.2 * printed.error),
                printed=f"{printed.error}, with a trace distance of {printed.distance}",
                detail=f"trace distance {runs.distance.mean():.4f}",
            ).unaffected_by("adaptive")

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        runs = rows[rows.variant == OURS]
        return dict(runs[["error", "distance", "fidelity", "iterations"]].mean())
