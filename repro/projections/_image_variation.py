"""The total variation of an image or cube, as a penalty and as a ball.

Neither the proximal map nor the projection has a formula. Both come from FISTA on the dual (Beck
and Teboulle 2009; Fadili and Peyré 2011), which stops on the duality gap.

Parameters
----------
shape : sequence of int
    (rows, columns) for an image, or (bands, rows, columns) for a cube. The pixels must be real, and
    may come in this shape or as a vector, row after row.
isotropic : bool, optional
    Whether a pixel contributes the Euclidean length of its two differences. Otherwise it
    contributes the sum of their magnitudes.
"""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array, Indices
from repro.projections._ball_shapes import Ball, Projection
from repro.projections._flows import SQUARED_NORM, Flows
from repro.projections._proximal import Penalty

_STEP = 1 / SQUARED_NORM
_STEPS_PER_CHECK = 10
_MOST_CHECKS = 5000


class TotalVariation(Penalty):
    """The penalty weight·TV(x), the total variation of a real image or cube.

    TV sums, over the pixels, the length of the pair of differences to the pixel below and to the
    pixel on the right. Differences across the border are zero, and a cube's TV is the sum over its
    bands. The prox runs FISTA on the dual, starting from the dual solution of the previous call.

    Parameters
    ----------
    tol : float, optional
        The prox stops when the duality gap is at most this positive fraction of the least
        objective. After 50,000 steps it stops with a warning.

    See Also
    --------
    tv_prox : The exact prox for a one-dimensional signal.

    References
    ----------
    Beck and Teboulle (2009).

    Examples
    --------
    >>> import numpy as np
    >>> from repro.projections import TotalVariation
    >>> TotalVariation((2, 2), tol=1e-12).prox(np.array([[0.0, 4], [0, 4]]), step=1).round(4)
    array([[1., 3.],
           [1., 3.]])
    """

    def __init__(
        self, shape: Sequence[int], weight: float = 1, *, isotropic: bool = True, tol: float = 1e-5
    ) -> None:
        self.weight, self.tol = check.positive("weight", weight), check.positive("tol", tol)
        self._flows = Flows(shape, isotropic)
        self._unit_flow = self._flows.zeros()

    def value(self, x: Array) -> float:
        return self.weight * self._flows.variation(_pixels(self._flows, x))

    def prox(self, y: Array, step: float) -> Array:
        flows, level = self._flows, check.positive("step", step) * self.weight
        pixels = _pixels(flows, y)
        means = flows.means(pixels)
        centred = pixels - means

        def clip(flow: Array) -> float:
            flows.clip(flow, level)
            return 0.0

        def objective(x: Array) -> float:
            return _half_square(x - centred) + level * flows.variation(x)

        start = level * self._unit_flow
        x, flow = _dual_descent(flows, centred, start, clip, lambda x: x, objective, self.tol)
        self._unit_flow = flow / level
        return (means + x).reshape(np.shape(y))


class ImageTVBall(Ball):
    """The ball TV(x) ≤ radius for a real image or cube, with TV as in ``TotalVariation``.

    ``project`` runs FISTA on the dual, and always returns a point of the ball. As the ``norm`` of
    ``normed_pursuit``, it bounds the TV of an image whose pixels themselves are sparse.

    Parameters
    ----------
    tol : float, optional
        A projection stops when the duality gap shows that its squared distance exceeds the least by
        at most this positive fraction. After 50,000 steps it stops with a warning.

    See Also
    --------
    tv_ball : The exact projection for a one-dimensional signal.

    References
    ----------
    Fadili and Peyré (2011).

    Examples
    --------
    >>> from repro.projections import ImageTVBall
    >>> ImageTVBall((2, 2), tol=1e-12).project([[0.0, 4], [0, 4]], radius=4).round(4)
    array([[1., 3.],
           [1., 3.]])
    """

    def __init__(self, shape: Sequence[int], *, isotropic: bool = True, tol: float = 1e-6) -> None:
        self._flows, self.tol = Flows(shape, isotropic), check.positive("tol", tol)

    def norm(self, x: Array) -> float:
        return self._flows.variation(_pixels(self._flows, x))

    def check(self, x: Array) -> None:
        _pixels(self._flows, x)

    def project(self, y: ArrayLike, radius: float) -> Array:
        """The nearest image to y whose total variation is at most ``radius``, in y's shape."""
        pixels = check.finite("y", _pixels(self._flows, y))
        radius = check.number("radius", radius, 0, infinite=True)
        return self.projection(radius, np.arange(pixels.size), pixels.size)(pixels).reshape(
            np.shape(y)
        )

    def projection(self, radius: float, support: Indices, size: int) -> Projection:
        flows, flow = self._flows, self._flows.zeros()
        free = np.zeros(size, bool)
        free[support] = True
        whole_bands = flows.means(free) == 1  # only these may shift by a constant

        def trim(flow: Array) -> float:
            return radius * flows.trim(flow, _STEP * radius)

        def into_ball(x: Array) -> Array:
            return x * (radius / max(flows.variation(x), radius))

        def project(entries: Array) -> Array:
            nonlocal flow
            y = np.zeros(size)
            y[support] = entries
            if flows.variation(y) <= radius:
                return entries.copy()
            means = flows.means(y) * whole_bands
            if not radius:
                return means[support]
            y -= means
            x, flow = _dual_descent(
                flows, y, flow, trim, into_ball, lambda x: _half_square(x - y), self.tol, free
            )
            return (means + x)[support]

        return project


def _dual_descent(
    flows: Flows,
    y: Array,
    flow: Array,
    dual_prox: Callable[[Array], float],
    feasible: Callable[[Array], Array],
    objective: Callable[[Array], float],
    tol: float,
    free: Array | float = 1.0,
) -> tuple[Array, Array]:
    """Minimise ½‖y − Dᵀp‖² + h(p) over flows p, on the free pixels. Returns x and p.

    ``dual_prox`` applies h's proximal map in place, and returns h there.
    """
    ahead, momentum = flow.copy(), 0
    rounding = np.finfo(float).eps * _half_square(y)
    for _ in range(_MOST_CHECKS):
        for _ in range(_STEPS_PER_CHECK):
            flows.ascend(ahead, free * (y - flows.inflow(ahead)), _STEP)
            cost = dual_prox(ahead)
            momentum += 1
            flow -= ahead
            flow *= (1 - momentum) / (momentum + 3)
            flow += ahead
            flow, ahead = ahead, flow
        inflow = free * flows.inflow(flow)
        bound = float(y @ inflow) - _half_square(inflow) - cost
        # Under a heavy penalty x is flat, which the flow's own x approaches only slowly.
        x = min(feasible(y - inflow), np.zeros(y.size), key=objective)
        gap = objective(x) - bound
        if not math.isfinite(gap) or gap <= tol * bound + rounding:
            break
    else:
        warnings.warn(f"total variation: the gap is still {gap / bound:.1e}", stacklevel=3)
    return x, flow


def _half_square(x: Array) -> float:
    return float(x @ x) / 2


def _pixels(flows: Flows, x: ArrayLike) -> Array:
    shape = flows.stack if flows.stack[0] > 1 else flows.stack[1:]
    x = check.unmasked("an image", x, real=True)
    if x.shape not in (shape, flows.stack, (flows.size,), (flows.size, 1)):
        raise check.InputError(f"an array of shape {x.shape} is no image of shape {shape}")
    return x.ravel()
