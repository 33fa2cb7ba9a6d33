"""From what a user passes as A to a ``LinearMap``."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
import scipy

from repro import _checks as check
from repro import _labels
from repro._backend import HOST, Device, device_of, is_complex
from repro._checks import Array
from repro._values import is_sparse
from repro.operators._dot_test import Findings, Product
from repro.operators._linear_map import LinearMap, MapLike, is_ours
from repro.operators._matrices import CompressedColumns, Dense
from repro.operators._portable import PortableDense


def as_linear_map(A: MapLike) -> LinearMap:
    """Check any form of A that the solvers take, and wrap it as a ``LinearMap``.

    A matrix is converted to double precision, and checked for NaN and infinity. Wrapping it once
    saves that work when several solvers use it. An array on a GPU stays there. An operator has its
    adjoint tested once, with four products, before a solver uses it.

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
        if not is_ours(A):
            _ = A.precision  # which tests it
        return A
    if is_sparse(A):
        entries = scipy.sparse.csc_array(check.summed(A))
        check.finite("A", entries.data)
        return CompressedColumns(entries)
    if hasattr(A, "matvec") and hasattr(A, "rmatvec"):
        return Foreign(A)
    if (device := device_of(A)) != HOST:
        return PortableDense(check.on_device("A", A, 2), device)
    dense = make_dense(check.numeric("A", A, 2))
    if not np.isfinite(dense.column_norms).all():  # one pass serves the check and the solvers
        check.finite("A", dense.entries)
        raise check.InputError("A is too large: the squares of its entries overflow")
    dense.axes = _labels.axes_of(A)
    return dense


class Foreign(LinearMap):
    """Another library's operator. It is tested at its first use, once its device is known."""

    def __init__(self, operator: Any, device: Device = HOST) -> None:
        super().__init__(operator.shape, getattr(operator, "dtype", None) or float)
        self.operator, self.device = operator, device

    def forward(self, x: Array) -> Array:
        return self._in_double(self._matvec, x)

    def adjoint(self, y: Array) -> Array:
        _ = self._findings
        return self._in_double(self._rmatvec, y)

    @cached_property
    def precision(self) -> float:
        return self._findings.precision

    @cached_property
    def _findings(self) -> Findings:
        return self._tested(self._matvec, self._rmatvec)

    def _in_double(self, product: Product, vector: Array) -> Array:
        xp = self.device.xp
        if is_complex(vector) and self.dtype.kind == "f" and not self._findings.complex_output:
            # A real operator might drop the imaginary part.
            parts = (xp.asarray(part(vector), copy=True) for part in (xp.real, xp.imag))
            real, imaginary = (self._in_double(product, part) for part in parts)
            return xp.astype(real, xp.complex128) + 1j * xp.astype(imaginary, xp.complex128)
        image = product(vector)
        return xp.astype(image, xp.complex128 if is_complex(image) else xp.float64, copy=False)

    def _matvec(self, x: Array) -> Array:
        return self._flat(self.operator.matvec(x))

    def _rmatvec(self, y: Array) -> Array:
        try:
            return self._flat(self.operator.rmatvec(y))
        except NotImplementedError:
            raise check.InputError("A needs an adjoint: define its rmatvec") from None

    def _flat(self, image: Array) -> Array:
        """A copy, since the operator may write its next output to the same memory."""
        if self.device == HOST:
            return np.asarray(image).flatten()
        return self.device.xp.reshape(image, (-1,), copy=True)

    def _moved(self, device: Device) -> LinearMap:
        return Foreign(self.operator, device)  # its owner knows which arrays it takes
