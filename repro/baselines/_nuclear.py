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


def nuclear_norm(
    observed: Observed, *, tol: float = 1e-7, max_iterations: int = 20_000
) -> Result[LowRank]:
    """Minimise the nuclear norm of X subject to A(X) = y in cvxpy: the method NNM of Wei (2014).

    The first-order solver SCS solves it, because for a p × n matrix an interior-point step would
    factor a matrix of order (p + n)²/2. Wei uses SDPT3. A map other than entry sampling is written
    out as a dense matrix, so the problem must be small.

    Parameters
    ----------
    observed : sparse matrix, array_like or Measurements
        The real data: a SciPy sparse matrix whose stored entries, zeros included, are observed; an
        array whose missing entries are NaN or masked; or ``Measurements(A, y, shape)``.
    tol : float, optional
        SCS stops when its primal residual, dual residual and duality gap each meet this tolerance,
        which is both its ``eps_abs`` and its ``eps_rel``. The data is first scaled to entries of
        about 1.
    max_iterations : int, optional
        The limit on SCS's iterations, its ``max_iters``. A run that does not meet ``tol`` has the
        status ``"max_iterations"``.

    Returns
    -------
    Result
        ``x`` is a ``LowRank`` whose factors have min(p, n) columns, since no singular value is
        rounded to zero. The objective is its nuclear norm.

    Raises
    ------
    InputError
        If SCS finds that no matrix fits the measurements.

    References
    ----------
    Wei (2014), section 1.2.1.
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
