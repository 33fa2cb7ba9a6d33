"""The smoothed conic dual method of TFOCS (Becker, Candès and Grant 2011)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_triangular

from repro import _checks as check
from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.solvers._driver import Iterate, Monitor, Result, quotient, squared_norm
from repro.solvers.lowrank._problem import Measurements, Observed, as_measurements
from repro.solvers.lowrank._stopping import drive_on
from repro.solvers.lowrank._svd import Moved, project
from repro.solvers.lowrank.nuclear._shrinkage import Shrinkage, Shrunk, distance, relative

_RELAX, _TIGHTEN, _RESOLVED, _RESTART = 0.9, 2, 1e-10, 50  # as in TFOCS
_DEPENDENT = 1e-5  # the ratio of pivots below which rows count as dependent
_INEXACT = 0.5  # a stage's relative residual, as a share of its relative move


def smoothed_conic(
    observed: Observed,
    rank: int | None = None,
    *,
    smoothing: float = 2,
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Minimise ‖X‖∗ subject to A(X) = y, by the smoothed conic dual method of TFOCS.

    Each stage adds (μ/2)‖X − centre‖² to the objective, which makes the dual smooth, and maximises
    the dual by Auslender and Teboulle's method. Continuation then moves the centre, so the limit
    does not depend on μ.

    Parameters
    ----------
    rank : int, optional
        If given, at most this many singular values are found, as for the rivals in Kyrillidis's
        tables. The data may then be noisy, and X need not minimise the nuclear norm. ``None`` sets
        no limit.
    smoothing : float, optional
        Sets μ, which is this positive number divided by an estimate of ‖X‖₂.
    tol : float, optional
        Stops when the relative residual ‖y − A(X)‖ / ‖y‖ and the relative distance ‖X − centre‖ /
        ‖X‖ are both at most this. With a ``rank``, the relative change of X alone decides once X is
        not zero. If y was rounded to single precision, its rounding error is not counted.

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. The objective is ‖X‖∗.

    Notes
    -----
    We depart from TFOCS in three ways. The centre moves to the last solution, which took fewer
    iterations in our trials than extrapolating it. A stage ends when its relative residual is half
    its relative distance from the centre, or after 50 iterations, where TFOCS has three stages of
    falling tolerance. A map that is an array of independent rows is first given orthonormal rows,
    at the cost of a copy and O(m²pn) work, and the residual is then that map's.

    References
    ----------
    Becker, Candès and Grant (2011). It is a rival in Kyrillidis (2014), section 4.6.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import smoothed_conic
    >>> smoothed_conic([[1, 1, 1], [1, np.nan, 1], [1, 1, 1]]).x.at(1, 1).round(4).item()
    1.0
    """
    given = as_measurements(observed)
    data, rounding = _whitened(given), _rounding(given.y)
    dual = _Dual(data, Shrinkage(data.shape, rank), check.positive("smoothing", smoothing))

    def iterates() -> Iterator[Iterate]:
        X, z = dual.centre, np.zeros_like(data.y)
        while True:
            for point in islice(dual.ascent(z), _RESTART):
                misfit = math.sqrt(quotient(squared_norm(point.residual), data.energy))
                drift = relative(point.offset, point.shrunk)
                if rank is None or not point.shrunk.X.rank:
                    criterion = max(misfit - rounding, drift - rounding, 0)
                else:
                    criterion = relative(distance(point.shrunk.X, X), point.shrunk)
                X, z = point.shrunk.X, point.z
                yield Iterate(X, point.shrunk.values.sum(), criterion)
                if X.rank and misfit <= _INEXACT * drift:
                    break
            dual.centre = X

    return drive_on(data, iterates(), tol, max_iterations, monitor)


def _rounding(y: Array) -> float:
    """The relative error of values that fill single precision and go no further, or else 0."""
    digits = np.frexp(y)[0]
    single = not np.any(digits * 2**24 % 1) and np.mean(digits * 2**20 % 1 > 0) > 1 / 2
    return 2.0**-24 if single else 0


def _whitened(data: Measurements) -> Measurements:
    """The same constraints with orthonormal rows, if A is an array of independent rows."""
    entries = getattr(data.A, "A", data.A).entries
    if not isinstance(entries, np.ndarray) or len(entries) > entries.shape[1]:
        return data
    try:
        root = np.linalg.cholesky(entries @ entries.T)
    except np.linalg.LinAlgError:
        return data
    if root.diagonal().min() < _DEPENDENT * root.diagonal().max():
        return data
    A, y = (solve_triangular(root, side, lower=True) for side in (entries, data.y))
    return Measurements(A, y, data.shape)


class _DualPoint(NamedTuple):
    z: Array  # the multiplier over μ
    shrunk: Shrunk  # the X that minimises the Lagrangian
    residual: Array  # the dual's gradient
    offset: float  # ‖X − centre‖
    value: float


class _Dual:
    """The least ‖X‖∗/μ + ½‖X − centre‖² + ⟨z, y − A(X)⟩ over X, as a function of z."""

    def __init__(self, data: Measurements, shrink: Shrinkage, smoothing: float) -> None:
        self.A, self.y, self.shrink = data.A, data.y, shrink
        self.centre = LowRank.zeros(data.shape)
        # The best multiple of A*(y)'s leading part estimates both ‖X‖₂ and the dual's curvature.
        top = project(self.A.spread(self.y), 1)
        self.curvature = quotient(squared_norm(self.A.measure(top)), top.norm() ** 2) or 1.0
        self.threshold = top.norm() / self.curvature / smoothing  # 1/μ

    def at(self, z: Array) -> _DualPoint:
        shrunk = self.shrink(Moved(self.centre, 1, self.A.spread(z)), self.threshold)
        residual, offset = self.y - self.A.measure(shrunk.X), distance(shrunk.X, self.centre)
        value = self.threshold * shrunk.values.sum() + offset**2 / 2 + z @ residual
        return _DualPoint(z, shrunk, residual, offset, value)

    def ascent(self, z: Array) -> Iterator[_DualPoint]:
        """Auslender and Teboulle's iteration, with a step that backtracks and grows again."""
        lead, theta, bound = z, math.inf, self.A.squared_norm or 1.0
        while True:
            curvature = _RELAX * self.curvature
            while True:
                share = 2 / (1 + math.sqrt(1 + 4 * curvature / (self.curvature * theta**2)))
                start = self.at(z + share * (lead - z))
                point = self.at(start.z + start.residual / curvature)
                local = _curvature(start, point)
                if not local > curvature or curvature >= bound:
                    break
                curvature = min(max(local, _TIGHTEN * curvature), bound)
            lead = lead + start.residual / (share * curvature)
            z, theta, self.curvature = point.z, share, curvature
            yield point


def _curvature(start: _DualPoint, end: _DualPoint) -> float:
    """Between two points: from their values, or from their gradients where rounding hides that."""
    move, rise = end.z - start.z, end.value - start.value
    if abs(rise) > _RESOLVED * abs(end.value):
        return quotient(2 * (move @ start.residual - rise), squared_norm(move))
    return quotient(2 * move @ (start.residual - end.residual), squared_norm(move))
