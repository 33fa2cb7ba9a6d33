"""The LIBSVM format: a label on each line, then index:value for each non-zero feature."""

import re
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from repro._errors import InputError
from repro.data import _limits as limits
from repro.data._dates import is_date
from repro.data._files import UserFile
from repro.data._missing import declared_codes

_NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
_INDEX_DIGITS = 15  # which floating point holds exactly
_PAIR = re.compile(rf"\d{{1,{_INDEX_DIGITS}}}:{_NUMBER}", re.ASCII)
_PAIRS = re.compile(rf"(?:{_PAIR.pattern}(?:[ \t]+|$))*+", re.ASCII)
_START = re.compile(r"\s*([^\s:]+)(?:\s+|$)(qid:\S+\s*)?")
_SNIFFED_CHARACTERS = 200_000


class StoredRows(NamedTuple):
    X: Any  # an array, or CSR with a column for each index that occurs
    labels: list[str]
    indices: list[str]
    lines: list[int]
    transposed: bool = False  # the file has a column for each example


def is_libsvm(text: str) -> bool:
    """Whether most of the first lines that go on after one word do so with index:value."""
    rows = (line.partition("#")[0].split()[:2] for line in text[:_SNIFFED_CHARACTERS].split("\n"))
    seconds = [
        words[1]
        for words in rows
        if len(words) > 1 and not (re.search("[,;|]", words[0]) or is_date(words[0]))
    ]
    return 2 * sum(bool(re.match(r"(\d+|qid):[^:]*$", word)) for word in seconds) > len(seconds)


def parse_libsvm(text: str, file: UserFile, *, to_fit: bool = True) -> StoredRows:
    """Indices may start anywhere and come in any order. Comments and queries are passed over.

    Unless the rows are ``to_fit``, they need no labels, and may all be zero.
    """
    source, notes = file.name, file.notes
    file.declared += declared_codes(re.findall("#.*", text[:_SNIFFED_CHARACTERS]))
    limits.enforce(limits.MOST_CELLS, text.count(":"), "entries", source)
    labels, lines, features, queries = [], [], [], False
    for number, line in enumerate(text.split("\n"), 1):
        if not (line := line.partition("#")[0].rstrip()):
            continue
        if not to_fit and ":" in line.split(maxsplit=1)[0]:
            line = f"? {line}"
        if not (start := _START.match(line)):
            raise InputError(f"{source}, line {number} does not start with a label")
        if not _PAIRS.fullmatch(rest := line[start.end() :]):
            word = next((word for word in rest.split() if not _PAIR.fullmatch(word)), rest)
            form = f"index:number, with an index of up to {_INDEX_DIGITS} digits"
            raise InputError(f"{source}, line {number}: '{word[:40]}' is not {form}")
        labels.append(start[1])
        lines.append(number)
        features.append(rest)
        queries |= bool(start[2])
    if queries:
        notes.append("Passed over qid: all lines are ranked as one list.")

    counts = [rest.count(":") for rest in features]
    if not any(counts):
        if to_fit or not labels:
            raise InputError(f"{source} has no features")
        return StoredRows(sparse.csr_array((len(labels), 0)), labels, [], lines)
    numbers = np.fromstring(" ".join(features).replace(":", " "), sep=" ")
    indices, columns = np.unique(numbers[::2].astype(np.int64), return_inverse=True)
    X = sparse.csr_array((numbers[1::2], columns, np.r_[0, np.cumsum(counts)]))
    X.sum_duplicates()
    for row in np.flatnonzero(np.diff(X.indptr) != counts):
        raise InputError(f"{source}, line {lines[row]} has an index twice")
    for entry in np.flatnonzero(np.isinf(X.data)):
        number = lines[np.searchsorted(X.indptr, entry, side="right") - 1]
        raise InputError(f"{source}, line {number} has a number that is too large")
    return StoredRows(X, labels, list(map(str, indices)), lines)
