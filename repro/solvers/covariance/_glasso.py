"""Our fastest solver of graph selection. The penalty is ρ in formulas."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from repro import _checks as check
from repro import _labels
from repro._aliases import with_aliases
from repro._backend import HOST, device_of
from repro._checks import Array
from repro._threads import in_parts, one_blas_thread
from repro.solvers._driver import Iterate, Monitor, Result, drive
from repro.solvers.covariance._block import GraphBlock
from repro.solvers.covariance._graph import checked_graph

_POOLED = 128  # variables; smaller components share a block, to share Python's overhead
_THREADED = 1000  # variables; a smaller block's factors gain nothing from BLAS's threads
_SWEEP_COST = 50  # multiplications that an entry of a block is worth, over all sweeps
_FINE, _POLISH = 1e-7, 1e-4  # below this tolerance, the sweeps aim at this share of it, or less


@with_aliases(rho="penalty")
def graphical_lasso(
    S: ArrayLike,
    penalty: float,
    penalize_diagonal: bool = True,
    *,
    start: ArrayLike | None = None,
    tol: float = 1e-8,
    max_iterations: int = 500,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Estimate a sparse precision matrix, by the graphical Lasso.

    The problem is min −log det Θ + tr(SΘ) + penalty·Σ|Θᵢⱼ|. The graph of |Sᵢⱼ| > penalty has the
    same connected components as the solution, so each component is solved alone, by coordinate
    ascent on the columns of Θ⁻¹, with over-relaxation. An iteration makes up to 20 sweeps, and then
    computes the duality gap. This is the fastest solver of the problem here.

    Parameters
    ----------
    start : array_like of shape (p, p), optional
        A precision matrix to begin from, such as the ``x`` of an earlier result. It is ignored
        where it is not positive definite, or no better than the best diagonal matrix. It costs an
        inversion, so it saves time only near the solution, or at a small penalty.
    tol : float, optional
        Stops when the duality gap, which bounds the objective's excess over its minimum, is at most
        this. The status is "stalled" if five iterations in a row bring no progress, which rounding
        can cause when the penalty is far below 10⁻⁴ of the variances. The error of the entries
        goes as the square root of the gap, so below a tolerance of 10⁻⁷ the sweeps aim at a gap
        at least 10⁴ times smaller than is asked. If only the objective matters, 10⁻⁶ is faster.

    Returns
    -------
    Result
        ``x`` is Θ, of shape (p, p). It is symmetric, positive definite and exactly sparse, whatever
        the status. The objective is the function above.

    Notes
    -----
    S may have duplicate variables, and be in any units. The solver holds about five dense matrices
    of the size of each component, besides S and Θ.

    References
    ----------
    Kyrillidis (2014), equation (5.2), states the problem.

    Friedman, Hastie and Tibshirani (2008), for the sweeps.

    Examples
    --------
    >>> from repro.solvers import graphical_lasso
    >>> graphical_lasso([[1, 0.6, 0.1], [0.6, 1, 0], [0.1, 0, 1]], 0.25).x.round(3) + 0
    array([[ 0.868, -0.243,  0.   ],
           [-0.243,  0.868,  0.   ],
           [ 0.   ,  0.   ,  0.8  ]])
    """
    with one_blas_thread():  # or the threads that NumPy's check wakes would slow SciPy's
        given = S if device_of(S) == HOST else check.square("S", S)
        S, penalty, variances = checked_graph(given, penalty, penalize_diagonal)
        if start is not None:
            start = _checked_start(start, given, len(S))
    steps = _steps(S, penalty, variances, start, check.number("tol", tol, 0))
    del S  # which may be a large copy, and is needed only until it is cut into blocks
    return drive(steps, tol, max_iterations, monitor)


def _checked_start(start: ArrayLike, S: ArrayLike, size: int) -> Array:
    matrix = check.square("start", start)
    if len(matrix) != size:
        raise check.InputError(f"start has {len(matrix)} variables, but S has {size}")
    _labels.agree(_labels.variables("S", S), _labels.variables("start", start))
    return matrix / 2 + matrix.T / 2


