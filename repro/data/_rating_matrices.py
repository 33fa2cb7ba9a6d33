"""Ratings as a stored matrix: a Matrix Market file, or a sparse or dense array."""

import io
import re
from typing import Any
from zipfile import BadZipFile

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.io import mminfo, mmread, whosmat

from repro._checks import Array
from repro._errors import InputError
from repro.data import _limits as limits
from repro.data._arrays import choose_array, holds_arrays
from repro.data._files import UserFile, member_names

_BANNER = re.compile(rb"(\xef\xbb\xbf)?\s*%%?MatrixMarket", re.IGNORECASE)
_NUMBER = r"[-+]?(?:(?:\d++\.?+\d*+|\.\d++)(?:[eE][-+]?\d++)?|[nN]a[nN])"
_FLOAT_DIGITS = 2**53  # up to which a float holds every whole number


def holds_matrix(content: bytes) -> bool:
    return bool(_BANNER.match(content)) or holds_arrays(content)


def read_matrix(file: UserFile, array: str | None) -> Any:
    """A dense matrix with NaN for blanks, or a COO array of the entries that are stored."""
    if _BANNER.match(file.content):
        matrix = _matrix_market(file)
    elif {"format.npy", "data.npy"} <= set(member_names(file.content)):
        matrix = _saved_by_scipy(file)
    else:
        matrix = choose_array(file, array, {2})
        if _is_sparse_in_matlab(file, array, matrix.shape):
            matrix = sparse.coo_array(matrix)
    if matrix.dtype.kind not in "buif" or matrix.ndim != 2:
        raise InputError(f"{file} holds no matrix of real numbers")
    if np.isinf(matrix.data if sparse.issparse(matrix) else matrix).any():
        raise InputError(f"{file} holds an infinite rating")
    return matrix


def from_matrix(matrix: Any, file: UserFile) -> pd.DataFrame:
    """The user, item and rating of each entry. Its row stands for its line."""
    if sparse.issparse(matrix):
        rows, columns, values = matrix.row, matrix.col, matrix.data
    else:
        rows, columns = np.nonzero(~np.isnan(matrix))
        values = matrix[rows, columns]
    file.notes.append(
        f"Took each of the matrix's {matrix.shape[0]:,} rows for a user and each of its "
        f"{matrix.shape[1]:,} columns for an item, both numbered from 1."
    )
    frame = {"user": _numbers(rows), "item": _numbers(columns), "rating": values.astype(float)}
    return pd.DataFrame(frame, rows + 1).dropna()


def as_cells(matrix: Array) -> pd.DataFrame:
    """A matrix with a row for each rating, as a table of text would have it."""
    exact = 2**24 if matrix.dtype == np.float32 else _FLOAT_DIGITS
    columns = {}
    for j, column in enumerate(matrix.T):
        codes, levels = pd.factorize(column, use_na_sentinel=False)
        texts = [str(int(x)) if abs(x) <= exact and x == int(x) else str(x) for x in levels]
        columns[j] = np.array(texts, object)[codes]
    return pd.DataFrame(columns, np.arange(len(matrix)) + 1, dtype=object)


def _numbers(indices: Array) -> pd.Categorical:
    codes, used = pd.factorize(indices)
    return pd.Categorical((used.astype(np.int64) + 1).astype(str))[codes]


def _matrix_market(file: UserFile) -> Any:
    text = file.content.decode("utf-8-sig", "replace").replace("\r\n", "\n").replace("\r", "\n")
    banner, _, rest = text.lstrip().partition("\n")
    # SciPy would cut 3.5 to 3 in a file that says "integer".
    banner = "%%MatrixMarket " + " ".join(banner.lower().replace("integer", "real").split()[1:])
    content = f"{banner}\n{rest}\n".encode()
    try:
        rows, columns, entries, form, field, symmetry = mminfo(io.BytesIO(content))
        if not entries:  # on which SciPy may end the process
            raise ValueError("it has no entries")
        if field == "complex":
            raise ValueError("its numbers are complex")
        limits.enforce(limits.MOST_CELLS, entries, "entries", "it")
        if entries > len(content) or (symmetry != "general" and rows != columns):
            raise ValueError(f"it cannot hold a {symmetry} {rows} × {columns} of {entries} entries")
        _check_entries(rest, (form == "coordinate") * 2, has_value=field != "pattern")
        matrix = mmread(io.BytesIO(content), spmatrix=False)
    except (ValueError, OverflowError) as error:
        raise InputError(f"cannot read the Matrix Market file {file}: {error}") from None
    if field == "pattern":
        file.notes.append("The file gives a pattern and no values: took each entry for a 1.")
    if symmetry != "general":
        file.notes.append(f"The matrix is {symmetry}: mirrored its entries across the diagonal.")
    return matrix


def _check_entries(text: str, indices: int, *, has_value: bool) -> None:
    """SciPy passes over whatever follows a number, and so would read 3,5 as 3."""
    entry = "[ \t]+".join([*[r"\d++"] * indices, *([_NUMBER] if has_value else [])])
    valid = re.match(rf"(?:\s*+%.*+)*+\s*+.*+(?:\s*+{entry}[ \t]*+(?:\n|$))*+\s*+", text, re.ASCII)
    if valid and valid.end() < len(text):
        line = text.count("\n", 0, valid.end()) + 2
        found = text[valid.end() : valid.end() + 40].partition("\n")[0]
        raise ValueError(f"'{found}' on line {line} is no entry")


def _saved_by_scipy(file: UserFile) -> Any:
    try:
        matrix = sparse.load_npz(io.BytesIO(file.content))  # which loads no pickle
        if hasattr(matrix, "check_format"):
            matrix.check_format(full_check=True)
        return sparse.coo_array(matrix)
    except (ValueError, KeyError, TypeError, OSError, MemoryError, BadZipFile) as error:
        raise InputError(f"cannot read the sparse matrix in {file}: {error}") from None


def _is_sparse_in_matlab(file: UserFile, array: str | None, shape: tuple[int, ...]) -> bool:
    return file.content.startswith(b"MATLAB 5") and any(
        kind == "sparse" and size == shape and array in (None, name)
        for name, size, kind in whosmat(io.BytesIO(file.content))
    )
