"""Input checks for the public edge. Each returns its argument in the form the kernels take."""

import math
from collections.abc import Collection
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from repro import _labels
from repro._backend import HOST, device_of, is_complex
from repro._errors import InputError, unknown
from repro._labels import Labels
from repro._values import has_mask, in_double, is_sparse, precision

Array = NDArray[Any]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

_MOST_DENSE_ENTRIES = 2**27  # of a sparse matrix that is written out
_LARGEST_EXACT = 2**53  # above it, double precision merges neighbouring whole numbers
_SINGLE_ROUNDING = 1e-6


def numeric(name: str, values: ArrayLike, ndim: int, *, real: bool = False) -> Array:
    """A non-empty array of ``ndim`` dimensions in double precision, copied only if need be.

    None and pandas's NA become NaN. A matrix of one column or of one row serves as a vector.
    """
    array = unmasked(name, values, real=real)
    if ndim == 1 and array.ndim == 2 and 1 in array.shape:
        array = array.ravel()
    _check_shape(name, array, ndim)
    return array


def unmasked(name: str, values: ArrayLike, *, real: bool = False) -> Array:
    """``with_gaps``, for a method that cannot leave a masked entry out."""
    if has_mask(values):
        raise InputError(f"{name} has masked entries")
    return with_gaps(name, values, real=real)


def with_gaps(name: str, values: ArrayLike, *, real: bool = False) -> Array:
    """An array of any shape in double precision, with NaN for each masked or missing entry."""
    if device_of(values) != HOST:
        raise off_host(name)
    if is_sparse(values):
        raise InputError(f"{name} must be a dense array: pass toarray() if its blanks are zeros")
    try:
        array = in_double(name, values)
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must be an array of numbers") from error
    if real and array.dtype.kind == "c":
        raise InputError(f"{name} must be real")
    return array


def floating(name: str, values: Any) -> Array:
    """``unmasked`` for inner loops: a plain array of doubles, or one on a device, just passes."""
    if type(values) is np.ndarray and values.dtype.char in "dD":
        return values
    return unmasked(name, values) if device_of(values) == HOST else values


def _written_out(name: str, values: Any) -> Any:
    """A sparse matrix as an array, where its blanks can only be zeros."""
    if not is_sparse(values):
        return values
    if math.prod(values.shape) > _MOST_DENSE_ENTRIES:
        raise InputError(f"{name} is a sparse matrix too large to write out")
    return summed(values).toarray()


def on_device(name: str, array: Any, ndim: int) -> Array:
    """``numeric`` and ``finite``, for an array that stays on its device."""
    xp = device_of(array).xp
    if ndim == 1 and array.ndim == 2 and 1 in array.shape:
        array = xp.reshape(array, (-1,))
    _check_shape(name, array, ndim)
    array = xp.astype(array, xp.complex128 if is_complex(array) else xp.float64, copy=False)
    if not xp.all(xp.isfinite(array)):
        raise not_finite(name)
    return array


def _check_shape(name: str, array: Array, ndim: int) -> None:
    if array.ndim != ndim or 0 in array.shape:
        kind = "vector" if ndim == 1 else "matrix"
        raise InputError(f"{name} must be a non-empty {kind}, but has shape {array.shape}")


def off_host(name: str) -> InputError:
    return InputError(f"{name} is on another device, and this function runs on the CPU only")


def not_finite(name: str) -> InputError:
    return InputError(f"{name} contains NaN or infinity")


def finite(name: str, array: Array) -> Array:
    # A finite sum of squares proves it in one BLAS pass; only an overflow needs the slow look.
    flat = array.ravel(order="K")
    if not np.isfinite(np.vdot(flat, flat)) and not np.isfinite(flat).all():
        raise not_finite(name)
    return array


def vector(
    name: str,
    values: ArrayLike,
    size: int | None = None,
    *,
    real: bool = False,
    along: Labels | None = None,
) -> Array:
    """``along`` has the labels of the axis that the entries are paired with."""
    array = np.ascontiguousarray(numeric(name, _written_out(name, values), 1, real=real))
    if size is not None and array.size != size:
        raise InputError(f"{name} has {array.size} entries, but {size} are needed")
    if along is not None:
        _labels.agree(along, _labels.entries(name, values))
    return finite(name, array)


def matrix(name: str, values: ArrayLike, *, real: bool = False) -> Array:
    return finite(name, numeric(name, values, 2, real=real))


