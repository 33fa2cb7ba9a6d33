"""Timing rivals fairly on a noisy machine, and a process's memory."""

import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from time import perf_counter
from typing import TypeVar
from unittest.mock import patch

import numba
import numpy as np
import scipy.linalg  # noqa: F401  (a BLAS that loads later would escape the limit on threads)
from threadpoolctl import threadpool_limits

Answer = TypeVar("Answer")

_LONG = 1.0  # seconds, beside which refilling the caches is nothing


class OwnTime(float):
    """Seconds that a peer measured in its own process. A call that returns them is not timed."""


@contextmanager
def threads(count: int) -> Iterator[None]:
    """Hold our compiled loops, and each BLAS and OpenMP library now loaded, to this many."""
    with threadpool_limits(count), patch.object(numba.config, "NUMBA_NUM_THREADS", count):
        yield


def timed(solve: Callable[[], Answer]) -> tuple[Answer, float]:
    started = perf_counter()
    answer = solve()
    return answer, float(answer) if isinstance(answer, OwnTime) else perf_counter() - started


def best_times(rivals: Sequence[Callable[[], object]], rounds: int) -> list[float]:
    """Each rival's least time, warm.

    They take turns, so that a slow spell falls on all alike. A turn is two calls, because the
    first finds the processor's caches full of the other's data; a long one's later turns are one.
    """
    times = np.zeros((rounds, len(rivals)))
    for row in times:
        for index, rival in enumerate(rivals):
            if times[0, index] < _LONG:
                rival()
            row[index] = timed(rival)[1]
    return times.min(axis=0).tolist()


def peak_memory() -> str:
    """The most that this process has held."""
    if sys.platform == "linux":  # where getrusage would count the parent's peak too
        peak = 1024 * int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0])
    else:
        import resource  # which Windows lacks

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss  # in bytes, on macOS
    return f"{peak / 1e9:.2g} GB"
