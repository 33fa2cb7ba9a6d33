"""The columns of a new table under the names of a schema: by name, or else by position."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from repro._errors import InputError, abridged_with_count
from repro.data._cells import read_grid
from repro.data._delimited import _split
from repro.data._features import header_names, without_first_row
from repro.data._files import UserFile
from repro.data._grid import Grid, Line
from repro.data._ids import is_id_name
from repro.data._layout import check_widths, trim_prose
from repro.data._numbers import is_missing, is_number
from repro.data._schema import FeatureSchema

_LISTED = 8
_ID = re.compile(r"[\w-]*\d[\w-]*")
_BLANK_CELLS = re.compile(r' *(?:(?:[,;|\t]|"") *)+')


def matched_columns(
    file: UserFile, text: str, schema: FeatureSchema, needed: Sequence[str]
) -> tuple[pd.DataFrame, str | None]:
    """The cells of the schema's columns that the file has, by line, and which holds the ids."""
    if len(schema.layout) == 1 and schema.decimal == "," and "." not in text:
        file.decimal = file.decimal or ","  # so that 1,5 stays one cell
    grid = _trimmed(read_grid(file, text), file, schema, needed)
    check_widths(grid[1:], grid.line(0), file)
    cells, lines = pd.DataFrame(grid.cells, grid.numbers, dtype=object), text.split("\n")
    first = list(cells.iloc[0])
    has_header = _is_header(first, schema, needed) if file.header is None else file.header
    if has_header and (schema.has_header or _names_indices(first, schema, needed)):
        found = _by_name(cells, schema, needed, file)
    else:
        found = _by_position(_uncropped(cells, lines, file), has_header, schema, file)
    if has_header and schema.has_units and len(found) and _is_words(found.iloc[0], schema):
        found = without_first_row(found, file)
    if found.empty:
        raise InputError(f"{file} has no rows below its header")
    if text:
        found = _with_blank_rows(found, lines, int(cells.index[0]) if has_header else 0)
    others = [name for name in found if name not in (*needed, schema.target) and is_id_name(name)]
    return found, schema.id if schema.id in found else next(iter(others), None)


def _trimmed(grid: Grid, file: UserFile, schema: FeatureSchema, needed: Sequence[str]) -> Grid:
    """A row of words below a full header is data, and not more of the header."""
    is_whole = set(needed) <= set(grid.line(0).cells) and not schema.has_units
    categories = {value for values in schema.categories.values() for value in values}

    def is_row(line: Line) -> bool:
        """A category may be "average", and an id may be all that a row has."""
        is_id = (
            schema.id is not None and line.number > grid.numbers[0] and _ID.fullmatch(line.cells[0])
        )
        return bool(is_id) or line.cells[0] in categories

    header, file.header = file.header, False if is_whole else file.header
    trimmed, file.header = trim_prose(grid, file, is_row), header
    return trimmed


def _is_header(first: list[str], schema: FeatureSchema, needed: Sequence[str]) -> bool:
    names = {cell.casefold() for cell in first}
    if schema.has_header and any(map(is_number, schema.layout)):
        return True  # a row of data cannot be told from other names
    if schema.has_header and any(name.casefold() in names for name in needed):
        return True
    if len(first) > 2 and first == [str(j) for j in range(len(first))]:  # as pandas writes it
        return True
    values = {value.casefold() for values in schema.categories.values() for value in values}
    is_words = not any(map(is_number, first)) and not all(map(is_missing, first))
    return is_words and not names & values - {""}


def _names_indices(first: list[str], schema: FeatureSchema, needed: Sequence[str]) -> bool:
    """Whether a header has the names that data without one was given. pandas counts from 0."""
    return set(needed) <= set(first) and ("0" in schema.layout or "0" not in first)


def _is_words(row: pd.Series, schema: FeatureSchema) -> bool:
    cells = row[row.index.isin(schema.numbers)]
    return not any(map(is_number, cells)) and not all(map(is_missing, cells))


def _by_name(
    cells: pd.DataFrame, schema: FeatureSchema, needed: Sequence[str], file: UserFile
) -> pd.DataFrame:
    """Letter case matters only where a column has the exact name."""
    names, known = header_names(cells.iloc[0], cells[1:], file), set(schema.layout)
    if "column 1" in known and not names[0]:
        names[0] = "column 1"
    absent = {name.casefold(): name for name in known.difference(names)}
    index = pd.Index(
        [name if name in known else absent.get(name.casefold(), name) for name in names]
    )
    for name in index[index.duplicated() & index.isin([*needed, schema.target])]:
        raise InputError(f"{file} has two columns named '{name}'")
    if lacking := [f"'{name}'" for name in needed if name not in index]:
        listed = abridged_with_count(lacking, _LISTED)
        has = abridged_with_count([f"'{name}'" for name in index], _LISTED)
        advice = "" if index.isin(known).any() else ". If it has no header, give header=false"
        noun = "columns" if len(lacking) > 1 else "column"
        raise InputError(f"{file} lacks the model's {noun} {listed}; it has {has}{advice}")
    return cells[1:].set_axis(index, axis=1).loc[:, ~index.duplicated()]


def _uncropped(cells: pd.DataFrame, lines: list[str], file: UserFile) -> list[pd.DataFrame]:
    """The cells with, and then without, the empty columns at either side, which few rows have."""
    if file.separator in (None, " "):
        return [cells]
    written = [cell.strip() for cell in _split(lines[cells.index[0] - 1], str(file.separator))]
    first = list(cells.iloc[0])
    for left in range(len(written) - len(first) + 1):
        if written[left : left + len(first)] == first:
            return [cells.reindex(columns=range(-left, len(written) - left), fill_value=""), cells]
    return [cells]


def _by_position(
    forms: list[pd.DataFrame], has_header: bool, schema: FeatureSchema, file: UserFile
) -> pd.DataFrame:
    """All of the fit's columns, or all but the target."""
    if schema.source == "libsvm" and schema.layout != _from_one(len(schema.layout)):
        raise InputError(
            f"{file} must be in the LIBSVM format, as the model's data was, or have its indices "
            "as column names, with header=true"
        )
    layouts = [schema.layout, [name for name in schema.layout if name != schema.target]]
    for cells in forms:
        for layout in (each for each in layouts if len(each) == cells.shape[1]):
            if has_header:
                file.notes.append(
                    "The model's data had no header, so the columns are matched by position. Took "
                    f"line {cells.index[0]} as names; header=false overrides."
                )
            elif schema.has_header:
                file.notes.append("The new file has no header: matched its columns by position.")
            if layout != schema.layout:
                file.notes.append(
                    f"The new file is one column short: took it that it lacks the target, "
                    f"'{schema.target}'."
                )
            return (cells[1:] if has_header else cells).set_axis(layout, axis=1)
    fewer = f", or {len(layouts[1])} without '{schema.target}'" if layouts[0] != layouts[1] else ""
    raise InputError(
        f"{file} has {forms[-1].shape[1]} columns. With no names to match, the model needs the "
        f"{len(schema.layout)} of its data in their order{fewer}"
    )


def _from_one(count: int) -> list[str]:
    return [str(j + 1) for j in range(count)]


def _with_blank_rows(cells: pd.DataFrame, lines: list[str], after: int) -> pd.DataFrame:
    """A line such as ",," among the rows is one, and predictions must stay in step with them."""
    among = enumerate(lines[after : cells.index[-1] if cells.shape[1] > 1 else None], after + 1)
    blank = [number for number, line in among if _BLANK_CELLS.fullmatch(line)]
    return cells.reindex(np.union1d(cells.index, blank), fill_value="") if blank else cells
