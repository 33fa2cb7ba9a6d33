"""A map with some directions taken out of its columns, which would be dense if it were formed."""

from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from repro._checks import Array, Indices
from repro.operators._dot_test import DOUBLE
from repro.operators._linear_map import LinearMap
from repro.operators._matrices import Dense

_MOST_DENSE_ENTRIES = 1 << 25


class Projected(LinearMap):
    """(I − QQᴴ)·A·diag(scales), where the ``basis`` Q has orthonormal columns, or none.

    A constant Q centres the columns. Exact inner fits take a dense copy of the active columns,
    which seldom outnumber the rows. Where that could be too large, they get products alone.
    """

    def __init__(self, whole: LinearMap, basis: Array, scales: Array | None = None) -> None:
        super().__init__(whole.shape, np.result_type(whole.dtype, basis))
        self.whole, self.basis = whole, basis
        self.scales = np.ones(self.shape[1]) if scales is None else scales
        self.is_sparse = sparse.issparse(whole.entries)
        is_small = self.shape[0] * min(self.shape) <= _MOST_DENSE_ENTRIES
        self.has_columns = whole.has_columns and (is_small or not self.is_sparse)

    def project(self, y: Array) -> Array:
        """(I − QQᴴ)y, for a vector or a matrix."""
        return y - self.basis @ (self.basis.conj().T @ y) if self.basis.size else y

    def forward(self, x: Array) -> Array:
        return self.project(self.whole.forward(self.scales * x))

    def adjoint(self, y: Array) -> Array:
        return self.scales * self.whole.adjoint(self.project(y))

    def rough_adjoint(self, y: Array) -> Array:
        return self.scales * self.whole.rough_adjoint(self.project(y))

    def restrict(self, columns: Indices) -> LinearMap:
        part, scales = self.whole.restrict(columns), self.scales[columns]
        if not self.has_columns:
            return Projected(part, self.basis, scales)
        entries: Any = part.entries
        return Dense(self.project(entries.toarray() if self.is_sparse else entries) * scales)

    @cached_property
    def column_norms(self) -> Array:
        if not self.whole.has_columns:
            return self.scales * self.whole.column_norms  # which are only estimates
        squares = self.whole.column_norms**2
        removed = sum(np.abs(self.whole.adjoint(each.copy())) ** 2 for each in self.basis.T)
        return self.scales * np.sqrt(np.maximum(squares - removed, DOUBLE * squares))
