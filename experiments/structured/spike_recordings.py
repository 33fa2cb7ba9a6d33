"""Spikes of a real neuron, found from a quarter as many measurements as samples."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import starmap
from typing import ClassVar

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.random import Generator
from pydantic import Field, NonNegativeInt, PositiveFloat, PositiveInt

from repro import InputError
from repro._checks import Array, Indices
from repro.data._neurons import Recording, competition_recording, plotted_recording
from repro.harness import catalogue, estimates, style
from repro.harness.claims import Claim, above
from repro.harness.printed import Series
from repro.harness.study import Settings, Study
from repro.harness.trials import Method, Row, Trial
from repro.problems import match_spikes
from repro.projections import hard_threshold

from .spike_methods import (
    DISCRETE,
    PENALISED,
    PURSUIT,
    answers,
    describe,
    median_draw,
    series,
    stems,
    visible,
)

SHORTEST, AS_PLOTTED = "Discrete model, shortest gap", "Discrete model, as plotted"
THESIS, THESIS_FILE = "thesis", catalogue.CONF / "printed" / "fig3_11_trace.csv"
FURTHER_TRACES = {"regular": "09-0", "irregular": "11-0"}
FEWEST_SPIKES = 3


def trial(
    rng: Generator,
    trace: str,
    start: int,
    m: int,
    number: int,
    signal: Array,
    spikes: Indices,
    k: int,
    gap: int,
    method: Method,
    weights: Sequence[float],
    nonnegative: bool,
    tolerance: int,
) -> Iterator[Row]:
    A = rng.standard_normal((m, signal.size)) / np.sqrt(m)

    def scored(weight: float, x: Array) -> Row:
        largest = np.flatnonzero(hard_threshold(x, k))
        near = np.abs(largest - spikes[:, None]) <= tolerance
        match = match_spikes(largest, spikes, tolerance)
        return {
            "weight": weight,
            "precision": match.precision,
            "recall": match.recall,
            "precision_of_all": match_spikes(visible(x), spikes, tolerance).precision,
            "doubled": np.count_nonzero(near.sum(axis=1) > 1),
            **describe(x, gap),
            "x": x,
        }

    found = starmap(scored, answers(method, A, A @ signal, k, gap, 0, weights, nonnegative))
    best = max(found, key=lambda row: row["recall"])  # of equals the first, which is the sparsest
    yield {"trace": trace, "start": start, "number": number, "k": k, "gap": gap, **best}


class Plotted(Settings):
    """The model that Kyrillidis's plotted estimate shows, where his text describes another."""

    k: PositiveInt
    gap: PositiveInt


