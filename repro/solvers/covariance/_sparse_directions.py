"""Newton directions for a graph that work on its few free entries alone.

The subproblem is min ⟨G, D⟩ + ½⟨D, WDW⟩ + ρ‖Θ + D‖₁, with W = Θ⁻¹ and G = S − W. Entries are those
of the lower triangle, row after row.
"""

import math
from functools import cached_property

import numpy as np
from scipy.sparse.linalg import LinearOperator, cg

from repro._checks import Array
from repro._jit import compiled
from repro.solvers.covariance._graph import GraphProblem
from repro.solvers.newton._newton import Direction

_MOST_SWEEPS, _MOST_PIVOTS, _CG_STEPS = 1000, 50, 500


class CoordinateGraph(GraphProblem):
    """Coordinate descent on the entries that are not held at zero (Hsieh et al. 2011)."""

    @cached_property
    def _rng(self) -> np.random.Generator:
        return np.random.default_rng(0)

    def _sweeps(self) -> int:
        return _MOST_SWEEPS

    def direction(self, x: Array) -> Direction:
        W, weights = self.inverse(x), np.broadcast_to(self.penalty.weights, x.shape)
        rows, columns = np.nonzero(np.tril((x != 0) | (np.abs(self.S - W) > weights)))
        entries = [matrix[rows, columns] for matrix in (self.S - W, weights, x)]
        starts, DW = np.searchsorted(rows, np.arange(len(x) + 1)), np.zeros_like(x)
        target, settled = entries[-1], False
        for _ in range(self._sweeps()):
            change = _sweep(self._rng.permutation(len(x)), starts, columns, W, DW, *entries)
            if settled := change <= self.inner_tol**2 * (target @ target):
                break
        new = np.zeros_like(x)
        new[rows, columns] = new[columns, rows] = target
        return Direction(new - x, math.sqrt(abs(np.vdot(DW, DW.T))), settled)


class QuicGraph(CoordinateGraph):
    """The same, with one more sweep every third iteration."""

    _calls = 0

    def _sweeps(self) -> int:
        self._calls += 1
        return 1 + self._calls // 3

    def direction(self, x: Array) -> Direction:
        return super().direction(x)._replace(settled=True)  # it stops on the rough decrement


class PivotingGraph(GraphProblem):
    """Block principal pivoting (Kim and Park 2010), with its systems by conjugate gradients.

    It guesses every sign, solves for those entries, and exchanges all that prove wrong.
    """

    def direction(self, x: Array) -> Direction:
        W, signs, new = self.inverse(x), np.sign(x), x
        hessian, weights = self.between(W), np.broadcast_to(self.penalty.weights, x.shape)
        gradient, best, least, settled = self.S - W, (x, 0 * x), self.penalty.value(x), False
        for _ in range(_MOST_PIVOTS):
            new = self._on_face(W, signs != 0, W - gradient - weights * signs, new)
            bent = hessian(new - x)
            value = np.vdot(gradient + bent / 2, new - x) + self.penalty.value(new)
            leaving = (new * signs < 0) & (weights > 0)
            entering = (signs == 0) & (np.abs(gradient + bent) > (1 + self.inner_tol) * weights)
            if (settled := not (leaving | entering).any()) or value < least:
                best, least = (new, bent), value
            if settled:
                break
            signs = np.where(entering, -np.sign(gradient + bent), np.where(leaving, 0, signs))
        move = best[0] - x
        return Direction(move, math.sqrt(abs(np.vdot(move, best[1]))), settled)

    def _on_face(self, W: Array, face: Array, wanted: Array, guess: Array) -> Array:
        """The X that is zero off the face, with WXW = wanted on it."""
        rows, columns = np.nonzero(np.tril(face))
        twice = np.where(rows == columns, 1.0, 2.0)  # which makes the system symmetric
        scale = np.sqrt(twice * W[rows, rows] * W[columns, columns])

        def product(values: Array) -> Array:
            return twice * _sampled_sandwich(rows, columns, values / scale, W) / scale

        system = LinearOperator((rows.size,) * 2, product, dtype=float)
        b, start = twice * wanted[rows, columns] / scale, guess[rows, columns] * scale
        X = np.zeros_like(W)
        values = cg(system, b, start, rtol=self.inner_tol / 10, maxiter=_CG_STEPS)[0]
        X[rows, columns] = X[columns, rows] = values / scale
        return X


@compiled
def _sweep(
    order: Array,
    starts: Array,
    columns: Array,
    W: Array,
    DW: Array,
    gradient: Array,
    weights: Array,
    target: Array,
) -> float:
    """Each entry of Θ + D in turn. Returns the sum of the squared changes."""
    total = 0.0
    for i in order:
        column = DW[:, i].copy()  # so that every long loop runs along memory
        for e in range(starts[i], starts[i + 1]):
            j, slope = columns[e], gradient[e]
            for k in range(len(W)):
                slope += W[j, k] * column[k]
            curvature = W[i, j] ** 2 + (W[i, i] * W[j, j] if i != j else 0.0)
            free, cut = target[e] - slope / curvature, weights[e] / curvature
            new = free - min(max(free, -cut), cut)
            change, target[e] = new - target[e], new
            if change != 0:
                total += change**2
                _add_entry(DW, W, i, j, change)
                column[i], column[j] = DW[i, i], DW[j, i]
    return total


@compiled
def _add_entry(DW: Array, W: Array, i: int, j: int, value: float) -> None:
    """What Dᵢⱼ and Dⱼᵢ of this value add to DW."""
    for k in range(len(W)):
        DW[i, k] += value * W[j, k]
    if i != j:
        for k in range(len(W)):
            DW[j, k] += value * W[i, k]


@compiled
def _sampled_sandwich(rows: Array, columns: Array, values: Array, W: Array) -> Array:
    """WDW at the entries that D has."""
    DW, out = np.zeros_like(W), np.empty_like(values)
    for e in range(rows.size):
        _add_entry(DW, W, rows[e], columns[e], values[e])
    WD = DW.T.copy()
    for e in range(rows.size):
        i, j, total = rows[e], columns[e], 0.0
        for k in range(len(W)):
            total += WD[i, k] * W[j, k]
        out[e] = total
    return out
