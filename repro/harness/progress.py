"""The progress bar of a sweep."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import perf_counter
from typing import Any

from tqdm import tqdm

from repro import _compiling

_HANDLING_SECONDS = 0.02  # to send, receive and store a trial
_LOG_SECONDS = 15  # off a terminal, an occasional line shows progress without flooding the log
_FORECASTING = "{l_bar}{bar}{r_bar}"
_COMPILING = "{l_bar}{bar}| {n_fmt}/{total_fmt} [{elapsed}, compiling the solvers]"


class _TrialBar(tqdm):
    """Its forecast leaves out the time in which workers start or compile."""

    working_seconds = 0.0

    @property
    def format_dict(self) -> Any:
        done = self.n - self.initial
        return {**super().format_dict, "rate": done / self.working_seconds if done else None}


@contextmanager
def progress(name: str, total: int, reused: int) -> Iterator[Callable[[float], None]]:
    """A function that counts a finished trial, given the seconds that it took."""
    bar = _TrialBar(
        desc=name, total=total, initial=reused, unit="trial", leave=False, delay=1, miniters=0
    )
    on_terminal = getattr(bar.fp, "isatty", bool)()
    bar.mininterval = 0.1 if on_terminal else _LOG_SECONDS
    latest = perf_counter()

    def count(seconds: float) -> None:
        nonlocal latest
        earlier, latest = latest, perf_counter()
        # Once its worker is ready, a trial arrives within its own time of the one before.
        bar.working_seconds += min(latest - earlier, seconds + _HANDLING_SECONDS)
        bar.update()

    def show(compiling: bool) -> None:
        bar.bar_format = _COMPILING if compiling else _FORECASTING
        if on_terminal and compiling:
            bar.delay = 0
        if on_terminal and not bar.delay:
            bar.refresh()
        else:
            bar.update(0)

    _compiling.listeners.append(show)
    try:
        with bar:
            yield count
    finally:
        _compiling.listeners.remove(show)
