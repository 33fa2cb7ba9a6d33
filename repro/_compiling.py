"""The time that goes into loading and compiling loops, and the turns that processes take at it."""

import gc
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from time import monotonic, perf_counter, sleep
from typing import BinaryIO

_PATIENCE_SECONDS = 120.0  # with a process that holds a lock and may have been suspended
_POLL_SECONDS = 0.05

# Each is told True as this process begins to compile, or to wait for another, and False after.
listeners: list[Callable[[bool], None]] = []

_one_thread = threading.RLock()
_depth = 0
_seconds = 0.0


def preparing_seconds() -> float:
    """The wall time that this process has spent on getting compiled loops ready."""
    return _seconds


@contextmanager
def preparing() -> Iterator[None]:
    """Count the time, and pause the garbage collector, which would take a tenth of it."""
    global _depth, _seconds
    with _one_thread:
        collecting, started = gc.isenabled(), perf_counter()
        gc.disable()
        _depth += 1
        try:
            yield
        finally:
            _depth -= 1
            if not _depth:
                _seconds += perf_counter() - started
            if collecting:
                gc.enable()


@contextmanager
def turn_to_compile(lock: Path) -> Iterator[None]:
    """Wait until no other process is compiling what this file stands for.

    The lock only saves work, so the turn comes without it where it cannot be had. The system
    releases it if its holder is killed. A process holds one at most, which rules out deadlock.
    """
    if _depth > 1:  # within the turn of a caller
        yield
        return
    with ExitStack() as stack:
        for listener in listeners:
            listener(True)
            stack.callback(listener, False)
        with suppress(OSError):  # a folder that is read-only, or a disk without locks
            _wait_for(stack.enter_context(lock.open("ab")))
        yield


def _wait_for(file: BinaryIO) -> None:
    if sys.platform == "win32":
        return
    import fcntl

    deadline = monotonic() + _PATIENCE_SECONDS
    while monotonic() < deadline:
        try:
            return fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            sleep(_POLL_SECONDS)
