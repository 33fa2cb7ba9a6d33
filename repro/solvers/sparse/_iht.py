"""Iterative hard thresholding and its accelerations.

Parameters
----------
step_on : {"iterate", "gradient"}, optional
    The support within which the step is exact. ``"iterate"`` is the support of x, as published.
    ``"gradient"`` is that of the thresholded gradient, which gives shorter steps and recovers fewer
    signals, but comes close to the curves in Figures 2.4 and 2.5 of Kyrillidis (2014).
"""

from __future__ import annotations

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._backend import portable
from repro._checks import Array
from repro.operators._linear_map import MapLike
from repro.projections._models import SparsityModel
from repro.solvers._driver import Monitor, Result, quotient
from repro.solvers._momentum import exact_weight
from repro.solvers._stopping import Start, Stop
from repro.solvers.sparse._compiled import CompiledFiht
from repro.solvers.sparse._conjugate import ConjugateStep, ProjectedStep, RestartedStep
from repro.solvers.sparse._fits import least_squares
from repro.solvers.sparse._loop import PATIENCE_WITH_FITS, thresholding
from repro.solvers.sparse._momentum import Extrapolation, Overrelaxation
from repro.solvers.sparse._point import SparseProblem, Stage
from repro.solvers.sparse._stages import (
    constant_step,
    descend,
    guarded_short_step,
    guarded_step,
    normalised_step,
    short_step,
)
from repro.solvers.sparse._start import first_point
from repro.solvers.sparse._verdict import drive_greedy

StepOn = Literal["iterate", "gradient"]

_UNIT_STEP = 0.65  # Wei's, for columns of unit norm