class SpikeRecordings(Study):
    """Kyrillidis's trace under many matrices; and, if we have them, windows of two more traces.

    ``spike_methods.answers`` lists what a method is offered.
    """

    effort_settings: ClassVar[tuple[str, ...]] = ("windows",)
    optional_labels: ClassVar = ()  # the pictured draw must be there for every method

    n: PositiveInt
    m: PositiveInt
    trials: PositiveInt = 10  # on Kyrillidis's trace
    windows: PositiveInt  # the most from one further trace
    tolerance: NonNegativeInt
    weights: list[PositiveFloat] = Field(min_length=1)
    nonnegative: bool = False  # whether the exclusive norm imposes x ≥ 0
    methods: dict[str, Method]
    shortest_gap: list[str]  # the methods whose Δ is the shortest interval, not the mean one
    plotted: Plotted | None = None  # the discrete method runs once more with it, and is drawn

    @cached_property
    def _recordings(self) -> dict[str, Recording]:
        recordings = {THESIS: plotted_recording(THESIS_FILE)} | {
            name: recording
            for name, trace in FURTHER_TRACES.items()
            if (recording := competition_recording(trace, self.context.data_folders))
        }
        self.context.data_used += [use for each in recordings.values() for use in each.uses]
        return recordings

    def _window(self, trace: str, start: int) -> tuple[Array, Indices]:
        voltage, spikes, _ = self._recordings[trace]
        signal, inside = voltage[start : start + self.n], spikes - start
        baseline = 0 if trace == THESIS else np.median(signal)
        return signal - baseline, inside[(inside >= 0) & (inside < self.n)]

    def _starts(self, trace: str) -> list[int]:
        """One for each draw. Further windows do not overlap, and spread evenly over the spikes."""
        spikes = self._recordings[trace].spikes
        first = max(spikes[0] - self.tolerance, 0)
        starts = [0] if trace == THESIS else range(first, spikes[-1] - self.n, self.n)
        usable = [start for start in starts if self._window(trace, start)[1].size >= FEWEST_SPIKES]
        if not usable:
            raise InputError(f"no window of {self.n} samples holds {FEWEST_SPIKES} spikes")
        if trace == THESIS:
            return usable * self.trials
        return [int(part[0]) for part in np.array_split(usable, min(self.windows, len(usable)))]

    def _settings(self, trace: str, spikes: Indices) -> Iterator[tuple[str, Method, int, int]]:
        """Each method's name, solver, k and Δ."""
        if trace == THESIS and self.plotted:
            yield AS_PLOTTED, self.methods[DISCRETE], self.plotted.k, self.plotted.gap
        for name, method in self.methods.items():
            gap = (np.min if name in self.shortest_gap else np.mean)(np.diff(spikes))
            yield name, method, spikes.size, int(gap)

    def grid(self) -> Iterator[Trial]:
        shared = self.model_dump(include={"weights", "nonnegative", "tolerance"})
        for trace in self._recordings:
            for number, start in enumerate(self._starts(trace)):
                signal, spikes = self._window(trace, start)
                problem = {"trace": trace, "start": start, "m": self.m, "number": number}
                for name, method, k, gap in self._settings(trace, spikes):
                    given = {
                        "signal": signal,
                        "spikes": spikes,
                        "k": k,
                        "gap": gap,
                        "method": method,
                    }
                    yield Trial(trial, problem, shared | given, {"method": name})

    @property
    def _drawn(self) -> str:
        return AS_PLOTTED if self.plotted else DISCRETE

    def _estimates(self, rows: pd.DataFrame) -> Iterator[tuple[str, str, str, Array, str]]:
        """Panel, label, method, x and score, on the draw of the discrete model's median recall."""
        number = median_draw(_of(rows, THESIS, self._drawn).recall)
        spikes = self._window(THESIS, 0)[1].size

        def found(row: "pd.Series") -> str:
            return f"{round(row.recall * spikes)} of {spikes} spikes found"

        row = _of(rows, THESIS, self._drawn).loc[number]
        yield "b", DISCRETE, DISCRETE, row.x, f"k = {row.k}, Δ = {row.gap}: {found(row)}"
        for whole, pruned, name in (("c", "e", PENALISED), ("d", "f", PURSUIT)):
            row = _of(rows, THESIS, name).loc[number]
            yield whole, name, name, row.x, f"Δ = {row.gap}: {row.non_zeros} non-zeros"
            yield pruned, f"{name}, k largest", name, hard_threshold(row.x, row.k), found(row)

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, grid = style.panel_grid(4, 2, height=2.5)
        panels = dict(zip("abcdef", grid.flat, strict=False))
        signal, _ = self._window(THESIS, 0)
        for letter, axes in panels.items():
            colour = "#0072b2" if letter == "a" else "#b5b5b5"
            axes.plot(np.arange(signal.size) + 1, signal, color=colour, linewidth=0.8, zorder=1)
            axes.set(label=letter, xlim=(1, signal.size), xlabel="time index", ylabel="amplitude")
            axes.grid(False)
        panels["a"].set_title("(a) The original spike train")
        for letter, label, name, x, score in self._estimates(rows):
            stems(panels[letter], x, name, label=label)
            panels[letter].set_title(f"({letter}) {label}; {score}")
        last_row = grid[-1, 0].get_gridspec()[-1, :].subgridspec(1, len(self._recordings))
        for axes in grid[-1]:
            axes.remove()
        recalls = last_row.subplots(sharey=True, squeeze=False).flat
        for axes, trace in zip(recalls, self._recordings, strict=True):
            _draw_recalls(axes, rows, trace)
        return figure

    def measured_series(self, rows: pd.DataFrame) -> Iterator[Series]:
        signal, spikes = self._window(THESIS, 0)
        yield Series("a", "Peaks of the recording", spikes + 1, signal[spikes], "#0072b2")
        for letter, label, name, x, _ in self._estimates(rows):
            if letter in "bef":
                yield series(letter, label, x, name)

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        return (claim.resting_on(*self._recordings[THESIS].uses) for claim in self._tests(rows))

    def _tests(self, rows: pd.DataFrame) -> Iterator[Claim]:
        drawn, mean_gap, shortest, penalised, pursuit = (
            _of(rows, THESIS, name)
            for name in (self._drawn, DISCRETE, SHORTEST, PENALISED, PURSUIT)
        )
        yield Claim.test(
            "most spikes",
            "The discrete model locates most spikes.",
            f"mean share found within {self.tolerance} samples",
            estimates.bootstrap(np.mean, drawn.recall),
            above(0.5),
            detail=f"{mean_gap.recall.mean():.2f} if Δ is the mean interval",
        )
        yield Claim.test(
            "strict gap",
            "It misplaces spikes because the intervals depart from Δ.",
            "gain in the share found when Δ is the shortest interval, not the mean one",
            estimates.bootstrap(np.mean, shortest.recall - mean_gap.recall),
            above(0),
            detail=f"{shortest.recall.mean():.2f} against {mean_gap.recall.mean():.2f}",
        )
        yield Claim.test(
            "gap broken",
            "The exclusive penalty leaves spikes closer than Δ.",
            "mean count of such pairs",
            estimates.bootstrap(np.mean, penalised.too_close),
            above(1),
        )
        yield Claim.test(
            "pursuit denser",
            "The pursuit is less sparse than the penalised form.",
            "mean excess of entries above 1% of the largest",
            estimates.bootstrap(np.mean, pursuit.non_zeros - penalised.non_zeros),
            above(0),
            detail=f"{pursuit.non_zeros.mean():.0f} against {penalised.non_zeros.mean():.0f}",
        )
        yield Claim.test(
            "doubled spikes",
            "The k largest entries of a convex answer take some spikes twice.",
            "mean count of such spikes",
            estimates.bootstrap(np.mean, (penalised.doubled + pursuit.doubled) / 2),
            above(0),
        )

    def size_in_words(self) -> str:
        return f"{self.m} measurements of {self.n} samples"

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        means = rows.groupby(["trace", "method"])[["precision", "recall"]].mean().stack()
        return {"/".join(key): value for key, value in means.items()}


def _of(rows: pd.DataFrame, trace: str, method: str) -> pd.DataFrame:
    return rows[(rows.trace == trace) & (rows.method == method)].set_index("number")


def _draw_recalls(axes: Axes, rows: pd.DataFrame, trace: str) -> None:
    runs = rows[rows.trace == trace]
    names = list(rows.method.unique())
    for name in runs.method.unique():
        place = names.index(name)
        value, low, high = estimates.bootstrap(np.mean, _of(rows, trace, name).recall)
        colour = style.colour(DISCRETE if name == AS_PLOTTED else name)
        axes.plot([max(low, 0), min(high, 1)], [place] * 2, color=colour)
        axes.plot(value, place, "o", color=colour, markersize=5)
    axes.set_yticks(range(len(names)), [name.replace(", ", ",\n") for name in names])
    axes.set(xlim=(0, 1.02), ylim=(len(names) - 0.5, -0.5))
    axes.set_xlabel("share of spikes found, with 95% interval")
    count = runs.number.nunique()
    further = f"Another trace, {trace}: {count} windows"
    axes.set_title(f"{f'This trace: {count} matrices' if trace == THESIS else further} (ours)")
