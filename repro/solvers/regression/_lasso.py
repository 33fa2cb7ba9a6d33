"""The Lasso with a penalty, alone or along a path.

Parameters
----------
weights : array_like of shape (n,), optional
    With these, the penalty is on Σ weights[j]·|x[j]|. They are at least 0, and are not rescaled.
    Zero leaves a column unpenalised, as an intercept's should be, and infinity keeps it out.
    The unpenalised columns are written out as a dense matrix.
tol : float, optional
    Stops when the duality gap is at most this times the objective. The status is "stalled" if
    x stops changing first, or if the rounding of a single-precision A keeps the gap above it.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro.operators._linear_map import MapLike
from repro.operators._screened import screened
from repro.operators._wrap import wrapped
from repro.solvers._driver import Iterate, Monitor, Result, Status, drive
from repro.solvers.regression._path import along_path
from repro.solvers.regression._penalised import LassoSolver
from repro.solvers.regression._problem import first_guess, least_squares
from repro.solvers.regression._weights import Reweighting


def lasso(
    A: MapLike,
    y: ArrayLike,
    penalty: float,
    *,
    start: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    tol: float = 1e-10,
    max_iterations: int = 200,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Solve the Lasso: minimise ½‖y − Ax‖² + penalty·‖x‖₁.

    This is the library's first choice for that problem. If A is a dense or sparse matrix, an
    iteration solves the problem on a working set: the support of x and the columns that are most
    correlated with the residual. Real data gets coordinate descent, and an exact active-set method
    wherever that is cheaper. If A is an operator, whose products cost the same on any support, an
    iteration is up to 100 steps of SpaRSA with continuation.

    Parameters
    ----------
    penalty : float
        The weight of ‖x‖₁, which must be positive. The solution is zero if it is at least ‖Aᴴy‖∞.
        The squared error is not divided by m, so this is m times scikit-learn's ``alpha``.
    start : array_like of shape (n,), optional
        A guess of x, such as the ``x`` of an earlier result. The default is zero, which also
        replaces a guess that is worse than zero.

    Returns
    -------
    Result
        ``x`` is an array of shape (n,), with exact zeros off its support. The objective is
        ½‖y − Ax‖² + penalty·‖x‖₁.

    See Also
    --------
    lasso_path : For many penalties.
    constrained_lasso : With a bound on ‖x‖₁ in place of the penalty.
    bpdn : With a bound on the residual.
    fista : For other penalties.

    References
    ----------
    Tibshirani (1996) states the problem. The coordinate descent is that of Bertrand and Massias
    (2021), and the active-set method that of Osborne, Presnell and Turlach (2000).

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import lasso
    >>> lasso(np.eye(3), [3.0, -2.0, 0.5], penalty=1).x.round(12)
    array([ 2., -1.,  0.])
    >>> lasso(np.eye(3), [3.0, -2.0, 0.5], penalty=1, weights=[2, 1, 0]).x.round(12)
    array([ 1. , -1. ,  0.5])
    """
    misfit, tol = least_squares(wrapped(A, screened), y), check.number("tol", tol, 0)
    penalty, weighted = check.positive("penalty", penalty), Reweighting(misfit, weights)
    solver = LassoSolver(weighted.plain, weighted.restated(first_guess(misfit, start)))
    watch = None if monitor is None else lambda z: monitor(weighted.restored(z))
    result = solver.solve(penalty, tol, max_iterations, watch)
    return replace(result, x=weighted.restored(result.x))


def lasso_path(
    A: MapLike,
    y: ArrayLike,
    penalties: ArrayLike = 100,
    *,
    smallest: float = 0.01,
    start: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    tol: float = 1e-10,
    max_iterations: int = 200,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Solve the problem of ``lasso`` for each of several penalties.

    They are solved from the largest down, and each takes the last one's solution, working set and
    Cholesky factor. Every solution is checked on all the columns, to the same ``tol``.

    Parameters
    ----------
    penalties : int or array_like of shape (p,), optional
        Positive penalties, in any order. An integer asks for that many, which fall in equal ratios
        from the least penalty that makes every penalised entry zero.
    smallest : float, optional
        Where those end, as a share of the first. It is above 0, and at most 1.
    start : array_like of shape (n,), optional
        A guess of x for the largest penalty.
    max_iterations : int, optional
        The limit on the iterations of ``lasso``, for each penalty.
    monitor : callable, optional
        Called as ``monitor(x)`` with each penalty's solution, from the largest penalty down. It
        returns a dict of numbers, which join ``history``. Its time is not counted.

    Returns
    -------
    Result
        ``x`` is an array of shape (p, n), with one row for each penalty in the order given.
        ``history`` has one value for each row too, and holds the penalties under ``"penalty"``.
        ``iterations`` is p. The status is "converged" only if every penalty has converged, and is
        otherwise that of the largest one that has not; ``history["criterion"]`` tells which have.

    References
    ----------
    Friedman, Hastie and Tibshirani (2010).

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import lasso_path
    >>> path = lasso_path(np.eye(3), [4.0, -2.0, 0.5], 3, smallest=0.25)
    >>> path.history["penalty"]
    array([4., 2., 1.])
    >>> path.x.round(12)
    array([[ 0.,  0.,  0.],
           [ 2.,  0.,  0.],
           [ 3., -1.,  0.]])
    """
    misfit, tol = least_squares(A, y), check.number("tol", tol, 0)
    max_iterations = check.count("max_iterations", max_iterations)
    weighted = Reweighting(misfit, weights)
    grid = penalty_grid("penalties", penalties, smallest, np.abs(weighted.plain.correlation).max())
    solver = LassoSolver(weighted.plain, weighted.restated(first_guess(misfit, start)))
    order = np.argsort(-grid, kind="stable")

    x = np.zeros((grid.size, misfit.size), misfit.y.dtype)
    criteria, statuses = np.full(grid.size, np.inf), []

    def rows() -> Iterator[Iterate]:
        solutions = along_path(solver, grid[order], tol, max_iterations)
        for row, (iterate, status) in zip(order, solutions, strict=True):
            x[row] = solution = weighted.restored(iterate.x)
            criteria[row] = iterate.criterion
            statuses.append(status)
            yield Iterate(solution, iterate.objective, np.inf)  # no criterion ends a path

    run = drive(rows(), 0, grid.size, monitor)
    history = {name: np.full(grid.size, np.nan) for name in run.history}
    for name, values in run.history.items():
        history[name][order[: values.size]] = values
    status = next((each for each in statuses if each is not Status.CONVERGED), Status.CONVERGED)
    return Result(x, status, grid.size, history | {"criterion": criteria, "penalty": grid})


def penalty_grid(name: str, given: ArrayLike, smallest: float, largest: float) -> Array:
    """The penalties given; or for a count, as many from ``largest`` down, or from 1 if it is 0."""
    if not 0 < (smallest := check.number("smallest", smallest)) <= 1:
        raise check.InputError(f"smallest must be above 0 and at most 1, but is {smallest}")
    if isinstance(given, Integral):
        return (largest or 1) * np.geomspace(1, smallest, check.count(name, given))
    if np.isscalar(given):
        raise check.InputError(f"{name} must be an integer count or a vector, but is {given!r}")
    grid = check.vector(name, given, real=True).copy()
    if grid.min() <= 0:
        raise check.InputError(f"{name} must be positive, but the least is {grid.min():g}")
    return grid
