"""Matrix completion."""

import math
from functools import partial

from numpy.random import Generator

from benchmarks.large.case import Case
from repro import problems, solvers
from repro.operators import LowRank


def complete_matrix(rng: Generator, scale: float) -> Case:
    n, entries, rank = round(scale * 2000), round(scale * 320_000), 20
    X, A = (
        problems.random_low_rank(rng, (n, n), rank),
        problems.random_entries(rng, (n, n), entries),
    )
    solve = partial(solvers.complete_matrix, A.to_sparse(A.measure(X)), rank, tol=1e-5)
    problem = f"{n:,} × {n:,}, rank {rank}, {entries / 1e6:g} million entries"
    return Case(problem, solve, "error", lambda result: problems.matrix_error(result.x, X), 1e-4)


def bayesian_ratings(rng: Generator, scale: float) -> Case:
    """The check is the error of the predictions, in units of the noise."""
    shape, entries, rank = (round(scale * 25_000), 100), round(scale * 1_450_000), 10
    X, A = problems.random_low_rank(rng, shape, rank), problems.random_entries(rng, shape, entries)
    exact = A.measure(X)
    noise = exact.std() / 2
    solve = partial(solvers.bayesian_ratings, A.to_sparse(rng.normal(exact, noise)), 3 * rank)
    problem = f"{shape[0]:,} × {shape[1]}, rank {3 * rank}, {entries / 1e6:g} million ratings"

    def error(result: solvers.Result[LowRank]) -> float:
        return (result.x - X).norm() / math.sqrt(math.prod(shape)) / noise

    return Case(problem, solve, "error over noise", error, 0.5)
