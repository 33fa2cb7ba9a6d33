"""MLflow's own process. It takes seconds to import, and does so while the run is starting."""

import multiprocessing
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from typing import NamedTuple, TypeAlias

from repro.harness import mlflow_log
from repro.harness.subprocesses import end_imports, start_subprocess


class Reply(NamedTuple):
    run: str = ""  # MLflow's id
    failure: str = ""


RunLogger: TypeAlias = Callable[[mlflow_log.LoggedRun], Reply]


@contextmanager
def run_logger(wanted: bool) -> Iterator[RunLogger]:
    """A function that logs a run. Unless one is ``wanted``, nothing starts until it is called."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process, busy = context.Process(target=_serve, args=(theirs,), daemon=True), False

    def start() -> None:
        if process.pid is None:
            process.start()
            theirs.close()

    def log(entry: mlflow_log.LoggedRun) -> Reply:
        nonlocal busy
        start()
        try:
            ours.send(entry)
            busy = True
            reply = ours.recv()
        except (EOFError, OSError):
            reply = Reply(failure="its process ended")
        busy = False
        return reply

    with ours, theirs:
        try:
            if wanted:
                start()
            yield log
        finally:
            if process.pid is not None:
                with suppress(KeyboardInterrupt):
                    ours.poll(5 if busy else 0)  # after Ctrl-C, leave no run half logged
                process.kill()
                process.join()


def _serve(parent: Connection) -> None:
    start_subprocess()
    with suppress(ImportError):  # it will come again with the first run, and be told
        mlflow_log.load_lightly()
    with suppress(EOFError):
        while entry := parent.recv():
            try:
                reply = Reply(mlflow_log.log(entry))
            except Exception as error:  # whatever the server did, the results are on disk
                reply = Reply(failure=next(iter(str(error).splitlines()), type(error).__name__))
            parent.send(reply)
            end_imports()  # the first run brings more of them
