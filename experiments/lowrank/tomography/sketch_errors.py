"""The error of a randomised projection, against its bound (Kyrillidis's Figure 4.13)."""

from collections.abc import Iterator
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from pydantic import Field, NonNegativeInt, PositiveInt

from repro import InputError
from repro._checks import Array
from repro.harness import estimates, style
from repro.harness.claims import Claim, at_most, below
from repro.harness.printed import PrintedPlot, Series
from repro.harness.study import Settings, Study
from repro.harness.trials import Method, Trial

from . import trials
from .trials import Source

_USUAL_LEVELS = (0, 0.05, 0.2, 1, 4)


class Invariant(Settings):
    """Theorem 12 without noise, at rank one, on a map whose isometry constants are known."""

    side: PositiveInt
    delta: float = Field(gt=0, lt=1)
    oversampling: int = Field(ge=2)
    trials: PositiveInt
    method: Method

    def grid(self) -> Iterator[Trial]:
        # The theorem's step is half of this, on a gradient that is twice ours.
        options = {"step": 1 / (1 + self.delta), "oversampling": self.oversampling}
        arguments = {"method": self.method.with_defaults(options)}
        for repeat in range(self.trials):
            problem = {"side": self.side, "delta": self.delta, "repeat": repeat}
            yield Trial(trials.contraction, problem, arguments, {"repeat": repeat})

    def claim(self, rows: pd.DataFrame) -> Claim:
        delta, epsilon = self.delta, 1 / (self.oversampling - 1)
        inner = epsilon / (1 + delta) + (1 + epsilon) * 3 * delta / (1 - delta)
        return Claim.test(
            "invariant",
            "Without noise, an iteration of RSVP multiplies the expected misfit by θ at most.",
            "mean over the trials of the largest ratio of successive misfits",
            estimates.mean(rows.contraction.dropna()),
            at_most(12 * (1 + delta) / (1 - delta) * inner),
            printed="a formula",
            detail=f"δ = {delta:g}, ρ = {self.oversampling}",
        )


