"""Axon text files (ATF), which pCLAMP exports: records of settings, and then a table."""

import csv
import re

from repro._errors import InputError
from repro.data._files import UserFile
from repro.data._missing import declared_codes

_SIGNATURE = re.compile(r'\s*"?ATF"?[\s,;]+"?\d.*\n.*\n')  # with the counts of records and columns
_FIRST_ROW = re.compile(r'^[ "]*[-+]?[.,]?\d[\d.,eE+-]*"?\s*([\t,;]|$)', re.MULTILINE)


def axon_table(text: str, file: UserFile) -> str | None:
    """The titles and the data, each on its own line of the file; None for another format."""
    if not (signature := _SIGNATURE.match(text)):
        return None
    if not (row := _FIRST_ROW.search(text, signature.end())):
        raise InputError(f"{file} is an Axon text file that holds no samples")
    head = text[: row.start()].rstrip().split("\n")
    *records, titles = head[signature[0].count("\n") :] or [""]
    file.declared += declared_codes(records)
    separator = next((mark for mark in "\t;" if mark in titles), ",")
    names = _cells(titles, separator)
    for record in records:
        key, *signals = _cells(record, separator) or [""]
        if key == "Signals=" and len(signals) == len(names) - 1 and len(set(signals)) > 1:
            names[1:] = map(" ".join, zip(signals, names[1:], strict=True))
    file.notes.append(f"Read an Axon text file, whose table starts on line {len(head)}.")
    titles = separator.join(f'"{name}"' for name in names)
    below = text.count("\n", 0, row.start()) - len(head) + 1
    return "\n" * (len(head) - 1) + titles + "\n" * below + text[row.start() :]


def _cells(line: str, separator: str) -> list[str]:
    cells = next(csv.reader([line[: csv.field_size_limit()]], delimiter=separator), [])
    return [cell.strip().replace('"', "") for cell in cells if cell.strip()]
