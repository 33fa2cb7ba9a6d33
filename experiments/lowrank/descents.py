"""Proximal descent on factors: sensing and sparse PCA (Kadkhodaie's Figures 4.1 and 4.2)."""

from collections.abc import Iterator
from itertools import product
from typing import ClassVar

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.random import Generator
from pydantic import Field, PositiveFloat, PositiveInt

from repro._checks import Array
from repro.harness import estimates, median_curves, style
from repro.harness.claims import Claim, Range, above, at_least, at_most, near
from repro.harness.study import Study
from repro.harness.trials import Method, Row, Trial
from repro.operators import LowRank
from repro.problems import procrustes_distance, random_noiselets, random_support
from repro.solvers import Measurements

from . import descent_guarantees


def _unit(rng: Generator, rows: int, rank: int) -> Array:
    factor = rng.standard_normal((rows, rank))
    return factor / np.linalg.norm(factor)


def sensing(
    rng: Generator, shape: tuple[int, int], rank: int, repeat: int, sigma: float, method: Method
) -> Iterator[Row]:
    """The map of Kadkhodaie (2017) is ours times √(d₁d₂), so its noise is divided by that."""
    X, start = (LowRank(*(_unit(rng, side, rank) for side in shape)) for _ in range(2))
    A = random_noiselets(rng, shape, min(2 * rank * sum(shape), shape[0] * shape[1]))
    y = A.measure(X) + sigma / np.sqrt(A.shape[1]) * rng.standard_normal(A.shape[0])
    U, values, V = X.svd()
    truth = np.r_[U, V] * np.sqrt(values)  # balanced, which equal norms alone do not make them

    def distance(at: LowRank) -> dict[str, float]:
        return {
            "distance": procrustes_distance(np.r_[at.left, at.right], truth) / np.linalg.norm(truth)
        }

    result = method.run(observed=Measurements(A, y), rank=rank, start=start, monitor=distance)
    yield {"floor": result.history["distance"][-1], "curve": result.history["distance"]}


def components(
    rng: Generator,
    d: int,
    rank: int,
    rows: int,
    repeat: int,
    noise: float,
    penalty: float,
    method: Method,
) -> Iterator[Row]:
    truth, count = np.zeros((d, rank)), 2 * rank * round(d / 10)
    truth[random_support(rng, d, rows)] = _unit(rng, rows, rank)
    samples = rng.standard_normal((count, rank)) @ truth.T + np.sqrt(noise) * rng.standard_normal(
        (count, d)
    )
    start = _unit(rng, d, rank)
    result = method.run(
        covariance=samples.T @ samples / count,
        rank=rank,
        penalty=penalty,
        start=start,
        step=1 / (5 * np.linalg.norm(start, 2)),
        monitor=lambda X: {"distance": procrustes_distance(X.left, truth)},
    )
    yield {"floor": result.history["distance"][-1], "curve": result.history["distance"]}


def _draw(axes: Axes, rows: pd.DataFrame, symbol: str) -> None:
    for (level, runs), shade in zip(
        rows.groupby("level"), style.graded(rows.level.nunique()), strict=True
    ):
        curves = median_curves.padded(runs.curve)
        x = np.arange(1, curves.shape[1] + 1)
        axes.plot(x, np.median(curves, axis=0), color=shade, label=f"{symbol} = {level:g}")
        axes.fill_between(
            x, curves.min(axis=0), curves.max(axis=0), color=shade, alpha=0.15, linewidth=0
        )
    axes.set(yscale="log", xlabel="iteration", ylabel="relative distance: median and range")
    axes.legend()


def _floors(rows: pd.DataFrame) -> pd.DataFrame:
    """By repeat and level. The trials of the theorems have no level."""
    return rows.dropna(subset="level").pivot(index="repeat", columns="level", values="floor")


