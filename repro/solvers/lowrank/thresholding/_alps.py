"""The Matrix ALPS family (Kyrillidis 2014, section 4.3), as settings of one loop.

Parameters
----------
step : float, optional
    A constant, positive step size, scaled as for ``svp``. The default is the adaptive step (4.12)
    of Kyrillidis (2014), which is exact within the subspace.
debias : bool, optional
    Whether each truncation is followed by one more adaptive step, in the subspace that remains.
projection : {"one_sided", "two_sided"}, optional
    Whether the subspace is given by the singular vectors of the matrix's shorter side, or by those
    of both sides as in Kyrillidis's (4.8). A two-sided de-bias step doubles the rank, so we
    truncate again after it.
power : int, optional
    Replaces each SVD by this many randomised power iterations, at least 1. "With QR" in
    Kyrillidis's tables is 2. As in the authors' package, the sketch of a matrix W is (WWᵀ)^power·Ω
    with no oversampling; ours is orthogonalised after each pass, which keeps its span. By default
    nothing is sketched: the gradient's SVD, if large, is iterated to a hundredth of its first
    residual, and the truncation is exact.
epsilon : float, optional
    If positive, the gradient's SVD is replaced by the column sampling of Deshpande and Vempala
    (2006), whose squared error is within 1 + epsilon of the least in three draws out of four. We
    take the best approximation in the span of the columns drawn, which Kyrillidis's Theorem 10
    covers; the authors' package takes the SVD of those columns alone. The truncation stays exact.
    Give at most one of ``power``, ``epsilon`` and ``lanczos``.
lanczos : bool, optional
    Whether the gradient's SVD is cut short after rank + max(8, rank) + 1 Lanczos steps from a
    random start, as in the authors' package. Kyrillidis's printed iteration counts need it.
seed : int, optional
    Seeds the random draws of ``power``, ``epsilon`` or ``lanczos``, and has no other effect.
"""

from __future__ import annotations

from functools import partial
from typing import Literal

import numpy as np

from repro import _checks as check
from repro.operators._low_rank import LowRank
from repro.solvers._driver import Monitor, Result
from repro.solvers._momentum import exact_weight
from repro.solvers._stopping import SLOWEST_RATE, Stop
from repro.solvers.lowrank._problem import Observed, RankProblem
from repro.solvers.lowrank._sketches import (
    column_sampling,
    power_iteration,
    truncated_lanczos,
)
from repro.solvers.lowrank._stopping import drive_at_rank, judged
from repro.solvers.lowrank._svd import project
from repro.solvers.lowrank.thresholding import _spans as spans
from repro.solvers.lowrank.thresholding._pursuit import (
    MatrixPursuit,
    Move,
    Truncation,
    Weight,
    descend,
    fit,
    truncated,
)
from repro.solvers.lowrank.thresholding._spans import Subspace, Union

Projection = Literal["one_sided", "two_sided"]

_PROJECTIONS: dict[str, type[Subspace]] = {"one_sided": spans.OneSided, "two_sided": spans.TwoSided}
_UNIONS: dict[str, Union] = {"plain": spans.side_by_side, "svd": spans.by_svd, "qr": spans.by_qr}
# The gradient's spectrum is flat, so its vectors settle slowly, and their neighbours serve as well.
_GAIN = 1e-2


