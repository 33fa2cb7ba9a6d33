"""What the baselines share: problems in units that suit Clarabel, and the call to it.

Clarabel's tolerances are absolute for quantities below 1, and it equilibrates over a few orders of
magnitude only. So each variable, constraint and objective is stated in a unit near its own size.
"""

import math
from dataclasses import replace
from typing import Any

import cvxpy as cp
import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from repro import _checks as check
from repro._checks import Array
from repro._errors import InputError
from repro.solvers import LeastSquares, Result, Status

_STATUS = {cp.OPTIMAL: Status.CONVERGED, cp.USER_LIMIT: Status.MAX_ITERATIONS}
_NEAR_ONE = 5  # powers of two
_SMALL_OBJECTIVE, _MOST_SOLVES = 1e-3, 4
_VIOLATION = 1e3  # times tol, since Clarabel measures residuals against the size of its iterate


def unit_of(size: ArrayLike) -> Any:
    """The nearest power of two, which rounds nothing; or 1 for a size that is zero or near 1."""
    exponent = np.round(np.log2(np.where(np.greater(size, 0), size, 1)))
    return 2.0 ** np.where(np.abs(exponent) > _NEAR_ONE, exponent, 0)


class ScaledRegression:
    """The unknown ``x`` and the ``residual`` y − Ax, in a ``unit`` near the ``size`` ‖y‖.

    No |xᵢ| at the optimum exceeds ``bound``, or ‖y‖²/``penalty``.
    """

    def __init__(self, A: Any, y: ArrayLike, bound: float = math.inf, penalty: float = 0) -> None:
        problem = LeastSquares(A, y)
        if (entries := problem.A.entries) is None:
            raise InputError("cvxpy needs A as a dense or sparse matrix")
        size, lengths = float(np.linalg.norm(problem.y)), problem.A.column_norms
        reach = size / np.where(lengths > 0, lengths, lengths.max() or 1)
        self.size, self.unit = size, float(unit_of(size))
        self._units = unit_of(reach.clip(max=size**2 / penalty if penalty else bound or math.inf))
        self._z = cp.Variable(problem.size, complex=np.iscomplexobj(problem.y))
        self.x = cp.multiply(self._units, self._z)
        self.largest_unit = float(self._units.max())
        scaled = entries @ sparse.diags_array(self._units / self.unit)
        if sparse.issparse(scaled):
            scaled.sort_indices()  # cvxpy scrambles a complex matrix whose indices are unsorted
        self.residual = problem.y / self.unit - scaled @ self._z

    def l1_norm(self, unit: float) -> Any:
        return self._units / unit @ cp.abs(self._z)

    def l1_ball(self, radius: float) -> Any:
        unit = float(unit_of(radius)) if radius else self._units.min()
        return self.l1_norm(unit) <= radius / unit

    def variation_ball(self, radius: float) -> Any:
        if self._z.size == 1:
            return cp.Constant(0) <= radius
        unit = float(unit_of(max(radius, self._units.min())))
        return cp.norm1(cp.diff(self.x / unit)) <= radius / unit

    def fit(self, constraints: list[Any], tol: float, max_iterations: int) -> Result[Array]:
        misfit = cp.sum_squares(self.residual) / 2
        return solve(self.x, misfit, constraints, tol, max_iterations, unit=self.unit**2)


def solve(
    x: Any,
    objective: Any,
    constraints: list[Any],
    tol: float,
    max_iterations: int,
    *,
    unit: float = 1,
    offset: float = 0,
    positive: bool = False,
) -> Result[Array]:
    """Minimise ``unit``·objective + ``offset``.

    An objective whose minimum is ``positive`` but proves tiny is solved again in a smaller unit.
    """
    tol, limit = check.number("tol", tol, 0), check.count("max_iterations", max_iterations)
    seconds = 0.0
    for _ in range(_MOST_SOLVES):
        result = _solve_once(x, objective, constraints, tol, limit)
        value, seconds = result.history["objective"][0], seconds + result.history["seconds"][0]
        history = {"objective": np.array([unit * value + offset]), "seconds": np.array([seconds])}
        if not (positive and result.converged and 0 < value < _SMALL_OBJECTIVE):
            return replace(result, history=history)
        objective, unit = objective / value, unit * value
    return replace(result, status=Status.STALLED, history=history)


def _solve_once(
    x: Any, objective: Any, constraints: list[Any], tol: float, max_iterations: int
) -> Result[Array]:
    problem = cp.Problem(cp.Minimize(objective), constraints)
    tolerances = dict.fromkeys(("tol_gap_abs", "tol_gap_rel", "tol_feas"), tol)
    try:
        # One thread, so that the numbers do not depend on the machine's core count.
        problem.solve(cp.CLARABEL, max_iter=max_iterations, max_threads=1, **tolerances)
    except cp.SolverError:
        raise InputError("Clarabel failed: the problem is too badly conditioned for it") from None
    if x.value is None:
        raise InputError(f"the problem is {problem.status}, or too badly conditioned for Clarabel")
    statistics = problem.solver_stats
    history = {"objective": np.array([problem.value]), "seconds": np.array([statistics.solve_time])}
    status = _STATUS.get(problem.status, Status.STALLED)
    if status is Status.CONVERGED and any(
        np.max(each.violation()) > _VIOLATION * tol for each in constraints
    ):
        status = Status.STALLED
    return Result(x.value, status, statistics.num_iters, history)
