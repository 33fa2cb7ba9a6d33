"""A stored data frame (Parquet, Feather, Stata or R) as a grid of cells, spelt as text."""

import io
import unicodedata
import warnings
from collections import Counter
from typing import Any

import numpy as np
import pandas as pd

from repro._errors import InputError
from repro.data import _limits as limits
from repro.data._files import UserFile, frame_format
from repro.data._grid import Grid
from repro.data._headers import join_levels
from repro.data._r_frames import r_frame


def split_frame(file: UserFile) -> Grid:
    """The names are line 0, so that each row has its own number from 1."""
    kind = frame_format(file.content) or ""
    read = {"R": r_frame, "Stata": _stata, "Parquet": _parquet}.get(kind, _arrow)
    try:
        with warnings.catch_warnings(action="ignore"):  # of classes and encodings that are unknown
            frame = read(file)
    except InputError:
        raise
    except Exception as error:  # the libraries have many errors for a damaged file
        raise InputError(f"cannot read the {kind} file {file}: {error}") from None
    if frame.empty:
        raise InputError(f"{file} holds no table of numbers")
    _enforce_size(len(frame), frame.shape[1], file)

    levels = [_spelt(frame.columns.get_level_values(i)) for i in range(frame.columns.nlevels)]
    names, columns = join_levels(levels), [column for _, column in frame.items()]
    if any(frame.index.names) or not frame.index.equals(pd.RangeIndex(len(frame))):
        names = [*("" if name is None else str(name) for name in frame.index.names), *names]
        columns = [*map(frame.index.get_level_values, range(frame.index.nlevels)), *columns]
    cells = np.empty((1 + len(frame), len(names)), object)
    cells[0] = _told_apart(names, file.notes)
    for j, column in enumerate(columns):
        cells[1:, j] = _spelt(column)
    file.decimal, file.header, file.is_frame = file.decimal or ".", any(names), True
    if file.decimal != ".":  # the user's mark is for numbers that were stored as text
        for j in (j for j, column in enumerate(columns) if column.dtype.kind in "fm"):
            cells[1:, j] = [cell.replace(".", file.decimal) for cell in cells[1:, j]]
    grid = Grid(cells, np.arange(len(cells)), np.full(len(cells), len(names)))
    return grid if file.header else grid[1:]


def _told_apart(names: list[str], notes: list[str]) -> list[str]:
    """A matrix in R may name its columns by their groups. Repeats are numbered as R would."""
    seen, distinct = Counter[str](), list[str]()
    for name in names:
        distinct.append(f"{name}.{seen[name]}" if name and seen[name] else name)
        seen[name] += 1
    if renamed := [new for new, old in zip(distinct, names, strict=True) if new != old]:
        notes.append(f"Numbered {len(renamed)} columns whose names repeat, as in '{renamed[0]}'.")
    return distinct


def _enforce_size(rows: int, columns: int, file: UserFile) -> None:
    limits.enforce(limits.MOST_COLUMNS, columns, "columns", file)
    limits.enforce(limits.MOST_CELLS, rows * columns, "cells", file)


def _parquet(file: UserFile) -> pd.DataFrame:
    from pyarrow import BufferReader, parquet

    about = parquet.read_metadata(BufferReader(file.content))
    _enforce_size(about.num_rows, about.num_columns, file)
    size = sum(about.row_group(i).total_byte_size for i in range(about.num_row_groups))
    limits.enforce(limits.MOST_BYTES, size, "bytes unpacked", file)
    exact = {"integer_object_nulls": True}  # long ids would merge as floats
    return pd.read_parquet(BufferReader(file.content), to_pandas_kwargs=exact)


def _arrow(file: UserFile) -> pd.DataFrame:
    from pyarrow import BufferReader, dataset, ipc, py_buffer

    if file.content.startswith(b"ARROW1"):
        stored = dataset.IpcFileFormat().make_fragment(py_buffer(file.content))
        _enforce_size(stored.count_rows(), len(stored.physical_schema), file)
    source = BufferReader(file.content)
    if frame_format(file.content) == "Arrow":
        return ipc.open_stream(source).read_pandas(integer_object_nulls=True)
    return pd.read_feather(source)


def _stata(file: UserFile) -> pd.DataFrame:
    """With numbers in place of their labels, since a labelled rating is still a number."""
    return pd.read_stata(io.BytesIO(file.content), convert_categoricals=False)


def _spelt(column: Any) -> list[str]:
    """Each value in full, and nothing for a missing one."""
    values = pd.Series(column.array)
    if isinstance(values.dtype, pd.PeriodDtype):
        values = values.dt.to_timestamp()
    elif values.dtype.kind == "m":
        values = values.dt.total_seconds()
    if values.dtype.kind == "M":
        texts = values.astype(str).tolist()
    else:
        texts = list(map(_text, values.astype(object)))
    for row in np.flatnonzero(values.isna()):
        texts[row] = ""
    return texts


def _text(value: Any) -> str:
    if isinstance(value, float | np.floating):
        return repr(float(value)).removesuffix(".0")
    text = value.decode(errors="replace") if isinstance(value, bytes) else str(value)
    return unicodedata.normalize("NFC", text).replace("\n", " ").strip()
