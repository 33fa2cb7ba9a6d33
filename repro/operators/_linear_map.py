"""The interface to a sensing map."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any

import numpy as np
import scipy

from repro import _checks as check
from repro import _labels
from repro._backend import HOST, Device, inner, to_device, to_host
from repro._checks import Array, Indices, Mask
from repro.operators._dot_test import DOUBLE, Findings, dot_test

MapLike = Any  # an array, a SciPy sparse matrix, a LinearOperator or a LinearMap

_LANCZOS_STEPS = 200
_LANCZOS_TOL = 1e-3
_PROBES = 16
_MOST_ENTRIES = 2**27


class LinearMap(ABC):
    """The base class of real and complex m × n linear maps.

    For a map of your own, write a subclass with the methods ``forward`` and ``adjoint``. If there
    is a formula for (AᴴA + shift·I)⁻¹Aᴴr, add it as the method ``damped_inverse(r, shift)``, and
    the splitting solvers use it in place of conjugate gradients. A solver first tests your map with
    four products, and raises ``InputError`` if ``adjoint`` is not the adjoint of ``forward``.

    Code written for arrays works too: ``A @ x``, ``A.T``, ``A.conj()``, ``A[:, columns]`` and
    ``np.asarray(A)``. The last two cost one product per column, unless the map holds a dense
    matrix, and refuse to write out more than 2²⁷ entries.

    Parameters
    ----------
    shape : (int, int)
        The lengths (m, n) of the output and of the input.
    dtype : data-type, optional
        ``float`` for a real map, or ``complex``. It is promoted to double precision. Give
        ``np.float32`` or ``np.complex64`` if the products are computed in single precision.

    Attributes
    ----------
    entries : ndarray, sparse matrix or None
        The matrix, if the map holds one on the CPU.
    has_columns : bool
        Whether the maps that ``restrict`` returns hold their ``entries``.
    device : Device
        The device on which the map takes and returns vectors.

    Examples
    --------
    >>> import numpy as np
    >>> from repro.operators import LinearMap
    >>> class RunningSum(LinearMap):
    ...     def forward(self, x):
    ...         return np.cumsum(x)
    ...
    ...     def adjoint(self, y):
    ...         return np.cumsum(y[::-1])[::-1]
    >>> np.asarray(RunningSum((2, 2)))
    array([[1., 0.],
           [1., 1.]])
    """

    __array_priority__ = 10  # so that y @ A comes to __rmatmul__

    entries: Any = None
    has_columns = False
    device: Device = HOST
    axes: tuple[Any, ...] = ()  # the labels of the rows and columns of a table
    _declared: Any = float

    def __init__(self, shape: tuple[int, int], dtype: Any = float) -> None:
        self.shape = shape
        self.dtype, self._declared = np.result_type(dtype, float), dtype or float

    @abstractmethod
    def forward(self, x: Array) -> Array:
        """The product Ax, for a one-dimensional array x of n entries."""

    @abstractmethod
    def adjoint(self, y: Array) -> Array:
        """The product Aᴴy with the conjugate transpose, for an array y of m entries."""

    def rough_adjoint(self, y: Array) -> Array:
        """Aᴴy, to two digits or more of its typical entry: enough to rank the columns."""
        return self.adjoint(y)

    def forward_on(self, support: Mask, x: Array) -> Array:
        """Ax, with x taken as zero outside a Boolean mask. A matrix skips the other columns."""
        return self.forward(self.device.xp.where(support, x, 0.0))

    def adjoint_on(self, support: Mask, y: Array) -> Array:
        """Aᴴy where a Boolean mask is true, and zero elsewhere."""
        return self.device.xp.where(support, self.adjoint(y), 0.0)

    def restrict(self, columns: Indices) -> LinearMap:
        """The map made of the columns with these indices."""
        return _Restriction(self, columns)

    def __matmul__(self, x: Array) -> Array:
        _labels.agree(_labels.columns("A", self), _labels.rows("x", x))
        x = check.floating("x", x)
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
        """The transpose, without conjugation."""
        return _Reflection(self, transposed=True, conjugated=False)

    def conj(self) -> LinearMap:
        """The complex conjugate, without transposition."""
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
        """The same map for vectors on that device. One that cannot move raises ``InputError``."""
        return self if device == self.device else self._moved(device)

    def _moved(self, device: Device) -> LinearMap:
        raise check.InputError(f"{type(self).__name__} cannot move to the device {device.name}")

    @cached_property
    def precision(self) -> float:
        """The relative rounding error of a product: 2e-16, or 1e-7 in single precision.

        For a map of your own it comes from the test of the adjoint. If that adjoint is only
        approximate by design, set this attribute to its relative error, which skips the test.
        """
        if is_ours(self):
            parts = [part for part in vars(self).values() if isinstance(part, LinearMap)]
            return max((part.precision for part in parts), default=DOUBLE)
        return self._tested(self.forward, self.adjoint).precision

    def _tested(self, forward: Any, adjoint: Any) -> Findings:
        findings = dot_test(forward, adjoint, self.shape, self._declared, self.device)
        if findings.complex_input:
            self.dtype = np.dtype(complex)
        return findings

    @cached_property
    def squared_norm(self) -> float:
        """The squared spectral norm ‖A‖₂², rounded up by at most 0.1%.

        Unless the map knows it, it is the top Ritz value of AᴴA plus that value's residual.
        """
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
            (top,), ritz = scipy.linalg.eigh_tridiagonal(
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
        """The Euclidean norm of each column, as a NumPy array.

        Without a matrix, they are estimated from random probes, each to about 20%. Estimates that
        vary no more than those of equal norms would are replaced by one value.
        """
        rng, squares = np.random.default_rng(0), np.zeros(self.shape[1])
        for _ in range(_PROBES):
            probe = to_device(rng.choice([-1.0, 1.0], self.shape[0]), self.device)
            squares += np.abs(to_host(self.adjoint(probe))) ** 2 / _PROBES
        mean = check.finite("the output of A", squares).mean()
        if squares.var() <= 3 / _PROBES * mean**2:  # chance alone gives up to 2 / _PROBES
            squares[:] = mean
        return np.sqrt(squares)


def is_ours(A: LinearMap) -> bool:
    """Whether both products are this library's, so that its own tests cover them."""
    modules = (getattr(product, "__module__", None) for product in (A.forward, A.adjoint))
    return all(str(module).startswith("repro.") for module in modules)


class _Reflection(LinearMap):
    def __init__(self, whole: LinearMap, *, transposed: bool, conjugated: bool) -> None:
        m, n = whole.shape
        super().__init__((n, m) if transposed else (m, n), whole.dtype)
        self.whole = whole
        forward, adjoint = whole.forward, whole.adjoint
        self.products = (adjoint, forward) if transposed else (forward, adjoint)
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
