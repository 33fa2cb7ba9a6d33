"""Graph selection, min −log det Θ + tr(SΘ) + ρ‖Θ‖₁, and its two Newton directions by FISTA.

The penalty is ρ in formulas, and the numbers of equations are those of Kyrillidis (2014).
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from repro import _checks as check
from repro._backend import inner, namespace, to_host
from repro._checks import Array
from repro.solvers.covariance._definite import (
    EntrywiseL1,
    eye_like,
    inverse,
    log_det,
    sandwich,
    symmetric,
)
from repro.solvers.newton._model import minimise_model
from repro.solvers.newton._newton import INNER_TOL, Direction, SelfConcordant


def checked_graph(S: Any, penalty: float, penalize_diagonal: bool) -> tuple[Array, float, Array]:
    """S, ρ, and the diagonal of the optimum's inverse."""
    S, penalty = symmetric("S", S), check.positive("penalty", penalty)
    xp = namespace(S)
    variances = xp.linalg.diagonal(S) + (penalty if penalize_diagonal else 0.0)
    if xp.any(variances == 0):
        raise check.InputError(
            f"variable {int(xp.argmin(variances))} has no variance: leave it out, or penalise the "
            "diagonal"
        )
    return S, penalty, variances


def feasible_covariance(S: Any, penalty: float, variances: Any) -> Any:
    """Within ρ of S, with this diagonal, and definite if S is semidefinite."""
    xp, identity = namespace(S), eye_like(S)
    between = S * (1 - identity)
    return (
        between * (1 - penalty / max(float(xp.max(abs(between))), penalty)) + identity * variances
    )


def not_semidefinite() -> check.InputError:
    return check.InputError(
        "S must be positive semidefinite, or the penalty large enough to make it so"
    )


class GraphProblem(SelfConcordant):
    """Its directions are by FISTA on the primal subproblem (5.23). Products are of two matrices."""

    penalty: EntrywiseL1

    def __init__(
        self, S: Any, penalty: float, penalize_diagonal: bool, inner_tol: float = INNER_TOL
    ) -> None:
        self.S, penalty, variances = checked_graph(S, penalty, penalize_diagonal)
        self.covariance = feasible_covariance(self.S, penalty, variances)
        if log_det(self.covariance) == -math.inf:
            raise not_semidefinite()
        self.start = eye_like(self.S) / variances
        self.penalty = EntrywiseL1(penalty, self.S, penalize_diagonal)
        self.inner_tol = check.positive("inner_tol", inner_tol)

    def smooth(self, x: Array) -> float:
        self.factorisations += 1
        return inner(self.S, x) - log_det(x)

    def inverse(self, x: Array) -> Array:
        self.factorisations += 1
        return inverse(x)

    def between(self, outer: Any) -> Callable[[Any], Any]:
        def product(middle: Any) -> Any:
            self.products += 2
            return sandwich(outer, middle)

        return product

    def model(self, x: Array) -> tuple[Array, Callable[[Array], Array]]:
        W = self.inverse(x)
        return self.S - W, self.between(W)

    def _violation(self, x: Array) -> float:
        W = inverse(x := to_host(x))
        units = np.outer(*2 * [np.sqrt(np.abs(W.diagonal()))])
        return float((self.penalty.violation(x, to_host(self.S) - W, units**-2) * units).max())


class DualGraph(GraphProblem):
    """By FISTA on the dual subproblem (5.28), in V = S + ρU. It only multiplies matrices."""

    def direction(self, x: Any) -> Direction:
        def within(V: Any, step: float) -> Any:
            return self.S + self.penalty.clipped(V - self.S)

        hessian, xp = self.between(x), namespace(x)
        curvature = self._curvature or float(xp.max(x)) ** 2
        gradient = hessian(self.covariance) - 2 * x
        found = minimise_model(
            hessian, within, self.covariance, gradient, curvature, self.inner_tol
        )
        self.covariance, self._curvature = found.x, found.curvature
        self.products += 1
        excess = x @ found.x - eye_like(x)  # (5.30) in this form does not cancel
        return Direction(
            -found.gradient - x, math.sqrt(abs(inner(excess, excess.T))), found.settled
        )

    def tidied(self, x: Any) -> Any:
        """Those entries are zero but for the error of the inner solver."""
        rounding = 1e-15 * abs(self.S)
        slack = abs(self.covariance - self.S) < (1 - 1e-9) * self.penalty.weights - rounding
        return namespace(x).where(slack, 0.0, x)
