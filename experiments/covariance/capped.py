"""One timed run of a method, under a cap on its time."""

from typing import Any

import numpy as np

from repro._clocks import perf_counter, process_time
from repro.harness.trials import Method

CAPPED = "capped"


class _OutOfTimeError(BaseException):
    """Not an ``Exception``, which would be recorded as a failure of a user's function."""


def capped_run(method: Method, cap: float, S: Any, **offers: Any) -> tuple[Any, dict[str, Any]]:
    """The answer, and the run's costs. The cap, in CPU seconds, is checked after each iteration.

    The time is the solver's own, which leaves out its records, at this process's share of a core.
    """
    method.attempt(S=S[:5, :5], **offers)  # loads compiled code
    iterations, last, started, wall = 0, S, process_time(), perf_counter()

    def watch(x: Any) -> dict[str, float]:
        nonlocal iterations, last
        iterations, last = iterations + 1, x
        if process_time() - started > cap:
            raise _OutOfTimeError
        return {}

    try:
        result = method.run(S=S, **offers, monitor=watch)
    except _OutOfTimeError:
        return last, {"status": CAPPED, "iterations": iterations, "seconds": cap}
    used, history = process_time() - started, getattr(result, "history", {})
    own = history["seconds"][-1] / (perf_counter() - wall) if history else 1
    work = {name: history[name][-1] for name in ("factorisations", "products") if name in history}
    status = str(getattr(result, "status", "") or "converged")
    costs = {"iterations": getattr(result, "iterations", np.nan), "seconds": own * used, **work}
    return getattr(result, "x", result), {"status": status, **costs}


def seconds_cell(runs: Any) -> str:
    text = f"{runs.seconds.mean():.3g}"
    return f"> {text}" if (runs.status == CAPPED).any() else text
