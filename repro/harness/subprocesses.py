"""How every process of a run begins."""

import atexit
import gc
import multiprocessing
import os
import signal
import threading

from repro import _compiling
from repro.harness import trial_progress

POLL_SECONDS = 0.25  # between a parent's looks at ``WorkersAtWork``


class WorkersAtWork:
    """What the workers of a pool are doing, in shared memory.

    The parent reads it without the locks, which a killed worker may hold.
    """

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._compiling, self._shares = context.Value("i", 0), context.Value("d", 0.0)
        self._own_share = 0.0

    def are_compiling(self) -> bool:
        """Whether any compiles, or waits for another to."""
        return self._compiling.get_obj().value > 0

    def progress(self) -> float:
        """The sum of the shares that the running trials have reported."""
        return self._shares.get_obj().value

    def start_worker(self) -> None:
        start_subprocess()
        _compiling.listeners.append(self._note_compiling)
        trial_progress.listeners.append(self._note_share)

    def _note_compiling(self, compiling: bool) -> None:
        with self._compiling.get_lock():
            self._compiling.value += 1 if compiling else -1

    def _note_share(self, share: float) -> None:
        with self._shares.get_lock():
            self._shares.value += share - self._own_share
        self._own_share = share


def start_subprocess() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    begin_imports()


def begin_imports() -> None:
    """Pause the garbage collector, which would take a fifth of their time and find nothing.

    The last collection, at exit, is skipped too.
    """
    gc.disable()
    atexit.register(gc.freeze)


def end_imports() -> None:
    """Resume the collector if it is paused, for the objects made from now on."""
    if not gc.isenabled():
        gc.freeze()
        gc.enable()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
