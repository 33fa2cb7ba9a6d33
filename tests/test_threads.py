import threading

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from repro._threads import in_parts, one_blas_thread

HUGE_COST = 10**9


@pytest.fixture(autouse=True)
def three_threads(monkeypatch):
    monkeypatch.setattr("numba.config.NUMBA_NUM_THREADS", 3)


@pytest.mark.parametrize("ranges_a_thread", [1, 4])
@pytest.mark.parametrize("counts", [[5], [0, 0, 9, 0], [3, 1, 4, 1, 5, 9, 2, 6] * 5])
def test_each_item_is_visited_once(counts, ranges_a_thread):
    visits = np.zeros(len(counts))

    def loop(start, stop):
        visits[start:stop] += 1

    in_parts(loop, np.cumsum([0, *counts]), HUGE_COST, ranges_a_thread=ranges_a_thread)
    assert (visits == 1).all()


def test_an_error_in_another_thread_is_raised():
    caller, all_begun = threading.current_thread(), threading.Barrier(3, timeout=60)

    def loop(start, stop):
        all_begun.wait()
        if threading.current_thread() is not caller:
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        in_parts(loop, np.arange(10), HUGE_COST)


def blas_threads():
    """Other packages bring libraries of their own, some with no threads."""
    ours = [each for each in threadpool_info() if each["prefix"] == "libscipy_openblas"]
    return {each["num_threads"] for each in ours} or pytest.skip("these are not the usual wheels")


def test_the_last_caller_to_leave_restores_blas():
    with one_blas_thread():  # which loads SciPy's
        pass
    with threadpool_limits(2):
        first, second = one_blas_thread(), one_blas_thread()
        first.__enter__(), second.__enter__()
        first.__exit__(None, None, None)
        assert blas_threads() == {1}
        second.__exit__(None, None, None)
        assert blas_threads() == {2}
