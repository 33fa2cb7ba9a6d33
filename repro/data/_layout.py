"""Where the table stands in a file: titles above it, its header, and footers below."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import takewhile

import numpy as np

from repro._checks import Array
from repro._errors import InputError
from repro.data._dates import is_date
from repro.data._files import UserFile
from repro.data._grid import Grid, Line
from repro.data._headers import find_header, repeats
from repro.data._missing import declared_codes
from repro.data._numbers import is_missing, is_number, parse_number

_SAMPLED_LINES, _SAMPLED_CELLS = 200, 100_000
_NOTED_LINES = 10
_MOST_TITLES, _MOST_HEADERS = 50, 5
_SUMMARY = re.compile(r"(grand |sub)?(totals?|sum|mean|average|median)\W*$", re.IGNORECASE)


def find_body(grid: Grid, file: UserFile) -> tuple[Line | None, Grid]:
    """Of a table of numbers: the header, if any, and the lines from the first of data to the last.

    A line that is partly numbers counts as data, so that a bad cell is reported and not skipped.
    """
    if file.is_frame:
        return (grid.line(0), grid[1:]) if file.header else (None, grid)
    step = 1 + max(len(grid) // _SAMPLED_LINES, grid.cells.size // _SAMPLED_CELLS)
    shares = _Shares(list(grid[:: min(step, 1 + len(grid) // 5)]))
    first = next((i for i, line in enumerate(grid) if shares.starts_table(line)), None)
    if first is None:
        raise InputError(f"{file} holds no table of numbers")
    last = next(i for i in reversed(range(len(grid))) if shares.of_values(grid.line(i)))
    while first > 0 and not _is_rule(above := grid.line(first - 1)):
        under_names = first > 1 and shares.is_full(grid.line(first - 2))
        if not (
            all(map(_is_blank_or_error, above.cells)) or (under_names and shares.of_values(above))
        ):
            break
        first -= 1

    top = grid.line(first)
    header, levels = find_header([] if file.header is False else list(grid[:first]), top.filled)
    has_numbers = header is not None and any(map(is_number, header.cells))
    below = grid[first + 1 : min(first + _SAMPLED_LINES, last + 1)]
    is_names = len(below) and file.header is None and _numbers_name_columns(top, below)
    if header is None and first < last and (file.header or is_names):
        header, first, has_numbers = top, first + 1, True
    elif header and is_names and (repeats(header.cells) or not all(header.cells[1:])):
        header, levels = find_header(list(grid[: first + 1]), top.filled)
        first, has_numbers = first + 1, True
    if header and has_numbers and file.header is None:
        number = levels[-1].number if len(levels) > 1 else header.number
        file.notes.append(f"Took line {number} as column names; header=false overrides.")
    if file.header is False and first and shares.is_full(grid.line(first - 1)):
        first -= 1  # so that its bad cell is reported
    outside = [*grid[:first], *grid[last + 1 :]]
    _note_left_out([line for line in outside if line not in (header, *levels)], file)
    _note_levels(levels, file)
    return header, grid[first : last + 1]


def trim_prose(grid: Grid, file: UserFile, is_row: Callable[[Line], bool] | None = None) -> Grid:
    """Of a table whose cells may be text: all but the titles above it and the footers below.

    A caller that knows the table tells by ``is_row`` which lines are neither.
    """
    if file.is_frame:
        return grid
    width = grid.usual_width

    def is_prose(line: Line) -> bool:
        short = line.filled == 1 and (width > 2 or len(line.cells) < width)
        return _is_words(line.cells[0]) and (short or len(line.cells) < width - 1)

    def may_go(row: int) -> bool:
        return first < stop - 1 and not (is_row and is_row(grid.line(row)))

    first, stop = _header_row(list(grid[:_MOST_TITLES]), width), len(grid)
    while may_go(first) and is_prose(grid.line(first)):
        first += 1
    while may_go(stop - 1) and (
        is_prose(grid.line(stop - 1)) or _SUMMARY.match(grid.cells[stop - 1, 0])
    ):
        stop -= 1
    kept = np.zeros(len(grid), bool)
    kept[first:stop] = True
    if first + 1 < stop and _is_rule(grid.line(first + 1)):
        kept[first + 1] = False
    _note_left_out(list(grid[~kept]), file)
    grid = grid[kept].cropped()
    return grid if file.header is False else _with_one_header(grid, file)


def _with_one_header(grid: Grid, file: UserFile) -> Grid:
    """Join the top lines if they are all words, and one alone does not tell the columns apart."""
    top = list(takewhile(lambda line: not any(map(_is_value, line.cells)), grid[:_MOST_HEADERS]))
    if not 1 < len(top) < min(len(grid), _MOST_HEADERS):
        return grid
    header, levels = find_header(top, grid.usual_width)
    if header is None or levels == top[:1] or repeats(header.cells):
        return grid
    _note_left_out([line for line in top if line.number < header.number], file)
    _note_levels(levels, file)
    grid = grid[top.index(levels[-1]) :]
    grid.cells[0], grid.widths[0], grid.numbers[0] = "", len(header.cells), header.number
    grid.cells[0, : len(header.cells)] = header.cells
    return grid


def _note_levels(levels: list[Line], file: UserFile) -> None:
    if len(levels) > 1:
        lines = f"{levels[0].number} to {levels[-1].number}"
        file.notes.append(f"Took the column names from lines {lines} together.")


def check_widths(body: Grid, header: Line | None, file: UserFile) -> None:
    """Refuse a line that is too long, as its cells may have slid. Note those that are too short."""
    if not len(body):
        return
    width = body.usual_width
    longest = max(width, len(header.cells) if header else 0)
    for line in body[(body.cells[:, longest:] != "").any(axis=1)]:
        problem = f"has {len(line.cells)} cells where others have {width}"
        raise InputError(f"{file}, line {line.number} {problem}")
    if len(short := np.flatnonzero(body.widths < width)):
        lines = f"{len(short)} lines end early, from line {body.numbers[short[0]]} on"
        file.notes.append(f"{lines}: took their last cells as blank.")


def _note_left_out(lines: list[Line], file: UserFile) -> None:
    file.declared += declared_codes(", ".join(filter(None, line.cells)) for line in lines)
    notes = file.notes
    notes += [f"Not data, line {n}: {' '.join(c).strip()[:60]}" for n, c in lines[:_NOTED_LINES]]
    if rest := lines[_NOTED_LINES:]:
        notes.append(f"Nor are {len(rest)} more lines, from {rest[0].number} to {rest[-1].number}.")


def _numbers_name_columns(line: Line, below: Grid) -> bool:
    """Whether it is 0, 1, ..., as pandas calls columns, or years or the steps of an axis.

    Data may look so by chance, so the last two must be unlike the lines below.
    """
    names = [cell for cell in line.cells if cell]
    if len(names) > 1 and names == list(map(str, range(len(names)))):
        return True
    numbers = _numbers_of(line)
    if len(numbers) < 2 or any(map(is_date, line.cells)):
        return False
    if _are_years(numbers):
        return not any(_are_years(_numbers_of(other)) for other in below)
    if is_number(line.cells[0]):
        return False
    if not line.cells[0] and all(line.cells[1:]) and len(below) >= 5:
        labels = below.cells[:, 0].tolist()  # an empty corner above row numbers
        if sorted(labels) in (sorted(map(str, range(i, i + len(labels)))) for i in (0, 1)):
            return True
    return _is_axis(numbers) and not any(_is_axis(_numbers_of(other)) for other in below[:5])


def _numbers_of(line: Line) -> Array:
    numbers = (parse_number(cell, ".") for cell in line.cells)
    return np.array([number for number in numbers if number is not None])


def _are_years(numbers: Array) -> bool:
    if len(numbers) < 2 or numbers.min() < 1800 or numbers.max() > 2100 or (numbers % 1).any():
        return False
    steps = set(np.diff(np.unique(numbers)))
    return steps in ({1}, {5}, {10})


def _is_axis(numbers: Array) -> bool:
    if len(numbers) < 5 or np.abs(numbers).max() > 1e15:
        return False
    steps = np.diff(numbers)
    return bool(steps[0] and np.allclose(steps, steps[0], rtol=0.05, atol=0))


def _header_row(top: list[Line], width: int) -> int:
    """The fullest line of words above the first of data, or 0 if there is none."""
    for row, line in enumerate(top):
        if any(map(is_number, line.cells)) and (
            line.filled >= min(width, 3) or not _is_words(line.cells[0])
        ):
            counts = [0 if any(map(is_number, n.cells)) else n.filled for n in top[:row]]
            fullest = max(counts, default=0)
            return counts.index(fullest) if fullest >= max(width - 1, 2) else 0
    return 0


def _is_rule(line: Line) -> bool:
    """Dashes alone: under a header, they underline it or say that there are no units."""
    return len(line.cells) > 1 and not "".join(line.cells).strip("-–—=")


def _is_words(cell: str) -> bool:
    return not (is_missing(cell) or is_number(cell))


class _Shares:
    """Judges lines by the columns in which a sample of the file mostly has numbers or dates."""

    def __init__(self, sample: list[Line]) -> None:
        rows = [line.cells for line in sample if any(map(_is_value, line.cells))]
        filled = Counter(j for row in rows for j, cell in enumerate(row) if not is_missing(cell))
        valued = Counter(j for row in rows for j, cell in enumerate(row) if _is_value(cell))
        self.columns = [j for j in valued if 2 * valued[j] >= filled[j]]
        self.dated = 2 * sum(is_date(row[0]) for row in rows) > len(rows)
        self.width = Counter(map(len, rows)).most_common(1)[0][0] if rows else 0

    def of_values(self, line: Line) -> float:
        """The share of values among the line's entries in those columns."""
        if _SUMMARY.match(line.cells[0]):
            return 0
        if self.dated and not re.match(r"\d", line.cells[0]) and not is_date(line.cells[0]):
            return 0  # a header whose names are numbers, or a footer with figures
        cells = [line.cells[j] for j in self.columns if j < len(line.cells)]
        return sum(map(_is_value, cells)) / max(sum(not is_missing(cell) for cell in cells), 1)

    def is_full(self, line: Line) -> bool:
        return line.filled >= max(self.width - 1, 2)

    def starts_table(self, line: Line) -> bool:
        return self.of_values(line) > 0.5 and (len(line.cells) >= self.width or self.dated)


def _is_blank_or_error(cell: str) -> bool:
    return is_missing(cell) or bool(re.fullmatch(r"[-+]?inf(inity)?|#.*[!?]", cell, re.IGNORECASE))


def _is_value(cell: str) -> bool:
    return is_number(cell) or is_date(cell)
