"""Projections onto the simplex."""

from functools import partial

import numpy as np
from numpy.random import Generator

from benchmarks.large.case import Case
from repro import projections
from repro._checks import Array


def sparse_simplex(rng: Generator, scale: float) -> Case:
    y, k = rng.standard_normal(round(scale * 10**6)), round(scale * 100)
    solve, error = partial(projections.sparse_simplex, y, k), partial(_from_sorted, y, k)
    return Case(f"n = {y.size:,}, k = {k}", solve, "error", error, 1e-12)


def simplex(rng: Generator, scale: float) -> Case:
    y = rng.random(round(scale * 10**6))
    solve, error = partial(projections.simplex, y), partial(_from_sorted, y, y.size)
    return Case(f"n = {y.size:,}, uniform", solve, "error", error, 1e-12)


def _from_sorted(y: Array, k: int, x: Array) -> float:
    """The greatest difference from the projection of the k largest entries, found by sorting."""
    top = np.sort(y)[::-1][:k]
    threshold = ((np.cumsum(top) - 1) / np.arange(1, k + 1)).max()
    return float(np.abs(x - np.where(y >= top[-1], np.maximum(y - threshold, 0), 0)).max())
