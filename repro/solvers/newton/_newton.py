"""The proximal Newton method and its four step rules (Kyrillidis 2014, section 5.3.1)."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._backend import inner
from repro.projections._proximal import Penalty
from repro.solvers._driver import Iterate, Monitor, Result, drive
from repro.solvers.newton._model import minimise_model

Search = Literal["analytic", "backtracking", "enhanced", "forward"]

QUADRATIC = (5 - math.sqrt(17)) / 4  # the decrement below which full steps converge: Theorem 16
INNER_TOL = 1e-8
_ARMIJO = 1e-3


class Direction(NamedTuple):
    move: Any
    decrement: float  # its length in the Hessian's norm, (5.18)
    settled: bool = True  # whether the subproblem was solved to its tolerance


class Composite(ABC):
    """F = f + g, with f standard self-concordant and g convex, and a tally of the work on it."""

    factorisations = 0
    products = 0

    @abstractmethod
    def value(self, x: Any) -> float:
        """F(x), which is infinite outside f's domain."""

    @abstractmethod
    def direction(self, x: Any) -> Direction:
        """The move to the minimiser of g plus f's quadratic model, (5.19)."""

    def tidied(self, x: Any) -> Any:
        """The answer to give for an x that a full step has reached."""
        return x


class SelfConcordant(Composite):
    """A self-concordant f plus a penalty g. Supply f as ``smooth`` and ``model``, and g as
    ``penalty``. FISTA finds the directions.
    """

    penalty: Penalty
    inner_tol = INNER_TOL
    _curvature = 0.0

    @abstractmethod
    def smooth(self, x: Any) -> float:
        """f(x), which is infinite outside its domain."""

    @abstractmethod
    def model(self, x: Any) -> tuple[Any, Callable[[Any], Any]]:
        """f's gradient, and the product with its Hessian."""

    def value(self, x: Any) -> float:
        value = self.smooth(x)
        return value + self.penalty.value(x) if value < math.inf else math.inf

    def direction(self, x: Any) -> Direction:
        gradient, hessian = self.model(x)
        if not (curvature := self._curvature / 2):
            probe = gradient if gradient.any() else x
            curvature = inner(probe, hessian(probe)) / (inner(probe, probe) or 1) or 1
        found = minimise_model(hessian, self.penalty.prox, x, gradient, curvature, self.inner_tol)
        self._curvature, move = found.curvature, found.x - x
        return Direction(
            move, math.sqrt(abs(inner(move, found.gradient - gradient))), found.settled
        )


def proximal_newton(
    problem: Composite,
    start: ArrayLike,
    *,
    search: Search = "forward",
    tol: float = 1e-6,
    max_iterations: int = 500,
    monitor: Monitor | None = None,
) -> Result:
    """Minimise a ``SelfConcordant`` problem until λ ≤ ``tol`` (Kyrillidis 2014, Algorithm 16).

    With the decrement λ, the step α* = 1/(1 + λ) lowers F by at least λ − ln(1 + λ): Theorem 15.

    - ``analytic`` takes α*, and never evaluates F.
    - ``backtracking`` halves a full step until Armijo's rule holds.
    - ``enhanced`` does the same, but not below α*.
    - ``forward`` doubles α*, up to 1, while F falls.

    All but ``backtracking`` take a full step once λ ≤ 0.219. The history also has each
    ``decrement`` and ``step``, and the running counts of ``factorisations`` and ``products``. Its
    objective is evaluated apart, off the clock and the counts.
    """
    start = np.array(start, float)
    if not math.isfinite(problem.value(start)):
        raise check.InputError("start is outside the domain of the problem")
    return run_newton(problem, start, search, tol, max_iterations, monitor)


def run_newton(
    problem: Composite, x: Any, search: str, tol: float, max_iterations: int, monitor: Any
) -> Result:
    rule, last = _RULES[check.choice("search", search, _RULES)], dict[str, float]()

    def steps(x: Any) -> Iterator[Iterate]:
        value = None
        while True:
            move, decrement, settled = problem.direction(x)
            step, value = rule(_Line(problem, x, move, decrement, value))
            x = x + step * move
            last.update(decrement=decrement, step=step)
            answer = problem.tidied(x) if decrement <= QUADRATIC and step == 1 and settled else x
            yield Iterate(answer, decrement, decrement if settled else math.inf)

    return drive_counted(problem, steps(x), tol, max_iterations, monitor, last)


def drive_counted(
    problem: Composite,
    iterates: Iterator[Iterate],
    tol: float,
    max_iterations: int,
    monitor: Monitor | None,
    extras: dict[str, float],
) -> Result:
    """``drive``, for iterates whose objective is a stand-in, which is finite if all is well."""
    problem.factorisations = problem.products = 0

    def record(x: Any) -> dict[str, float]:
        work = {"factorisations": problem.factorisations, "products": problem.products}
        value = problem.value(x)
        problem.factorisations, problem.products = work.values()
        return {"value": value, **work, **extras, **(monitor(x) if monitor else {})}

    result = drive(iterates, tol, max_iterations, record)
    history = dict(result.history)
    history["objective"] = history.pop("value")
    return replace(result, history=history)


class _Line(NamedTuple):
    problem: Composite
    x: Any
    move: Any
    decrement: float
    value: float | None  # F(x), if the last search left it

    @property
    def analytic(self) -> float:
        return 1 / (1 + self.decrement)

    def at(self, step: float) -> float:
        return self.problem.value(self.x + step * self.move)


Step = tuple[float, float | None]  # its length, and F there if that is known


def _analytic(line: _Line) -> Step:
    return (line.analytic if line.decrement > QUADRATIC else 1), None


def _backtracking(line: _Line, shortest: float | None = None) -> Step:
    """In exact arithmetic, Armijo's rule holds before the step falls to α*/4."""
    step, value = 1.0, line.at(0) if line.value is None else line.value
    while step > (shortest or line.analytic / 4):
        if (reached := line.at(step)) <= value - _ARMIJO * step * line.decrement**2:
            return step, reached
        step /= 2
    return line.analytic, None


def _enhanced(line: _Line) -> Step:
    return _backtracking(line, line.analytic) if line.decrement > QUADRATIC else (1, None)


def _forward(line: _Line) -> Step:
    if not line.decrement > QUADRATIC:
        return 1, None
    step, value = line.analytic, line.at(line.analytic)
    while step < 1 and (further := line.at(min(2 * step, 1))) < value:
        step, value = min(2 * step, 1), further
    return step, value


_RULES: dict[str, Callable[[_Line], Step]] = {
    "analytic": _analytic,
    "backtracking": _backtracking,
    "enhanced": _enhanced,
    "forward": _forward,
}
