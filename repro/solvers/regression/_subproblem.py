"""Least squares in a few of the variables: the inner problem of pursuits and working sets."""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np
from scipy.sparse.linalg import LinearOperator, lsqr

from repro._checks import Array, Indices
from repro.projections._convex import onto_l1_ball
from repro.solvers._driver import drive
from repro.solvers._objectives import LeastSquares, Objective, Quadratic
from repro.solvers.proximal._forward_backward import gradient_steps, safe_step
from repro.solvers.quadratic._active_set import minimise_in_ball
from repro.solvers.quadratic._cholesky import factorise, pivot_in_ball, solve
from repro.solvers.regression._gram import SlidingGram

_GRAM_LIMIT = 3000  # columns; beyond, factorising costs more than iterating
INNER_TOL = 1e-13
_INNER_ITERATIONS = 5000


class Subproblem(ABC):
    """Minimisers of ½‖y − Ax‖². ``start`` is a guess, and need not be feasible."""

    columns: Indices  # of the whole problem, in increasing order

    @abstractmethod
    def normal_equations(self) -> tuple[Array, Array] | None:
        """AᵀA and Aᵀy, if they are at hand. The matrix is a buffer that other calls reuse."""

    @abstractmethod
    def descend(self, prox: Callable[[Array], Array], start: Array) -> Array:
        """The minimiser on any convex set, from the projection onto it, by restarted FISTA."""

    @abstractmethod
    def forward(self, x: Array) -> Array: ...

    @abstractmethod
    def unconstrained(self, start: Array) -> Array:
        """The minimiser, of least norm if there are many."""

    @abstractmethod
    def in_ball(self, radius: float, start: Array) -> Array: ...


def on_gram(problem: LeastSquares, size: int) -> bool:
    """Whether a subproblem of this size has a Gram matrix: for a real matrix, and few columns."""
    return problem.A.has_columns and size <= _GRAM_LIMIT and not np.iscomplexobj(problem.y)


def subproblems(problem: LeastSquares, tol: float = INNER_TOL) -> Callable[[Indices], Subproblem]:
    """The function from a set of columns to their subproblem, which lasts until its next call.

    It is solved exactly where ``on_gram`` holds, and else iteratively to ``tol``.
    """
    if not on_gram(problem, 0):
        return lambda columns: _MatrixFree(problem, columns, tol)
    gram, correlation = SlidingGram(problem.A), problem.correlation

    def subproblem(columns: Indices) -> Subproblem:
        if not on_gram(problem, columns.size):
            return _MatrixFree(problem, columns, tol)
        gram.load(columns)
        return _OnGram(gram, columns, correlation[columns])

    return subproblem


class _OnGram(Subproblem):
    def __init__(self, gram: SlidingGram, columns: Indices, correlation: Array) -> None:
        self.gram, self.columns, self.b = gram, columns, correlation

    def normal_equations(self) -> tuple[Array, Array]:
        return self.gram.matrix(self.columns), self.b

    def descend(self, prox: Callable[[Array], Array], start: Array) -> Array:
        G, b = self.normal_equations()
        return _descend(Quadratic(G / 2, b), prox, start, INNER_TOL)

    def forward(self, x: Array) -> Array:
        return self.gram.combine(self.columns, x)

    def unconstrained(self, start: Array) -> Array:
        if (L := self._factor()) is not None:
            return solve(L, self.b)
        return np.linalg.pinv(self.gram.matrix(self.columns), 1e-13, hermitian=True) @ self.b

    def in_ball(self, radius: float, start: Array) -> Array:
        if (L := self._factor()) is not None:
            x, solved = pivot_in_ball(L, self.b, radius)
            if solved:
                return x
        G = self.gram.matrix(self.columns)
        x = minimise_in_ball(G, self.b, radius, onto_l1_ball(start, radius))
        return onto_l1_ball(x, radius)  # rounding is not small beside a radius near zero

    def _factor(self) -> Array | None:
        return factorise(self.gram.matrix(self.columns, lower_only=True))


class _MatrixFree(Subproblem):
    def __init__(self, whole: LeastSquares, columns: Indices, tol: float) -> None:
        self.problem, self.columns = whole.restrict(columns), columns
        self.tol = max(tol, whole.precision)

    def normal_equations(self) -> None:
        return None

    def descend(self, prox: Callable[[Array], Array], start: Array) -> Array:
        return _descend(self.problem, prox, start, self.tol)

    def forward(self, x: Array) -> Array:
        return self.problem.A.forward(x)

    def unconstrained(self, start: Array) -> Array:
        A, y = self.problem.A, self.problem.y
        operator = LinearOperator(A.shape, A.forward, A.adjoint, dtype=y.dtype)
        guess = start if A.shape[1] <= A.shape[0] else None  # from zero, LSQR has least norm
        limits = {"atol": self.tol, "btol": self.tol, "iter_lim": _INNER_ITERATIONS}
        return lsqr(operator, y, x0=guess, **limits)[0].astype(y.dtype)

    def in_ball(self, radius: float, start: Array) -> Array:
        return self.descend(lambda x: onto_l1_ball(x, radius), start)


def _descend(
    objective: Objective, prox: Callable[[Array], Array], start: Array, tol: float
) -> Array:
    step = safe_step(objective)
    steps = gradient_steps(objective, prox, start, step, accelerated=True, restart=True)
    return drive(steps, tol, _INNER_ITERATIONS, precision=objective.precision).x
