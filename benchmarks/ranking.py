"""``rank_top`` beside cvxpy on a9a and w8a, and on a random part of each."""

import warnings
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from benchmarks.rows import UNTUNED_SEED, Finding, TableRow, absent, beside_peer
from benchmarks.scores import ranking_objective
from benchmarks.timing import best_times, threads
from repro import baselines
from repro._checks import Mask
from repro.data import data_folders
from repro.data._classified import classified
from repro.solvers import ZeroScoreWarning, rank_top

GAP, RIDGE, TARGET, PART = 1e-4, 1e-2, 20, 35_000


def measure() -> Iterator[Finding]:
    for name in ("a9a", "w8a"):  # the optimum of a9a is zero, and that of w8a is not
        if (data := classified(name, data_folders())) is None:
            yield absent(name, "libsvm")
            continue
        X, positive, _ = data
        rows = np.random.default_rng(UNTUNED_SEED).permutation(len(positive))[:PART]
        with threads(1), warnings.catch_warnings(action="ignore", category=ZeroScoreWarning):
            yield _compare(name, X, positive)
            yield _compare(f"{PART:,} rows of {name}", X[rows], positive[rows])


def _compare(name: str, X: Any, positive: Mask) -> TableRow:
    """cvxpy gets the loosest tolerance at which its w is as near the optimum as ours must be."""
    value = partial(ranking_objective, X, positive, RIDGE)
    ours = partial(rank_top, X, positive, RIDGE, tol=GAP)
    optimum = value(rank_top(X, positive, RIDGE).x)
    for tol in (1e-2, 1e-3, 1e-4, 1e-5, 1e-6):
        peer = partial(baselines.rank_top, X, positive, RIDGE, tol=tol)
        if (reached := value(peer().x)) <= (1 + GAP) * optimum:
            break
    else:
        raise RuntimeError(f"{name}: cvxpy does not reach the accuracy")
    if value(ours().x) > (1 + GAP) * min(optimum, reached):
        raise RuntimeError(f"{name}: rank_top does not reach the accuracy")
    times = best_times([ours, peer], rounds=2)
    return beside_peer(f"Ranking, {name}", "cvxpy with Clarabel", times[0], times[1], TARGET)
