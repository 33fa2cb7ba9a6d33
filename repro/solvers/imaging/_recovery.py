"""The convex recoveries of Kyrillidis (2014, section 2.6.4).

Parameters
----------
start : array_like of the given shape, optional
    The first image, such as the ``x`` of an earlier result. The default is the constant that fits
    best, which also replaces a start that lies far outside the image's range. Even a start at the
    solution may save no iterations, because the multipliers have to be found again.
tol : float, optional
    Stops when the primal and the dual residual of the optimality conditions are both at most this.
    Each is a root mean square per pixel, and does not depend on the units of the image.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Literal

from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array
from repro.operators._linear_map import MapLike
from repro.solvers._driver import Iterate, Monitor, Result, drive
from repro.solvers.imaging._problem import ImageProblem, confirmed_image
from repro.solvers.imaging._saddle import LeastMisfit, LeastVariation
from repro.solvers.imaging._splitting import Splitting


def tvdn(
    A: MapLike,
    y: ArrayLike,
    shape: Sequence[int],
    sigma: float = 0,
    *,
    start: ArrayLike | None = None,
    method: Literal["splitting", "primal_dual"] = "splitting",
    isotropic: bool = True,
    real: bool = True,
    tol: float = 1e-4,
    max_iterations: int = 3000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Find the image of least total variation that fits the measurements.

    The problem is min TV(x) with ‖y − Ax‖ ≤ sigma. The method is an over-relaxed primal-dual
    iteration that balances its own step sizes. The constraint holds in the limit.

    Parameters
    ----------
    sigma : float, optional
        The bound on ‖y − Ax‖, at least 0, such as the norm of the noise. If no image fits so
        closely, the run ends at ``max_iterations``.
    method : {"splitting", "primal_dual"}, optional
        ``"splitting"`` takes four steps of denoising between products with A, and so needs fewer
        products. ``"primal_dual"`` takes one, and is the iteration of ``tv_lasso_2d``.

    Returns
    -------
    Result
        ``x`` is the image, an array of the given ``shape``. The objective is TV(x).

    References
    ----------
    Kyrillidis (2014), equation (2.32).

    Chambolle and Pock (2011), and Condat (2013), for the iteration.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import tvdn
    >>> corners = np.eye(6)[[0, 2, 3, 5]]
    >>> tvdn(corners, [7, 7, 7, 7], (2, 3)).x
    array([[7., 7., 7.],
           [7., 7., 7.]])
    """
    problem = ImageProblem(A, y, shape, isotropic, real)
    sigma, x = check.number("sigma", sigma, 0), problem.first(start)
    if check.choice("method", method, ("splitting", "primal_dual")) == "splitting":
        steps = Splitting(problem, sigma).denoising_iterates(x)
    else:
        steps = LeastVariation(problem, sigma).iterates(x)
    images = _images(steps, problem)
    return drive(images, tol, max_iterations, monitor, precision=problem.A.precision)


def tv_lasso_2d(
    A: MapLike,
    y: ArrayLike,
    shape: Sequence[int],
    radius: float,
    *,
    start: ArrayLike | None = None,
    isotropic: bool = True,
    real: bool = True,
    tol: float = 1e-4,
    max_iterations: int = 3000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Find the image that fits the measurements best under a bound on its total variation.

    The problem is min ½‖y − Ax‖² with TV(x) ≤ radius, and the method is an over-relaxed primal-dual
    iteration. The iterates approach the ball from outside, so the last one has its contrast lowered
    until it lies inside. If the ball holds many exact fits, x is one of them.

    Returns
    -------
    Result
        ``x`` is the image, an array of the given ``shape``. The objective is ½‖y − Ax‖² at each
        iterate, before its contrast is lowered.

    References
    ----------
    Kyrillidis (2014), equation (2.33).

    Chambolle and Pock (2011), and Condat (2013), for the iteration.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import tv_lasso_2d
    >>> tv_lasso_2d(np.eye(4), [0, 4, 0, 4], (2, 2), radius=4, tol=1e-8).x.round(4)
    array([[1., 3.],
           [1., 3.]])
    """
    problem = ImageProblem(A, y, shape, isotropic, real)
    radius = check.number("radius", radius, 0)
    feasible = partial(problem.flows.into_ball, radius=radius)
    watch = None if monitor is None else lambda x: monitor(feasible(x))
    images = _images(LeastMisfit(problem, radius).iterates(problem.first(start)), problem)
    result = drive(images, tol, max_iterations, watch, precision=problem.A.precision)
    return confirmed_image(replace(result, x=feasible(result.x)), problem, feasible, tol)


def _images(steps: Iterator[Iterate], problem: ImageProblem) -> Iterator[Iterate]:
    return (each._replace(x=each.x.reshape(problem.shape)) for each in steps)
