"""What the estimators share: their common parameters, and the warning of an unfinished solve."""

import warnings
from typing import Any

import numpy as np
from sklearn.exceptions import ConvergenceWarning

from repro import _checks as check
from repro.solvers import Result, Status

_ADVICE = {
    Status.MAX_ITERATIONS: "Raise max_iter or tol.",
    Status.STALLED: "More iterations would not help: raise tol.",
    Status.DIVERGED: "Rescale the data.",
}


def flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise check.InputError(f"{name} must be True or False, but is {value!r}")
    return bool(value)


def stopping(estimator: Any) -> dict[str, Any]:
    """The estimator's ``tol`` and ``max_iter``, as a solver takes them."""
    return {
        "tol": check.number("tol", estimator.tol, 0),
        "max_iterations": check.count("max_iter", estimator.max_iter),
    }


def warn_unless_converged(estimator: Any, result: Result) -> None:
    if not result.converged:
        warnings.warn(
            f"{type(estimator).__name__} did not converge: it ended as '{result.status}' at "
            f"iteration {result.iterations}, with a criterion of "
            f"{result.history['criterion'][-1]:.2g} against tol={stopping(estimator)['tol']:g}. "
            f"{_ADVICE[result.status]}",
            ConvergenceWarning,
            stacklevel=3,
        )
