"""Synthetic spike trains from few measurements: the discrete model and the exclusive norm."""

from collections.abc import Iterator, Sequence
from string import ascii_lowercase
from typing import ClassVar

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.random import Generator
from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt

from repro import _checks as check
from repro._checks import Array
from repro.harness import estimates, style
from repro.harness.claims import Claim, Range, above, below
from repro.harness.printed import Series
from repro.harness.study import Study
from repro.harness.trials import Method, Row, Trial
from repro.problems import dispersive_support, gaussian_regression, relative_error

from .spike_methods import PENALISED, PURSUIT, answers, describe, median_draw, series, stems

ACCURATE = 0.05  # a relative error
ORDINARY = Range(0.025, 0.975, "from 0.025 to 0.975")  # the rank of one draw among many


def regular_train(rng: Generator, n: int, k: int, gap: int) -> Array:
    """Of norm 1, with uniform heights in the middle of each of the first k runs of ``gap``."""
    first, x = (gap - 1) // 2, np.zeros(n)
    k = check.count("k", k, 1, len(range(first, n, gap)))
    x[first + gap * np.arange(k)] = rng.random(k)
    return x / np.linalg.norm(x)


def trial(
    rng: Generator,
    n: int,
    m: int,
    k: int,
    gap: int,
    noise: float,
    number: int,
    regular: bool,
    method: Method,
    assumed_gap: int,
    weights: Sequence[float],
    nonnegative: bool,
) -> Iterator[Row]:
    A, signed, y = gaussian_regression(rng, m, n, dispersive_support(rng, n, k, gap), noise)
    truth = regular_train(rng, n, k, gap) if regular else np.abs(signed)
    y = y + A @ (truth - signed)
    found = answers(method, A, y, k, assumed_gap, noise, weights, nonnegative)
    weight, x = min(found, key=lambda answer: relative_error(answer[1], truth))
    scores = {"error": relative_error(x, truth), **describe(x, assumed_gap)}
    yield {"m": m, "number": number, "weight": weight, **scores, "x": x, "truth": truth}


class SpikeRecovery(Study):
    """``spike_methods.answers`` lists what a method is offered."""

    optional_labels: ClassVar = ()  # the pictured draw must be there for every method

    n: PositiveInt
    m: PositiveInt
    k: PositiveInt
    gap: PositiveInt
    assumed_gap: PositiveInt
    convex_gap: PositiveInt | None = None  # the exclusive norm's, if it is not ``assumed_gap``
    regular: bool = False  # ``regular_train``, in place of random places and folded Gaussians
    nonnegative: bool = False  # whether the exclusive norm imposes x ≥ 0
    noise: NonNegativeFloat
    weights: list[PositiveFloat] = Field(min_length=1)
    trials: PositiveInt
    methods: dict[str, Method]
    printed_errors: dict[str, PositiveFloat] = Field(default={})  # by method

    def grid(self) -> Iterator[Trial]:
        for name in self.methods:
            yield from self._trials(name, self.m)

    def _trials(self, name: str, m: int) -> Iterator[Trial]:
        problem = self.model_dump(include={"n", "k", "gap", "noise"}) | {"m": m}
        arguments = self.model_dump(include={"regular", "assumed_gap", "weights", "nonnegative"})
        arguments["method"] = method = self.methods[name]
        if self.convex_gap and method.takes("penalty"):
            arguments["assumed_gap"] = self.convex_gap
        for number in range(self.trials):
            yield Trial(trial, problem | {"number": number}, arguments, {"method": name})

    def _of(self, rows: pd.DataFrame, name: str) -> pd.DataFrame:
        return rows[(rows.method == name) & (rows.m == self.m)].set_index("number")

    def _draw(self, top: Axes, bottom: Axes, shown: "pd.Series", name: str) -> None:
        """The estimate, above its squared error by entry."""
        stems(top, shown.x, name)
        printed = f" (printed {value:#.2g})" if (value := self.printed_errors.get(name)) else ""
        top.set_title(f"The median of {self.trials} draws: error {shown.error:#.2g}{printed}")
        top.set_ylabel("amplitude")
        top.legend(loc="lower right", ncols=2)
        squares = (shown.x - shown.truth) ** 2
        bottom.vlines(np.arange(self.n) + 1, 0, squares, "#8c510a", label="Model discrepancy")
        reach = max(0.05, 1.05 * squares.max())
        bottom.set(ylabel="squared error", ylim=(-reach, reach))
        bottom.legend(loc="lower right")
        for axes in (top, bottom):
            axes.axhline(0, color="black", linewidth=0.8)
            axes.set(xlabel="index", xlim=(0, self.n))

    def _draw_spread(self, axes: Axes, rows: pd.DataFrame, names: Sequence[str]) -> None:
        for name in names:
            axes.ecdf(self._of(rows, name).error, **style.line_style(name, marker=""))
        axes.set(xlabel="relative error", ylabel="share of draws below")
        axes.set_title(f"All {self.trials} draws, m = {self.m} (ours)")

    def size_in_words(self) -> str:
        return f"{self.k} spikes in {self.n} samples"

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        return {
            f"{name}/median_error": self._of(rows, name).error.median() for name in self.methods
        }


