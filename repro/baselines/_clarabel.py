"""What the baselines share: a regression in cvxpy's terms, and the call to Clarabel."""

from typing import Any

import cvxpy as cp
import numpy as np
from numpy.typing import ArrayLike

from repro._checks import Array
from repro._errors import InputError
from repro.solvers import LeastSquares, Result, Status

_STATUS = {cp.OPTIMAL: Status.CONVERGED, cp.USER_LIMIT: Status.MAX_ITERATIONS}


def regression(A: Any, y: ArrayLike) -> tuple[Any, Any]:
    problem = LeastSquares(A, y)
    if problem.A.entries is None:
        raise InputError("cvxpy needs A as a dense or sparse matrix")
    x = cp.Variable(problem.size, complex=np.iscomplexobj(problem.y))
    return x, problem.y - problem.A.entries @ x


def solve(
    x: Any, objective: Any, constraints: list[Any], tol: float, max_iterations: int
) -> Result[Array]:
    problem = cp.Problem(cp.Minimize(objective), constraints)
    tolerances = dict.fromkeys(("tol_gap_abs", "tol_gap_rel", "tol_feas"), tol)
    # One thread, so that the numbers do not depend on the machine's core count.
    problem.solve(cp.CLARABEL, max_iter=max_iterations, max_threads=1, **tolerances)
    if x.value is None:
        raise InputError(f"the problem is {problem.status}")
    statistics = problem.solver_stats
    history = {"objective": np.array([problem.value]), "seconds": np.array([statistics.solve_time])}
    status = _STATUS.get(problem.status, Status.STALLED)
    return Result(x.value, status, statistics.num_iters, history)
