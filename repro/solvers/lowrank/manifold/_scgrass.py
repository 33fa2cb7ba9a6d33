"""Conjugate gradients on two Grassmannians, in a metric that the core scales."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from repro._backend import inner
from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.solvers._driver import Monitor, Result, quotient, squared_norm
from repro.solvers._stopping import SLOWEST_RATE, Stop
from repro.solvers.lowrank._problem import Observed, RankPoint, RankProblem
from repro.solvers.lowrank._stopping import drive_at_rank, judged
from repro.solvers.lowrank._subspaces import outside, rounding, thin_qr
from repro.solvers.lowrank.manifold._grassmann import SearchLine, Triple, spanned

_ARMIJO, _HALVINGS = 1e-4, 40
_NEGLIGIBLE = 1e-10  # a singular value of the core, beside the largest


def scgrassmc(
    observed: Observed,
    rank: int,
    *,
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Complete a low-rank matrix by scaled conjugate gradients on two Grassmannians (ScGrassMC).

    It moves U and V of X = USVᵀ along RVS⁻¹ and RᵀUS⁻ᵀ, where R holds the residual. The factor S⁻¹,
    where the plain gradient has Sᵀ, frees the method from the matrix's condition number. Directions
    are conjugate by Polak and Ribière's rule, kept at least 0, and S follows by a gradient step.
    For m observed entries an iteration costs 14m·rank flops. The first subspaces are those of the
    truncated SVD of A*(y).

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. The objective is ½‖y − A(X)‖².

    Notes
    -----
    This is the default variant of the authors' code, with these departures. The first S is fitted
    by conjugate gradients, and not by r² × r² normal equations, so the long times of Wei's Table
    5.4 do not recur. The step is the lowest point of the quartic along the search line, and not its
    last stationary point. Armijo's test uses the true slope, and halves the step. Transported
    vectors are not rescaled.

    References
    ----------
    Ngo and Saad, "Scaled gradients on Grassmann manifolds for matrix completion", 2012. It is a
    rival in Wei (2014), chapter 5.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import scgrassmc
    >>> scgrassmc([[1, 2, 3], [2, np.nan, 6], [3, 6, np.nan]], rank=1).x.to_dense().round(4)
    array([[1., 2., 3.],
           [2., 4., 6.],
           [3., 6., 9.]])
    """
    problem = RankProblem(observed, rank)
    points = _descend(problem)
    iterates = judged(points, stop, slowest_rate)
    return drive_at_rank(problem, iterates, stop, tol, max_iterations, monitor)


def _descend(problem: RankProblem) -> Iterator[RankPoint]:
    """A tangent is one array: the move of U above that of V."""
    point, p = spanned(problem, problem.spectral().X), problem.sampling.matrix_shape[0]
    direction = slope = _scaled_slope(point)
    while True:
        line = SearchLine(point, direction[:p], direction[p:])
        if not line.rise.coef[1] < 0:
            line, direction = SearchLine(point, slope[:p], slope[p:]), slope
        yield (point := _line_search(line))
        old_slope, slope = slope, _scaled_slope(point)
        beta = quotient(inner(slope, slope - old_slope), squared_norm(old_slope))
        carried = np.vstack([outside(point.U, direction[:p]), outside(point.V, direction[p:])])
        direction = slope + max(beta, 0) * carried


def _scaled_slope(point: Triple) -> Array:
    (left, right), inverse = point.outside_descents(), np.linalg.pinv(point.S, _NEGLIGIBLE)
    return np.vstack([left @ inverse, right @ inverse.T])


def _line_search(line: SearchLine) -> Triple:
    """The step that is exact with S held, halved if S's own step then spoils the gain."""
    base, step = line.base, _lowest(line)
    ceiling = base.misfit + rounding(base.misfit, base.problem.energy)
    for _ in range(_HALVINGS):
        U, V = thin_qr(base.U + step * line.H)[0], thin_qr(base.V + step * line.K)[0]
        point = Triple(base.problem, U, U.T @ (base.X @ V + step * (base.descent @ V)), V)
        if point.misfit <= ceiling + _ARMIJO * step * line.rise.coef[1]:
            break
        step /= 2
    return point


def _lowest(line: SearchLine) -> float:
    """The best positive step; or, where the subspaces are at rest, 1 for the core's sake."""
    # The roots of the reversed cubic are 1/t: its leading coefficient is the one that stays large.
    reciprocals = np.roots(line.rise.deriv().coef).real
    steps = 1 / reciprocals[reciprocals > 0]
    return float(steps[line.rise(steps).argmin()]) if steps.size else 1.0
