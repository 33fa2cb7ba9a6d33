"""Random markets."""

from __future__ import annotations

from numpy.random import Generator

from repro._checks import Array


def random_market(rng: Generator, n: int) -> tuple[Array, Array]:
    """The covariance of 2n draws of n independent unit-variance assets, and means from U(0, 1)."""
    draws = rng.standard_normal((2 * n, n))
    return draws.T @ draws / (2 * n), rng.random(n)
