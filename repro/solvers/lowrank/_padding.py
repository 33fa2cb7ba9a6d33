"""Factors whose rows are padded to one of a few widths, so that each can be one vector."""

from functools import cache
from typing import Any

import numpy as np

from repro._checks import Array

LINE = 8  # doubles in a cache line


def padded(rows: Array) -> Array:
    """A wider copy, each of whose rows starts a cache line.

    The widths are 8, 16, 24, 32, 48, 64, 96 and so on. The new columns are zero.
    """
    columns = rows.shape[1]
    step = max(LINE, 2 ** (columns - 1).bit_length() // 4)
    width = -(-columns // step) * step
    memory = np.zeros(len(rows) * width + LINE)
    first = -(memory.ctypes.data // memory.itemsize) % LINE
    copy = memory[first : first - LINE].reshape(-1, width)
    copy[:, :columns] = rows
    return copy


def as_vectors(rows: Array) -> Array:
    """A view of a padded array with one item a row."""
    return rows.view(_row_type(rows.shape[1])).reshape(-1)


@cache
def _row_type(width: int) -> np.dtype[Any]:
    return np.dtype([("row", float, width)], align=True)
