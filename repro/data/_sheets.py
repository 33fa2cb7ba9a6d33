"""A spreadsheet as a grid of cells, spelt as a text file would have them."""

import io
import unicodedata
from itertools import islice
from typing import Any

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from repro._errors import InputError, unknown
from repro.data import _limits as limits
from repro.data._files import UserFile
from repro.data._formats import refuse_old_document
from repro.data._grid import Grid
from repro.data._numbers import choose_decimal, is_number


def split_sheet(file: UserFile) -> Grid:
    try:
        rows = _rows(file)
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic of the library's Rust code is no Exception
        refuse_old_document(file)
        raise InputError(f"cannot read the spreadsheet {file}: {error}") from None
    # Only numbers that were typed as text have a decimal mark. The true ones take the same.
    texts = (cell.strip() for row in rows for cell in row if isinstance(cell, str))
    file.decimal = mark = choose_decimal(texts, file)
    return Grid.of(enumerate(([_spelt(cell, mark) for cell in row] for row in rows), 1), file)


def _rows(file: UserFile) -> list[list[Any]]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(file.content))
    names = book.sheet_names
    if file.sheet is None:
        candidates = [s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible]
    else:
        candidates = [_named(str(file.sheet), names)]
    for name in candidates:
        sheet = book.get_sheet_by_name(name)
        height, width = (index + 1 for index in sheet.end or (-1, -1))
        limits.enforce(limits.MOST_SHEET_CELLS, height * width, "cells", file)
        rows = sheet.to_python(skip_empty_area=False)
        if len(candidates) == 1 or _has_numbers(rows):
            if file.sheet is None and len(names) > 1:
                file.notes.append(f"Read the sheet '{name}', of {len(names)}; sheet= overrides.")
            return rows
    raise InputError(f"no sheet of {file} has a table of numbers; sheet=NAME chooses one")


def _has_numbers(rows: list[list[Any]]) -> bool:
    """On two rows, since a cover sheet may have a year or a version."""
    numeric = (row for row in rows if any(is_number(str(cell)) for cell in row))
    return len(list(islice(numeric, 2))) == 2


def _named(wanted: str, names: list[str]) -> str:
    by_number = {str(number): name for number, name in enumerate(names, 1)}
    if name := (by_number | {name.lower(): name for name in names}).get(wanted.lower()):
        return name
    raise unknown("sheet", wanted, names)


def _spelt(cell: Any, decimal: str) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0").replace(".", decimal)
    return unicodedata.normalize("NFC", str(cell)).replace("\n", " ").replace("\u200b", "")
