"""Matrix completion."""

from functools import partial

from numpy.random import Generator

from benchmarks.large.case import Case
from repro import problems, solvers


def complete_matrix(rng: Generator, scale: float) -> Case:
    n, entries, rank = round(scale * 2000), round(scale * 320_000), 20
    X, A = (
        problems.random_low_rank(rng, (n, n), rank),
        problems.random_entries(rng, (n, n), entries),
    )
    solve = partial(solvers.complete_matrix, A.to_sparse(A.measure(X)), rank, tol=1e-5)
    problem = f"{n:,} × {n:,}, rank {rank}, {entries / 1e6:g} million entries"
    return Case(problem, solve, "error", lambda result: problems.matrix_error(result.x, X), 1e-4)
