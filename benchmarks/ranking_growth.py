"""Time and memory of ``rank_top`` as the rows of a dense matrix grow."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.rows import TableRow, duration
from benchmarks.timing import peak_memory, timed
from repro.solvers import rank_top

GAP, RIDGE = 1e-4, 1e-2
ROWS, FEATURES = (31_250, 125_000, 500_000), 54


def measure() -> Iterator[TableRow]:
    rng = np.random.default_rng(0)
    for rows in ROWS:
        positive = rng.random(rows) < 0.5
        X = rng.standard_normal((rows, FEATURES)) + positive[:, None]
        solve = partial(rank_top, X, positive, RIDGE, tol=GAP)
        solve(max_iterations=2)  # loads the compiled code
        (result, seconds), problem = timed(solve), f"`rank_top`, {rows:,} × {FEATURES}"
        if not result.converged:
            raise RuntimeError(f"{rows} rows: {result.status}")
        yield TableRow(
            "growth", (problem, str(result.iterations), duration(seconds), peak_memory())
        )
