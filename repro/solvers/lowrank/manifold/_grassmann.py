"""X = USVᵀ, as a point on two Grassmannians and an r × r core."""

from functools import cached_property

import numpy as np
from numpy.polynomial import Polynomial

from repro._backend import inner
from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.solvers._driver import squared_norm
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

    def pulls(self) -> tuple[Array, Array]:
        """RV and RᵀU outside U and V, for R = A*(y − A(X)). Times Sᵀ and S, they are −∇."""
        U, V, R = self.U, self.V, self.descent
        return outside(U, R @ V), outside(V, R.T @ U)

    def with_best_core(self) -> "Triple":
        """Least squares in S by conjugate gradients, which spare the r² × r² normal equations."""
        A, U, S, V, residual = self.problem.A, self.U, self.S, self.V, self.residual
        direction = slope = U.T @ (self.descent @ V)
        steepness = squared_norm(slope)
        enough = max(_GAIN**2 * steepness, rounding(0, self.misfit))
        for _ in range(_FIT_STEPS):
            if not steepness > enough:
                break
            image = A.measure(LowRank(U @ direction, V))
            step = steepness / squared_norm(image)
            S, residual = S + step * direction, residual - step * image
            slope = U.T @ (A.spread(residual) @ V)
            previous, steepness = steepness, squared_norm(slope)
            direction = slope + steepness / previous * direction
        return Triple(self.problem, U, S, V, residual)


def spanned(problem: RankProblem, X: LowRank) -> Triple:
    """The best fit with X's row and column spaces."""
    U, _, V = X.svd()
    return Triple(problem, U, np.zeros((X.rank, X.rank)), V, problem.y).with_best_core()


class SearchLine:
    """(U + tH)·S·(V + tK)ᵀ, along which the squared residual is a quartic in t."""

    def __init__(self, foot: Triple, H: Array, K: Array) -> None:
        self.foot, self.H, self.K = foot, H, K
        A, HS, residual = foot.problem.A, H @ foot.S, foot.residual
        self.linear = a = A.measure(LowRank(HS, foot.V) + LowRank(foot.U @ foot.S, K))
        self.quadratic = b = A.measure(LowRank(HS, K))
        bend = squared_norm(a) - 2 * inner(residual, b)
        # The rise from t = 0, which keeps the digits that the misfit itself would hide.
        self.rise = Polynomial([0, -2 * inner(residual, a), bend, 2 * inner(a, b), inner(b, b)])

    def at(self, t: float) -> Triple:
        foot = self.foot
        (U, left), (V, right) = thin_qr(foot.U + t * self.H), thin_qr(foot.V + t * self.K)
        residual = foot.residual - t * (self.linear + t * self.quadratic)
        return Triple(foot.problem, U, left @ foot.S @ right.T, V, residual)
