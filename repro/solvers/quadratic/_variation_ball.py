"""The exact minimiser of ½xᵀGx − bᵀx under a bound on the total variation of a sparse vector.

Such a vector is a sum of plateaus, each constant on an interval of its support, and its total
variation is the least Σ |height|·edges of such a sum. A plateau has two edges, or one at an end of
the vector. So the problem is a Lasso in the plateaus. It is solved on a working set of them, which
those best correlated with the gradient then join.

A plateau is a row (start, stop, edges) that indexes the support; ``pinned`` marks its gaps, as in
``repro.projections._variation``.
"""

import numpy as np

from repro._checks import Array, Indices
from repro._jit import compiled
from repro.projections._convex import onto_l1_ball
from repro.solvers.quadratic._active_set import minimise_in_ball

_ROUNDING = 64 * float(np.finfo(float).eps)
_ROUNDS = 200


def minimise_in_variation_ball(
    G: Array, b: Array, radius: float, pinned: Array, start: Array
) -> Array | None:
    """None if the rounds run out, or if the support is the whole vector."""
    if not pinned.any():
        return None
    plateaus, weights = _decompose(start, pinned)
    weights = onto_l1_ball(weights, radius)
    rounding = _ROUNDING * np.abs(b).sum()
    for _ in range(_ROUNDS):
        if weights.size:
            weights = _reweigh(G, b, radius, plateaus, weights)
        x = _compose(plateaus, weights, b.size)
        descent = b - G @ x
        multiplier = np.abs(_sums(descent[:, None], plateaus)).max(initial=0)
        entering = _steepest(descent, pinned, multiplier + rounding)
        if not entering.size:
            return x
        (used,) = weights.nonzero()
        plateaus = np.concatenate([plateaus[used], entering])
        weights = np.concatenate([weights[used], np.zeros(len(entering))])
    return None


def _reweigh(G: Array, b: Array, radius: float, plateaus: Indices, weights: Array) -> Array:
    """The Lasso in these plateaus."""
    gram = _sums(np.ascontiguousarray(_sums(G, plateaus).T), plateaus)
    # Overlapping plateaus are dependent, so rounding can leave their Gram matrix indefinite. A pull
    # of that size towards the present weights repairs it, and leaves a minimiser where it is.
    pull = _ROUNDING * _sums(np.sqrt(G.diagonal())[:, None], plateaus)[:, 0] ** 2
    pull[pull == 0] = pull.max() or 1  # columns of zeros
    gram.flat[:: len(gram) + 1] += pull
    correlation = _sums(b[:, None], plateaus)[:, 0] + pull * weights
    return onto_l1_ball(minimise_in_ball(gram, correlation, radius, weights), radius)


@compiled
def _edges(start: int, stop: int, pinned: Array) -> int:
    return int(start > 0 or pinned[0]) + int(stop < pinned.size - 1 or pinned[-1])


@compiled
def _decompose(x: Array, pinned: Array) -> tuple[Indices, Array]:
    """Plateaus and their weights, height·edges: each jump is matched with earlier opposite ones."""
    n = x.size
    plateaus, weights = np.empty((2 * n, 3), np.intp), np.empty(2 * n)
    places, jumps = np.empty(n + 1, np.intp), np.empty(n + 1)  # the stack of unmatched jumps
    count = depth = 0
    for i in range(n + 1):
        closes = i == n or pinned[i]
        jump = (0.0 if closes else x[i]) - (x[i - 1] if i else 0.0)
        while depth and np.sign(jump) == -np.sign(jumps[depth - 1]):
            height = np.sign(jumps[depth - 1]) * min(abs(jump), abs(jumps[depth - 1]))
            start = places[depth - 1]
            edges = _edges(start, i, pinned)
            plateaus[count, 0], plateaus[count, 1], plateaus[count, 2] = start, i, edges
            weights[count] = height * edges
            count += 1
            jump += height
            jumps[depth - 1] -= height
            if jumps[depth - 1] == 0:
                depth -= 1
        if closes:
            depth, jump = 0, x[i] if i < n else 0.0
        if jump != 0:
            places[depth], jumps[depth] = i, jump
            depth += 1
    return plateaus[:count], weights[:count]


@compiled
def _compose(plateaus: Indices, weights: Array, size: int) -> Array:
    """Entries under the same plateaus come out equal to the bit, so their ties break by index."""
    x = np.zeros(size)
    for p in range(weights.size):
        for i in range(plateaus[p, 0], plateaus[p, 1]):
            x[i] += weights[p] / plateaus[p, 2]
    return x


@compiled
def _sums(rows: Array, plateaus: Indices) -> Array:
    """For each plateau, the sum of its rows over the number of its edges."""
    sums = np.zeros((len(plateaus), rows.shape[1]))
    for p in range(len(plateaus)):
        share = 1 / plateaus[p, 2]
        for i in range(plateaus[p, 0], plateaus[p, 1]):
            for j in range(rows.shape[1]):
                sums[p, j] += share * rows[i, j]
    return sums


@compiled
def _steepest(descent: Array, pinned: Array, threshold: float) -> Indices:
    """Of the plateaus that end at each entry, the best correlated, if it exceeds the threshold."""
    plateaus, count = np.empty((descent.size, 3), np.intp), 0
    for stop in range(1, descent.size + 1):
        best, total = threshold, 0.0
        for start in range(stop - 1, -1, -1):
            total += descent[start]
            edges = _edges(start, stop, pinned)
            if abs(total) > best * edges:
                best = abs(total) / edges
                plateaus[count, 0], plateaus[count, 1], plateaus[count, 2] = start, stop, edges
            if pinned[start]:
                break
        count += best > threshold
    return plateaus[:count]
