"""What a randomised projection costs and loses (Kyrillidis's Figures 4.11 to 4.13)."""

from collections.abc import Iterator
from itertools import product
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from pydantic import Field, NonNegativeInt, PositiveFloat, PositiveInt

from repro import InputError
from repro._checks import Array
from repro.harness import estimates, median_curves, style
from repro.harness.claims import Claim, Range, above, at_most, below, near
from repro.harness.printed import PrintedPlot, Series
from repro.harness.study import Settings, Study
from repro.harness.trials import Method, Trial

from . import timings, trials
from .timings import Timing
from .trials import Source

_TIMED_SIZES = ("timing.qubits", "timing.dense")
_USUAL_LEVELS = (0, 0.05, 0.2, 1, 4)


class Projections(Study):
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