class DiscreteRecovery(SpikeRecovery):
    effort_settings: ClassVar[tuple[str, ...]] = ("more_m",)

    more_m: list[PositiveInt]  # for the methods without a penalty
    discrete: list[str] = Field(min_length=1)  # its solvers; the first is drawn and judged
    plain: str = "Plain CoSaMP"  # the same solver as the first, without the model

    def grid(self) -> Iterator[Trial]:
        yield from super().grid()
        for name, method in self.methods.items():
            if not method.takes("penalty"):
                for m in sorted(set(self.more_m) - {self.m}):
                    yield from self._trials(name, m)

    def _shown(self, rows: pd.DataFrame) -> "pd.Series":
        runs = self._of(rows, self.discrete[0])
        return runs.loc[median_draw(runs.error)]

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, (estimate, errors, discrepancy, rates) = style.panels(4, height=2.9)
        estimate.set_label("estimate")
        self._draw(estimate, discrepancy, self._shown(rows), self.discrete[0])
        accurate = (self._of(rows, self.discrete[0]).error <= ACCURATE).mean()
        discrepancy.set_title(f"In {accurate:.0%} of the draws the error is at most {ACCURATE}")
        self._draw_spread(errors, rows, list(self.methods))
        errors.set_xscale("log")
        errors.legend(loc="upper left", bbox_to_anchor=(1, 1), fontsize=7.5)
        for name in self.methods:
            runs = rows[rows.method == name].groupby("m").error
            if len(runs) > 1:
                shares = [estimates.proportion(error <= ACCURATE) for _, error in runs]
                style.draw_estimates(rates, list(runs.groups), shares, **style.line_style(name))
        rates.axvline(self.m, color="#555555", linewidth=0.8)
        rates.set(xlabel="measurements m", ylabel=f"share with error ≤ {ACCURATE}")
        rates.set_title("Measurements needed, with 95% bands (ours)")
        return figure

    def measured_series(self, rows: pd.DataFrame) -> Iterator[Series]:
        yield series("estimate", self.discrete[0], self._shown(rows).x, self.discrete[0])

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        name = self.discrete[0]
        discrete = self._of(rows, name).error
        convex = np.minimum(self._of(rows, PENALISED).error, self._of(rows, PURSUIT).error)
        yield Claim.test(
            "beats the convex forms",
            "On average the discrete model has less error than either convex form.",
            "mean excess of its relative error over the lesser of theirs",
            estimates.bootstrap(np.mean, discrete - convex),
            below(0),
            detail=f"{discrete.mean():.2g} against {convex.mean():.2g}",
        )
        rates = (rows.error <= ACCURATE).groupby([rows.method, rows.number]).mean()
        yield Claim.test(
            "fewer measurements",
            "The discrete model needs fewer measurements than plain sparsity.",
            f"gain from the model in the share of errors up to {ACCURATE}, over all m",
            estimates.bootstrap(np.mean, rates[name] - rates[self.plain]),
            above(0),
            detail=f"{rates[name].mean():.2g} against {rates[self.plain].mean():.2g}",
        )


class ConvexRecovery(SpikeRecovery):
    def _shown(self, rows: pd.DataFrame) -> Iterator[tuple[str, str, "pd.Series"]]:
        """Panel, method and row. All are of one draw, the first method's median."""
        number = median_draw(self._of(rows, next(iter(self.methods))).error)
        for panel, name in zip(ascii_lowercase, self.methods, strict=False):
            yield panel, name, self._of(rows, name).loc[number]

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, grid = style.panel_grid(3, len(self.methods), height=2.3)
        for (top, middle, bottom), (panel, name, row) in zip(
            grid.T, self._shown(rows), strict=True
        ):
            top.set_label(panel)
            self._draw(top, middle, row, name)
            top.set_title(f"({panel}) {top.get_title()}")
            self._draw_spread(bottom, rows, [name])
            if printed := self.printed_errors.get(name):
                bottom.axvline(printed, color="#555555", linestyle=":", label="Printed error")
            bottom.set_xlim(left=0)
            bottom.legend(loc="upper left")
        return figure

    def measured_series(self, rows: pd.DataFrame) -> Iterator[Series]:
        return (series(panel, name, row.x, name) for panel, name, row in self._shown(rows))

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        penalised, pursuit = self._of(rows, PENALISED), self._of(rows, PURSUIT)
        yield Claim.test(
            "needless entries",
            "Both convex forms have needless non-zeros, outside the model.",
            "median of the lesser count of entries above 1% of the largest",
            estimates.median(np.minimum(penalised.non_zeros, pursuit.non_zeros)),
            above(self.k),
            detail=f"the penalty has {penalised.too_close.median():g} pairs closer than Δ",
        )
        if {PENALISED, PURSUIT} <= self.printed_errors.keys():
            printed = [self.printed_errors[name] for name in (PENALISED, PURSUIT)]
            errors = (penalised.error + pursuit.error) / 2
            yield Claim.test(
                "good recovery",
                "Both still recover the train well: as well as in the figure's one draw.",
                "share of draws whose mean error is at most the printed one",
                estimates.proportion(errors <= np.mean(printed)),
                ORDINARY,
                printed="errors of {:.3f} and {:.3f}".format(*printed),
                detail=f"median error {errors.median():.2f}, least {errors.min():.2f}",
            )
