"""The Lasso, on a dense and on a sparse design, and its path."""

import math
from functools import partial

import numpy as np
from numpy.random import Generator

from benchmarks import designs
from benchmarks.large.case import Case, regression
from benchmarks.scores import lasso_gap
from repro import solvers


def lasso(rng: Generator, scale: float) -> Case:
    (A, _, y), k, problem = regression(rng, *math.sqrt(scale) * np.array([2000, 8000, 300]))
    y = math.sqrt(k) * y + 0.05 * rng.standard_normal(y.size)
    penalty = np.abs(y @ A).max() / 20
    gap = partial(lasso_gap, A, y, penalty)
    return Case(problem, lambda: solvers.lasso(A, y, penalty, tol=1e-8).x, "gap", gap, 1e-8)


def sparse_lasso(rng: Generator, scale: float) -> Case:
    A, y = designs.text(rng, round(10_000 * scale), round(50_000 * scale))
    penalty = np.abs(y @ A).max() / 100
    problem, gap = "Text, {:,} × {:,}".format(*A.shape), partial(lasso_gap, A, y, penalty)
    return Case(problem, lambda: solvers.lasso(A, y, penalty, tol=1e-8).x, "gap", gap, 1e-8)


def lasso_path(rng: Generator, scale: float) -> Case:
    m, n = (round(math.sqrt(scale) * side) for side in (500, 5000))
    A, y = designs.autoregressive(rng, m, n, m // 10)

    def widest_gap(path: solvers.Result) -> float:
        return max(map(partial(lasso_gap, A, y), path.history["penalty"], path.x))

    solve = partial(solvers.lasso_path, A, y, tol=1e-8)
    return Case(f"AR(0.9), {m:,} × {n:,}, 100 penalties", solve, "gap", widest_gap, 1e-8)
