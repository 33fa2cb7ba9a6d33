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
from repro._backend import inner, namespace
from repro._checks import Array
from repro.operators._dot_test import DOUBLE
from repro.projections._proximal import Penalty
from repro.solvers._driver import Iterate, Monitor, Result, Status, drive
from repro.solvers.newton._model import minimise_model, unseen_decrement

Search = Literal["analytic", "backtracking", "enhanced", "forward"]

QUADRATIC = (5 - math.sqrt(17)) / 4  # the decrement below which full steps converge: Theorem 16
INNER_TOL = 1e-8
_ARMIJO = 1e-3
_LENIENCE, _LEAST_VIOLATION = 1e3, 1e-5  # a violation may be this multiple of tol, or this much


class Direction(NamedTuple):
    move: Any
    decrement: float  # its length in the Hessian's norm, (5.18)
    settled: bool = True  # whether the subproblem was solved to its tolerance


class Composite(ABC):
    """F = f + g, with f standard self-concordant and g convex, and a tally of the work on it."""

    factorisations = 0
    products = 0
    _precision = DOUBLE  # of the gradient

    @abstractmethod
    def value(self, x: Any) -> float:
        """F(x), which is infinite outside f's domain."""

    @abstractmethod
    def direction(self, x: Any) -> Direction:
        """The move to the minimiser of g plus f's quadratic model at x: the Newton direction."""

    def tidied(self, x: Any) -> Any:
        """The point to report when a full step has reached x. By default it is x itself."""
        return x

    def _violation(self, x: Any) -> float:
        """How far x is from the optimality conditions, each variable in its own units, if known.

        The inner solvers stop on a norm over all variables, which overlooks the small ones.
        """
        return 0


class SelfConcordant(Composite):
    """The base class of the problems min f(x) + g(x) that ``proximal_newton`` solves.

    A subclass supplies f through ``smooth`` and ``model``, and g as ``penalty``. The function f
    must be convex and standard self-concordant: |φ‴| ≤ 2(φ″)^(3/2) for its restriction φ to any
    line. Each Newton direction comes from at most 1000 steps of FISTA.

    Attributes
    ----------
    penalty : Penalty
        The function g, such as ``repro.projections.L1Norm``.
    inner_tol : float
        FISTA stops when the relative change of its iterate is at most this, by default 10⁻⁸.
    factorisations, products : int
        Counts of work, which a subclass may increase. Each run resets them, and records them in its
        history.
    """

    penalty: Penalty
    inner_tol = INNER_TOL
    _curvature = 0.0

    @abstractmethod
    def smooth(self, x: Any) -> float:
        """f(x), which is infinite outside its domain."""

    @abstractmethod
    def model(self, x: Any) -> tuple[Any, Callable[[Any], Any]]:
        """The gradient of f at x, and a function that multiplies by its Hessian there."""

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

    def _violation(self, x: Any) -> float:
        return unseen_decrement(x, *self.model(x), self.penalty, 1 / (self._curvature or 1))


def proximal_newton(
    problem: Composite,
    start: ArrayLike,
    *,
    search: Search = "forward",
    tol: float = 1e-6,
    max_iterations: int = 500,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Minimise a self-concordant function plus a convex penalty, by the proximal Newton method.

    For F = f + g, each iteration minimises g plus the quadratic model of f at x, and moves towards
    that minimiser. With the Newton decrement λ, the step 1/(1 + λ) lowers F by at least
    λ − ln(1 + λ), and full steps converge quadratically once λ ≤ 0.219.

    Parameters
    ----------
    problem : SelfConcordant
        The functions f and g.
    start : array_like
        The first point, a real array of any shape at which F is finite.

    Returns
    -------
    Result
        ``x`` is an array of the shape of ``start``. The objective is F(x), whose evaluation for the
        history counts neither as time nor as work. The history also has each ``"decrement"`` and
        ``"step"``, and the problem's running counts of ``"factorisations"`` and ``"products"``.

    References
    ----------
    Kyrillidis (2014), Algorithm 16, and Theorems 15 and 16.

    Examples
    --------
    The minimiser of −Σ log xᵢ + 4‖x‖₁ has every entry equal to 1/4.

    >>> import numpy as np
    >>> from repro.projections import L1Norm
    >>> from repro.solvers import SelfConcordant, proximal_newton
    >>> class Logarithms(SelfConcordant):
    ...     penalty = L1Norm(4)
    ...
    ...     def smooth(self, x):
    ...         return -np.log(x).sum() if x.min() > 0 else np.inf
    ...
    ...     def model(self, x):
    ...         return -1 / x, lambda move: move / x**2
    >>> proximal_newton(Logarithms(), start=[3.0, 0.01]).x.round(6)
    array([0.25, 0.25])
    """
    start = check.unmasked("start", start, real=True).copy()
    if not math.isfinite(problem.value(start)):
        raise check.InputError("start is outside the domain of the problem")
    return run_newton(problem, start, search, tol, max_iterations, monitor)


def run_newton(
    problem: Composite, x: Any, search: str, tol: float, max_iterations: int, monitor: Any
) -> Result[Array]:
    rule, last = _RULES[check.choice("search", search, _RULES)], dict[str, float]()

    def steps(x: Any) -> Iterator[Iterate]:
        value = None
        while True:
            try:
                move, decrement, settled = problem.direction(x)
            except np.linalg.LinAlgError:
                if not last:
                    raise
                return  # rounding has put x on the edge of the domain
            step, value = rule(_Line(problem, x, move, decrement, value))
            x = x + step * move
            last.update(decrement=decrement, step=step)
            answer = problem.tidied(x) if decrement <= QUADRATIC and step == 1 and settled else x
            yield Iterate(answer, decrement, decrement if settled else math.inf)
            if tol and settled and namespace(x).all(abs(move) <= DOUBLE * abs(x)):
                return  # no step could change x

    return drive_counted(problem, steps(x), tol, max_iterations, monitor, last)


def drive_counted(
    problem: Composite,
    iterates: Iterator[Iterate],
    tol: float,
    max_iterations: int,
    monitor: Monitor | None,
    extras: dict[str, float],
) -> Result[Array]:
    """``drive``, for iterates whose objective is a stand-in, which is finite if all is well."""
    problem.factorisations = problem.products = 0

    def record(x: Any) -> dict[str, float]:
        work = {"factorisations": problem.factorisations, "products": problem.products}
        value = problem.value(x)
        problem.factorisations, problem.products = work.values()
        return {"value": value, **work, **extras, **(monitor(x) if monitor else {})}

    # The decrement is no more accurate than the inner solver's direction.
    precision = max(problem._precision, min(getattr(problem, "inner_tol", 0), INNER_TOL) / 10)
    result = drive(iterates, tol, max_iterations, record, precision=precision)
    history = dict(result.history)
    history["objective"] = history.pop("value")
    allowed, status = max(_LENIENCE * tol, _LEAST_VIOLATION), result.status
    work = problem.factorisations, problem.products
    if result.converged and not (
        math.isfinite(history["objective"][-1]) and problem._violation(result.x) <= allowed
    ):
        status = Status.STALLED
    problem.factorisations, problem.products = work
    return replace(result, status=status, history=history)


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
