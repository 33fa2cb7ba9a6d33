"""Time and memory of completion, up to the size of the Netflix prize."""

from collections.abc import Iterator

import numpy as np

from benchmarks.rows import TableRow, duration
from benchmarks.timing import peak_memory, timed
from repro.problems import matrix_error, random_entries, random_low_rank
from repro.solvers import complete_matrix

USERS, ITEMS, ENTRIES, RANK, ERROR = 480_000, 17_770, 100_000_000, 20, 1e-3
SHARES = (1 / 8, 1 / 4, 1 / 2, 1)  # of the users, and so of the entries; rising, for the peak


def measure() -> Iterator[TableRow]:
    complete_matrix(np.eye(RANK), RANK)  # loads the compiled code for this rank
    for share in SHARES:
        yield _row(int(share * USERS), int(share * ENTRIES))


def _row(users: int, entries: int) -> TableRow:
    rng, shape = np.random.default_rng(0), (users, ITEMS)
    X, A = random_low_rank(rng, shape, RANK), random_entries(rng, shape, entries)
    observed = A.to_sparse(A.measure(X))
    result, seconds = timed(lambda: complete_matrix(observed, RANK, tol=1e-5))
    problem = f"{users:,} × {ITEMS:,}, rank {RANK}, {entries / 1e6:g} million entries"
    if not (error := matrix_error(result.x, X)) <= ERROR:
        raise RuntimeError(f"{problem}: the error is {error:.0e}")
    return TableRow("growth", (problem, str(result.iterations), duration(seconds), peak_memory()))
