"""Alternating methods on X = LRᵀ (Wei 2014, Algorithms 4, 20 and 21)."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from repro._backend import inner
from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.operators._sampling import EntrySampling
from repro.solvers._driver import Monitor, Result, quotient, squared_norm
from repro.solvers._stopping import SLOWEST_RATE, Stop
from repro.solvers.lowrank._problem import Observed, RankPoint, RankProblem
from repro.solvers.lowrank._rows import both_ways
from repro.solvers.lowrank._starts import spectral_start
from repro.solvers.lowrank._stopping import drive_at_rank, judged

_GAIN = 1e-4  # of each least-squares fit, on its gradient
_FIT_STEPS = 500


def asd(
    observed: Observed,
    rank: int,
    *,
    balanced: bool = True,
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Recover a low-rank matrix X = LRᵀ by alternating steepest descent (ASD).

    Each iteration takes one exact gradient step in L, and then one in R. For m observed entries
    that costs 8m·rank flops. It is slow on an ill-conditioned matrix, where ``scaled_asd`` is not.
    Wei (2014) leaves the start open; ours is the truncated SVD UΣVᵀ of A*(y).

    Parameters
    ----------
    balanced : bool, optional
        Whether the initial factors are UΣ^½ and VΣ^½, or UΣ and V, which is slower. Public copies
        of Wei's code have either.

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. The objective is ½‖y − A(X)‖².

    References
    ----------
    Wei (2014), Algorithm 20.

    Tanner and Wei, "Low rank matrix completion by alternating steepest descent methods", 2016.
    """
    problem = RankProblem(observed, rank)
    points = _alternate(problem, _steepest, balanced)
    iterates = judged(points, stop, slowest_rate)
    return drive_at_rank(problem, iterates, stop, tol, max_iterations, monitor)


def scaled_asd(
    observed: Observed,
    rank: int,
    *,
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Recover a low-rank matrix X = LRᵀ by scaled alternating steepest descent (ScaledASD).

    It is ``asd`` along the directions that would be Newton's if every entry were observed: the
    gradient in L is multiplied by (RᵀR)⁻¹, and that in R by (LᵀL)⁻¹. It starts from the truncated
    SVD of A*(y).

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. The objective is ½‖y − A(X)‖².

    References
    ----------
    Wei (2014), Algorithm 21.

    Tanner and Wei, "Low rank matrix completion by alternating steepest descent methods", 2016.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import scaled_asd
    >>> scaled_asd([[1, 2, 3], [2, np.nan, 6], [3, 6, np.nan]], rank=1).x.to_dense().round(4)
    array([[1., 2., 3.],
           [2., 4., 6.],
           [3., 6., 9.]])
    """
    problem = RankProblem(observed, rank)
    points = _alternate(problem, _scaled)
    iterates = judged(points, stop, slowest_rate)
    return drive_at_rank(problem, iterates, stop, tol, max_iterations, monitor)


def power_factorization(
    observed: Observed,
    rank: int,
    *,
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 2000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Recover a low-rank matrix X = LRᵀ by least squares in each factor in turn.

    This is PowerFactorization, which Kyrillidis (2014) compares under the name AltMinSense. Each
    fit is by conjugate gradients, until its gradient has shrunk by a factor of 10⁴. It starts from
    the truncated SVD of A*(y).

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. The objective is ½‖y − A(X)‖².

    References
    ----------
    Wei (2014), Algorithm 4.

    Haldar and Hernando, "Rank-constrained solutions to linear matrix equations using
    PowerFactorization", 2009.
    """
    problem = RankProblem(observed, rank)
    by_rows = isinstance(problem.A, EntrySampling)
    points = _alternate(problem, _RowFits(problem) if by_rows else _fitted)
    iterates = judged(points, stop, slowest_rate)
    return drive_at_rank(problem, iterates, stop, tol, max_iterations, monitor)


class _Side:
    """The problem in the left factor of X, or of Xᵀ."""

    def __init__(self, problem: RankProblem, transposed: bool) -> None:
        self.A, self.y, self.transposed = problem.A, problem.y, transposed

    def image(self, L: Array, R: Array) -> Array:
        return self.A.measure(LowRank(R, L) if self.transposed else LowRank(L, R))

    def slope(self, residual: Array, R: Array) -> Array:
        descent = self.A.spread(residual)
        return (descent.T if self.transposed else descent) @ R


# From the factors and their residual to the same, with the first factor improved.
Move = Callable[[_Side, Array, Array, Array], tuple[Array, Array, Array]]


def _alternate(problem: RankProblem, move: Move, balanced: bool = True) -> Iterator[RankPoint]:
    U, values, V = spectral_start(problem).svd()
    L, R = (U * np.sqrt(values), V * np.sqrt(values)) if balanced else (U * values, V)
    residual = RankPoint(problem, LowRank(L, R)).residual
    rows, columns = _Side(problem, transposed=False), _Side(problem, transposed=True)
    while True:
        L, R, residual = move(rows, L, R, residual)
        R, L, residual = move(columns, R, L, residual)
        yield RankPoint(problem, LowRank(L, R), residual)


def _steepest(side: _Side, L: Array, R: Array, residual: Array) -> tuple[Array, Array, Array]:
    slope = side.slope(residual, R)
    return _line_search(side, L, R, residual, slope, slope)


def _scaled(side: _Side, L: Array, R: Array, residual: Array) -> tuple[Array, Array, Array]:
    slope = side.slope(residual, R)
    direction = slope @ np.linalg.pinv(R.T @ R, hermitian=True)
    return _line_search(side, L, R, residual, slope, direction)


def _line_search(
    side: _Side, L: Array, R: Array, residual: Array, slope: Array, direction: Array
) -> tuple[Array, Array, Array]:
    image = side.image(direction, R)
    step = quotient(inner(slope, direction), squared_norm(image))
    return L + step * direction, R, residual - step * image


def _fitted(side: _Side, L: Array, R: Array, residual: Array) -> tuple[Array, Array, Array]:
    """Least squares in L, by conjugate directions with ASD's exact line search."""
    L, R = _with_orthonormal_right(L, R)
    direction = slope = side.slope(residual, R)
    steepness = squared_norm(slope)
    enough = _GAIN**2 * steepness
    for _ in range(_FIT_STEPS):
        L, R, residual = _line_search(side, L, R, residual, slope, direction)
        slope = side.slope(residual, R)
        previous, steepness = steepness, squared_norm(slope)
        if not steepness > enough:
            break
        direction = slope + steepness / previous * direction
    return L, R, residual


class _RowFits:
    def __init__(self, problem: RankProblem) -> None:
        self.entries, self.ridge = both_ways(problem.sampling, problem.y), np.zeros(problem.rank)

    def __call__(self, side: _Side, L: Array, R: Array, old: Array) -> tuple[Array, Array, Array]:
        L, R = _with_orthonormal_right(L, R)
        L, _ = self.entries[side.transposed].refit(L, R, self.ridge, gain=_GAIN)
        # The next fit reads no residual, so only the one that ends an iteration is made.
        return L, R, side.y - side.image(L, R) if side.transposed else old


def _with_orthonormal_right(L: Array, R: Array) -> tuple[Array, Array]:
    """The same product. The fit then no longer feels the matrix's condition."""
    Q, triangle = np.linalg.qr(R)
    return L @ triangle.T, Q
