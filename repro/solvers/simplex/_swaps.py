"""Local search for min xᵀQx − cᵀx over the k-sparse points of the simplex."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from repro import _checks as check
from repro._checks import Array, Indices
from repro.projections._selection import largest
from repro.solvers._driver import Iterate
from repro.solvers._objectives import Quadratic
from repro.solvers.quadratic._active_set import lift, minimise_on_simplex

_MOVES_TRIED = 64  # of those whose bound promises a gain, best first
_NEGLIGIBLE = 1e-12
_WIDE = 1e3  # a ratio of the largest variance to the objective's size


class _Minimiser(NamedTuple):
    """The minimiser on a set of variables, of which ``support`` are the non-zero ones."""

    value: float
    support: Indices
    weights: Array


def anchor(Q: Array, c: Array) -> tuple[int, float]:
    """The best vertex, and the size of the objective's changes near it."""
    vertex = int(np.argmin(Q.diagonal() - c))
    x = np.zeros(c.size)
    x[vertex] = 1
    return vertex, Q[vertex, vertex] + _gains(Q, c, x).max() or np.ptp(c) or Q.max()


def _gains(Q: Array, c: Array, x: Array) -> Array:
    """What the objective falls by on the line from x to each vertex. At the optimum all are 0."""
    image = x[x > 0] @ Q[x > 0]
    gradient = 2 * image - (c - c[x.argmax()])
    slopes = np.maximum(x @ gradient - gradient, 0)
    curvatures = np.maximum(Q.diagonal() - 2 * image + x @ image, 0)
    steps = slopes / np.maximum(np.maximum(2 * curvatures, slopes), np.finfo(float).tiny)
    return steps * (slopes - steps * curvatures)


