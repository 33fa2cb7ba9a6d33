"""How every process of a run begins."""

import atexit
import gc
import multiprocessing
import os
import signal
import threading

from repro import _compiling

POLL_SECONDS = 0.25  # between a parent's looks at ``CompilingWorkers``


class CompilingWorkers:
    """Counts, in shared memory, the workers of a pool that compile or wait for another to."""

    def __init__(self) -> None:
        self._count = multiprocessing.get_context("spawn").Value("i", 0)

    def any(self) -> bool:
        return self._count.get_obj().value > 0  # without the lock, which a killed worker may hold

    def start_worker(self) -> None:
        start_subprocess()
        _compiling.listeners.append(self._note)

    def _note(self, compiling: bool) -> None:
        with self._count.get_lock():
            self._count.value += 1 if compiling else -1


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