def _drift(curve: Array) -> float:
    """The relative change over the last fifth. A curve that has not halved has found no level."""
    if not curve[-1] < curve[0] / 2:
        return np.inf
    return float(abs(curve[-1 - len(curve) // 5] / curve[-1] - 1))


def _straightness(x: Array, y: Array) -> float:
    return float(np.corrcoef(x, y)[0, 1] ** 2) if len(x) > 2 and np.ptp(y) else 0.0


class Sensing(Study):
    shape: tuple[PositiveInt, PositiveInt]
    rank: PositiveInt
    sigmas: list[PositiveFloat] = Field(min_length=1)
    trials: PositiveInt
    method: Method

    def grid(self) -> Iterator[Trial]:
        for sigma, repeat in product(self.sigmas, range(self.trials)):
            problem = {"shape": self.shape, "rank": self.rank, "repeat": repeat}
            yield Trial(
                sensing,
                problem,
                {"sigma": sigma, "method": self.method},
                {"level": sigma, "repeat": repeat},
            )
        yield from descent_guarantees.trials(symmetric=False, repeats=self.trials)

    def size_in_words(self) -> str:
        return "a matrix of {} × {} and rank {}".format(*self.shape, self.rank)

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, (axes,) = style.panels(height=4)
        _draw(axes, rows, "σ")
        return figure

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        yield descent_guarantees.claim(rows)
        quietest = rows.curve[rows.level == min(self.sigmas)]
        falls = [np.log(curve[(3 * curve[-1] < curve) & (curve < 0.05)]) for curve in quietest]
        yield Claim.test(
            "linear",
            "Near the truth, the distance falls at a linear rate.",
            "R² of its logarithm on the iteration, from 0.05 to three times the floor,",
            estimates.mean([_straightness(np.arange(fall.size), fall) for fall in falls]),
            at_least(0.95),
        )
        yield Claim.test(
            "levels off",
            "After a few thousand iterations, the curves are level.",
            "iterations until that of least noise is within 10% of its last value",
            estimates.mean([np.argmax(curve <= 1.1 * curve[-1]) + 1 for curve in quietest]),
            Range(1000, 4500, "from 1000 to 4500"),
        )
        if len(set(self.sigmas)) > 1:
            floors = _floors(rows)
            yield Claim.test(
                "floor",
                "The level that a curve reaches depends on the noise.",
                "least ratio of a floor to that of the next smaller σ",
                estimates.mean((floors / floors.shift(axis=1)).min(axis=1)),
                above(2),
                detail=", ".join(f"{floor:.2g}" for floor in floors.mean()),
            )


class SparseComponents(Study):
    effort_settings: ClassVar = ("penalties",)

    d: int = Field(ge=10)
    rank: PositiveInt
    rows: PositiveInt
    noise: PositiveFloat
    penalties: list[PositiveFloat] = Field(min_length=1)
    drawn: list[PositiveFloat]
    factor: PositiveFloat  # on each penalty
    printed: list[tuple[PositiveFloat, PositiveFloat, PositiveFloat]]  # τ, the distance, a margin
    trials: PositiveInt
    method: Method

    def grid(self) -> Iterator[Trial]:
        for penalty, repeat in product(self.penalties, range(self.trials)):
            problem = self.model_dump(include={"d", "rank", "rows"}) | {"repeat": repeat}
            arguments = {
                "noise": self.noise,
                "penalty": self.factor * penalty,
                "method": self.method,
            }
            yield Trial(components, problem, arguments, {"level": penalty, "repeat": repeat})
        yield from descent_guarantees.trials(symmetric=True, repeats=self.trials)

    def size_in_words(self) -> str:
        return f"{self.d} variables and rank {self.rank}"

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, (left, right) = style.panels(2)
        _draw(left, rows[rows.level.isin(self.drawn)], "τ")
        levels, floors = zip(*rows.groupby("level").floor, strict=True)
        style.draw_estimates(
            right, levels, list(map(estimates.median, floors)), color="black", marker="o"
        )
        left.set_title("(a) The distance to the true factor")
        right.set(xlabel="τ", ylabel=f"median of {self.trials}", title="(b) At the last iteration")
        return figure

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        yield descent_guarantees.claim(rows)
        drawn = rows[rows.level.isin(self.drawn)]
        if len(drawn):
            drift = [_drift(curve) for curve in drawn.curve]
            yield Claim.test(
                "levels off",
                "The distance falls, and then stays at a constant level.",
                "median change over the last fifth of the run, for the least level curve of (a),",
                estimates.median(drawn.assign(drift=drift).groupby("repeat").drift.max()),
                at_most(0.1),
            )
        floors = _floors(rows)
        yield Claim.test(
            "linear",
            "The final distance grows linearly with τ.",
            "R² of a line through the medians",
            estimates.bootstrap(
                lambda each: _straightness(floors.columns, np.median(each, axis=0)), floors
            ),
            at_least(0.9),
        )

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        floors = _floors(rows)
        for penalty, distance, margin in self.printed:
            if penalty in floors:
                says = f"At τ = {penalty:g}, the final distance is at the end of the printed axis."
                estimate, accepted = estimates.median(floors[penalty]), near(distance, margin)
                yield Claim.test(
                    f"end/{penalty:g}", says, "its median", estimate, accepted, printed=distance
                )
