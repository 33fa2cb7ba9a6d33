"""Prints the CPU seconds of a solver's first call. Its arguments are the solver and a scale.

It uses only what the release has, so that it can measure the release too.
"""

import sys
from collections.abc import Callable
from functools import partial
from time import process_time

import numpy as np
from numpy.random import Generator
from scipy import sparse

from repro import solvers

Call = Callable[[], object]


def _regression(rng: Generator, scale: int) -> tuple[np.ndarray, np.ndarray, int]:
    A, k = rng.standard_normal((100 * scale, 400 * scale)), 15 * scale
    return A, A[:, :k] @ rng.standard_normal(k), k


def recover_sparse(rng: Generator, scale: int) -> Call:
    return partial(solvers.recover_sparse, *_regression(rng, scale))


def lasso(rng: Generator, scale: int) -> Call:
    A, y, _ = _regression(rng, scale)
    return partial(solvers.lasso, A, y, np.abs(y @ A).max() / 20)


def complete_matrix(rng: Generator, scale: int) -> Call:
    n, rank = 100 * scale, 2 * scale
    X = rng.standard_normal((n, rank)) @ rng.standard_normal((rank, n))
    return partial(solvers.complete_matrix, sparse.csr_array(X * (rng.random(X.shape) < 0.3)), rank)


def graphical_lasso(rng: Generator, scale: int) -> Call:
    series = rng.standard_normal((50 * scale, 200))
    series[1:] += 0.6 * series[:-1]
    return partial(solvers.graphical_lasso, np.corrcoef(series), 0.2)


def sparse_portfolio(rng: Generator, scale: int) -> Call:
    returns = rng.standard_normal((30 * scale, 1000)) + 0.5 * rng.standard_normal(1000)
    return partial(solvers.sparse_portfolio, np.cov(returns), returns.mean(axis=1), 10, 0.1)


CALLS = {
    call.__name__: call
    for call in (recover_sparse, lasso, complete_matrix, graphical_lasso, sparse_portfolio)
}

if __name__ == "__main__":
    solve = CALLS[sys.argv[1]](np.random.default_rng(0), int(sys.argv[2]))
    started = process_time()
    solve()
    print(process_time() - started)
