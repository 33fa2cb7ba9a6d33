"""What a case is, and the problem that several share."""

from collections.abc import Callable
from typing import Any, NamedTuple

from numpy.random import Generator

from repro import problems


class Case(NamedTuple):
    problem: str
    solve: Callable[[], Any]
    measure: str
    error: Callable[[Any], float]
    limit: float


def regression(rng: Generator, *sizes: float) -> tuple[problems.Regression, int, str]:
    m, n, k = map(round, sizes)
    instance = problems.gaussian_regression(rng, m, n, problems.random_support(rng, n, k))
    return instance, k, f"{m:,} × {n:,}, k = {k}"
