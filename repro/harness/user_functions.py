"""A user's function among ours: it needs no protocol, and its failures harm nobody else."""

import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.random import Generator

from repro._checks import Array
from repro._clocks import perf_counter
from repro._errors import InputError

RAISED = "raised"  # opens the account of an exception
_LONGEST_MESSAGE = 200
_PACKAGE = Path(__file__).resolve().parents[1]


@contextmanager
def plain_interrupts() -> Iterator[None]:
    """Numba wraps a Ctrl-C that arrives within a compiled call in a SystemError. Unwrap it."""
    try:
        yield
    except SystemError as error:
        cause: BaseException | None = error
        while isinstance(cause, SystemError):
            cause = cause.__cause__
        raise error if isinstance(cause, Exception | None) else cause from None


def is_users(solver: str) -> bool:
    return not solver.startswith("repro.")


class Failure(Exception):
    """The function raised, or returned no usable answer."""


class MismatchError(InputError):
    """The function asks for what is not on offer, so no trial of it can run."""


@dataclass(frozen=True)
class Returned:
    """What stands for a ``Result``. Its history is that of the calls to ``monitor``."""

    x: Any
    status: str
    iterations: int
    history: dict[str, Array]


@dataclass
class TrialCalls:
    """What a trial knows of its calls."""

    rng: Generator
    failure: str = ""  # of the latest call, which the next rows are taken to describe


_calls: ContextVar[TrialCalls] = ContextVar("calls")


@contextmanager
def recording_calls(rng: Generator) -> Iterator[TrialCalls]:
    token = _calls.set(TrialCalls(rng))
    try:
        yield _calls.get()
    finally:
        _calls.reset(token)


class _Recorder:
    """The study's monitor, which keeps a history as the solvers' driver would."""

    def __init__(self, monitor: Callable[[Any], Mapping[str, float]] | None) -> None:
        self.monitor, self.steps = monitor, list[dict[str, float]]()
        self.seconds, self.resumed = 0.0, perf_counter()

    def __call__(self, x: Any) -> Mapping[str, float]:
        self.seconds += perf_counter() - self.resumed
        values = self.monitor(x) if self.monitor else {}
        self.steps.append({**values, "seconds": self.seconds})
        self.resumed = perf_counter()
        return values

    @property
    def history(self) -> dict[str, Array]:
        return {name: np.array([step[name] for step in self.steps]) for name in self.steps[0]}


def run_guarded(
    bind: Callable[[Mapping[str, Any]], Callable[[], Any]], offered: Mapping[str, Any]
) -> Any:
    """Call a function on copies of the offered arrays, with ``rng`` and ``monitor`` on offer."""
    here = _calls.get(None) or TrialCalls(np.random.default_rng(0))
    recorder = _Recorder(offered.get("monitor"))
    own = {
        name: value.copy("K") if isinstance(value, np.ndarray) else value
        for name, value in offered.items()
    }
    call = bind({"rng": here.rng, **own, "monitor": recorder})
    try:
        recorder.resumed = perf_counter()
        with plain_interrupts(), np.errstate(all="ignore"):  # a divergence is reported once, below
            result = call()
        x = getattr(result, "x", result)
        x = np.asarray(x) if isinstance(x, list | np.matrix) else x
        flaw = _flaw(x)
    except (Exception, SystemExit) as error:
        flaw = f"{RAISED} {describe(error)}"
    here.failure = flaw
    if flaw:
        raise Failure(flaw)
    if hasattr(result, "history") and (recorder.steps or not recorder.monitor):
        return result
    if not recorder.steps:
        recorder(x)
    status = getattr(result, "status", "")
    iterations = getattr(result, "iterations", len(recorder.steps))
    return Returned(x, status if isinstance(status, str) else "", iterations, recorder.history)


def describe(error: BaseException) -> str:
    """One line: the exception, and the last place in a user's own file that it passed."""
    text = f"{type(error).__name__}: {' '.join(str(error).split())[:_LONGEST_MESSAGE]}".strip(": ")
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if _is_own_file(Path(frame.filename))
    ]
    return (
        f"{text} ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else text
    )


def _is_own_file(file: Path) -> bool:
    libraries = _PACKAGE, _PACKAGE.parent / "experiments", Path(traceback.__file__).parent
    installed = "site-packages" in file.parts or any(map(file.is_relative_to, libraries))
    return file.suffix == ".py" and not installed


def _flaw(x: Any) -> str:
    if x is None:
        return "returned None"
    if hasattr(x, "left"):
        x = x.left, x.right
    if isinstance(x, tuple):
        return next(filter(None, map(_flaw, x)), "")
    if isinstance(x, np.ndarray | float) and not np.isfinite(x).all():
        return "returned NaN" if np.isnan(x).any() else "returned infinity"
    return ""