def summed(matrix: Any) -> Any:
    """A sparse matrix in double precision with one entry for each place, copied only if need be."""
    dtype = np.dtype(complex if matrix.dtype.kind == "c" else float)
    if matrix.dtype == dtype and getattr(matrix, "has_canonical_format", True):
        return matrix
    matrix = matrix.copy() if hasattr(matrix, "sum_duplicates") else matrix.tocoo(copy=True)
    matrix.data = matrix.data.astype(dtype)  # before the sums, which would wrap in a small type
    matrix.sum_duplicates()
    return matrix


def square(name: str, values: ArrayLike) -> Array:
    """A real matrix whose rows and columns are the same variables, such as a covariance.

    One in less than double precision is made symmetric, if it is so to its own precision.
    """
    array = matrix(name, _written_out(name, values), real=True)
    if array.shape[0] != array.shape[1]:
        raise InputError(f"{name} must be square, but has shape {array.shape}")
    _labels.variables(name, values)
    if (given := precision(values)).bits < 64:
        deviations = np.sqrt(np.abs(array.diagonal()))
        rounding = float(given.eps) ** (2 / 3) * np.outer(deviations, deviations)
        if (np.abs(array - array.T) <= rounding + float(given.smallest_subnormal)).all():
            return (array + array.T) / 2
    return array


def semidefinite(name: str, values: ArrayLike) -> Array:
    """A symmetric positive semidefinite matrix, up to single precision or to its own."""
    array = square(name, values)
    # Rounding is measured by the largest entry, but must not hide a variable of small scale.
    variances = array.diagonal()
    rounding = _SINGLE_ROUNDING * np.abs(array).max() + np.finfo(float).tiny
    slack = np.where(variances > 0, np.minimum(rounding, variances / 100), rounding)
    floor = np.finfo(float).eps * np.abs(array).max()
    if (np.abs(array - array.T) > np.outer(slack**0.5, slack**0.5) + floor).any():
        raise InputError(f"{name} must be symmetric")
    array = np.ascontiguousarray((array + array.T) / 2)
    try:
        np.linalg.cholesky(array + np.diag(slack))
    except np.linalg.LinAlgError:
        return _nearest_semidefinite(name, array, precision(values))
    return array


def _nearest_semidefinite(name: str, array: Array, given: "np.finfo[Any]") -> Array:
    """Without the negative eigenvalues, if rounding to the given precision explains them."""
    spacing = float(given.smallest_subnormal) / float(given.eps)  # below it, errors are absolute
    deviations = np.sqrt(np.abs(array.diagonal()) + spacing)
    scales = np.outer(deviations, deviations)
    with np.errstate(over="ignore"):
        correlations = np.clip(array / scales, -2, 2)
    values, axes = np.linalg.eigh(correlations)
    if values[0] < -4 * float(given.eps) * max(np.linalg.norm(values), len(values) ** 0.5):
        raise InputError(f"{name} must be positive semidefinite")
    root = axes * np.sqrt(np.maximum(values, 0))
    return root @ root.T * scales


def whole_numbers(name: str, values: ArrayLike) -> Indices:
    array = vector(name, values, real=True)
    if (array < 0).any() or (array % 1).any():
        raise InputError(f"{name} must be whole numbers from 0")
    if array.max() >= _LARGEST_EXACT:
        raise InputError(f"{name} must be below 2⁵³, but reach {array.max():g}")
    return array.astype(np.intp)


def choice(name: str, value: object, options: Collection[str]) -> str:
    if not isinstance(value, str) or value not in options:
        raise unknown(name, str(value), options)
    return value


def scalar(value: Any) -> Any:
    """The one number in an array, as ``loadmat`` gives it. Anything else is returned as it is."""
    is_single = isinstance(value, np.ndarray) and value.size == 1 and value.dtype.kind in "iuf"
    return value.item() if is_single and not has_mask(value) else value


def count(name: str, value: object, low: int = 1, high: float = math.inf) -> int:
    value = scalar(value)
    if isinstance(value, float | np.floating) and abs(float(value)) < _LARGEST_EXACT:
        value = int(value) if value.is_integer() else value
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        bounds = f"of at least {low}" if high == math.inf else f"from {low} to {high}"
        raise InputError(f"{name} must be a whole number {bounds}, but is {value}")
    return int(value)


def number(name: str, value: object, low: float = -math.inf, *, infinite: bool = False) -> float:
    value = scalar(value)
    if not isinstance(value, Real) or math.isnan(value) or (math.isinf(value) and not infinite):
        raise InputError(f"{name} must be a {'' if infinite else 'finite '}number, but is {value}")
    if float(value) < low:
        raise InputError(f"{name} must be at least {low:g}, but is {value}")
    return float(value)


def positive(name: str, value: object) -> float:
    checked = number(name, value)
    if checked <= 0:
        raise InputError(f"{name} must be positive, but is {value}")
    return checked
