"""The trace Lasso, for a positive semidefinite X, real or complex."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from repro import _checks as check
from repro._aliases import with_aliases
from repro._backend import inner
from repro.operators._low_rank import LowRank
from repro.solvers._driver import Iterate, Monitor, Result, squared_norm
from repro.solvers._momentum import nesterov_momentum
from repro.solvers.lowrank._problem import Measurements, Observed, as_measurements
from repro.solvers.lowrank._stopping import drive_on
from repro.solvers.lowrank._unformed import mean_gain, require_square
from repro.solvers.lowrank.nuclear._shrinkage import proximal_criterion


@with_aliases(measurements="observed")
def trace_lasso(
    observed: Observed,
    penalty: float,
    *,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Minimise ½‖y − A(X)‖² + penalty·tr X over the positive semidefinite matrices.

    This is the convex estimator of quantum tomography; for a state, divide the answer by its trace.
    The method is restarted FISTA with backtracking. It holds the whole matrix, and decomposes it in
    every iteration.

    Parameters
    ----------
    observed : Measurements, sparse matrix or array_like
        The data y = A(X) of a square matrix X, which may be complex if A is a ``Pauli`` map. Real
        entries may be given as a SciPy sparse matrix, or as an array with NaN for the missing ones.
    penalty : float
        The weight of the trace, at least 0. A larger weight gives a lower rank.
    tol : float, optional
        Stops when the relative change ‖X − previous‖ / ‖X‖ is at most this. With a positive
        penalty, the change must also be below a fiftieth of the step size times the penalty.

    Returns
    -------
    Result
        ``x`` is X = UUᴴ as a ``LowRank``, whose ``left`` is U. The objective is the one above.

    References
    ----------
    Flammia et al. (2012). It is a rival in Kyrillidis (2014), section 4.6.5.
    """
    require_square(data := as_measurements(observed, real=False))
    steps = _convex(data, check.number("penalty", penalty, 0), tol)
    return drive_on(data, steps, tol, max_iterations, monitor)


def _convex(data: Measurements, penalty: float, tol: float) -> Iterator[Iterate]:
    X = ahead = np.zeros(data.shape)
    residual = residual_ahead = data.y
    step, momenta = 1 / mean_gain(data.A), nesterov_momentum()
    while True:
        descent = data.A.adjoint(residual_ahead).reshape(data.shape)
        while True:
            values, U = np.linalg.eigh(ahead + step * (descent + descent.conj().T) / 2)
            U = U[:, values > step * penalty] * np.sqrt(
                values[values > step * penalty] - step * penalty
            )
            new = U @ U.conj().T
            new_residual = data.y - data.A.forward(new.ravel())
            bend = (
                squared_norm(new_residual - residual_ahead)
                - (45 * data.A.precision) ** 2 * data.energy
            )
            if step * bend <= squared_norm(new - ahead):
                break
            step /= 2
        value = squared_norm(new_residual) / 2 + penalty * squared_norm(U)
        change, size = (math.sqrt(squared_norm(each)) for each in (new - X, new))
        criterion = proximal_criterion(change, size, step * penalty)
        yield Iterate(LowRank(U, U.conj()), value, math.inf if criterion is None else criterion)
        if criterion is None and tol:
            return
        if inner(ahead - new, new - X) > 0:
            momenta = nesterov_momentum()
        momentum = next(momenta)
        ahead = new + momentum * (new - X)
        residual_ahead = new_residual + momentum * (new_residual - residual)
        X, residual = new, new_residual
