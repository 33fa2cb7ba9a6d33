"""A real matrix of many rows, and the weighted normal equations of Newton's methods."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, cg

from repro import _checks as check
from repro._checks import Array
from repro._jit import compiled
from repro.operators._linear_map import LinearMap

Solve = Callable[[Array], Array]

_MOST_FACTORED, _MOST_HEAVY = 3000, 1500  # columns, and rows
_ROWS_AT_ONCE = 2048  # so that their weighted copy stays in the cache
_CG_TOL, _CG_STEPS = 1e-8, 1000


def rows_of(name: str, matrix: Any) -> Any:
    """A checked real matrix, by rows: an array, or CSR with sorted indices."""
    if not sparse.issparse(matrix):
        return np.ascontiguousarray(check.matrix(name, matrix, real=True))
    if matrix.ndim != 2 or 0 in matrix.shape or matrix.dtype.kind == "c":
        raise check.InputError(f"{name} must be a non-empty real matrix")
    rows = sparse.csr_array(check.summed(matrix), copy=True)
    check.finite(name, rows.data)
    return rows


class Design(LinearMap):
    """The matrix Z, in a form that ``rows_of`` gives."""

    def __init__(self, entries: Any) -> None:
        super().__init__(entries.shape)
        self.entries = entries
        self._arrays = None
        if sparse.issparse(entries):
            self._arrays = entries.indptr, entries.indices, entries.data

    def forward(self, x: Array) -> Array:
        if self._arrays is None:
            return self.entries @ x
        return _forward(*self._arrays, x.reshape(self.shape[1]), np.empty(self.shape[0]))

    def adjoint(self, y: Array) -> Array:
        if self._arrays is None:
            return y @ self.entries
        return _adjoint(*self._arrays, y.reshape(self.shape[0]), np.zeros(self.shape[1]))

    def gram(self, weights: Array) -> Array:
        """ZᵀWZ, for weights of at least zero."""
        gram = np.zeros((self.shape[1],) * 2)
        if self._arrays is not None:
            upper = _upper_gram(*self._arrays, weights.reshape(self.shape[0]), gram)
            return upper + np.triu(upper, 1).T
        for start in range(0, self.shape[0], _ROWS_AT_ONCE):
            part = slice(start, start + _ROWS_AT_ONCE)
            scaled = self.entries[part] * np.sqrt(weights[part])[:, None]
            gram += scaled.T @ scaled
        return gram

    def normal_solver(self, weights: Array, ridge: Array) -> Solve:
        """b ↦ (diag(ridge) + ZᵀWZ)⁻¹b: factored once, or for many columns by CG."""
        if self.shape[1] <= _MOST_FACTORED:
            return _factored(self.gram(weights) + np.diag(ridge))

        def product(x: Array) -> Array:
            return ridge * x + self.adjoint(weights * self.forward(x))

        system, rough = (
            LinearOperator((self.shape[1],) * 2, apply, dtype=float)
            for apply in (product, self._preconditioner(weights, ridge))
        )
        return lambda b: cg(system, b, rtol=_CG_TOL, maxiter=_CG_STEPS, M=rough)[0]

    def _preconditioner(self, weights: Array, ridge: Array) -> Solve:
        """The heaviest rows exactly, by Woodbury's identity, and the rest by their diagonal."""
        heavy, light = np.argsort(-weights)[:_MOST_HEAVY], weights.copy()
        rows, light[heavy] = self.entries[heavy], 0
        diagonal = np.maximum(ridge + light @ self.entries**2, ridge.max())
        inner = (rows / diagonal) @ rows.T
        solve = _factored(inner + np.diag(1 / weights[heavy]))
        return lambda b: (b - solve(rows @ (b / diagonal)) @ rows) / diagonal


def _factored(matrix: Array) -> Solve:
    """Where rounding has made the matrix indefinite, its diagonal grows until it is not."""
    growth = np.finfo(float).eps
    while True:
        try:
            factor = np.linalg.cholesky(matrix)
        except np.linalg.LinAlgError:
            if (growth := 16 * growth) > 1:
                return lambda b: np.full(b.size, np.nan)  # which a solver reports as a divergence
            matrix.flat[:: len(matrix) + 1] *= 1 + growth
        else:
            return lambda b: _substitute(factor, b.reshape(len(factor)).copy())


@compiled
def _substitute(L: Array, x: Array) -> Array:
    """x ← (LLᵀ)⁻¹x."""
    for i in range(x.size):
        total = x[i]
        for j in range(i):
            total -= L[i, j] * x[j]
        x[i] = total / L[i, i]
    for i in range(x.size - 1, -1, -1):
        x[i] = value = x[i] / L[i, i]
        for j in range(i):
            x[j] -= L[i, j] * value
    return x


@compiled
def _forward(starts: Array, columns: Array, values: Array, x: Array, out: Array) -> Array:
    for i in range(out.size):
        total = 0.0
        for e in range(np.uintp(starts[i]), np.uintp(starts[i + 1])):
            total += values[e] * x[np.uintp(columns[e])]
        out[i] = total
    return out


@compiled
def _adjoint(starts: Array, columns: Array, values: Array, y: Array, out: Array) -> Array:
    for i in range(y.size):
        weight = y[i]
        if weight != 0:
            for e in range(np.uintp(starts[i]), np.uintp(starts[i + 1])):
                out[np.uintp(columns[e])] += values[e] * weight
    return out


@compiled
def _upper_gram(starts: Array, columns: Array, values: Array, weights: Array, out: Array) -> Array:
    for i in range(weights.size):
        stop = np.uintp(starts[i + 1])
        for e in range(np.uintp(starts[i]), stop):
            row, scaled = out[np.uintp(columns[e])], weights[i] * values[e]
            for f in range(e, stop):
                row[np.uintp(columns[f])] += scaled * values[f]
    return out
