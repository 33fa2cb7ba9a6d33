"""The progress bar of a sweep."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import perf_counter
from typing import Any

from tqdm import tqdm

from repro import _compiling
from repro.harness import trial_progress

_HANDLING_SECONDS = 0.02  # to send, receive and store a trial
_LOG_SECONDS = 15  # off a terminal, an occasional line shows progress without flooding the log
_LONG_TRIAL_LOG_SECONDS = 4
_FORECASTING = "{l_bar}{bar}| {finished}/{total_fmt} [{elapsed}<{remaining}, {rate_fmt}]"
_COMPILING = "{l_bar}{bar}| {finished}/{total_fmt} [{elapsed}, compiling the solvers]"


class _TrialBar(tqdm):
    """Its forecast leaves out the time in which workers start or compile."""

    working_seconds = 0.0
    running = 0.0  # the shares that unfinished trials have reported

    @property
    def format_dict(self) -> Any:
        reached = min(self.n + self.running, self.total or 0)
        done = reached - self.initial
        rate = done / self.working_seconds if done and self.working_seconds else None
        return {**super().format_dict, "finished": self.n, "n": reached, "rate": rate}


@contextmanager
def progress(name: str, total: int, reused: int) -> Iterator[Callable[[float], None]]:
    """A function that counts a finished trial, given the seconds that it took."""
    bar = _TrialBar(
        desc=name,
        total=total,
        initial=reused,
        unit="trial",
        leave=False,
        delay=1,
        miniters=0,
        bar_format=_FORECASTING,
    )
    on_terminal = getattr(bar.fp, "isatty", bool)()
    bar.mininterval = 0.1 if on_terminal else _LOG_SECONDS
    latest = perf_counter()

    def count(seconds: float) -> None:
        nonlocal latest
        earlier, latest = latest, perf_counter()
        # Once its worker is ready, a trial arrives within its own time of the one before.
        bar.working_seconds += min(latest - earlier, seconds + _HANDLING_SECONDS)
        bar.running = max(bar.running - 1, 0)
        bar.update()

    def advance(shares: float) -> None:
        nonlocal latest
        if shares > bar.running:
            earlier, latest = latest, perf_counter()
            bar.working_seconds += latest - earlier
        if shares > 0:
            bar.running = shares
            bar.mininterval = min(bar.mininterval, _LONG_TRIAL_LOG_SECONDS)
            bar.update(0)

    def show(compiling: bool) -> None:
        bar.bar_format = _COMPILING if compiling else _FORECASTING
        if on_terminal and compiling:
            bar.delay = 0
        if on_terminal and not bar.delay:
            bar.refresh()
        else:
            bar.update(0)

    _compiling.listeners.append(show)
    trial_progress.listeners.append(advance)
    try:
        with bar:
            yield count
    finally:
        _compiling.listeners.remove(show)
        trial_progress.listeners.remove(advance)
