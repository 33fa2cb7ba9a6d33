"""The dry run: what a sweep will cost, from a few timed trials of each kind."""

import _thread
import math
import multiprocessing
import signal
import statistics
import threading
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import chain, zip_longest
from multiprocessing.pool import IMapIterator
from time import monotonic
from typing import Any, NamedTuple

from repro import _clocks
from repro._clocks import perf_counter, process_time
from repro.harness import memory
from repro.harness.engine import use_one_thread
from repro.harness.subprocesses import POLL_SECONDS, WorkersAtWork, end_imports
from repro.harness.trials import Trial

_GOLDEN = (5**0.5 - 1) / 2
_MOST_OF_A_KIND = 40
_LONGEST_START = 300  # seconds, to import and compile


class TimedTrial(NamedTuple):
    kind: int
    seconds: float
    whole: bool  # or else a lower bound


class Forecast(NamedTuple):
    seconds: float
    error: float  # two standard errors, of the sampling alone
    timed: int
    cut: int  # of those timed, how many gave only a lower bound
    unseen: int  # trials of kinds that the time did not reach, counted at the others' mean

    def text(self, jobs: int) -> str:
        hours, error = self.seconds / 3600, self.error / 3600
        if self.cut:
            amount = f"at least {_figures(hours)}"
        elif error < hours:
            amount = f"about {_figures(hours)} ± {_figures(error)}"
        else:
            amount = f"very roughly {_figures(hours)} (perhaps {_figures(hours + error)})"
        lines = [
            f"{amount} core-hours, from {self.timed} timed trials",
            f"{_duration(self.seconds / jobs)} with jobs={jobs}",
        ]
        if self.cut:
            lines.append(f"{self.cut} of them were stopped early: --dry-run=600 gives them longer")
        if self.unseen:
            lines.append(f"{self.unseen:,} trials are of kinds that there was no time to try")
        return "\n".join(f"  {line}" for line in lines)


def _figures(value: float) -> str:
    """Two significant figures, with no exponent."""
    return f"{float(f'{value:.2g}'):,.10f}".rstrip("0").rstrip(".")


def _duration(seconds: float) -> str:
    units = {"days": 86400, "hours": 3600, "minutes": 60}
    unit = next((name for name, size in units.items() if seconds > 2 * size), "seconds")
    return f"{seconds / units.get(unit, 1):,.1f} {unit}"


def forecast(trials: Sequence[Trial], seed: int, jobs: int, budget: float) -> Forecast:
    """Time trials for about ``budget`` seconds, taking the kinds in turn."""
    by_kind: dict[Hashable, list[Trial]] = defaultdict(list)
    for trial in trials:
        methods = tuple(method.model_dump_json() for method in trial.methods)
        by_kind[trial.function, methods].append(trial)
    kinds = list(by_kind.values())
    cap, allowance = budget * min(jobs / len(kinds), 1) / 2, memory.total() // jobs
    turns = zip_longest(*map(_spread, kinds))
    tasks = (
        (kind, trial, seed, cap, allowance)
        for turn in turns
        for kind, trial in enumerate(turn)
        if trial is not None
    )
    workers = WorkersAtWork()
    with multiprocessing.get_context("spawn").Pool(jobs, workers.start_worker) as pool:
        timings = _gather(pool.imap_unordered(_time, tasks), workers, budget, cap)
    if not timings:  # a pool replaces a worker that dies, and says nothing
        raise OSError("no trial could be timed: the workers hang or die, perhaps out of memory")
    return _total({kind: len(members) for kind, members in enumerate(kinds)}, timings)


def _gather(
    results: "IMapIterator[TimedTrial]", workers: WorkersAtWork, budget: float, cap: float
) -> list[TimedTrial]:
    """The budget is not spent while workers start or compile."""
    timings: list[TimedTrial] = []
    deadline = monotonic() + budget + _LONGEST_START
    with suppress(StopIteration):
        left = budget
        while left > 0 and (started := monotonic()) < deadline:
            spends = bool(timings) and not workers.are_compiling()
            with suppress(multiprocessing.TimeoutError):
                timings.append(results.next(min(POLL_SECONDS, left)))
                if len(timings) == 1:
                    left -= min(timings[0].seconds, cap)
            if spends:
                left -= monotonic() - started
    return timings


def _spread(members: list[Trial]) -> Iterator[Trial]:
    """Grids run through their sizes in order, so any start of this covers them evenly."""
    places = (int((0.5 + step * _GOLDEN) % 1 * len(members)) for step in range(_MOST_OF_A_KIND))
    return (members[place] for place in dict.fromkeys(places))


def _total(sizes: Mapping[int, int], timings: list[TimedTrial]) -> Forecast:
    """The stratified estimate. A kind with one timing is taken to vary by as much as its mean."""
    samples = defaultdict(list)
    for timing in timings:
        samples[timing.kind].append(timing.seconds)
    pooled = list(chain(*samples.values()))
    seconds = variance = 0.0
    for kind, size in sizes.items():
        sample = samples.get(kind, [])
        mean = statistics.fmean(sample or pooled)
        spread = statistics.stdev(sample) if len(sample) > 1 else mean
        seconds += size * mean
        variance += size * (size - len(sample)) * spread**2 / max(len(sample), 1)
    unseen = sum(size for kind, size in sizes.items() if kind not in samples)
    cut = sum(not timing.whole for timing in timings)
    return Forecast(seconds, 2 * math.sqrt(variance), len(timings), cut, unseen)


class _OutOfTime(BaseException):
    """Passes through the handlers that catch a method's failure."""


_warm: set[int] = set()


def _time(task: tuple[int, Trial, int, float, int]) -> TimedTrial:
    kind, trial, seed, cap, allowance = task
    use_one_thread(trial)
    end_imports()
    with memory.ceiling(allowance):
        spent, share = _run_within(cap, trial, seed)
        if kind not in _warm and share == 1:  # that time included imports
            spent, share = _run_within(cap, trial, seed)
    _warm.add(kind)
    return TimedTrial(kind, spent / share if share else spent, share > 0)


def _run_within(cap: float, trial: Trial, seed: int) -> tuple[float, float]:
    """CPU seconds, and the share of the trial that they bought: 0 if that is unknown."""
    due, over = threading.Event(), threading.Event()

    def interrupt(*_: Any) -> None:
        # A real Ctrl-C is for the parent.
        if due.is_set() and not over.is_set() and not _clocks.are_stopped():
            raise _OutOfTime

    def ring() -> None:
        alarm = perf_counter() + cap
        # Again and again, since a finaliser would swallow one.
        while not over.wait(max(alarm - perf_counter(), cap / 10)):
            if perf_counter() >= alarm:
                due.set()
                _thread.interrupt_main()

    signal.signal(signal.SIGINT, interrupt)
    started, rows = process_time(), 0
    try:
        threading.Thread(target=ring, daemon=True).start()
        for _ in trial.rows(seed):
            rows += 1
        over.set()
    except _OutOfTime:
        over.set()
        return process_time() - started, rows / trial.length if rows < trial.length else 0
    finally:
        over.set()
    return process_time() - started, 1
