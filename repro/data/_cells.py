"""The one way into a table, for every reader: text, a spreadsheet or a frame, as cells of text."""

import mimetypes
import re

import pandas as pd

from repro.data._delimited import split_text
from repro.data._files import UserFile, frame_format, is_spreadsheet, is_stored_table
from repro.data._frames import split_frame
from repro.data._grid import Grid
from repro.data._layout import check_widths, trim_prose
from repro.data._sheets import split_sheet
from repro.data._text import decode, is_text

_TEXT_HEADED_MEDIA = re.compile(rb"P[1-6]\s+[\d#]|YUV4MPEG")


def read_grid(file: UserFile, text: str | None = None) -> Grid:
    """``text`` is the file's, if the caller has decoded it to look at it."""
    if is_spreadsheet(file.content):
        return split_sheet(file)
    if frame_format(file.content):
        return split_frame(file)
    return split_text(text or decode(file), file)


def read_cells(file: UserFile, text: str | None = None) -> pd.DataFrame:
    """A table that may hold ids and labels: its header, if any, and its rows, indexed by line."""
    grid = trim_prose(read_grid(file, text), file)
    check_widths(grid[1:], grid.line(0), file)
    return pd.DataFrame(grid.cells, grid.numbers, dtype=object)


def holds_table(name: str, content: bytes) -> bool:
    """For the readers of pictures and clips. Text that is named as one of those is a broken one."""
    kind = mimetypes.MimeTypes().guess_type(name.lower())[0] or ""
    media = kind.startswith(("image/", "video/")) or _TEXT_HEADED_MEDIA.match(content)
    return is_stored_table(content) or (is_text(content) and not media)
