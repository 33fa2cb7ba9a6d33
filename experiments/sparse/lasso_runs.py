"""Every method on one Lasso instance, with its work counted and timed."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

from repro._checks import Array
from repro._errors import InputError
from repro.harness.trials import Method, Row
from repro.operators import Counted, LinearMap
from repro.problems import relative_error
from repro.solvers import Result

from .lasso_problems import LassoInstance, LassoProblem


class CountedWithSolves(Counted):
    """A as the methods get it: its norm is known, and an exact solve counts as one product."""

    def __init__(self, A: LinearMap) -> None:
        super().__init__(A)
        self.squared_norm, self.solves = A.squared_norm, 0
        if (solve := getattr(A, "damped_inverse", None)) is not None:

            def damped_inverse(r: Array, shift: float) -> Array:
                self.solves += 1
                return solve(r, shift)

            self.damped_inverse = damped_inverse


def trial(
    rng: Generator,
    problem: LassoProblem,
    repeat: int,
    data: Any,
    target: float,
    reference: Method,
    **methods: Method,
) -> Iterator[Row]:
    """For each method, its curves, and its costs when it first came within ``target``.

    The costs of a method that never did are those of its whole run.
    """
    instance = problem.draw(rng, data)
    best = reference.run(A=instance.A, y=instance.y, penalty=instance.penalty).history
    results = {name: _run(method, instance) for name, method in methods.items()}
    histories = [best, *(result.history for result in results.values())]
    optimum = min(np.nanmin(history["objective"]) for history in histories)
    for name, result in results.items():
        excess = result.history["objective"] / optimum - 1
        reached = excess <= target
        costs = {
            "iterations": np.arange(1, excess.size + 1),
            "products": result.history["products"],
            "seconds": result.history["seconds"],
        }
        yield {
            "method": name,
            "status": str(result.status),
            "reached": bool(reached.any()),
            **{cost: row[reached.argmax() if reached.any() else -1] for cost, row in costs.items()},
            "error": relative_error(result.x, instance.truth),
            "reference_gap": best["criterion"][-1],
            "excess_curve": excess,
            "products_curve": costs["products"],
            "seconds_curve": costs["seconds"],
            **({"x": result.x, "y": instance.y} if repeat == 0 else {}),
        }


def _run(method: Method, instance: LassoInstance) -> Result:
    A, (uncounted, y, penalty, _) = CountedWithSolves(instance.A), instance

    def monitor(x: Array) -> dict[str, float]:
        products: dict[str, float] = {"products": A.applications + A.solves}
        if not method.is_users:  # ours know their objective, at no further product
            return products
        misfit = np.linalg.norm(y - uncounted @ x) ** 2 / 2
        return products | {"value": misfit + penalty * np.abs(x).sum()}

    result = method.run(A=A, y=y, penalty=penalty, monitor=monitor)
    if method.is_users:
        result.history["objective"] = result.history["value"]
    elif "products" not in getattr(result, "history", {}):
        raise InputError(f"{method.solver} must take a monitor and return a Result to be compared")
    return result
