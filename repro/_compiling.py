"""The turns that processes take at compiling a loop, and the news that one is doing so."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from time import monotonic, sleep
from typing import BinaryIO

_PATIENCE_SECONDS = 120.0  # with a process that holds a lock and may have been suspended
_POLL_SECONDS = 0.05

# Each is told True as compiling begins, or the wait for another process's, and False as it ends.
listeners: list[Callable[[bool], None]] = []

_in_turn = False


def announce(compiling: bool) -> None:
    for listener in listeners:
        listener(compiling)


@contextmanager
def turn_to_compile(lock: Path | None) -> Iterator[None]:
    """Wait until no other process is compiling what this file stands for.

    The lock only saves work, so the turn comes without it where it cannot be had. The system
    releases it if its holder is killed. A process holds one at most, which rules out deadlock.
    """
    global _in_turn
    if _in_turn:  # that of a loop which calls this one
        yield
        return
    try:
        _in_turn = True
        announce(True)
        with ExitStack() as files:
            if lock:
                with suppress(OSError):  # a folder that is read-only, or a disk without locks
                    _wait_for(files.enter_context(lock.open("ab")))
            yield
    finally:
        _in_turn = False
        announce(False)


def _wait_for(file: BinaryIO) -> None:
    if sys.platform != "win32":
        import fcntl

        deadline = monotonic() + _PATIENCE_SECONDS
        while monotonic() < deadline:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                return
            except BlockingIOError:
                sleep(_POLL_SECONDS)
