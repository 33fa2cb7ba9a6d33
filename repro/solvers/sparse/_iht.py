"""Iterative hard thresholding and its accelerations.

Each seeks min ½‖y − Ax‖² with k non-zeros, or with a support in a model. They share two options:

- ``stop="change"`` compares the relative change of x with ``tol``, as Kyrillidis does.
  ``"residual"`` compares ‖y − Ax‖ / ‖y‖, as Wei does, and stalls where that stops falling.
- ``start="zero"`` takes the first step on the best support of Aᴴy. ``"threshold"`` starts from
  Aᴴy on that support, as Wei does, which suits columns of about unit norm.

Wei's experiments are ``start="threshold"`` and ``stop="residual"`` for every method here and for
``alps``, and ``fit_steps=15`` (the cap in GAGA, their software) for ``htp`` and ``csmpsp``.
"""

from __future__ import annotations

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._backend import portable
from repro.operators._linear_map import MapLike
from repro.projections._models import SparsityModel
from repro.solvers._driver import Monitor, Result, drive, quotient
from repro.solvers._momentum import exact_weight
from repro.solvers._stopping import Start, Stop
from repro.solvers.sparse._conjugate import ConjugateStep, ProjectedStep, RestartedStep
from repro.solvers.sparse._fits import least_squares
from repro.solvers.sparse._loop import PATIENCE_WITH_FITS, first_point, thresholding
from repro.solvers.sparse._momentum import Momentum, Overrelaxation
from repro.solvers.sparse._point import SparseProblem, Stage
from repro.solvers.sparse._stages import (
    constant_step,
    descend,
    guarded_short_step,
    guarded_step,
    normalised_step,
    short_step,
)

StepOn = Literal["iterate", "gradient"]

_UNIT_STEP = 0.65  # Wei's, for columns of unit norm


@portable
def iht(
    A: MapLike,
    y: ArrayLike,
    k: int | SparsityModel,
    *,
    step: float | None = None,
    start: Start = "zero",
    stop: Stop = "change",
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result:
    """Iterative hard thresholding (Blumensath and Davies 2009): x ← Hₖ(x + step·Aᴴ(y − Ax)).

    The default step is 0.65 over the columns' mean squared norm, and can diverge on a hard
    problem. 1 / ‖A‖² cannot, but recovers less. With restricted isometry bounds α and β of order
    3k, the step of the best guarantee is 2 / (α + β) (Kyrillidis 2014, Lemma 6).
    """
    problem = SparseProblem(A, y, k)
    if step is None:
        step = quotient(_UNIT_STEP, float(np.mean(problem.A.column_norms**2)))
    else:
        step = check.positive("step", step)
    iterates = thresholding(first_point(problem, start), [constant_step(step)], stop)
    return drive(iterates, tol, max_iterations, monitor)


@portable
def niht(
    A: MapLike,
    y: ArrayLike,
    k: int | SparsityModel,
    *,
    safeguard: bool = False,
    step_on: StepOn = "iterate",
    start: Start = "zero",
    stop: Stop = "change",
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result:
    """Normalised IHT (Wei 2014, Algorithm 2): the step is exact within the present support.

    ``safeguard`` adds the backtracking of Blumensath and Davies (2010), with which the residual
    never rises. ``step_on="gradient"`` makes the step exact within the best support of the gradient
    instead. That is not the published method: its steps are shorter, and it recovers less.
    """
    stages = [_step(step_on, safeguard)]
    iterates = thresholding(first_point(SparseProblem(A, y, k), start), stages, stop)
    return drive(iterates, tol, max_iterations, monitor)


@portable
def aiht(
    A: MapLike,
    y: ArrayLike,
    k: int | SparsityModel,
    *,
    step_on: StepOn = "iterate",
    start: Start = "zero",
    stop: Stop = "change",
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result:
    """Accelerated IHT (Blumensath 2012): safeguarded NIHT, then double over-relaxation.

    ``step_on`` is that of ``niht``.
    """
    point = first_point(SparseProblem(A, y, k), start)
    iterates = thresholding(point, [_step(step_on, safeguard=True), Overrelaxation(point)], stop)
    return drive(iterates, tol, max_iterations, monitor)


@portable
def htp(
    A: MapLike,
    y: ArrayLike,
    k: int | SparsityModel,
    *,
    fit_steps: int | None = None,
    start: Start = "zero",
    stop: Stop = "change",
    tol: float = 1e-8,
    max_iterations: int = 300,
    monitor: Monitor | None = None,
) -> Result:
    """Hard Thresholding Pursuit (Foucart 2011; Wei 2014, Algorithm 8): NIHT, then least squares.

    ``fit_steps`` caps each fit at that many conjugate-gradient steps. After an exact fit, the
    gradient on the support vanishes, so the step is measured along a fixed random direction.
    """
    problem = SparseProblem(A, y, k)
    stages = [normalised_step, least_squares(problem, tol, fit_steps)]
    iterates = thresholding(first_point(problem, start), stages, stop, PATIENCE_WITH_FITS)
    return drive(iterates, tol, max_iterations, monitor)


@portable
def fiht(
    A: MapLike,
    y: ArrayLike,
    k: int | SparsityModel,
    *,
    start: Start = "zero",
    stop: Stop = "change",
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result:
    """Fast IHT (Wei 2014, Algorithm 12): exact momentum, NIHT, and a step on the new support."""
    stages: list[Stage] = [Momentum(exact_weight), normalised_step, descend]
    iterates = thresholding(first_point(SparseProblem(A, y, k), start), stages, stop)
    return drive(iterates, tol, max_iterations, monitor)


@portable
def cgiht(
    A: MapLike,
    y: ArrayLike,
    k: int | SparsityModel,
    *,
    variant: Literal["plain", "restarted", "projected"] = "plain",
    theta: float | None = None,
    start: Start = "zero",
    stop: Stop = "change",
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result:
    """Conjugate gradient IHT (Wei 2014, Algorithms 9, 10 and 11).

    While the support stays, each variant is the conjugate gradient method on it. ``"projected"``
    restarts when a ratio of squared norms exceeds ``theta``: by default 6 if m ≤ n/2, and else 3.
    For the unsquared ratio of Wei's theorems, pass the square of that θ.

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
    return drive(iterates, tol, max_iterations, monitor)


def _step(step_on: str, safeguard: bool) -> Stage:
    if check.choice("step_on", step_on, ("iterate", "gradient")) == "gradient":
        return guarded_short_step if safeguard else short_step
    return guarded_step if safeguard else normalised_step
