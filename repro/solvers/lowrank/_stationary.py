"""Whether a matrix that has stopped changing is a solution, or the method has only lost its way."""

import math
from dataclasses import replace

import numpy as np

from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.operators._sampling import EntrySampling
from repro.solvers._driver import Result, Status, squared_norm
from repro.solvers.lowrank._problem import Measurements

_SLOWEST = 1e4  # the most that the distance to the limit may exceed the last change by
_ROUGHEST = 0.1  # the largest such distance, relative to the data
_TANGENT = 0.1  # the gradient's part along the matrices of this rank, over that of an error there
_ESCAPED = 100  # the spread of all entries over that of the observed ones
_PROBES = 8


def confirmed(
    result: Result[LowRank], data: Measurements, tol: float, *, robust: bool = False
) -> Result[LowRank]:
    """The result, as "stalled" if it "converged" away from a stationary point of the misfit.

    ``robust`` is for a method that ignores outliers, whose residuals are then clipped.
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
    stuck = misfit > allowed and _tangent_share(data, X, residual) > max(_TANGENT, allowed / misfit)
    return replace(result, status=Status.STALLED) if stuck or escaped(data, X, slack) else result


def _tangent_share(data: Measurements, X: LowRank, residual: Array) -> float:
    """0 at a stationary point, and about 1 if a matrix of this rank nearby would fit the data."""
    G, (U, V) = data.A.spread(residual), (np.linalg.qr(F)[0] for F in (X.left, X.right))
    across = G @ V.conj()
    tangent = squared_norm(G.T @ U.conj()) + squared_norm(across - U @ (U.conj().T @ across))
    probes = np.random.default_rng(0).standard_normal((data.shape[1], _PROBES))
    whole = squared_norm(G @ probes) / _PROBES
    return math.sqrt(tangent / (whole * min(data.A.shape[0] / data.A.shape[1], 1) or 1))


def escaped(data: Measurements, X: LowRank, slack: float) -> bool:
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
