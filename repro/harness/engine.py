"""The local engine: runs trials in this process or in a pool, one thread each."""

import multiprocessing
import os
import sys
from collections.abc import Generator, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing, contextmanager
from importlib import import_module
from itertools import islice
from typing import NamedTuple

from threadpoolctl import threadpool_limits

from repro import _compiling
from repro._clocks import perf_counter
from repro._errors import InputError
from repro.harness import memory
from repro.harness.reach import code_digest
from repro.harness.subprocesses import POLL_SECONDS, WorkersAtWork, end_imports
from repro.harness.trial_progress import report_progress
from repro.harness.trials import Row, Trial

QUEUED_PER_WORKER = 4
_OPENBLAS = "OPENBLAS_NUM_THREADS"  # limits SciPy's BLAS, which may be loaded within a trial
_limited_for: set[tuple[str, ...]] = set()


class Finished(NamedTuple):
    key: str
    rows: list[Row]
    seconds: float


def execute(trials: Mapping[str, Trial], seed: int, jobs: int) -> Generator[Finished, None, None]:
    """Yield each trial as it finishes. If one outgrows its worker's memory, fewer workers go on."""
    waiting = dict(trials)
    while (jobs := min(jobs, len(waiting))) > 1:
        try:
            with closing(_in_pool(dict(waiting), seed, jobs)) as results:
                for finished in results:
                    del waiting[finished.key]
                    yield finished
        except MemoryError:
            jobs //= 4
    with _one_thread():  # as in a worker: threads would change the rounding
        for key, trial in waiting.items():
            yield timed(key, trial, seed)


def timed(key: str, trial: Trial, seed: int) -> Finished:
    if trial.methods:  # which may be timed, and of which the first would wait for this
        import_module("scipy.linalg")
    started = perf_counter()
    rows = trial.run(seed)
    report_progress(0)  # the trial now counts whole
    return Finished(key, rows, perf_counter() - started)


def _in_pool(trials: Mapping[str, Trial], seed: int, jobs: int) -> Generator[Finished, None, None]:
    others, allowance = set(multiprocessing.active_children()), memory.total() // jobs
    workers, was_compiling = WorkersAtWork(), False
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), workers.start_worker)
    submissions = (
        pool.submit(_in_worker, key, trial, seed, code_digest(trial.code), allowance)
        for key, trial in trials.items()
    )
    try:
        running = set(islice(submissions, QUEUED_PER_WORKER * jobs))
        while running:
            done, running = wait(running, POLL_SECONDS, FIRST_COMPLETED)
            if (is_compiling := workers.are_compiling()) or was_compiling:
                _compiling.announce(was_compiling := is_compiling)
            for future in sorted(done, key=lambda future: future.exception() is not None):
                yield future.result()
            report_progress(workers.progress())
            running.update(islice(submissions, len(done)))
    except BrokenProcessPool:
        raise OSError("a worker died, perhaps out of memory; run again to resume") from None
    except BaseException:
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()  # its trial could take minutes more
        raise
    finally:
        _compiling.announce(False)
        pool.shutdown(cancel_futures=True)


@contextmanager
def _one_thread() -> Iterator[None]:
    usual, os.environ[_OPENBLAS] = os.environ.get(_OPENBLAS), "1"
    try:
        with threadpool_limits(1):
            yield
    finally:
        if usual is None:
            del os.environ[_OPENBLAS]
        else:
            os.environ[_OPENBLAS] = usual


def use_one_thread(trial: Trial) -> None:
    """For good, as befits a worker."""
    if trial.modules not in _limited_for:  # new modules may have loaded another BLAS
        os.environ["NUMBA_NUM_THREADS"] = os.environ[_OPENBLAS] = "1"
        if numba := sys.modules.get("numba"):
            numba.config.reload_config()
        threadpool_limits(1)
        _limited_for.add(trial.modules)


def _in_worker(key: str, trial: Trial, seed: int, expected_code: str, allowance: int) -> Finished:
    # A worker imports later than its parent, and must not store new code's rows under old keys.
    if code_digest(trial.code) != expected_code:
        raise InputError("the code changed while the run was starting: run it again")
    use_one_thread(trial)
    end_imports()
    with memory.ceiling(allowance):
        return timed(key, trial, seed)
