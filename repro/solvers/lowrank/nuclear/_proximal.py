"""Proximal gradient methods for ½‖y − A(X)‖² + penalty·‖X‖∗, on factored iterates.

Parameters
----------
penalty : float
    The positive weight of the nuclear norm. X is zero if it is at least the spectral norm of A*(y).
step : float, optional
    The positive step size. The default is 1/‖A‖². Any step below twice that converges, and one near
    that limit is quicker.
tol : float, optional
    Stops when a proximal step with the weight ``penalty`` moves its point by at most tol·‖X‖. The
    criterion is infinite until continuation has lowered the weight to ``penalty``, and while the
    move exceeds step·penalty/50, which means that X is not yet optimal. The status is "stalled" if
    step·penalty is lost in the rounding of X.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from repro import _checks as check
from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.solvers._driver import Iterate, Monitor, Result, quotient, squared_norm
from repro.solvers._momentum import nesterov_momentum
from repro.solvers._stopping import STAGE_EXCESS, STAGE_RATIO
from repro.solvers.lowrank._problem import Observed, as_measurements
from repro.solvers.lowrank._stopping import drive_on
from repro.solvers.lowrank._svd import Moved
from repro.solvers.lowrank.nuclear._shrinkage import (
    Shrinkage,
    Shrunk,
    distance,
    proximal_criterion,
    relative,
    spectral_norm,
)

_DECAY, _STRETCH, _LONGEST = 0.7, 1.25, 1e3  # Toh and Yun's, for the weight and for the step
_DIVERGENCE = 1e12  # the rise of the misfit over that at zero that means divergence


def nuclear_ist(
    observed: Observed,
    penalty: float,
    *,
    step: float | None = None,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Minimise ½‖y − A(X)‖² + penalty·‖X‖∗ by iterative shrinkage of the singular values.

    Each iteration forms X + step·A*(y − A(X)), and lowers its singular values by step·penalty, but
    not below zero.

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. The objective is ½‖y − A(X)‖² + penalty·‖X‖∗.

    See Also
    --------
    nuclear_apg : The same problem, in far fewer iterations.

    References
    ----------
    Cevher (2013), "Proximal algorithms for matrices".

    Examples
    --------
    >>> from repro.solvers import nuclear_ist
    >>> nuclear_ist([[3.0, 0.0], [0.0, 0.5]], penalty=1).x.to_dense().round(9) + 0
    array([[2., 0.],
           [0., 0.]])
    """
    problem = _NuclearProblem(observed, penalty, step)
    return problem.run(problem.descent(problem.origin()), tol, max_iterations, monitor)


