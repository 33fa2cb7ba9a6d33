"""Whether the observed entries determine a completion."""

import math
import warnings

import numpy as np
from scipy import sparse

from repro.operators._low_rank import LowRank
from repro.solvers._driver import squared_norm
from repro.solvers.lowrank._problem import RankProblem
from repro.solvers.lowrank._rows import Rows
from repro.solvers.lowrank._svd import thin_qr

_NEGLIGIBLE = 1e-6  # a singular value, over the largest
_DOMINANT = 100  # one entry's distance from the median, over the norm of all the others'
_ROUND_TRIPS = 3  # from the first row, which reach all others unless the pattern is unusual


class UndeterminedWarning(UserWarning):
    """The observed entries leave a part of a completed matrix free, so its values are arbitrary.

    That is so if the answer's rank has more unknowns than there are entries, if a row or column has
    fewer entries than that rank, if the entries fall into blocks that share no row or column, or if
    one huge entry takes up a component of its own. The absence of a warning proves nothing.
    """

    def __init__(self, message: str) -> None:
        super().__init__(message)


def warn_if_undetermined(problem: RankProblem, sides: tuple[Rows, Rows], X: LowRank) -> None:
    """For an X with an orthonormal left factor."""
    if problem.y.size == math.prod(problem.shape) or not np.isfinite(X.right).all():
        return
    values = np.linalg.svd(thin_qr(X.right)[1], compute_uv=False)
    rank = int(np.sum(values > _NEGLIGIBLE / problem.data.contrast * values[0]))
    if rank and (reason := _too_few(sides, rank) or _apart(sides) or _dominated(problem)):
        message = f"the observed entries do not determine the matrix: {reason}"
        warnings.warn(message, UndeterminedWarning, stacklevel=3)


def _too_few(sides: tuple[Rows, Rows], rank: int) -> str | None:
    counts, total = {"row": sides[0].counts, "column": sides[1].counts}, sides[0].values.size
    unknowns = rank * (sum(np.count_nonzero(each) for each in counts.values()) - rank)
    if unknowns > total:
        return f"rank {rank} has {unknowns} unknowns, for {total} entries; lower the rank"
    for side, entries in counts.items():
        if (short := np.flatnonzero(entries < rank)).size:
            return (
                f"{side} {short[0]} has {entries[short[0]]} of them, and rank {rank} needs {rank} "
                f"({side}s with too few: {short.size} of {entries.size})"
            )
    return None


def _apart(sides: tuple[Rows, Rows]) -> str | None:
    """No row or column may be empty."""
    rows, (p, n) = sides[0], (side.counts.size for side in sides)
    reached = np.zeros(n, bool)
    reached[rows.columns[: rows.offsets[1]]] = True
    for side in sides * _ROUND_TRIPS:
        reached = np.logical_or.reduceat(reached[side.columns], side.offsets[:-1])
        if reached.all():
            return None
    # The rows and then the columns are the nodes, and each entry joins two of them.
    offsets = np.pad(rows.offsets, (0, n), "edge")
    graph = sparse.csr_array((np.ones(offsets[-1]), rows.columns + p, offsets), (p + n, p + n))
    blocks = sparse.csgraph.connected_components(graph, directed=False, return_labels=False)
    return f"they form {blocks} blocks that share no row or column" if blocks > 1 else None


def _dominated(problem: RankProblem) -> str | None:
    if problem.data.contrast == 1:
        return None
    A, distances = problem.sampling, np.abs(problem.y - np.median(problem.y))
    top = int(distances.argmax())
    if distances[top] ** 2 <= _DOMINANT**2 * squared_norm(np.delete(distances, top)):
        return None
    return (
        f"the entry {problem.y[top]:g} in row {A.rows[top]}, column {A.columns[top]} dwarfs all "
        "the others; if it is an error, leave it out or use robust_alps"
    )
