"""How every process that a run starts begins."""

import atexit
import gc
import multiprocessing
import os
import signal
import threading


def start_subprocess() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    exit_quickly()


def exit_quickly() -> None:
    """Skip the last collection of garbage, which takes a second with the libraries loaded."""
    atexit.register(gc.freeze)


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
