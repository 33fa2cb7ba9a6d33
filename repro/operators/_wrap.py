"""From what a user passes as A to a ``LinearMap``."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse

from repro import _checks as check
from repro._backend import HOST, Device, device_of
from repro._checks import Array
from repro.operators._linear_map import LinearMap, MapLike
from repro.operators._matrices import CompressedColumns, Dense
from repro.operators._portable import PortableDense


def as_linear_map(A: MapLike) -> LinearMap:
    """Check any form of A that the solvers take, and wrap it as a ``LinearMap``.

    A matrix is converted to double precision, and checked for NaN and infinity. Wrapping it once
    saves that work when several solvers use it. An array on a GPU stays there.

    Returns
    -------
    LinearMap
        The wrapped map, or A itself if it is a ``LinearMap`` already. It may share its memory with
        A.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.operators import as_linear_map
    >>> as_linear_map([[1, 2], [3, 4]]).adjoint(np.array([1.0, 0.0]))
    array([1., 2.])
    """
    return wrapped(A, Dense)


def wrapped(A: MapLike, make_dense: Callable[[Array], Dense]) -> LinearMap:
    if isinstance(A, LinearMap):
        return A
    if sparse.issparse(A):
        entries = sparse.csc_array(A, dtype=np.result_type(A.dtype, float))
        check.finite("A", entries.data)
        return CompressedColumns(entries)
    if hasattr(A, "matvec") and hasattr(A, "rmatvec"):
        return _Operator(A)
    if (device := device_of(A)) != HOST:
        return PortableDense(check.on_device("A", A, 2), device)
    dense = make_dense(check.numeric("A", A, 2))
    if not np.isfinite(dense.column_norms).all():  # one pass serves the check and the solvers
        check.finite("A", dense.entries)
        raise check.InputError("A is too large: the squares of its entries overflow")
    return dense


class _Operator(LinearMap):
    def __init__(self, operator: Any, device: Device = HOST) -> None:
        super().__init__(operator.shape, getattr(operator, "dtype", None) or float)
        self.operator, self.device = operator, device

    def forward(self, x: Array) -> Array:
        return self._flat(self.operator.matvec(x))

    def adjoint(self, y: Array) -> Array:
        try:
            return self._flat(self.operator.rmatvec(y))
        except NotImplementedError:
            raise check.InputError("A needs an adjoint: define its rmatvec") from None

    def _flat(self, image: Array) -> Array:
        return np.ravel(image) if self.device == HOST else self.device.xp.reshape(image, (-1,))

    def _moved(self, device: Device) -> LinearMap:
        return _Operator(self.operator, device)  # its owner knows which arrays it takes
