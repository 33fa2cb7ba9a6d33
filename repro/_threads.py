"""Threads for compiled loops, which release the interpreter's lock."""

import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import cache
from importlib import import_module
from itertools import pairwise

import numpy as np
from threadpoolctl import ThreadpoolController

from repro._checks import Array
from repro._clocks import stopped

_WORK_A_THREAD = 1_000_000  # multiplications; waking a thread costs a tenth of that


def in_parts(
    loop: Callable[[int, int], None], offsets: Array, cost: int, *, ranges_a_thread: int = 1
) -> None:
    """Call ``loop(start, stop)`` on ranges of equal work that cover all items, in threads.

    Item i has ``offsets[i + 1] − offsets[i]`` entries, of ``cost`` multiplications each. Ranges
    must write to separate places, so the number of threads, NUMBA_NUM_THREADS, changes no result.
    Each thread takes the next range that is left, so with several to a thread a slow one does less.
    """
    with stopped():  # loading it is no method's work
        import numba

    items, entries = len(offsets) - 1, int(offsets[-1])
    allowed = numba.config.NUMBA_NUM_THREADS
    threads = min(allowed, entries * cost // _WORK_A_THREAD)
    if threads <= 1:
        return loop(0, items)
    parts = threads * ranges_a_thread
    cuts = np.searchsorted(offsets, entries * np.arange(1, parts) // parts).tolist()
    ranges = iter(list(pairwise([0, *cuts, items])))  # threads can share a list's iterator

    def work() -> None:
        for start, stop in ranges:
            loop(start, stop)

    others = [_pool(allowed - 1).submit(work) for _ in range(threads - 1)]
    work()
    for other in others:
        if not other.cancel():  # one that has not begun has nothing left to do
            other.result()
    return None


@cache
def _pool(size: int) -> ThreadPoolExecutor:
    """It is kept, because a new thread can wait milliseconds for its first turn on a core."""
    return ThreadPoolExecutor(size, "repro")


class _BlasLimit:
    """It holds for the whole process, so the first caller sets it and the last one lifts it."""

    lock, callers, restore = threading.Lock(), 0, ExitStack()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Hold NumPy's and SciPy's BLAS to one thread, in a ``with`` block or as a decorator.

    After a product, BLAS's idle threads spin for tens of milliseconds, on the cores that
    ``in_parts`` or the other BLAS needs. Use this around an iteration that alternates between them,
    and around the checks before it.
    """
    with _BlasLimit.lock:
        if not _BlasLimit.callers:
            _BlasLimit.restore.enter_context(_blas_libraries().limit(limits=1))
        _BlasLimit.callers += 1
    try:
        yield
    finally:
        with _BlasLimit.lock:
            _BlasLimit.callers -= 1
            if not _BlasLimit.callers:
                _BlasLimit.restore.close()


@cache
def _blas_libraries() -> ThreadpoolController:
    import_module("scipy.linalg")  # the search finds only those that are loaded
    return ThreadpoolController().select(user_api="blas")


if hasattr(os, "register_at_fork"):  # a forked process has none of its parent's threads
    os.register_at_fork(after_in_child=_pool.cache_clear)
