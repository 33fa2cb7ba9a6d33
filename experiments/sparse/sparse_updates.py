"""Garber's sparse updates against an accelerated method, as the minimiser grows less sparse."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.random import Generator
from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt

from repro._checks import Array
from repro.harness import estimates, style
from repro.harness.claims import Claim, Range, at_least, at_most
from repro.harness.study import Settings, Study
from repro.harness.trials import Method, Row, Trial
from repro.problems import random_support
from repro.projections._convex import onto_l1_ball
from repro.solvers import Objective

GARBER, RIVAL = "Sparse updates", "V-FISTA"
PROVEN = "Sparse updates, with Theorem 1's step"
CLEAR_LEAD = 2  # times fewer iterations

Runs = dict[tuple[int, str], Array]


class CoupledQuadratic(Objective):
    """½(x − x*)ᵀ(I + coupling·11ᵀ)(x − x*), whose least value is 0."""

    quadratic = True

    def __init__(self, minimiser: Array, coupling: float) -> None:
        self.minimiser, self.coupling, self.size = minimiser, coupling, minimiser.size

    def evaluate(self, x: Array) -> tuple[float, Array]:
        error = x - self.minimiser
        gradient = error + self.coupling * error.sum()
        return float(error @ gradient) / 2, gradient

    @property
    def lipschitz(self) -> float:
        return 1 + self.coupling * self.size


class UpdateProblem(Settings):
    n: PositiveInt
    radius: PositiveFloat
    coupling: NonNegativeFloat


def trial(
    rng: Generator, problem: UpdateProblem, k: int, repeat: int, method: Method, iterations: int
) -> Iterator[Row]:
    minimiser, start = np.zeros(problem.n), np.zeros(problem.n)
    support = random_support(rng, problem.n, k)
    minimiser[support] = rng.choice([-1, 1], k) * problem.radius / k
    f = CoupledQuadratic(minimiser, problem.coupling)
    result = method.run(
        objective=f,
        k=k,
        radius=problem.radius,
        project=partial(onto_l1_ball, radius=problem.radius),
        start=start,
        smoothness=1 + problem.coupling,
        growth=1,
        tol=0,
        max_iterations=iterations,
        monitor=lambda x: {"gap": f.evaluate(x)[0]},
    )
    gaps = np.r_[f.evaluate(start)[0], result.history["gap"]]
    # A method that stopped early keeps its last gap.
    yield {"final_gap": gaps[-1], "gaps": np.pad(gaps, (0, iterations + 1 - gaps.size), "edge")}


def iterations_to(level: float, gaps: Array) -> float:
    """When the mean of these runs first falls below the level; their length if it never does."""
    reached = gaps.mean(axis=0) < level
    return float(reached.argmax() if reached.any() else reached.size)


class SparseUpdates(Study):
    """Offers each method ``objective``, ``k``, ``radius``, ``project`` and ``start``, and the
    constants ``smoothness`` (in the ℓ1 norm) and ``growth``.
    """

    problem: UpdateProblem
    sparsities: list[PositiveInt] = Field(min_length=1)
    trials: PositiveInt
    iterations: PositiveInt
    level: PositiveFloat  # of f − f*, at which the claims count iterations
    floor: PositiveFloat  # the foot of the figure, and a second count in the metrics
    methods: dict[str, Method] = Field(min_length=1)
    theorem: Method | None = None  # Algorithm 1 with Theorem 1's step, which is not drawn

    def grid(self) -> Iterator[Trial]:
        methods = self.methods | ({PROVEN: self.theorem} if self.theorem else {})
        for k in sorted(set(self.sparsities)):
            for repeat in range(self.trials):
                for label, method in methods.items():
                    yield Trial(
                        trial,
                        problem={"problem": self.problem, "k": k, "repeat": repeat},
                        arguments={"method": method, "iterations": self.iterations},
                        labels={"s": k, "repeat": repeat, "method": label},
                    )

    def present(self, rows: pd.DataFrame) -> Figure:
        runs, sparsities = _runs(rows), sorted(set(self.sparsities))
        figure, (grid,) = style.panel_grid(1, len(sparsities), sharey=True)
        for axes, s in zip(grid, sparsities, strict=True):
            for label in self.methods:
                gaps, look = runs[s, label], style.line_style(label)
                axes.semilogy(gaps.mean(axis=0), **look)
                band = range(gaps.shape[1]), gaps.min(axis=0), gaps.max(axis=0)
                axes.fill_between(*band, color=look["color"], alpha=0.15, linewidth=0)
            last = max(iterations_to(self.floor, runs[s, label]) for label in self.methods)
            axes.set(title=f"s = {s}, n = {self.problem.n}", xlabel="iteration")
            axes.set_xlim(0, 1.05 * last)
        grid[0].set_ylabel(f"f − f*: mean and range of {self.trials} draws")
        grid[0].set_ylim(self.floor, 10 * max(gaps.max() for gaps in runs.values()))
        grid[0].legend()
        return figure

    def size_in_words(self) -> str:
        return f"n = {self.problem.n}"

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        runs, low, high = _runs(rows), min(self.sparsities), max(self.sparsities)
        if {GARBER, RIVAL} <= self.methods.keys():
            claim = (
                f"On a very sparse problem (s = {low}), Algorithm 1 is much faster than {RIVAL}."
            )
            yield self._lead("ahead", claim, runs, low, at_least(CLEAR_LEAD))
            if low < high:
                claim = f"Its advantage vanishes as the minimiser grows less sparse (s = {high})."
                yield self._lead("lead gone", claim, runs, high, at_most(1))
        else:
            self.context.notes.append(f"No comparison: it needs both {GARBER} and {RIVAL}.")
        if self.theorem:
            yield self._rate({s: gaps for (s, label), gaps in runs.items() if label == PROVEN})

    def _lead(self, id: str, claim: str, runs: Runs, s: int, accepted: Range) -> Claim:
        count, pair = partial(iterations_to, self.level), (runs[s, RIVAL], runs[s, GARBER])
        theirs, ours = map(count, pair)
        found = Claim.test(
            id,
            claim,
            f"ratio of {RIVAL}'s iterations to Algorithm 1's",
            estimates.bootstrap(lambda rival, garber: count(rival) / count(garber), *pair),
            accepted,
            detail=f"{theirs:g} against {ours:g} iterations to {self.level:g}",
        )
        if max(theirs, ours) > self.iterations:
            return found.undecided(f"A method did not reach {self.level:g}.")
        return found

    def _rate(self, runs: dict[int, Array]) -> Claim:
        """The bound is on every step, so one step would refute it, and it needs no interval.

        Its hypotheses hold: α = 1, β is the Hessian's largest entry, and ‖x*‖₁ is the radius.
        """
        shares, beta = [], 1 + self.problem.coupling
        for s, gaps in runs.items():
            resolved = gaps[:, :-1] > self.floor
            shares.append(48 * beta * s * (1 - gaps[:, 1:][resolved] / gaps[:, :-1][resolved]))
        steps = np.concatenate(shares)
        return Claim.test(
            "rate",
            "With the theorem's step, each iteration multiplies f − f* by at most 1 − α/(48βs).",
            "least relative fall of f − f*, over the stated α/(48βs),",
            estimates.exact(steps.min(initial=np.inf)),
            at_least(1),
            printed="1 − α/(8β(4s + s*)), with s* = 2s",
            detail=f"over {steps.size} iterations",
        )

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        last = {f"s{s}/{label}/last_gap": g[:, -1].mean() for (s, label), g in _runs(rows).items()}
        return last | {
            f"s{s}/{label}/iterations_to_{level:g}": count
            for (s, label), gaps in _runs(rows).items()
            for level in (self.level, self.floor)
            if (count := iterations_to(level, gaps)) <= self.iterations
        }

    def files(self, rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
        means = {f"{label}, s = {s}": gaps.mean(axis=0) for (s, label), gaps in _runs(rows).items()}
        return {"mean_gaps.csv": pd.DataFrame(means).rename_axis("iteration").reset_index()}


def _runs(rows: pd.DataFrame) -> Runs:
    """By sparsity and method, f − f*: one row per draw, one column per iteration."""
    return {key: np.stack(part.gaps) for key, part in rows.groupby(["s", "method"], sort=False)}
