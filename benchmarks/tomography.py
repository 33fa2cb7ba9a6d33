"""One iteration of RSVP on 16 qubits, beside the time that Kyrillidis prints for ten computers."""

from collections.abc import Iterator

import numpy as np

from benchmarks.rows import TableRow, beside_printed
from benchmarks.timing import peak_memory
from repro.problems import random_state, tomography
from repro.solvers import rsvp

QUBITS, PRINTED, TARGET_SECONDS = 16, "401 s, on ten computers", 100


def measure() -> Iterator[TableRow]:
    """Every iteration does the same work: eight products with six columns, and one measurement."""
    rng = np.random.default_rng(0)
    for qubits in (9, QUBITS):  # the first loads compiled code
        state = random_state(rng, qubits, real=True)
        observed, _ = tomography(rng, state, 5 * 2**qubits, depolarising=0.01, snr=30)
        result = rsvp(
            observed, 1, constraint="density", step=0.25, exact_start=False, max_iterations=1
        )
    problem = f"An iteration of RSVP on {QUBITS} qubits, in {peak_memory()}"
    yield beside_printed(problem, PRINTED, result.history["seconds"][-1], TARGET_SECONDS)
