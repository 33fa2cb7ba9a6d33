"""ADMM and its accelerations on a dirty model with elastic nets (Kadkhodaie's Figure 3.1)."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.random import Generator
from pydantic import Field, PositiveFloat, PositiveInt

from repro._checks import Array
from repro.harness import estimates, median_curves, style
from repro.harness.claims import Claim, at_most, below
from repro.harness.method_metrics import median_metrics
from repro.harness.study import Study
from repro.harness.trials import Method, Row, Trial, method_groups
from repro.problems import random_support
from repro.solvers import Split, elastic_net_admm

from .training import ACCELERATED, PLAIN, RESTARTED

MEASURES = {"residual": "‖Ax + y − b‖", "primal": "|F − F*|, relative", "dual": "D* − D, relative"}
CHOSEN_STEP, THEOREM_STEP = "race", "theorem"  # the values of the column "part"
_FLOOR = 1e-13  # of a relative gap, below which it is rounding


def dual_value(A: Array, b: Array, mu: float, multiplier: Array) -> float:
    x, y = (
        np.maximum(np.abs(z) - limit, 0) for z, limit in ((multiplier @ A, 1), (multiplier, mu))
    )
    return float(multiplier @ b - x @ x / 2 - y @ y / (2 * mu))


def primal_value(mu: float, x: Array, y: Array) -> float:
    return float(np.abs(x).sum() + x @ x / 2 + mu * (np.abs(y).sum() + y @ y / 2))


def trial(
    rng: Generator,
    shape: tuple[int, int],
    share: float,
    error: float,
    repeat: int,
    mu: float,
    stretch: float,
    methods: dict[str, Method],
) -> Iterator[Row]:
    (m, n), A = shape, rng.standard_normal(shape)
    x, k = np.zeros(n), max(round(share * n), 1)
    x[random_support(rng, n, k)] = rng.standard_normal(k)
    b, limit = A @ x + rng.exponential(error, m), (mu / np.linalg.norm(A, 2)) ** (2 / 3)

    # A feasible pair bounds the optimum from above, and the multiplier from below.
    best = elastic_net_admm(A, b, mu, 10 * limit, tol=1e-13).x
    optimum = dual_value(A, b, mu, best.multiplier)
    reference_gap = primal_value(mu, best.x, b - A @ best.x) / optimum - 1

    def measure(triple: tuple[Array, Array, Array]) -> dict[str, float]:
        at = Split(*triple)
        return {
            "residual": float(np.linalg.norm(A @ at.x + at.y - b)),
            "primal": abs(primal_value(mu, at.x, at.y) - optimum),
            "dual": optimum - dual_value(A, b, mu, at.multiplier),
        }

    for name, method in methods.items():
        # To a function that takes b, a parameter named y means the second block of variables.
        data = {"b": b} if method.takes("b") else {"y": b}
        history = method.run(A=A, **data, mu=mu, step=stretch * limit, monitor=measure).history
        counts = np.arange(1, len(history["dual"]) + 1)  # the theorem starts from λ̂₁
        bound = 2 * (best.multiplier @ best.multiplier) / (stretch * limit * (counts + 2) ** 2)
        yield {
            "method": name,
            "doubt": reference_gap,
            "peak": (history["dual"] / bound).max(),
            "residual": history["residual"],
            "bound": bound / history["dual"][0],
            **{
                key: np.maximum(history[key] / history[key][0], _FLOOR)
                for key in ("primal", "dual")
            },
        }


class DirtyModel(Study):
    """Offers each method ``A``, ``mu``, ``step``, ``monitor``, and the data as ``y`` or as ``b``.

    An iterate is a triple of the coefficients x, the errors and the multiplier, where Ax plus the
    errors should equal the data. Kadkhodaie (2017) and our labels call the errors y and the data b.
    """

    shape: tuple[PositiveInt, PositiveInt]
    share: float = Field(gt=0, le=1)
    error: PositiveFloat
    mu: PositiveFloat
    stretch: PositiveFloat  # the step, over the longest that Theorem 1 allows
    trials: PositiveInt
    methods: dict[str, Method]

    def grid(self) -> Iterator[Trial]:
        """All methods run at the chosen step, and A2DM2 also runs at that of Theorem 1."""
        runs = [(CHOSEN_STEP, self.stretch, *group) for group in method_groups(self.methods)]
        if ACCELERATED in self.methods:
            alone = method_groups({ACCELERATED: self.methods[ACCELERATED]})
            runs += [(THEOREM_STEP, 1.0, *group) for group in alone]
        for repeat, (part, stretch, methods, labels) in product(range(self.trials), runs):
            problem = {**self.model_dump(include={"shape", "share", "error"}), "repeat": repeat}
            arguments = {"mu": self.mu, "stretch": stretch, "methods": methods}
            yield Trial(trial, problem, arguments, {"part": part, "repeat": repeat, **labels})

    def size_in_words(self) -> str:
        return "a matrix of {} × {}".format(*self.shape)

    def present(self, rows: pd.DataFrame) -> Figure:
        compared, covered = rows[rows.part == CHOSEN_STEP], rows[rows.part == THEOREM_STEP]
        figure, panels = style.panels(4 if len(covered) else 3)
        for axes, (measure, label), letter in zip(panels, MEASURES.items(), "abc", strict=False):
            _draw(axes, compared, measure, f"({letter}) {label}")
        panels[0].set_ylabel(f"median and range of {self.trials}")
        panels[0].legend()
        if len(covered):
            _draw(panels[3], covered, "dual", "(d) D* − D at Theorem 1's step (ours)")
            bound = np.median(median_curves.padded(covered.bound), axis=0)
            panels[3].plot(np.arange(1, bound.size + 1), bound, "k:", label="Theorem 1's bound")
            panels[3].legend()
        return figure

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        compared = rows[rows.part == CHOSEN_STEP]
        levels = {measure: _levels(compared, measure) for measure in MEASURES}
        for id, name, rivals, says in (
            ("faster", ACCELERATED, [PLAIN], "A2DM2 does better than ADMM on all three measures."),
            ("restart", RESTARTED, [PLAIN, ACCELERATED], "A2DM2 with restart does best."),
        ):
            if {name, *rivals} <= self.methods.keys():
                lags = pd.DataFrame(
                    {key: level[name] - level[rivals].min(axis=1) for key, level in levels.items()}
                )
                yield Claim.test(
                    id,
                    says,
                    "mean log₁₀ over the run less its best rival's, on its worst measure,",
                    estimates.mean(lags.max(axis=1)),
                    below(0),
                    detail=", ".join(f"{key} {lag:.2f}" for key, lag in lags.mean().items()),
                )
        if ACCELERATED in self.methods:
            yield Claim.test(
                "bound",
                "The dual gap of A2DM2 is at most 2‖λ̂₁ − λ*‖²/(τ(k + 2)²) at iteration k.",
                "its greatest ratio to the bound, over all trials and iterations,",
                estimates.exact(rows.peak[rows.part == THEOREM_STEP].max()),
                at_most(1),
            )

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        runs = rows[rows.part == CHOSEN_STEP]
        last = {f"last_{name}": [curve[-1] for curve in runs[name]] for name in MEASURES}
        ends = median_metrics(runs.assign(**last), [], list(last))
        return {"reference_gap": rows.doubt.abs().max(), **ends}


def _levels(rows: pd.DataFrame, measure: str) -> pd.DataFrame:
    """The mean log₁₀ over each run, by repeat and method."""
    levels = np.log10(median_curves.padded(rows[measure])).mean(axis=1)
    return rows.assign(level=levels).pivot(index="repeat", columns="method", values="level")


def _draw(axes: Axes, rows: pd.DataFrame, measure: str, title: str) -> None:
    for name, runs in rows.groupby("method", sort=False):
        curves = median_curves.padded(runs[measure])
        x = np.arange(1, curves.shape[1] + 1)
        axes.plot(x, np.median(curves, axis=0), **style.line_style(name, marker=""))
        span = curves.min(axis=0), curves.max(axis=0)
        axes.fill_between(x, *span, color=style.colour(name), alpha=0.15, linewidth=0)
    axes.set(yscale="log", xlabel="iteration", title=title)