def matrix_alps1(
    observed: Observed,
    rank: int,
    *,
    step: float | None = None,
    debias: bool = True,
    projection: Projection = "one_sided",
    power: int | None = None,
    epsilon: float = 0,
    lanczos: bool = False,
    seed: int = 0,
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Recover a low-rank matrix by Matrix ALPS I, a pursuit with one gradient step per subspace.

    Each iteration widens the subspace of X by the gradient's ``rank`` best directions outside it,
    descends in that subspace, truncates to the rank, and de-biases. It is ``matrix_alps2`` without
    momentum or memory of the previous subspace.

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. The objective is ½‖y − A(X)‖².

    Notes
    -----
    It assumes a map that is nearly an isometry on matrices of low rank. With few measurements, such
    as two per unknown from a Gaussian map, the gradient's best directions can miss its part along
    the rows of X. The one-sided iteration then rests at an error of several per cent, and the
    status is ``"stalled"`` or ``"max_iterations"``. ``projection="two_sided"`` avoids this.

    References
    ----------
    Kyrillidis (2014), Algorithm 8.

    Kyrillidis and Cevher, "Matrix recipes for hard thresholding methods", 2014.
    """
    svds = _svds(power, epsilon, lanczos, seed)
    method = MatrixPursuit(_kind(projection), _descent(step), debias, *svds)
    problem = RankProblem(observed, rank)
    points = method.points(problem)
    iterates = judged(points, stop, slowest_rate)
    return drive_at_rank(problem, iterates, stop, tol, max_iterations, monitor, rough=True)


def matrix_alps2(
    observed: Observed,
    rank: int,
    *,
    step: float | None = None,
    debias: bool = True,
    projection: Projection = "one_sided",
    momentum: Literal["exact"] | float = "exact",
    union: Literal["plain", "svd", "qr"] = "plain",
    power: int | None = None,
    epsilon: float = 0,
    lanczos: bool = False,
    seed: int = 0,
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Recover a low-rank matrix by Matrix ALPS II, a pursuit with momentum.

    Each iteration extrapolates, joins the subspaces of the last two iterates, and widens them by
    the gradient's ``rank`` best directions outside. It then descends in that subspace, truncates to
    the rank, and de-biases.

    Parameters
    ----------
    momentum : "exact" or float, optional
        The weight of the extrapolation: the one that minimises the residual, Kyrillidis's (4.19),
        or a constant.
    union : {"plain", "svd", "qr"}, optional
        Whether the two bases are set side by side as they are, or are orthogonalised by SVD or by
        QR. With ``projection="two_sided"``, the plain union takes more iterations and can diverge.

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. The objective is ½‖y − A(X)‖².

    Notes
    -----
    The defaults follow the authors' MATLAB package and Kyrillidis's tables where these differ from
    the printed algorithms. Those have no de-bias step, and project from both sides onto an
    orthonormal union. The plain union counts a direction twice if both bases hold it.

    References
    ----------
    Kyrillidis (2014), Algorithms 10 and 11.

    Kyrillidis and Cevher, "Matrix recipes for hard thresholding methods", 2014.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.solvers import matrix_alps2
    >>> matrix_alps2([[1, 2, 3], [2, np.nan, 6], [3, 6, np.nan]], rank=1).x.to_dense().round(4)
    array([[1., 2., 3.],
           [2., 4., 6.],
           [3., 6., 9.]])
    """
    method = MatrixPursuit(
        _kind(projection),
        _descent(step),
        debias,
        *_svds(power, epsilon, lanczos, seed),
        _weight(momentum),
        _UNIONS[check.choice("union", union, _UNIONS)],
    )
    problem = RankProblem(observed, rank)
    points = method.points(problem)
    iterates = judged(points, stop, slowest_rate)
    return drive_at_rank(problem, iterates, stop, tol, max_iterations, monitor, rough=True)


def admira(
    observed: Observed,
    rank: int,
    *,
    projection: Literal["atoms"] | Projection = "atoms",
    lanczos: bool = False,
    seed: int = 0,
    stop: Stop = "change",
    slowest_rate: float = SLOWEST_RATE,
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Recover a low-rank matrix by ADMiRA, a pursuit that solves least squares in each subspace.

    Each iteration widens the subspace of X by the gradient's ``rank`` best directions outside it,
    fits the data there, and truncates to the rank. The fit is by conjugate gradients from the last
    iterate, until its gradient has shrunk by a factor of 10⁶.

    Parameters
    ----------
    projection : {"atoms", "one_sided", "two_sided"}, optional
        ``"atoms"`` fits the weights of the 2·rank matrices uᵢvᵢᵀ. The others fit over the far
        larger subspaces that are given by the singular vectors of the shorter side, or of both
        sides, in fewer but costlier iterations.
    seed : int, optional
        Seeds the random start of ``lanczos``, and has no other effect.

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. The objective is ½‖y − A(X)‖².

    Notes
    -----
    Kyrillidis (2014) leaves the subspace open. The atoms are those of Lee and Bresler, who add
    2·rank new ones per iteration, where Algorithm 9 and this function add ``rank``. With a small
    Gaussian map the atoms can stall at a wrong matrix, where ``"two_sided"`` does not.

    References
    ----------
    Kyrillidis (2014), Algorithm 9.

    Lee and Bresler, "ADMiRA: Atomic decomposition for minimum rank approximation", 2010.
    """
    kinds: dict[str, type[Subspace]] = {"atoms": spans.Atoms, **_PROJECTIONS}
    kind = kinds[check.choice("projection", projection, kinds)]
    method = MatrixPursuit(kind, fit, False, *_svds(None, 0, lanczos, seed))
    problem = RankProblem(observed, rank)
    points = method.points(problem)
    iterates = judged(points, stop, slowest_rate)
    return drive_at_rank(problem, iterates, stop, tol, max_iterations, monitor, rough=True)


def _kind(projection: str) -> type[Subspace]:
    return _PROJECTIONS[check.choice("projection", projection, _PROJECTIONS)]


def _descent(step: float | None) -> Move:
    return partial(descend, step=None if step is None else check.positive("step", step))


def _weight(momentum: str | float) -> Weight:
    if isinstance(momentum, str):
        check.choice("momentum", momentum, ("exact",))
        return exact_weight
    weight = check.number("momentum", momentum)
    return lambda point, previous: weight


def _svds(
    power: int | None, epsilon: float, lanczos: bool, seed: int
) -> tuple[Truncation, Truncation]:
    rng = np.random.default_rng(check.count("seed", seed, 0))
    sampled = check.number("epsilon", epsilon, 0) > 0
    if sum([power is not None, sampled, bool(lanczos)]) > 1:
        raise check.InputError("give at most one of power, epsilon and lanczos")
    if lanczos:
        return partial(truncated_lanczos, rng=rng), truncated
    if sampled:
        # The draws outnumber a factored matrix's rank, so they span it, and truncate it exactly.
        return partial(column_sampling, epsilon=epsilon, rng=rng), truncated
    if power is None:
        return partial(project, gain=_GAIN), truncated
    sketch = partial(power_iteration, power=check.count("power", power), rng=rng)
    return sketch, sketch
