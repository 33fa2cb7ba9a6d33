"""The convex recoveries of Kyrillidis (2014, section 2.6.4).

``shape`` is (rows, columns) or (bands, rows, columns), and A acts on the vector of those pixels.
A and y may be complex. x is returned in that shape, and is real unless ``real=False``. TV is that
of ``TotalVariation``, with the moduli of complex differences. The criterion is the root mean square
error, by pixel, of the optimality conditions.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from numpy.typing import ArrayLike

from repro import _checks as check
from repro.operators._linear_map import MapLike
from repro.solvers._driver import Iterate, Monitor, Result, drive
from repro.solvers.imaging._problem import ImageProblem
from repro.solvers.imaging._saddle import LeastMisfit, LeastVariation, Saddle


def tvdn(
    A: MapLike,
    y: ArrayLike,
    shape: Sequence[int],
    sigma: float = 0,
    *,
    isotropic: bool = True,
    real: bool = True,
    tol: float = 1e-4,
    max_iterations: int = 3000,
    monitor: Monitor | None = None,
) -> Result:
    """Minimise TV(x) with ‖y − Ax‖ ≤ sigma (Kyrillidis 2014, (2.32)).

    If no image fits so closely, it runs to ``max_iterations``. With ``real=False`` the unknown
    image is complex, as in MRI.

    >>> import numpy as np
    >>> corners = np.eye(6)[[0, 2, 3, 5]]
    >>> tvdn(corners, [7, 7, 7, 7], (2, 3)).x
    array([[7., 7., 7.],
           [7., 7., 7.]])
    """
    scene = ImageProblem(A, y, shape, isotropic, real)
    problem = LeastVariation(scene, check.number("sigma", sigma, 0))
    return drive(_images(problem), tol, max_iterations, monitor)


def tv_lasso_2d(
    A: MapLike,
    y: ArrayLike,
    shape: Sequence[int],
    radius: float,
    *,
    isotropic: bool = True,
    real: bool = True,
    tol: float = 1e-4,
    max_iterations: int = 3000,
    monitor: Monitor | None = None,
) -> Result:
    """Minimise ½‖y − Ax‖² with TV(x) ≤ radius (Kyrillidis 2014, (2.33)).

    The iterates reach the ball from outside, so the last has its contrast lowered until it is in.
    If the ball holds many exact fits, x is one of them. With ``real=False`` it is complex.

    >>> import numpy as np
    >>> tv_lasso_2d(np.eye(4), [0, 4, 0, 4], (2, 2), radius=4, tol=1e-8).x.round(4)
    array([[1., 3.],
           [1., 3.]])
    """
    scene, radius = ImageProblem(A, y, shape, isotropic, real), check.number("radius", radius, 0)
    feasible = partial(scene.flows.into_ball, radius=radius)
    watch = None if monitor is None else lambda x: monitor(feasible(x))
    result = drive(_images(LeastMisfit(scene, radius)), tol, max_iterations, watch)
    return replace(result, x=feasible(result.x))


def _images(problem: Saddle) -> Iterator[Iterate]:
    for iterate in problem.iterates(problem.scene.flat()):
        yield iterate._replace(x=iterate.x.reshape(problem.scene.shape))
