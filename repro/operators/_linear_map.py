"""The interface to a sensing map."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any

import numpy as np
from scipy.linalg import eigh_tridiagonal

from repro import _checks as check
from repro._backend import HOST, Device, inner, to_device, to_host
from repro._checks import Array, Indices, Mask

MapLike = Any  # an array, a SciPy sparse matrix, a LinearOperator or a LinearMap

_LANCZOS_STEPS = 200
_LANCZOS_TOL = 1e-3
_PROBES = 16
_MOST_ENTRIES = 2**27


class LinearMap(ABC):
    """A real or complex m × n map. A subclass supplies ``forward`` and ``adjoint``.

    Code written for arrays works too: ``A @ x``, ``A.T``, ``A.conj()``, ``A[:, columns]`` and
    ``np.asarray(A)``. The last two cost a product for each column, unless the map has its entries.
    """

    __array_priority__ = 10  # so that y @ A comes to __rmatmul__

    entries: Any = None  # the NumPy or SciPy matrix, if there is one
    has_columns = False  # whether ``restrict`` gives such a matrix
    device: Device = HOST  # where its vectors live

    def __init__(self, shape: tuple[int, int], dtype: Any = float) -> None:
        self.shape = shape
        self.dtype = np.result_type(dtype, float)

    @abstractmethod
    def forward(self, x: Array) -> Array:
        """Ax."""

    @abstractmethod
    def adjoint(self, y: Array) -> Array:
        """Aᴴy."""

    def rough_adjoint(self, y: Array) -> Array:
        """Aᴴy, to two digits or more of its typical entry: enough to rank the columns."""
        return self.adjoint(y)

    def forward_on(self, support: Mask, x: Array) -> Array:
        """Ax, with x taken as zero off the support. A matrix skips the other columns."""
        return self.forward(self.device.xp.where(support, x, 0.0))

    def adjoint_on(self, support: Mask, y: Array) -> Array:
        """Aᴴy on the support, and zero elsewhere."""
        return self.device.xp.where(support, self.adjoint(y), 0.0)

    def restrict(self, columns: Indices) -> LinearMap:
        """The map made of these columns."""
        return _Restriction(self, columns)

    def __matmul__(self, x: Array) -> Array:
        x = np.asarray(x, np.result_type(x, self.dtype))
        if x.ndim not in (1, 2) or len(x) != self.shape[1]:
            raise check.InputError(f"a map of shape {self.shape} cannot multiply one of {x.shape}")
        if x.ndim == 1:
            return self.forward(np.ascontiguousarray(x))
        return np.array([self @ column for column in x.T]).reshape(-1, self.shape[0]).T

    def __rmatmul__(self, y: Array) -> Array:
        return (self.T @ np.transpose(y)).T

    @property
    def T(self) -> LinearMap:
        return _Reflection(self, transposed=True, conjugated=False)

    def conj(self) -> LinearMap:
        return _Reflection(self, transposed=False, conjugated=True)

    def __getitem__(self, index: Any) -> Array:
        rows, columns = index if isinstance(index, tuple) else (index, slice(None))
        chosen = np.arange(self.shape[1])[columns]
        if chosen.size * self.shape[0] > _MOST_ENTRIES:
            raise check.InputError(f"a map of shape {self.shape} is too large to write out")
        block = np.empty((self.shape[0], chosen.size), self.dtype, order="F")
        if isinstance(self.entries, np.ndarray):
            block[:] = self.entries[:, chosen.ravel()]
        else:
            for place, column in enumerate(chosen.flat):
                support = np.arange(self.shape[1]) == column
                block[:, place] = self.forward_on(support, support.astype(self.dtype))
        return block.reshape(self.shape[0], *chosen.shape)[rows]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.asarray(self[:, :], dtype)

    def to(self, device: Device) -> LinearMap:
        """The same map, for vectors on that device."""
        return self if device == self.device else self._moved(device)

    def _moved(self, device: Device) -> LinearMap:
        raise check.InputError(f"{type(self).__name__} cannot move to the device {device.name}")

    @cached_property
    def squared_norm(self) -> float:
        """‖A‖₂², rounded up by at most 0.1%: the top Ritz value of AᴴA plus its residual."""
        start = np.random.default_rng(0).standard_normal(self.shape[1])
        current = to_device(start / np.linalg.norm(start), self.device)
        previous = 0 * current
        diagonal: list[float] = []
        coupling = [0.0]
        for step in range(_LANCZOS_STEPS):
            image = self.adjoint(self.forward(current)) - coupling[-1] * previous
            diagonal.append(inner(current, image))
            image -= diagonal[-1] * current
            length = math.sqrt(inner(image, image))
            if not math.isfinite(length):
                raise check.not_finite("the output of A")
            (top,), ritz = eigh_tridiagonal(
                diagonal, coupling[1:], select="i", select_range=(step, step)
            )
            residual = length * abs(ritz[-1, 0])
            if residual <= _LANCZOS_TOL * top:
                break
            coupling.append(length)
            previous, current = current, image / length
        return float(top + residual)

    @cached_property
    def column_norms(self) -> Array:
        """On the host. Without a matrix they are estimates from random probes, each ±20%.

        Estimates that spread no more than equal norms would make them are replaced by one value.
        """
        rng, squares = np.random.default_rng(0), np.zeros(self.shape[1])
        for _ in range(_PROBES):
            probe = to_device(rng.choice([-1.0, 1.0], self.shape[0]), self.device)
            squares += np.abs(to_host(self.adjoint(probe))) ** 2 / _PROBES
        mean = check.finite("the output of A", squares).mean()
        if squares.var() <= 3 / _PROBES * mean**2:  # chance alone gives up to 2 / _PROBES
            squares[:] = mean
        return np.sqrt(squares)


class _Reflection(LinearMap):
    def __init__(self, whole: LinearMap, *, transposed: bool, conjugated: bool) -> None:
        m, n = whole.shape
        super().__init__((n, m) if transposed else (m, n), whole.dtype)
        self.products = (whole.forward, whole.adjoint)[:: -1 if transposed else 1]
        self.flips = transposed != conjugated  # the adjoint has done both

    def forward(self, x: Array) -> Array:
        return self.products[0](x.conj()).conj() if self.flips else self.products[0](x)

    def adjoint(self, y: Array) -> Array:
        return self.products[1](y.conj()).conj() if self.flips else self.products[1](y)


class _Restriction(LinearMap):
    def __init__(self, whole: LinearMap, columns: Indices) -> None:
        super().__init__((whole.shape[0], len(columns)), whole.dtype)
        self.whole, self.columns = whole, columns
        self.support = np.zeros(whole.shape[1], bool)
        self.support[columns] = True

    def forward(self, x: Array) -> Array:
        padded = np.zeros(self.whole.shape[1], x.dtype)
        padded[self.columns] = x
        return self.whole.forward_on(self.support, padded)

    def adjoint(self, y: Array) -> Array:
        return self.whole.adjoint_on(self.support, y)[self.columns]
