"""Whether a matrix that has stopped changing is a solution, or the method has only lost its way."""

import math
from dataclasses import replace

import numpy as np

from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.operators._sampling import EntrySampling
from repro.solvers._driver import Result, Status, quotient, squared_norm
from repro.solvers.lowrank._problem import Measurements

_SLOWEST = 1e4  # the most that the distance to the limit may exceed the last change by
_ROUGHEST = 0.1  # the largest such distance, relative to the data
_ESCAPED = 20  # the spread of all entries over that of the observed ones
_STEPS = 5
_GAIN, _ROUGH_GAIN = 0.05, 0.5  # shares of the misfit that a nearby matrix must not remove


def confirmed(
    result: Result[LowRank],
    data: Measurements,
    tol: float,
    *,
    rough: bool = False,
    robust: bool = False,
) -> Result[LowRank]:
    """The result, as "stalled" if it came to rest beside a far better fit, or ran away.

    ``rough`` is for a method that rests a little off the best fit to noisy data, by design.
    ``robust`` is for one that also ignores outliers, whose residuals are then clipped.
    """
    if not result.converged or not data.energy:
        return result
    slack = min(_SLOWEST * tol, _ROUGHEST)
    X, residual = result.x, data.y - data.A.measure(result.x)
    if robust:
        typical = np.median(np.abs(residual))
        residual = residual.clip(-typical, typical)
    misfit = math.sqrt(squared_norm(residual) / data.energy)
    allowed = max(slack / data.contrast, 100 * data.A.precision)
    gain = _ROUGH_GAIN if rough or robust else _GAIN
    stuck = misfit > allowed and _can_fit_better(data, X, residual, gain)
    return replace(result, status=Status.STALLED) if stuck or _escaped(data, X, slack) else result


def _can_fit_better(data: Measurements, X: LowRank, residual: Array, gain: float) -> bool:
    """Whether a move UBᵀ + CVᵀ, which keeps the rank to first order, gains this share."""
    A, (U, V) = data.A, (np.linalg.qr(F)[0] for F in (X.left, X.right))

    def matrix(coordinates: Array) -> LowRank:
        return LowRank(U, coordinates[: len(V)]) + LowRank(coordinates[len(V) :], V)

    def slope_at(residual: Array) -> Array:
        G = A.spread(residual)
        return np.vstack([G.T @ U.conj(), G @ V.conj()])

    misfit, direction = squared_norm(residual), slope_at(residual)
    steepness = squared_norm(direction)
    for _ in range(_STEPS):  # of conjugate gradients
        image = A.measure(matrix(direction))
        residual = residual - quotient(steepness, squared_norm(image)) * image
        if squared_norm(residual) < (1 - gain) * misfit:
            return True
        slope = slope_at(residual)
        previous, steepness = steepness, squared_norm(slope)
        direction = slope + quotient(steepness, previous) * direction
    return False


def _escaped(data: Measurements, X: LowRank, slack: float) -> bool:
    """Whether the unobserved entries have run far from the observed ones.

    The misfit has valleys that lead to infinity. A method crawls along them, and a large offset
    throws it far into one at the first step.
    """
    if not isinstance(A := data.A, EntrySampling):
        return False
    left, right = X.left[np.diff(A.offsets) > 0], X.right[np.diff(A.column_offsets) > 0]
    level = LowRank(np.full((len(left), 1), data.y.mean()), np.ones((len(right), 1)))
    spread = (LowRank(left, right) - level).norm() / math.sqrt(len(left) * len(right))
    return spread > _ESCAPED * data.y.std() + max(slack, 1e-10) * abs(data.y.mean())
