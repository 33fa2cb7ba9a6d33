"""Ranking at the top."""

from functools import partial

import numpy as np
from numpy.random import Generator
from scipy import sparse

from benchmarks.large.case import Case
from benchmarks.scores import ranking_objective
from repro import solvers
from repro._checks import Array


def rank_top(rng: Generator, scale: float) -> Case:
    """At ten times the size the classes overlap, so the optimum is zero and all rows take part."""
    return _like_w8a(rng, scale, 1, "sparse")


def working_set(rng: Generator, scale: float) -> Case:
    """With less noise the optimum is not zero, and the highest negatives decide it."""
    return _like_w8a(rng, scale, 0.2, "sparse, little noise")


def _like_w8a(rng: Generator, scale: float, noise: float, kind: str) -> Case:
    """300 binary features, of which 4% are set, and 3% of positives."""
    rows, ridge = round(scale * 49_749), 1e-2
    X = sparse.random_array((rows, 300), density=0.04, format="csr", rng=rng).sign()
    merit = X @ rng.standard_normal(300) + noise * rng.standard_normal(rows)
    positive = merit > np.quantile(merit, 0.97)

    def gap(w: Array) -> float:
        """Leaving out all but the highest negatives can only lower the optimum."""
        from repro import baselines  # only now, or cvxpy would count towards the peak

        kept = np.argsort(np.where(positive, -np.inf, -(X @ w)))[: positive.sum() + 2000]
        bound = baselines.rank_top(X[kept], positive[kept], ridge, tol=1e-7).history["objective"]
        return abs(ranking_objective(X, positive, ridge, w) / bound[-1] - 1)

    solve = partial(solvers.rank_top, X, positive, ridge, tol=1e-4)
    return Case(f"{rows:,} × 300, {kind}", lambda: solve().x, "gap", gap, 1e-4)
