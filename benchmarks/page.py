"""The tables of a Markdown page, between ``<!-- table: name -->`` and ``<!-- end -->``."""

import re
from collections.abc import Sequence

from benchmarks.rows import TABLES, TableRow

OLDER = " †"

Cells = tuple[str, ...]


def read_table(page: str, table: str) -> list[Cells]:
    lines = _block(page, table)[1].strip().splitlines()[2:]
    rows = [tuple(cell.strip() for cell in re.split(r"(?<!\\)\|", line)[1:-1]) for line in lines]
    for line, row in zip(lines, rows, strict=True):
        if len(row) != len(_header(table)):
            raise ValueError(f"this is no row of the table '{table}': {line}")
    return rows


def with_rows(
    page: str, name: str, rows: Sequence[TableRow], order: Sequence[str], *, complete: bool
) -> str:
    """The page with these rows for the benchmark's own. Benchmarks stand in ``order``.

    After a run that was not ``complete``, the rows that it did not reach stay, marked as older.
    """
    place = {each: index for index, each in enumerate(order)}
    for table, layout in TABLES.items():
        old, labels = read_table(page, table), slice(1, 1 + len(layout.labels))
        new = [(f"`{name}`", *row.cells) for row in rows if row.table == table]
        if not complete and table != "runs":
            reached = {row[labels] for row in new}
            unreached = (row for row in old if _owner(row) == name and row[labels] not in reached)
            new += [(f"`{name}`{OLDER}", *row[1:]) for row in unreached]
        merged = [row for row in old if _owner(row) != name] + new
        merged.sort(key=lambda row: place.get(_owner(row), len(place)))
        start, end = _block(page, table).span(1)
        page = f"{page[:start]}\n{_markdown(table, merged)}\n{page[end:]}"
    return page


def line(cells: Sequence[str]) -> str:
    return "|" + "".join(f" {cell} |" if cell else " |" for cell in cells)


def _block(page: str, table: str) -> re.Match[str]:
    found = re.search(rf"<!-- table: {table} -->\n((?:(?!<!--).)*)<!-- end -->", page, re.DOTALL)
    if found is None:
        raise ValueError(f"the markers <!-- table: {table} --> and <!-- end --> are missing")
    return found


def _owner(row: Cells) -> str:
    return row[0].removesuffix(OLDER).strip("`")


def _header(table: str) -> Cells:
    return ("Name", *TABLES[table].labels, *TABLES[table].figures)


def _markdown(table: str, rows: list[Cells]) -> str:
    labels, figures = TABLES[table]
    rule = ["---"] * (1 + len(labels)) + ["---:"] * len(figures)
    return "".join(line(cells) + "\n" for cells in (_header(table), rule, *rows))
