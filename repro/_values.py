"""The numbers that an array, a list or a table holds, whichever library made it."""

from __future__ import annotations

import datetime
import sys
from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray

from repro._errors import InputError
from repro._labels import agree, entries

_KINDS = {"M": "dates", "m": "durations", "V": "records"}
_TYPES = {
    "dates": (datetime.date, datetime.time, np.datetime64),
    "durations": (datetime.timedelta, np.timedelta64),
}
_MISSING_TYPES = {"NoneType", "NAType", "NaTType", "MaskedConstant"}


def is_sparse(value: object) -> bool:
    """Without the slow import of ``scipy.sparse``, before which no sparse matrix can exist."""
    return "scipy.sparse" in sys.modules and scipy.sparse.issparse(value)


def in_double(name: str, values: Any) -> NDArray[Any]:
    """Real or complex numbers, with NaN for each entry that is masked, None or pandas's NA.

    Dates and durations are refused, though NumPy would make numbers of them, and so is text that
    spells no number. Any other object that is no number raises NumPy's own error.
    """
    for where, dtype in _column_types(name, values):
        if (kind := getattr(dtype, "kind", "")) in _KINDS:
            raise _not_numbers(where, _KINDS[kind])
    if isinstance(values, list | tuple) and values and hasattr(values[0], "axes"):
        for row in values[1:]:
            agree(entries(f"the first row of {name}", values[0]), entries("a later row", row))
    array = np.ma.asarray(values) if has_mask(values) else np.asarray(values)
    if array.dtype.kind in _KINDS:
        raise _not_numbers(name, _KINDS[array.dtype.kind])
    if array.dtype.kind in "OSTU":
        return _from_objects(name, array.astype(object, copy=False), values)
    array = array.astype(complex if array.dtype.kind == "c" else float, copy=False)
    return np.asarray(np.ma.filled(array, np.nan))


def has_mask(values: Any) -> bool:
    """Whether an entry is masked, in an array or in a list of rows."""
    if isinstance(values, list | tuple):
        return any(isinstance(row, np.ma.MaskedArray) and has_mask(row) for row in values)
    return np.ma.isMaskedArray(values) and not values.dtype.names and np.ma.is_masked(values)


def missing(values: Any) -> NDArray[np.bool_]:
    """Where values of any type, such as class labels, are masked, NaN, None or NA."""
    if has_mask(values):
        return np.ma.getmaskarray(np.ma.asarray(values))
    array = np.asarray(values)
    if array.dtype.kind != "O":
        return array != array
    found = [type(each).__name__ in _MISSING_TYPES or each != each for each in array.flat]
    return np.array(found, bool).reshape(array.shape)


def ordered_categories(values: Any) -> Any:
    """The index of pandas's categories from least to greatest, or None if there is no order."""
    (_, dtype), *others = _column_types("", values) or [("", values)]
    return dtype.categories if not others and getattr(dtype, "ordered", False) else None


def precision(values: Any) -> np.finfo[Any]:
    """That of the coarsest floating-point type among the values' columns, or else double."""
    types = (getattr(dtype, "numpy_dtype", dtype) for _, dtype in _column_types("", values))
    floating = [each for each in types if isinstance(each, np.dtype) and each.kind in "fc"]
    return max(map(np.finfo, [np.dtype(float), *floating]), key=lambda each: each.eps)


def _column_types(name: str, values: Any) -> list[tuple[str, Any]]:
    if hasattr(getattr(values, "dtypes", None), "items"):
        return [(f"the column '{key}' of {name}", dtype) for key, dtype in values.dtypes.items()]
    return [(name, getattr(values, "dtype", None))]


def _from_objects(name: str, array: NDArray[Any], source: Any) -> NDArray[Any]:
    array = np.where(np.ma.getmaskarray(array), np.nan, np.ma.getdata(array))
    types = set(map(type, array.flat))
    blanks = {each for each in types if each.__name__ in _MISSING_TYPES}
    if blanks:
        array[np.reshape([type(each) in blanks for each in array.flat], array.shape)] = np.nan
    if any(issubclass(each, (str, bytes, *sum(_TYPES.values(), ()))) for each in types - blanks):
        names = _column_types(name, source)
        for place, entry in enumerate(array.flat):
            if kind := _other_kind(entry):
                raise _not_numbers(names[place % len(names)][0], f"{kind} ({entry!r})")
    is_complex = any(issubclass(each, complex | np.complexfloating) for each in types)
    return array.astype(complex if is_complex else float)


def _other_kind(entry: Any) -> str:
    """What an entry is, if it is a time or a text that is no number."""
    if isinstance(entry, str | bytes):
        try:
            float(entry)
        except ValueError:
            return "text"
    return next((kind for kind, types in _TYPES.items() if isinstance(entry, types)), "")


def _not_numbers(name: str, kind: str) -> InputError:
    return InputError(f"{name} must be an array of numbers, but holds {kind}: convert it first")