class SimplexProgram:
    """The problem as ½xᵀGx − bᵀx, scaled so that G is of the order of one where it matters."""

    def __init__(self, Q: Array, c: Array) -> None:
        vertex, size = anchor(Q, c)
        if Q.max() <= _WIDE * size:
            G, shift = lift(2 * Q, c), c.max()  # both are constants on the simplex
            scale = G.diagonal().max()
        else:  # constants as large as the largest variable's would swamp those that are held
            G, shift, scale = 2 * Q + size, c[vertex], size
        self.G, self.b = G / scale, (c - shift) / scale

    def relaxed(self) -> Array:
        """The exact minimiser on the whole simplex."""
        vertex = np.zeros(self.b.size)
        vertex[np.argmin(self.G.diagonal() / 2 - self.b)] = 1
        return minimise_on_simplex(self.G, self.b, vertex)

    def dense(self, point: _Minimiser) -> Array:
        x = np.zeros(self.b.size)
        x[point.support] = point.weights / point.weights.sum()
        return x

    def fit(self, variables: Indices, guess: Array | None = None) -> _Minimiser:
        G, b = self.G[variables[:, None], variables], self.b[variables]
        if guess is None or not guess.any():
            guess = np.ones(variables.size)
        x = minimise_on_simplex(G, b, guess / guess.sum())
        return _Minimiser(float(x @ (G @ x / 2 - b)), variables[x > 0], x[x > 0])

    def prune(self, point: _Minimiser, k: int) -> _Minimiser:
        """Drop the variables whose loss costs least until k are left, the last ones singly."""
        while point.support.size > k:
            cost = point.weights**2 / self._inverse(point.support).diagonal()[:-1]
            kept = largest(cost, cost.size - 1 - (cost.size - k) // 16)
            point = self.fit(point.support[kept], point.weights[kept])
        return point

    def improve(self, point: _Minimiser, k: int) -> _Minimiser:
        """Add or exchange one variable at a time, until no such move lowers the objective."""
        while True:
            for variables, guess in self._moves(point, k):
                moved = self.fit(variables, guess)
                if moved.value < point.value - _NEGLIGIBLE:
                    point = moved
                    break
            else:
                return point

    def _moves(self, point: _Minimiser, k: int) -> Iterator[tuple[Indices, Array]]:
        """The moves that may gain, ranked by their exact gain without the signs x ≥ 0.

        All k(n − k) bounds come from one bordered inverse, by rank-one updates.
        """
        support, x = point.support, point.weights
        gradient = x @ self.G[support] - self.b
        slope = gradient - x @ gradient[support]
        inverse = self._inverse(support)
        border = np.vstack([self.G[support], np.ones(self.b.size)])
        response = inverse @ border  # how the weights make room for each variable
        curvature = np.maximum(self.G.diagonal() - (border * response).sum(axis=0), _NEGLIGIBLE)
        curvature[support] = np.inf
        entering = -slope / curvature
        gain = -slope * entering / 2

        if support.size < k:
            for j in _best(np.where(entering > 0, gain, 0)):
                yield np.append(support, j), np.append(x, 0)
            return
        response = response[:-1]
        moved = x[:, None] - entering * response
        inverse_diagonal = np.maximum(
            inverse.diagonal()[:-1, None] + response**2 / curvature, _NEGLIGIBLE
        )
        enters = entering + moved * response / (curvature * inverse_diagonal) > 0
        for move in _best(np.where(enters, gain - moved**2 / (2 * inverse_diagonal), 0).ravel()):
            leaving, j = divmod(move, self.b.size)
            variables = support.copy()
            variables[leaving] = j
            yield variables, x

    def _inverse(self, support: Indices) -> Array:
        """The inverse of the KKT matrix [[G, 1], [1ᵀ, 0]] on a support."""
        size = support.size
        kkt = np.ones((size + 1, size + 1))
        kkt[:size, :size] = self.G[support[:, None], support] + 1e-14 * np.eye(size)
        kkt[size, size] = 0
        return np.linalg.inv(kkt)


def _best(gains: Array) -> Indices:
    promising = np.flatnonzero(gains > _NEGLIGIBLE)
    return promising[np.argsort(-gains[promising], kind="stable")[:_MOVES_TRIED]]


def swap_search(objective: Quadratic, k: int, starts: int, seed: int) -> Iterator[Iterate]:
    """The best point so far, after each start.

    The criterion is relative to |xᵀQx| + |cᵀx|. While starts remain it is the gap to the convex
    relaxation. After the last it is what a shift of weight to one variable that is held would gain.
    """
    k, starts = check.count("k", k, 1, objective.size), check.count("starts", starts)
    rng = np.random.default_rng(check.count("seed", seed, 0))
    program = SimplexProgram(objective.Q, objective.c)
    relaxed = program.relaxed()
    floor, _ = objective.evaluate(relaxed)
    unsolved = _left_to_gain(objective.Q, objective.c, relaxed)
    if np.count_nonzero(relaxed) <= k:
        yield Iterate(relaxed / relaxed.sum(), floor, unsolved)
        return

    best: _Minimiser | None = None
    for start in range(starts):
        if start == 0:  # backward elimination
            support = np.flatnonzero(relaxed)
            point = program.prune(program.fit(support, relaxed[support]), k)
        elif start == 1:  # GSSP of the relaxed solution
            point = program.fit(largest(relaxed, k))
        else:  # half the draws favour the relaxed support; the others may leave it altogether
            odds = (relaxed if start % 2 else 0) + np.full(relaxed.size, 0.1 / relaxed.size)
            point = program.fit(largest(np.log(odds) + rng.gumbel(size=odds.size), k))
        point = program.improve(point, k)
        if best is None or point.value < best.value - _NEGLIGIBLE:
            best = point
        x = program.dense(best)
        value, _ = objective.evaluate(x)
        size = abs(value + objective.c @ x) + abs(objective.c @ x) or math.inf
        if start < starts - 1:
            yield Iterate(x, value, max((value - floor) / size, unsolved))
        else:
            held = best.support
            Q, c = objective.Q[np.ix_(held, held)], objective.c[held]
            yield Iterate(x, value, _left_to_gain(Q, c, x[held]))


def _left_to_gain(Q: Array, c: Array, x: Array) -> float:
    """The largest of ``_gains`` as a share of the objective, and 0 if rounding explains it."""
    gain, held = _gains(Q, c, x).max(), x > 0
    Q, c, x = Q[np.ix_(held, held)], c[held], x[held]
    if gain <= _NEGLIGIBLE * (x @ np.abs(Q) @ x + np.abs(c) @ x):
        return 0.0
    return float(gain / (abs(x @ Q @ x) + abs(c @ x) or gain))
