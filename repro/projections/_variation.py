"""One-dimensional total variation, TV(x) = Σ|x[i+1] − x[i]|: its proximal map and its ball.

The kernels also take some entries of a longer vector whose other entries are held at zero.
``pinned[i]`` then says that such zeros stand just before entry i; its last element says that they
follow the last entry. The jumps to and from these zeros count.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array, Indices
from repro._jit import compiled
from repro.projections._convex import onto_l1_ball
from repro.projections._taut_string import taut_string

_ROUNDING = 8 * float(np.finfo(float).eps)
_SLACK = 1e-12  # the share of the radius by which rounding may leave a point outside
_ROOT_STEPS = 200  # Newton's method takes about ten, and bisection alone about seventy


def tv_prox(y: ArrayLike, penalty: float) -> Array:
    """Denoise a real signal: minimise ½‖x − y‖² + penalty·TV(x), with TV(x) = Σ|x[i+1] − x[i]|.

    The taut-string method solves the problem exactly, in O(n) time for every signal.

    Parameters
    ----------
    y : array_like of shape (n,)
        The real signal.
    penalty : float
        The weight of the total variation, at least 0. An infinite weight gives the mean of y.

    Returns
    -------
    ndarray of shape (n,)
        The minimiser, which is piecewise constant.

    References
    ----------
    Davies and Kovac (2001).

    Examples
    --------
    >>> from repro.projections import tv_prox
    >>> tv_prox([0.0, 0.0, 4.0, 5.0], 1)
    array([0.5, 0.5, 4. , 4. ])
    """
    y, penalty = check.vector("y", y, real=True), check.number("penalty", penalty, 0, infinite=True)
    return taut_string(y, penalty) if penalty else y.copy()


def tv_ball(y: ArrayLike, radius: float) -> Array:
    """Project a real signal onto the ball TV(x) ≤ radius, with TV(x) = Σ|x[i+1] − x[i]|.

    Newton's method finds the penalty at which ``tv_prox`` meets the bound. It takes about ten steps
    of O(n) time each, and is exact up to rounding.

    Parameters
    ----------
    y : array_like of shape (n,)
        The real signal.

    Returns
    -------
    ndarray of shape (n,)
        The nearest point of the ball.

    Examples
    --------
    >>> from repro.projections import tv_ball
    >>> tv_ball([0.0, 0.0, 4.0, 4.0], 2)
    array([1., 1., 3., 3.])
    """
    y, radius = check.vector("y", y, real=True), check.number("radius", radius, 0, infinite=True)
    return VariationProjection(radius, unpinned(y.size))(y)


def unpinned(size: int) -> Array:
    return np.zeros(size + 1, bool)


def pinned_around(support: Indices, size: int) -> Array:
    """``pinned`` for these increasing indices of a vector of this size."""
    return np.diff(support, prepend=-1, append=size) > 1


class VariationProjection:
    """The projection onto {TV(x) ≤ radius, ‖x‖₁ ≤ l1_radius}.

    It is the proximal map at the penalty that makes the constraint tight, followed by soft
    thresholding (Friedman et al. 2007). TV falls piecewise linearly with the penalty, so Newton's
    method ends on the root. It starts from the last call's, which saves most steps in a descent.
    """

    def __init__(self, radius: float, pinned: Array, l1_radius: float = math.inf) -> None:
        self.radius, self.pinned, self.l1_radius = radius, pinned, l1_radius
        self._penalty = 0.0

    def __call__(self, y: Array) -> Array:
        x, variation, rate = self._at(y, 0.0, 0.0)
        if variation <= self.radius:
            return x.copy()
        peak = float(np.abs(y).max())
        low, high = 0.0, peak * y.size  # at this penalty no jump is left
        penalty = self._penalty or (variation - self.radius) / (rate or 1)
        for _ in range(_ROOT_STEPS):
            if not low < penalty < high:
                penalty = (low + high) / 2
            noise = _ROUNDING * (peak + penalty)
            x, variation, rate = self._at(y, penalty, noise)
            excess = variation - self.radius
            low, high = (penalty, high) if excess > 0 else (low, penalty)
            if abs(excess) <= _ROUNDING * (peak + variation) or high - low <= noise:
                break
            step = excess / rate if rate > 0 else math.inf
            if abs(step) <= noise:
                break
            penalty += step
        self._penalty = penalty
        if excess <= _SLACK * self.radius:
            return x
        # Rounding is not small beside a radius near zero. Shrinking keeps the zeros and plateaus.
        centre = x.mean() if x.all() and not self.pinned.any() else 0
        return centre + (x - centre) * (self.radius / variation)

    def _at(self, y: Array, penalty: float, noise: float) -> tuple[Array, float, float]:
        """The solution at this penalty, its TV, and the rate at which that falls."""
        x = _denoise(y, penalty, self.pinned) if penalty else y
        thresholded = self.l1_radius < math.inf and bool(np.abs(x).sum() > self.l1_radius)
        if thresholded:
            x = onto_l1_ball(x, self.l1_radius)
        return x, total_variation(x, self.pinned), _rate(x, self.pinned, noise, thresholded)


@compiled
def total_variation(x: Array, pinned: Array) -> float:
    total = pinned[0] * abs(x[0]) + pinned[-1] * abs(x[-1])
    for i in range(1, x.size):
        total += abs(x[i - 1]) + abs(x[i]) if pinned[i] else abs(x[i] - x[i - 1])
    return total


@compiled
def _rate(x: Array, pinned: Array, noise: float, thresholded: bool) -> float:
    """−dTV/dpenalty. A plateau sinks at speed pull/length, where pull = ∂TV/∂level; zeros stay."""
    rate = drift = 0.0
    first = moving = 0
    rise = np.sign(x[0]) * pinned[0]
    for i in range(x.size):
        if pinned[i + 1]:
            fall = np.sign(x[i])
        elif i + 1 == x.size:
            fall = 0.0
        elif abs(x[i] - x[i + 1]) > noise:
            fall = np.sign(x[i] - x[i + 1])
        else:
            continue
        if x[i] != 0:
            pull, length = rise + fall, i + 1 - first
            rate += pull**2 / length
            drift += pull * np.sign(x[i])
            moving += length
        first = i + 1
        if first < x.size:
            rise = np.sign(x[first]) if pinned[first] else -fall
    # The threshold drops as the plateaus sink, to keep ‖x‖₁, and so undoes a part of their motion.
    return rate - drift**2 / moving if thresholded and moving else rate


@compiled
def _denoise(y: Array, penalty: float, pinned: Array) -> Array:
    """The proximal map, by Johnson's (2013) dynamic program.

    The least cost of x[:i + 1], as a function of x[i], has an increasing, piecewise linear
    derivative. Passing to x[i + 1] clips that to ±penalty, which it reaches at ``lower[i]`` and
    ``upper[i]``: between them, x[i] follows x[i + 1]. A deque holds the derivative's knots, each
    with the change of slope and offset there. A step adds two, so the time is linear.
    """
    n = y.size
    knots = np.empty((2 * n + 2, 3))
    lower, upper = np.empty(n), np.empty(n)
    head = tail = n + 1
    for i in range(n):
        if pinned[i]:  # all that is left of the past is penalty·|x[i]|
            head, tail = n, n + 1
            knots[n, 0], knots[n, 1], knots[n, 2] = 0.0, 0.0, 2 * penalty
        before = penalty if i > 0 or pinned[0] else 0.0
        after = penalty if i < n - 1 or pinned[n] else 0.0

        left_slope, left_offset, passed = 1.0, -before - y[i], -np.inf
        while head < tail and left_slope * knots[head, 0] + left_offset <= -after:
            passed = knots[head, 0]
            left_slope += knots[head, 1]
            left_offset += knots[head, 2]
            head += 1
        lower[i] = max((-after - left_offset) / left_slope, passed)  # it may jump at a knot

        slope, offset, passed = 1.0, before - y[i], np.inf
        while head < tail and slope * knots[tail - 1, 0] + offset >= after:
            tail -= 1
            passed = knots[tail, 0]
            slope -= knots[tail, 1]
            offset -= knots[tail, 2]
        upper[i] = max(min((after - offset) / slope, passed), lower[i])

        head -= 1
        knots[head, 0], knots[head, 1], knots[head, 2] = lower[i], left_slope, left_offset + after
        knots[tail, 0], knots[tail, 1], knots[tail, 2] = upper[i], -slope, after - offset
        tail += 1

    x, following = lower, lower[-1]
    for i in range(n - 1, -1, -1):
        x[i] = following = min(max(0.0 if pinned[i + 1] else following, lower[i]), upper[i])
    return x
