"""The bounds of Kyrillidis's Theorems 15 to 17, along runs of his Algorithm 16."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.random import Generator
from pydantic import Field, PositiveFloat, PositiveInt

from repro._checks import Array
from repro.harness.claims import Claim, at_least, at_most
from repro.harness.estimates import exact
from repro.harness.study import Settings
from repro.harness.trials import Row, Trial
from repro.problems import gaussian_samples, random_definite
from repro.solvers import graphical_lasso
from repro.solvers.covariance._graph import GraphProblem

CASE = "Theorems"
SIGMA = 0.2  # Theorem 17 fixes it, where our solvers take the largest that Theorem 16 allows
EPSILON = 1e-5
NEAR = 0.15  # a start's distance from the optimum, in its local norm
INNER_TOL = 1e-13  # the theorems assume exact directions
RESOLVED = 1e-6  # (5.22) is nearly attained, so errors of 1e-10 in λ blur a smaller bound
MOST_STEPS = 10_000


def sparse_graph_correlations(rng: Generator, n: int, samples: int) -> Array:
    """Of samples whose precision matrix is sparse."""
    covariance = np.linalg.inv(random_definite(rng, n, min(5 / n, 0.3)))
    return np.corrcoef(gaussian_samples(rng, covariance, samples).T)


def trial(rng: Generator, n: int, samples: int, repeat: int, rho: float) -> Iterator[Row]:
    """Each column is a measured quantity over its bound. Theorem 17's is tight only for a start
    near the optimum, where its first term vanishes.
    """
    S = sparse_graph_correlations(rng, n, samples)
    problem, optimum = GraphProblem(S, rho, True, INNER_TOL), graphical_lasso(S, rho).x
    away = problem.start - optimum
    scaled = np.linalg.solve(optimum, away)
    distance = math.sqrt(np.vdot(scaled, scaled.T))
    for start in (problem.start, optimum + NEAR / max(distance, NEAR) * away):
        path = list(_algorithm_16(problem, start))
        falls, contractions = [math.inf], [0.0]
        for (value, decrement), (next_value, next_decrement) in pairwise(path):
            if decrement > SIGMA:
                falls.append((value - next_value) / (decrement - math.log1p(decrement)))
            if (step := _step(decrement)) * decrement < 1 - 1 / math.sqrt(2):
                bound = _next_decrement_bound(decrement, step)
                contractions.append(next_decrement / max(bound, RESOLVED))
        gap = max(path[0][0] - problem.value(optimum), 0)
        most = gap // 0.017 + math.floor(1.5 * math.log(math.log(0.28 / EPSILON))) + 2
        yield {
            "fall": min(falls),
            "contraction": max(contractions),
            "steps": (len(path) - 1) / most,
        }


def _step(decrement: float) -> float:
    return 1 / (1 + decrement) if decrement > SIGMA else 1


def _algorithm_16(problem: GraphProblem, x: Array) -> Iterator[tuple[float, float]]:
    """F and the decrement λ at each iterate."""
    for _ in range(MOST_STEPS):
        move, decrement, _ = problem.direction(x)
        yield problem.value(x), decrement
        if decrement <= EPSILON:
            return
        x = x + _step(decrement) * move


def _next_decrement_bound(decrement: float, step: float) -> float:
    """(5.22)."""
    length = step * decrement
    return (1 - step + (2 * step - 1) * length) / (1 - 4 * length + 2 * length**2) * decrement


class Theorems(Settings):
    """Instances of graph selection, whose f is self-concordant and strictly convex."""

    n: int = Field(ge=2)
    samples: int = Field(ge=2)
    rho: PositiveFloat
    trials: PositiveInt

    def grid(self) -> Iterator[Trial]:
        for repeat in range(self.trials):
            problem = {"n": self.n, "samples": self.samples, "repeat": repeat}
            labels = {"case": CASE, "method": "Algorithm 16", "repeat": repeat}
            yield Trial(trial, problem, {"rho": self.rho}, labels)

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        runs = rows[rows.case == CASE]
        for number, says, quantity, worst, accepted in (
            (
                15,
                "The analytic step lowers F by at least λ − ln(1 + λ).",
                "least fall over its bound",
                runs.fall.min(),
                at_least(1),
            ),
            (
                16,
                "Near the optimum, the next decrement is within the bound (5.22).",
                "largest decrement over its bound",
                runs.contraction.max(),
                at_most(1),
            ),
            (
                17,
                "The proximal Newton method needs no more than Kmax iterations.",
                "most iterations over their bound",
                runs.steps.max(),
                at_most(1),
            ),
        ):
            detail = f"{len(runs)} runs"
            claim = Claim.test(
                f"theorem {number}", says, quantity, exact(worst), accepted, detail=detail
            )
            yield claim.resting_on().unaffected_by("*")
