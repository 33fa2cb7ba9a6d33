"""X = USVᵀ, as a point on two Grassmannians and an r × r core."""

from functools import cached_property

import numpy as np
from numpy.polynomial import Polynomial

from repro._backend import inner
from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.solvers._driver import squared_norm
from repro.solvers.lowrank._least_squares import least_squares
from repro.solvers.lowrank._problem import RankPoint, RankProblem
from repro.solvers.lowrank._subspaces import outside, rounding, thin_qr

_GAIN = 1e-4  # of the core's fit, on its gradient
_FIT_STEPS = 200


class Triple(RankPoint):
    """USVᵀ, where U and V have orthonormal columns."""

    def __init__(
        self, problem: RankProblem, U: Array, S: Array, V: Array, residual: Array | None = None
    ) -> None:
        super().__init__(problem, LowRank(U, V @ S.T), residual)
        self.U, self.S, self.V = U, S, V

    @cached_property
    def misfit(self) -> float:
        return squared_norm(self.residual)

    def outside_descents(self) -> tuple[Array, Array]:
        """RV and RᵀU outside U and V, for R = A*(y − A(X)). Times Sᵀ and S, they are −∇."""
        U, V, R = self.U, self.V, self.descent
        return outside(U, R @ V), outside(V, R.T @ U)

    def with_best_core(self) -> "Triple":
        """Least squares in S by conjugate gradients, which spare the r² × r² normal equations."""
        U, V = self.U, self.V
        S, residual = least_squares(
            self,
            lambda core: LowRank(U @ core, V),
            lambda G: U.T @ (G @ V),
            self.S,
            gain=_GAIN,
            max_steps=_FIT_STEPS,
            floor=rounding(0, self.misfit),
        )
        return Triple(self.problem, U, S, V, residual)


def spanned(problem: RankProblem, X: LowRank) -> Triple:
    """The best fit with X's row and column spaces."""
    U, _, V = X.svd()
    return Triple(problem, U, np.zeros((X.rank, X.rank)), V, problem.y).with_best_core()


class SearchLine:
    """(U + tH)·S·(V + tK)ᵀ, along which the squared residual is a quartic in t."""

    def __init__(self, base: Triple, H: Array, K: Array) -> None:
        self.base, self.H, self.K = base, H, K
        A, HS, residual = base.problem.A, H @ base.S, base.residual
        self.linear = a = A.measure(LowRank(HS, base.V) + LowRank(base.U @ base.S, K))
        self.quadratic = b = A.measure(LowRank(HS, K))
        bend = squared_norm(a) - 2 * inner(residual, b)
        # The rise from t = 0, which keeps the digits that the misfit itself would hide.
        self.rise = Polynomial([0, -2 * inner(residual, a), bend, 2 * inner(a, b), inner(b, b)])

    def at(self, t: float) -> Triple:
        base = self.base
        (U, left), (V, right) = thin_qr(base.U + t * self.H), thin_qr(base.V + t * self.K)
        residual = base.residual - t * (self.linear + t * self.quadratic)
        return Triple(base.problem, U, left @ base.S @ right.T, V, residual)
