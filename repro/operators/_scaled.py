"""A map with rescaled columns, which does not copy the matrix."""

import numpy as np
from scipy import sparse

from repro._backend import to_device
from repro._checks import Array, Indices, Mask
from repro.operators._linear_map import LinearMap
from repro.operators._matrices import CompressedColumns, Dense


class UnitColumns(LinearMap):
    """A·diag(scales), whose columns have unit norm unless they are zero."""

    def __init__(self, A: LinearMap) -> None:
        super().__init__(A.shape, A.dtype)
        self._map, self.has_columns = A, A.has_columns
        self.device, lengths = A.device, np.where(A.column_norms > 0, A.column_norms, 1)
        self.scales = to_device(1 / lengths, A.device)

    def forward(self, x: Array) -> Array:
        return self._map.forward(self.scales * x)

    def adjoint(self, y: Array) -> Array:
        return self.scales * self._map.adjoint(y)

    def rough_adjoint(self, y: Array) -> Array:
        return self.scales * self._map.rough_adjoint(y)

    def forward_on(self, support: Mask, x: Array) -> Array:
        return self._map.forward_on(support, self.scales * x)

    def adjoint_on(self, support: Mask, y: Array) -> Array:
        return self.scales * self._map.adjoint_on(support, y)

    def restrict(self, columns: Indices) -> LinearMap:
        if not self.has_columns:
            return super().restrict(columns)
        part, scales = self._map.restrict(columns).entries, self.scales[columns]
        if sparse.issparse(part):
            return CompressedColumns((part @ sparse.diags_array(scales)).tocsc())
        part *= scales  # a fresh copy of these columns
        return Dense(part)
