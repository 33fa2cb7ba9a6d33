"""Sparse recovery."""

import math
from functools import partial

import numpy as np
from numpy.random import Generator

from benchmarks.designs import autoregressive
from benchmarks.large.case import Case, regression
from benchmarks.subsets import planted
from repro import problems, solvers
from repro._checks import Array


def recover_sparse(rng: Generator, scale: float) -> Case:
    (A, x, y), k, problem = regression(rng, *math.sqrt(scale) * np.array([2000, 8000, 300]))
    error = partial(problems.relative_error, truth=x)
    return Case(problem, lambda: solvers.recover_sparse(A, y, k, tol=1e-6).x, "error", error, 1e-6)


def near_the_limit(rng: Generator, scale: float) -> Case:
    """Beyond ℓ1 minimisation and the pursuits, so that only message passing recovers it."""
    (A, x, y), k, problem = regression(rng, *scale * np.array([250, 800, 120]))
    error = partial(problems.relative_error, truth=x)
    return Case(problem, lambda: solvers.recover_sparse(A, y, k, tol=1e-6).x, "error", error, 1e-6)


def best_subset(rng: Generator, scale: float) -> Case:
    """Random signs on AR(0.9) columns. The misfit is judged by that of the planted support."""
    m, n, k = (round(math.sqrt(scale) * each) for each in (500, 2000, 20))
    A, x, y = planted(rng, autoregressive(rng, m, n, k)[0], k, snr=5)

    def excess(estimate: Array) -> float:
        if np.count_nonzero(estimate) > k:
            return math.inf
        (least,) = np.linalg.lstsq(A[:, x != 0], y)[1]
        return max(np.sum((y - A @ estimate) ** 2) / least - 1, 0)

    problem = f"{m:,} × {n:,}, AR(0.9), k = {k}"
    return Case(problem, lambda: solvers.recover_sparse(A, y, k).x, "excess", excess, 1e-2)
