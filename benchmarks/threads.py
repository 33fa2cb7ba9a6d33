"""Each main solver's wall time on one thread and on two, at its benchmark's size."""

from collections.abc import Iterator

import numpy as np

from benchmarks.rows import TableRow, on_two_threads
from benchmarks.tenfold import CASES
from benchmarks.timing import threads, timed

_TURNS, _TURN_SECONDS = 4, 0.4


def measure() -> Iterator[TableRow]:
    """A turn outlasts the time for which OpenBLAS's idle threads spin after the turn before."""
    for solver, build in CASES.items():
        case = build(np.random.default_rng(0), 1)
        case.solve()
        times: dict[int, list[float]] = {1: [], 2: []}
        for count in list(times) * _TURNS:
            with threads(count):
                turn = [timed(case.solve)[1]]
                while sum(turn) < _TURN_SECONDS:
                    turn.append(timed(case.solve)[1])
            times[count].append(float(np.median(turn)))
        yield on_two_threads(solver, case.problem, min(times[1]), min(times[2]))
