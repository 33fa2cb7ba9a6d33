"""Nuclear-norm minimisation as a semidefinite program."""

from __future__ import annotations

import math
from typing import Any

import cvxpy as cp
import numpy as np

from repro import _checks as check
from repro.operators._low_rank import LowRank
from repro.operators._matrix_map import MatrixMap
from repro.operators._sampling import EntrySampling
from repro.solvers import Result, Status
from repro.solvers.lowrank._problem import Observed, as_measurements


def nuclear_norm(observed: Observed, *, tol: float = 1e-7, max_iterations: int = 20_000) -> Result:
    """min ‖X‖∗ with A(X) = y: Wei's NNM. Its x is a ``LowRank`` of full width.

    SCS solves it, for an interior-point step would factor a matrix of order (p + n)²/2.
    """
    data, limit = as_measurements(observed), check.count("max_iterations", max_iterations)
    tolerances = dict.fromkeys(("eps_abs", "eps_rel"), check.number("tol", tol, 0))
    unit = math.sqrt(data.energy / data.y.size / (data.A.squared_norm or 1)) or 1  # of an entry
    X = cp.Variable(data.shape)
    problem = cp.Problem(cp.Minimize(cp.normNuc(X)), [_image(data.A, X) == data.y / unit])
    problem.solve(cp.SCS, max_iters=limit, **tolerances)
    if X.value is None:
        raise check.InputError(f"the problem is {problem.status}")
    U, values, Vt = np.linalg.svd(unit * X.value, full_matrices=False)
    statistics = problem.solver_stats
    seconds = statistics.setup_time + statistics.solve_time
    history = {"objective": np.array([values.sum()]), "seconds": np.array([seconds])}
    status = Status.CONVERGED if problem.status == cp.OPTIMAL else Status.MAX_ITERATIONS
    return Result(LowRank(U, Vt.T * values), status, statistics.num_iters, history)


def _image(A: MatrixMap, X: Any) -> Any:
    if isinstance(A, EntrySampling):
        return X[A.rows, A.columns.astype(int)]
    return np.array([A.adjoint(unit) for unit in np.eye(A.shape[0])]) @ cp.vec(X, order="C")