@portable
def iht(
    A: MapLike,
    y: ArrayLike,
    k: int | SparsityModel,
    *,
    step: float | None = None,
    start: Start | ArrayLike = "zero",
    stop: Stop = "change",
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Seek a sparse least-squares solution by iterative hard thresholding (IHT).

    Each iteration is x ← Hₖ(x + step·Aᴴ(y − Ax)), where Hₖ keeps the k largest entries, or projects
    onto the model.

    It assumes columns of about unit norm; ``recover_sparse`` takes any.

    Parameters
    ----------
    step : float, optional
        The constant step size, which is positive. None means 0.65 divided by the mean squared norm
        of the columns, which can diverge on a hard problem. The step 1 / ‖A‖² cannot diverge, but
        recovers fewer signals. With restricted isometry bounds α and β of order 3k, the step with
        the best guarantee is 2 / (α + β), by Lemma 6 of Kyrillidis (2014).

    Returns
    -------
    Result
        ``x`` is the last iterate, an ndarray of shape (n,). The objective is ½‖y − Ax‖².

    References
    ----------
    Wei (2014), Algorithm 1.

    Blumensath and Davies, "Iterative hard thresholding for compressed sensing", 2009.
    """
    problem = SparseProblem(A, y, k)
    if step is None:
        step = quotient(_UNIT_STEP, float(np.mean(problem.A.column_norms**2)))
    else:
        step = check.positive("step", step)
    iterates = thresholding(first_point(problem, start), [constant_step(step)], stop)
    return drive_greedy(problem, iterates, tol, max_iterations, monitor)


@portable
def niht(
    A: MapLike,
    y: ArrayLike,
    k: int | SparsityModel,
    *,
    safeguard: bool = False,
    step_on: StepOn = "iterate",
    start: Start | ArrayLike = "zero",
    stop: Stop = "change",
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Seek a sparse least-squares solution by normalised iterative hard thresholding (NIHT).

    Each iteration is x ← Hₖ(x + step·Aᴴ(y − Ax)), where Hₖ keeps the k largest entries, or projects
    onto the model. The step is the one that minimises ‖y − Ax‖ within the present support.

    It assumes columns of about unit norm; ``recover_sparse`` takes any.

    Parameters
    ----------
    safeguard : bool, optional
        Whether to shorten a step that changes the support, by the backtracking of Blumensath and
        Davies, so that the residual never rises.

    Returns
    -------
    Result
        ``x`` is the last iterate, an ndarray of shape (n,). The objective is ½‖y − Ax‖².

    References
    ----------
    Wei (2014), Algorithm 2.

    Blumensath and Davies, "Normalized iterative hard thresholding: Guaranteed stability and
    performance", 2010.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import niht
    >>> A = np.random.default_rng(0).standard_normal((40, 100))
    >>> y = 2 * A[:, 7] - A[:, 90]
    >>> rough = niht(A, y, k=2, tol=1e-2)
    >>> niht(A, y, k=2, start=rough.x).x[[7, 90]].round(6)
    array([ 2., -1.])
    """
    problem, stages = SparseProblem(A, y, k), [_step(step_on, safeguard)]
    iterates = thresholding(first_point(problem, start), stages, stop)
    return drive_greedy(problem, iterates, tol, max_iterations, monitor)


@portable
def aiht(
    A: MapLike,
    y: ArrayLike,
    k: int | SparsityModel,
    *,
    step_on: StepOn = "iterate",
    start: Start | ArrayLike = "zero",
    stop: Stop = "change",
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Seek a sparse least-squares solution by accelerated iterative hard thresholding (AIHT).

    An iteration takes a step of ``niht`` with its safeguard, and then a double over-relaxation: an
    exact line search away from each of the last two iterates, and a projection. The over-relaxed
    point is kept only if it lowers ‖y − Ax‖, so the residual never rises.

    It assumes columns of about unit norm; ``recover_sparse`` takes any.

    Returns
    -------
    Result
        ``x`` is the last iterate, an ndarray of shape (n,). The objective is ½‖y − Ax‖².

    References
    ----------
    Blumensath, "Accelerated iterative hard thresholding", 2012.
    """
    problem = SparseProblem(A, y, k)
    point = first_point(problem, start)
    iterates = thresholding(point, [_step(step_on, safeguard=True), Overrelaxation(point)], stop)
    return drive_greedy(problem, iterates, tol, max_iterations, monitor)


@portable
def htp(
    A: MapLike,
    y: ArrayLike,
    k: int | SparsityModel,
    *,
    fit_steps: int | None = None,
    start: Start | ArrayLike = "zero",
    stop: Stop = "change",
    tol: float = 1e-8,
    max_iterations: int = 300,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Seek a sparse least-squares solution by Hard Thresholding Pursuit (HTP).

    An iteration takes a step of ``niht``, and then minimises ‖y − Ax‖ on the new support. After an
    exact fit the gradient on the support vanishes and the printed step is 0/0, so the step is
    measured along a fixed random direction instead.

    It assumes columns of about unit norm; ``recover_sparse`` takes any.

    Returns
    -------
    Result
        ``x`` is the last iterate, an ndarray of shape (n,). The objective is ½‖y − Ax‖².

    References
    ----------
    Wei (2014), Algorithm 8.

    Foucart, "Hard thresholding pursuit: An algorithm for compressive sensing", 2011.
    """
    problem = SparseProblem(A, y, k)
    stages = [normalised_step, least_squares(problem, tol, fit_steps)]
    iterates = thresholding(first_point(problem, start), stages, stop, PATIENCE_WITH_FITS)
    return drive_greedy(problem, iterates, tol, max_iterations, monitor)


@portable
def fiht(
    A: MapLike,
    y: ArrayLike,
    k: int | SparsityModel,
    *,
    start: Start | ArrayLike = "zero",
    stop: Stop = "change",
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Seek a sparse least-squares solution by fast iterative hard thresholding (FIHT).

    An iteration extrapolates along the last move by an exact line search, takes a step of ``niht``,
    and then takes one exact gradient step on the new support. It is ``alps`` with
    ``debias="gradient"``, but without the widening of the support.

    It assumes columns of about unit norm; ``recover_sparse`` takes any.

    Returns
    -------
    Result
        ``x`` is the last iterate, an ndarray of shape (n,). The objective is ½‖y − Ax‖².

    References
    ----------
    Wei (2014), Algorithm 12.
    """
    problem = SparseProblem(A, y, k)
    stages: list[Stage] = [Extrapolation(exact_weight), normalised_step, descend]
    if CompiledFiht.suits(problem):
        stages = [CompiledFiht(problem)]
    iterates = thresholding(first_point(problem, start), stages, stop)
    return drive_greedy(problem, iterates, tol, max_iterations, monitor)


@portable
def cgiht(
    A: MapLike,
    y: ArrayLike,
    k: int | SparsityModel,
    *,
    variant: Literal["plain", "restarted", "projected"] = "plain",
    theta: float | None = None,
    start: Start | ArrayLike = "zero",
    stop: Stop = "change",
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Seek a sparse least-squares solution by conjugate gradient IHT (CGIHT).

    It is ``niht`` with conjugate directions in place of the gradient. While the support stays the
    same, each variant is the conjugate gradient method for ½‖y − Ax‖² on that support.

    It assumes columns of about unit norm; ``recover_sparse`` takes any.

    Parameters
    ----------
    variant : {"plain", "restarted", "projected"}, optional
        ``"plain"`` makes each direction conjugate to the last one on the present support.
        ``"restarted"`` restarts from the gradient whenever the support changes. ``"projected"``
        moves within the support only, until ``theta`` calls for a restart.
    theta : float, optional
        For ``variant="projected"`` only, and positive. The method restarts when ‖r − p‖² exceeds
        theta times the squared norm of r on the support, where r = Aᴴ(y − Ax) and p is the search
        direction. None means 6 if m ≤ n/2, and otherwise 3. The theorems of Wei (2014) use the
        ratio without squares, so pass the square of their θ.

    Returns
    -------
    Result
        ``x`` is the last iterate, an ndarray of shape (n,). The objective is ½‖y − Ax‖².

    References
    ----------
    Wei (2014), Algorithms 9, 10 and 11.

    Blanchard, Tanner and Wei, "CGIHT: Conjugate gradient iterative hard thresholding for compressed
    sensing and matrix completion", 2014.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import cgiht
    >>> A = np.random.default_rng(0).standard_normal((40, 100))
    >>> cgiht(A, 2 * A[:, 7] - A[:, 90], k=2).x[[7, 90]].round(6)
    array([ 2., -1.])
    """
    problem = SparseProblem(A, y, k)
    m, n = problem.A.shape
    if theta is not None and variant != "projected":
        raise check.InputError("theta belongs to variant='projected'")
    theta = (6 if 2 * m <= n else 3) if theta is None else check.positive("theta", theta)
    steps: dict[str, Stage] = {
        "plain": ConjugateStep(),
        "restarted": RestartedStep(),
        "projected": ProjectedStep(theta),
    }
    stages = [steps[check.choice("variant", variant, steps)]]
    iterates = thresholding(first_point(problem, start), stages, stop)
    return drive_greedy(problem, iterates, tol, max_iterations, monitor)


def _step(step_on: str, safeguard: bool) -> Stage:
    if check.choice("step_on", step_on, ("iterate", "gradient")) == "gradient":
        return guarded_short_step if safeguard else short_step
    return guarded_step if safeguard else normalised_step
