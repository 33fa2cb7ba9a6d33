"""How fast hard-thresholding methods converge, and what an iteration costs."""

from abc import ABC
from collections.abc import Iterator
from typing import Any, Self

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from pydantic import Field, PositiveInt, model_validator

from repro._checks import Array
from repro.harness import estimates, median_curves, style
from repro.harness.claims import Claim, at_most, below
from repro.harness.method_metrics import median_metrics
from repro.harness.printed import Series
from repro.harness.study import Settings, Study
from repro.harness.tables import Table
from repro.harness.trials import Method, Trial

from .invariants import Invariants
from .thresholding_trial import trial

RECOVERED = 1e-3  # a hundred times the tolerance on the change of x


class _ConvergenceRuns(Study, ABC):
    """Offers each method ``A``, ``y``, ``k``, ``monitor``, a ``model`` that counts its projections,
    and ``spectrum_ratio``: the least non-zero eigenvalue of AᵀA over the largest.
    """

    n: PositiveInt
    m: PositiveInt
    k: PositiveInt
    trials: PositiveInt
    methods: dict[str, Method] = Field(min_length=1)

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if not (self.k <= self.m and 1 < self.m <= self.n):
            raise ValueError("the sizes must have k ≤ m ≤ n, and m > 1")
        return self

    def grid(self) -> Iterator[Trial]:
        for repeat in range(self.trials):
            for label, method in self.methods.items():
                yield Trial(
                    trial,
                    problem={"n": self.n, "m": self.m, "k": self.k, "repeat": repeat},
                    arguments={"method": method},
                    labels={"method": label, "repeat": repeat},
                )

    def size_in_words(self) -> str:
        return f"n = {self.n}"


class Convergence(_ConvergenceRuns):
    """The median error at each iteration."""

    beats: dict[str, list[str]] = Field(default={})  # by method: those that need more iterations
    names: dict[str, str] = Field(default={})  # by method: its name in the figure, if another
    invariants: Invariants = Invariants()

    def grid(self) -> Iterator[Trial]:
        yield from super().grid()
        yield from self.invariants.grid()

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, (axes,) = style.panels(height=4.8)
        for label, runs in _by_method(rows).items():
            text = f"{self.names.get(label, label)} [{runs.iterations.median():g}]"
            look = style.line_style(label, label=text, markevery=0.15)
            medians = [estimates.median(column) for column in _from_start(runs).T]
            style.draw_estimates(axes, np.arange(1, len(medians) + 1), medians, **look)
        axes.set(label="error", xlabel="iterate, where the first is the start at zero")
        axes.set(ylabel="median ‖x − x*‖₂, with 95% interval", yscale="log")
        axes.set_title(f"n = {self.n}, m = {self.m}, k = {self.k}; {self.trials} trials")
        below: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.13), "ncols": 2}
        axes.legend(title="[median iterations]", handlelength=3, **below)
        return figure

    def measured_series(self, rows: pd.DataFrame) -> Iterator[Series]:
        for label, runs in _by_method(rows).items():
            errors = np.median(_from_start(runs), axis=0)
            x = np.arange(1, errors.size + 1)
            yield Series("error", self.names.get(label, label), x, errors, style.colour(label))

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        runs = _by_method(rows)
        for label, rivals in self.beats.items():
            if rivals:
                yield self._beats(runs, label, rivals)
        yield from self.invariants.claims(rows)

    def _beats(self, runs: dict[str, pd.DataFrame], label: str, rivals: list[str]) -> Claim:
        """One claim on all the rivals, which the fastest of them decides."""
        id = f"{label} beats {', '.join(rivals)}"
        ours, *theirs = (self.names.get(name, name) for name in (label, *rivals))
        text = f"{ours} needs fewer iterations than {', '.join(theirs)}."
        if not {label, *rivals} <= runs.keys():
            return Claim.not_run(id, text, "This run lacks one of the methods.")

        def ratio(own: Array, *others: Array) -> float:
            return float(np.median(own) / np.median(others, axis=1).min())

        counts = [runs[name].iterations for name in (label, *rivals)]
        medians = [f"{each.median():g}" for each in counts]
        return Claim.test(
            id,
            text,
            "its median count over that of the fastest rival",
            estimates.bootstrap(ratio, *counts),
            below(1),
            printed="in the figure",
            detail=f"{medians[0]} against {', '.join(medians[1:])}",
        )

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        runs = _by_method(rows)
        worst = max(runs, key=lambda label: runs[label].error.median())
        yield Claim.test(
            "recovery",
            "Every method converges to the signal.",
            "largest median final error",
            estimates.median(runs[worst].error),
            at_most(RECOVERED),
            detail=worst,
        )

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        runs = _by_method(rows)
        return {f"{label}/median_iterations": runs[label].iterations.median() for label in runs}

    def curves(self, rows: pd.DataFrame) -> dict[str, Any]:
        return {
            label: pd.Series(np.median(median_curves.padded(runs.errors), axis=0))
            for label, runs in _by_method(rows).items()
        }


class Work(Settings):
    whole: int
    restricted: int
    projections: int


_KINDS = {"whole": "O(mn) products", "restricted": "O(mk) products", "projections": "projections"}


class IterationCost(_ConvergenceRuns):
    """Products and projections in an iteration, counted in a run."""

    printed: dict[str, Work]

    def present(self, rows: pd.DataFrame) -> Table:
        def cells(label: str, runs: pd.DataFrame) -> Iterator[str]:
            yield label
            for kind in _KINDS:
                yield f"{runs[kind].max():g} ({runs[f'mean_{kind}'].mean():.1f})"
                yield str(getattr(self.printed.get(label), kind, "–"))

        header = ["Method", *(text for name in _KINDS.values() for text in (name, "printed"))]
        legend = (
            "The most in an iteration that does not backtrack, as printed; in brackets, the mean"
            " over all iterations. Our loop reuses a product wherever linearity allows."
        )
        return Table(header, [list(cells(*each)) for each in _by_method(rows).items()], legend)

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        runs = _by_method(rows)
        for label in (label for label in self.printed if label in runs):
            printed = dict(self.printed[label])
            counted = runs[label][list(printed)].max()
            yield Claim.test(
                label,
                f"Unless it backtracks, an iteration of {label} takes no more than the printed"
                " O(mn) products, O(mk) products and projections.",
                "largest excess of a count",
                estimates.exact((counted - pd.Series(printed)).max()),
                at_most(0),
                printed=", ".join(map(str, printed.values())),
                detail=", ".join(f"{count:g}" for count in counted),
            )

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        return median_metrics(rows, [], ["error", "iterations", *_KINDS])


def _from_start(runs: pd.DataFrame) -> Array:
    """Run × iterate, from the error of zero up to the median count."""
    errors = median_curves.padded(runs.errors)[:, : int(np.ceil(runs.iterations.median()))]
    return np.c_[np.ones(len(errors)), errors]


def _by_method(rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """A run that misses the signal counts as the longest: stopping early is no merit there."""
    needed = rows.iterations.where(rows.error <= RECOVERED, rows.iterations.max())
    rows = rows.assign(iterations=needed)
    return dict(iter(rows.groupby("method", sort=False)))