def nuclear_apg(
    observed: Observed,
    penalty: float,
    *,
    continuation: bool = False,
    line_search: bool = False,
    step: float | None = None,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Minimise ½‖y − A(X)‖² + penalty·‖X‖∗ by accelerated proximal gradient steps.

    It is ``nuclear_ist`` with Nesterov's momentum. It is by far the quickest with both
    ``continuation`` and ``line_search``.

    Parameters
    ----------
    continuation : bool, optional
        Whether the weight starts from the least one that makes X zero, and is multiplied by 0.7 per
        iteration until it reaches ``penalty``. Without it, a small penalty gives early iterates of
        nearly full rank.
    line_search : bool, optional
        Whether to try a step that is a quarter longer than the last, and shorten it until the
        quadratic model bounds the squared residual.
    step : float, optional
        The positive step size, which is the shortest one under ``line_search``. The default,
        1/‖A‖², is the longest that is sure to converge.

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. The objective is ½‖y − A(X)‖² + penalty·‖X‖∗.

    Notes
    -----
    Our line search repeats a failed step with a shorter one, and is on from the start. The authors'
    code drops the step and the momentum, and searches only once the weight is small.

    References
    ----------
    Cevher (2013), "Proximal algorithms for matrices".

    Toh and Yun, "An accelerated proximal gradient algorithm for nuclear norm regularized least
    squares problems", 2010.
    """
    problem = _NuclearProblem(observed, penalty, step)

    def iterates() -> Iterator[_ShrunkPoint]:
        point = problem.origin()
        ahead, residual, length = point.shrunk.X, point.residual, problem.step
        weight = problem.largest_weight() if continuation else 0
        for momentum in nesterov_momentum():
            previous, weight = point, max(_DECAY * weight, problem.penalty)
            if line_search:
                length = min(_STRETCH * length, _LONGEST * problem.step)
            while True:
                point = problem.stepped(ahead, residual, length, weight)
                curved = length * squared_norm(point.residual - residual) > point.move**2
                if length <= problem.step or not curved:
                    break
                length = max(length / _STRETCH, problem.step)
            yield point
            ahead = (1 + momentum) * point.shrunk.X - momentum * previous.shrunk.X
            residual = point.residual + momentum * (point.residual - previous.residual)

    return problem.run(iterates(), tol, max_iterations, monitor)


def nuclear_fpc(
    observed: Observed,
    penalty: float,
    *,
    stage_tol: float = 1e-5,
    step: float | None = None,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Minimise ½‖y − A(X)‖² + penalty·‖X‖∗ by fixed-point continuation (FPC).

    It is ``nuclear_ist`` in stages. The first weight is a quarter of the least one that makes X
    zero, and each stage divides it by four, down to ``penalty``.

    Parameters
    ----------
    stage_tol : float, optional
        A stage ends when the relative change of X is below stage_tol·√(weight / penalty), and the
        gradient's spectral norm is below 1.2 times the weight. It is positive.

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. The objective is ½‖y − A(X)‖² + penalty·‖X‖∗.

    Notes
    -----
    Cevher's slides give no rule for ending a stage, so we take that of Hale, Yin and Zhang. Their
    tolerance of 10⁻⁴, which is meant for vectors, can leave small singular values that the later
    stages are slow to remove.

    References
    ----------
    Ma, Goldfarb and Chen (2011). It is in the table of matrix completion of Cevher (2013).
    """
    problem = _NuclearProblem(observed, penalty, step)
    stage_tol = check.positive("stage_tol", stage_tol)

    def iterates() -> Iterator[_ShrunkPoint]:
        point, weight = problem.origin(), problem.largest_weight()
        while (weight := weight / STAGE_RATIO) > problem.penalty:
            enough, settled = stage_tol * math.sqrt(weight / problem.penalty), False
            while not settled:
                point = problem.stepped(point.shrunk.X, point.residual, problem.step, weight)
                yield point
                settled = (
                    relative(point.move, point.shrunk) < enough
                    and spectral_norm(problem.A.spread(point.residual))
                    < (1 + STAGE_EXCESS) * weight
                )
        yield from problem.descent(point)

    return problem.run(iterates(), tol, max_iterations, monitor)


class _ShrunkPoint(NamedTuple):
    shrunk: Shrunk
    residual: Array
    move: float  # the distance from where its step began
    step: float = 0
    weight: float = 0


class _NuclearProblem:
    def __init__(self, observed: Observed, penalty: float, step: float | None) -> None:
        self.data = data = as_measurements(observed)
        self.A, self.y, self.energy = data.A, data.y, data.energy
        self.penalty = check.positive("penalty", penalty)
        self.step = (
            quotient(1, self.A.squared_norm) if step is None else check.positive("step", step)
        )
        self.shrink = Shrinkage(data.shape)

    def origin(self) -> _ShrunkPoint:
        return _ShrunkPoint(Shrunk(LowRank.zeros(self.A.matrix_shape), np.zeros(0)), self.y, 0)

    def largest_weight(self) -> float:
        return spectral_norm(self.A.spread(self.y))

    def stepped(self, X: LowRank, residual: Array, step: float, weight: float) -> _ShrunkPoint:
        shrunk = self.shrink(Moved(X, step, self.A.spread(residual)), step * weight)
        residual = self.y - self.A.measure(shrunk.X)
        return _ShrunkPoint(shrunk, residual, distance(shrunk.X, X), step, weight)

    def descent(self, point: _ShrunkPoint) -> Iterator[_ShrunkPoint]:
        while True:
            point = self.stepped(point.shrunk.X, point.residual, self.step, self.penalty)
            yield point

    def run(
        self, points: Iterator[_ShrunkPoint], tol: float, limit: int, monitor: Monitor | None
    ) -> Result[LowRank]:
        return drive_on(self.data, self._judged(points, tol), tol, limit, monitor)

    def _judged(self, points: Iterator[_ShrunkPoint], tol: float) -> Iterator[Iterate]:
        """The move bounds a subgradient, but only of the problem with the step's own weight."""
        for (X, values), residual, move, step, weight in points:
            misfit, size = squared_norm(residual), float(np.linalg.norm(values))
            value = misfit / 2 + self.penalty * values.sum()
            if not misfit <= _DIVERGENCE * self.energy:
                yield Iterate(X, math.inf, math.inf)
            elif weight != self.penalty:
                yield Iterate(X, value, math.inf)
            elif (criterion := proximal_criterion(move, size, step * weight)) is not None:
                yield Iterate(X, value, criterion)
            else:
                yield Iterate(X, value, math.inf)
                if tol:
                    return