class SketchErrors(Study):
    effort_settings: ClassVar[tuple[str, ...]] = ("ranks", "oversamplings")

    state: Source
    trials: PositiveInt
    method: Method
    ranks: list[PositiveInt] = Field(min_length=1)
    oversamplings: list[NonNegativeInt] = Field(min_length=1)
    powers: list[NonNegativeInt] = Field(min_length=1)
    invariant: Invariant | None = None

    def size_in_words(self) -> str:
        return f"{self.state.qubits} qubits"

    def grid(self) -> Iterator[Trial]:
        if max(self.ranks) >= 2**self.state.qubits:
            raise InputError(f"each of the ranks must be below n = {2**self.state.qubits}")
        axes = self.model_dump(include={"ranks", "oversamplings", "powers"})
        arguments = {name: sorted(set(values)) for name, values in axes.items()}
        for repeat in range(self.trials):
            problem, labels = {"source": self.state, "repeat": repeat}, {"repeat": repeat}
            yield Trial(trials.sketching, problem, arguments | {"method": self.method}, labels)
        if self.invariant:
            yield from self.invariant.grid()

    def measured_series(self, rows: pd.DataFrame) -> Iterator[Series]:
        for panel, heights in self._maps(rows).items():
            printed = self.printed_plot.series if self.printed_plot else {}
            levels = [float(name.split()[1]) for place, name in printed if place == panel]
            levels = levels or list(_USUAL_LEVELS)
            for level, colour in zip(levels, style.graded(len(levels)), strict=True):
                x, y = _contour(heights, level).T
                yield Series(panel, f"level {level:g}", x, y, colour)

    def _maps(self, rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
        """By panel: oversampling × rank."""
        maps = {
            f"q = {power:g}": runs.pivot_table("excess", "oversampling", "rank")
            for power, runs in rows.groupby("power")
        }
        bounds = rows.assign(bound=_bound(rows["rank"], rows.oversampling))
        return maps | {"bound": bounds.pivot_table("bound", "oversampling", "rank")}

    def present(self, rows: pd.DataFrame) -> Figure:
        names, lines = list(self._maps(rows)), list(self.measured_series(rows))
        figure, panels = style.panels(len(names))
        for axes, name in zip(panels, names, strict=True):
            title = "Theorem 11's bound, ε = r/(ρ − 1)" if name == "bound" else f"ε̃ with {name}"
            axes.set(label=name, title=title, xlabel="rank r", ylabel="oversampling ρ")
            for line in (line for line in lines if line.panel == name):
                axes.plot(line.x, line.y, color=line.colour, label=line.name.split()[1])
            axes.legend(title="level", loc="upper left", bbox_to_anchor=(1, 1))
        return figure

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        bounded = rows[rows.oversampling >= 2]
        bound = _bound(bounded["rank"], bounded.oversampling)
        shares = bounded.assign(excess=bounded.excess / bound, one_sided=bounded.one_sided / bound)
        sketch_sizes = ("state", "method")  # a theorem holds at any size
        yield _theorem_11(shares[shares.power == 0]).unaffected_by(*sketch_sizes)
        if self.invariant:
            yield self.invariant.claim(rows).unaffected_by(*sketch_sizes)
        if self.printed_plot:
            ours = shares.groupby(["power", "rank", "oversampling"]).excess.mean().max()
            yield _printed_against_bound(self.printed_plot, ours)

        corner = rows[
            (rows["rank"] == min(self.ranks)) & (rows.oversampling == max(self.oversamplings))
        ]
        yield Claim.test(
            "negative",
            "With a small rank and much oversampling, ε̃ is negative.",
            "ε̃ at the least r and the greatest ρ, with the q that makes it largest,",
            estimates.mean(corner.groupby("repeat").excess.max()),
            below(0),
        )


def _bound(rank: Any, oversampling: Any) -> Any:
    """Theorem 11's ε. Below ρ = 2 there is none, and a huge value lets contours be drawn."""
    return rank / np.maximum(oversampling - 1, 1e-9)


def _theorem_11(shares: pd.DataFrame) -> Claim:
    says = "Without power iterations, RandomizedSVD's expected ε̃ is at most r/(ρ − 1)."
    if shares.empty:
        return Claim.not_run("expectation", says, "No sketch has q = 0 and ρ ≥ 2.")
    by_rank = shares.pivot_table("one_sided", "repeat", "rank")
    tightest = by_rank.mean().idxmax()
    return Claim.test(
        "expectation",
        says,
        "ε̃/ε as a mean over ρ, at the rank where it is largest,",
        estimates.mean(by_rank[tightest]),
        at_most(1),
        printed="a formula",
        detail=f"r = {tightest:g}",
    )


def _printed_against_bound(plot: PrintedPlot, ours: float) -> Claim:
    share, level, rank, oversampling = max(
        (float(name.split()[1]) / _bound(*point), float(name.split()[1]), *point)
        for (panel, name), curve in plot.series.items()
        if panel != "bound"
        for point in zip(*curve, strict=True)
    )
    return Claim.test(
        "bound",
        "In all cases, the observed ε̃ is much smaller than the bound ε.",
        "largest ε̃/ε on the printed contours",
        estimates.exact(share),
        below(1),
        printed=f"ε̃ = {level:g} at r = {rank:.1f} and ρ = {oversampling:.1f}",
        detail=f"the largest on our own maps is {ours:.2f}",
    ).on_printed_numbers()


def _contour(heights: pd.DataFrame, level: float) -> Array:
    """Its points as rows, with NaN between its pieces."""
    gap = np.full((1, 2), np.nan)
    if min(heights.shape) < 2:
        return gap
    lines = Figure().add_subplot().contour(heights.columns, heights.index, heights, [level])
    return np.concatenate([gap, *(np.r_[piece, gap] for piece in lines.allsegs[0])])
