"""The data frame, matrix or series in a user's .rda, .RData or .rds file. No R code is run."""

import warnings
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from repro._errors import InputError, unknown
from repro.data import _limits as limits
from repro.data._files import UserFile


def r_objects(file: UserFile) -> dict[str, Any]:
    """The objects by name, those in lists as ``list.member``. That of an .rds file has no name."""
    try:
        with warnings.catch_warnings(action="ignore"):  # of classes and encodings that are unknown
            return dict(_members(_converted(file), ""))
    except InputError:
        raise
    except Exception as error:  # the library has many errors for a damaged file
        raise InputError(f"cannot read the R file {file}: {error}") from None


def _converted(file: UserFile) -> Any:
    import rdata  # its import takes a second

    def bounded(expand: Callable[[Any], Any], state: Any) -> Any:
        """R stores 1:n as three numbers, however large n is."""
        limits.enforce(limits.MOST_STORED_VALUES, state.value[0], "values", file)
        return expand(state)

    compact = {
        kind: partial(bounded, expand) if kind.startswith(b"compact") else expand
        for kind, expand in rdata.parser.DEFAULT_ALTREP_MAP.items()
    }
    classes: dict[Any, Any] = {
        **rdata.conversion.DEFAULT_CLASS_MAP,
        "data.frame": _data_frame,
        "Date": lambda days, _: pd.to_datetime(_floats(days), unit="D"),
        "POSIXct": _moments,
        "integer64": _long_integers,
        "ts": _regular_series,
        "zoo": partial(_indexed_series, notes=file.notes),
    }
    suffix = ".rda" if file.content.startswith(b"RD") else ".rds"
    parsed = rdata.parser.parse_data(
        file.content, altrep_constructor_dict=compact, extension=suffix
    )
    return rdata.conversion.convert(parsed, classes, default_encoding=file.encoding or "utf-8")


def r_frame(file: UserFile) -> pd.DataFrame:
    tables = {
        name: stored if isinstance(stored, pd.DataFrame) else _matrix(stored)
        for name, stored in r_objects(file).items()
        if isinstance(stored, pd.DataFrame) or _is_matrix_or_vector(stored)
    }
    if file.sheet is not None and list(tables) != [""]:
        numbered = {str(number): name for number, name in enumerate(tables, 1)}
        name = str(file.sheet)
        if (name := name if name in tables else numbered.get(name, name)) not in tables:
            raise unknown("R object", name, tables)
        return tables[name]
    fitting = [name for name, table in tables.items() if table.shape[1] > 1] or list(tables)
    if not fitting:
        raise InputError(f"{file} is an R file with no data frame, matrix or vector of numbers")
    if len(fitting) > 1:
        problem = f"is an R file with {len(fitting)} tables"
        raise InputError(f"{file} {problem}: choose with sheet=, from {', '.join(fitting[:20])}")
    if len(tables) > 1:
        file.notes.append(f"Read the R object '{fitting[0]}', of {len(tables)}; sheet= overrides.")
    return tables[fitting[0]]


def _members(stored: Any, name: str) -> Iterator[tuple[str, Any]]:
    if not isinstance(stored, Mapping | list):
        yield name, stored
        return
    for key, member in stored.items() if isinstance(stored, Mapping) else enumerate(stored, 1):
        if key != ".Random.seed":
            yield from _members(member, f"{name}.{key}" if name else str(key))


def _is_matrix_or_vector(stored: Any) -> bool:
    return getattr(stored, "ndim", 0) in (1, 2) and stored.dtype.kind in "iuf" and stored.size > 1


def _matrix(values: Any, names: Any = None) -> pd.DataFrame:
    """With R's names of rows and columns, where it has them."""
    labels = dict(enumerate(names or ()))
    if hasattr(values, "coords"):
        labels = {i: values[d].values for i, d in enumerate(values.dims) if d in values.coords}
    numbers = _floats(values).reshape(len(values), -1)
    columns = [""] * numbers.shape[1] if labels.get(1) is None else labels[1]
    return pd.DataFrame(numbers, labels.get(0), columns)


def _floats(values: Any) -> Any:
    return np.ma.filled(np.ma.asarray(getattr(values, "values", values)).astype(float), np.nan)


def _data_frame(columns: Mapping[str, Any], attributes: Mapping[str, Any]) -> pd.DataFrame:
    if len(columns) < len(attributes["names"]):
        raise ValueError("two columns of a data frame have the same name")
    parts = [
        _matrix(column).reset_index(drop=True).pipe(_within, name)
        if getattr(column, "ndim", 1) == 2
        else pd.Series(_with_blanks(column), name=str(name))
        for name, column in columns.items()
    ]
    frame = pd.concat(parts, axis=1) if parts else pd.DataFrame()
    rows = attributes.get("row.names", ())
    # R stores the numbers 1 to n as the pair NA, n.
    if len(rows) == len(frame) and not np.ma.is_masked(rows):
        frame.index = pd.Index(np.asarray(rows))
    return frame


def _within(matrix: pd.DataFrame, name: str) -> pd.DataFrame:
    """The columns of a matrix that is itself a column, named as R prints them."""
    return matrix.set_axis([f"{name}.{c or j}" for j, c in enumerate(matrix, 1)], axis=1)


def _with_blanks(column: Any) -> Any:
    if np.ma.isMaskedArray(column):
        return np.where(np.ma.getmaskarray(column), np.array(None), column.data.astype(object))
    return column.values if hasattr(column, "coords") else column


def _moments(seconds: Any, attributes: Mapping[str, Any]) -> pd.DatetimeIndex:
    moments = pd.to_datetime(_floats(seconds), unit="s", utc=True).round("us")
    return moments.tz_convert(str(np.ravel(attributes.get("tzone", ""))[0]) or "UTC")


def _long_integers(bits: Any, _: Mapping[str, Any]) -> Any:
    """The package bit64 keeps them in the bits of doubles."""
    return np.ma.masked_equal(np.asarray(bits, float).view(np.int64), -(2**63))


def _regular_series(values: Any, attributes: Mapping[str, Any]) -> pd.DataFrame:
    frame = _matrix(values, attributes.get("dimnames"))
    start, _, per_year = attributes["tsp"]
    if start >= 1000 and per_year in (1, 2, 4, 12):
        months = np.rint(12 * (start - 1970 + np.arange(len(frame)) / per_year)).astype(int)
        frame.index = pd.DatetimeIndex(months.astype("datetime64[M]").astype("datetime64[s]"))
    return frame


def _indexed_series(values: Any, attributes: Mapping[str, Any], notes: list[str]) -> pd.DataFrame:
    """Of zoo and xts. The latter keeps its times as bare seconds."""
    frame, index = _matrix(values, attributes.get("dimnames")), attributes["index"]
    if "xts" in attributes["class"] and not isinstance(index, pd.DatetimeIndex):
        index = _moments(index, attributes)
        if "tzone" not in attributes and (index != index.normalize()).any():
            notes.append("Gave the times of the xts series in UTC, and not in their own zone.")
    return frame.set_axis(pd.Index(index, name="time"))