def _steps(
    S: Array, penalty: float, variances: Array, start: Array | None, tol: float
) -> Iterator[Iterate]:
    labels = _components(S, penalty)
    alone = float(np.sum(1 + np.log(variances[np.bincount(labels)[labels] == 1])))
    groups, blocks = _groups(labels), dict[int, GraphBlock]()
    sizes = np.array([len(members) for members in groups], int)
    allowed = (tol * sizes**2 / max(np.sum(sizes**2), 1)).tolist()
    # The error of Θ⁻¹ is about the variances times the root of the gap, and is to be judged by ρ.
    polish = _POLISH * min(penalty / float(variances.mean()), 1) ** 2 if tol < _FINE else 1

    parts = [_part(S, members) for members in groups]
    del S

    def advance(index: int) -> None:
        if index not in blocks:
            members = groups[index]
            block = GraphBlock(parts[index], penalty, variances[members], labels[members])
            blocks[index] = block
            if start is not None and block.begin_at(_part(start, members), allowed[index]):
                return
        blocks[index].improve(allowed[index], polish * allowed[index])

    unfinished = np.arange(len(groups))
    while True:
        _in_threads(advance, unfinished, sizes[unfinished])
        precision, value, gap = np.diag(1 / variances), alone, 0.0
        for index, members in enumerate(groups):
            block = blocks[index]
            rows, columns = np.divmod(block.precision.places, len(members))
            precision[members[rows], members[columns]] = block.precision.values
            value, gap = value + block.value, gap + block.gap
        yield Iterate(precision, value, gap)
        unfinished = unfinished[
            [blocks[i].gap > allowed[i] and not blocks[i].stalled for i in unfinished.tolist()]
        ]
        if not unfinished.size:
            return


def _in_threads(advance: Callable[[int], None], indices: Array, sizes: Array) -> None:
    """The blocks share the threads, unless one has most of the work. BLAS then has them."""

    def advance_some(first: int, stop: int) -> None:
        with np.errstate(over="ignore", invalid="ignore"):  # a thread does not inherit the driver's
            for index in indices[first:stop]:
                advance(index)

    work = sizes**2
    if work.max(initial=0) > max(_THREADED**2, 0.8 * work.sum()):
        advance_some(0, len(indices))
    else:
        with one_blas_thread():
            in_parts(advance_some, np.r_[0, work.cumsum()], _SWEEP_COST, ranges_a_thread=4)


def _components(S: Array, penalty: float) -> Array:
    """The label of each variable's connected component, in the graph of |Sᵢⱼ| > ρ."""
    p, rows = len(S), S.T if S.flags.f_contiguous else S
    places = np.flatnonzero((rows > penalty) | (rows < -penalty))
    starts = np.searchsorted(places, p * np.arange(p + 1))
    graph = sparse.csr_array((np.ones(len(places)), places % p, starts), (p, p))
    return connected_components(graph, connection="strong")[1]  # which spares it a transposition


def _groups(labels: Array) -> list[Array]:
    """The variables of each block, by component. Lone variables are in none."""
    sizes = np.bincount(labels)
    order, ends = np.argsort(labels, kind="stable"), sizes.cumsum()
    groups: list[Array] = []
    for label in np.argsort(sizes, kind="stable")[np.count_nonzero(sizes == 1) :]:
        members = order[ends[label] - sizes[label] : ends[label]]
        if groups and len(groups[-1]) + sizes[label] <= _POOLED:
            groups[-1] = np.concatenate([groups[-1], members])
        else:
            groups.append(members)
    return groups


def _part(matrix: Array, members: Array) -> Array:
    """A symmetric matrix's rows and columns of these variables, as a new array in C's order."""
    return (matrix.T if matrix.flags.f_contiguous else matrix).take(members, 0).take(members, 1)
