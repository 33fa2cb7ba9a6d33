"""What a regression reads: a table, or the matrix A and the vector y in one file of arrays."""

from __future__ import annotations

import io
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any, Unpack

import numpy as np
import pandas as pd
from scipy import sparse

from repro._errors import InputError, abridged, unknown
from repro.data import _limits as limits
from repro.data._array_formats import may_hold_arrays, stored_arrays
from repro.data._features import as_names, read_features
from repro.data._files import TableOptions, UserFile, is_npz, member_names, members
from repro.data._libsvm import StoredRows
from repro.data._matrix_features import matrix_features
from repro.data._missing import blank_codes
from repro.data._new_rows import NewRows, _judged, read_new_rows
from repro.data._schema import FeatureSchema, FeatureTable, found_codes
from repro.data._stored import COMPLEX, StoredArray, spelt

_MATRIX_NAMES = ("a", "x", "phi", "features", "data")
_TARGET_NAMES = ("y", "b", "target", "response", "measurements")
_SPARSE_PARTS = {"csr": ("indices", "indptr"), "csc": ("indices", "indptr"), "coo": ("row", "col")}
_LISTED = 12


def read_system(
    path: Path,
    *,
    matrix: str | None,
    target: str | None,
    columns: Sequence[str] | None,
    **options: Unpack[TableOptions],
) -> tuple[FeatureTable, str | None]:
    """The table, and the name of A if the file holds arrays.

    An array whose name is None is told by its shape, and then by the usual names.
    """
    file = UserFile.read(path, **options)
    if not may_hold_arrays(file.content):
        if matrix is not None:
            raise InputError(f"{path} is a table, which has no use for matrix=")
        return read_features(path, target=target, columns=columns, **options), None
    arrays = _arrays(file)
    if list(arrays) == [""]:
        raise InputError(f"{path} holds one array: save A and y together, in a .npz or .mat file")
    matrix, target = _matrix_and_target(arrays, matrix, target, file)
    file.notes.append(
        f"Took '{matrix}' as A, with its columns numbered from 1, and '{target}' as y; "
        "matrix=NAME and target=NAME override."
    )
    A, coded = (_values(name, arrays[name], file) for name in (matrix, target))
    if is_transposed := coded.size != A.shape[0]:
        file.notes.append(f"Transposed '{matrix}', which has a column for each value of y.")
    A = _by_rows(A.T if is_transposed else A)
    names, lines = [str(j + 1) for j in range(A.shape[1])], list(range(1, coded.size + 1))
    is_complex = A.dtype.kind == "c"  # of which the schema keeps the magnitudes' range
    stored = StoredRows(abs(A) if is_complex else A, [], names, lines, is_transposed)
    X, schema = matrix_features(stored, as_names(columns), {}, file)
    if is_complex:
        X = A[:, [int(name) - 1 for name in schema.numbers]]
    y = blank_codes(coded, file.notes, file.missing)
    codes = schema.codes | found_codes(coded[:, None], y[:, None], [target])
    schema = schema.model_copy(update={"target": target, "codes": codes})
    table = FeatureTable(X, y, pd.DataFrame({"line": lines}), schema, file.notes, {})
    return table, matrix


def read_new_system(
    path: Path,
    *,
    schema: FeatureSchema,
    needed: Collection[str],
    matrix: str | None,
    fitted_matrix: str | None,
    **options: Unpack[TableOptions],
) -> NewRows:
    """A table by its names, or a matrix by position and in the orientation of the fit's."""
    file = UserFile.read(path, **options)
    if not may_hold_arrays(file.content):
        return read_new_rows(path, schema=schema, needed=needed, **options)
    if schema.categories:
        raise InputError(f"{file} holds arrays, but the model has categories, and needs a table")
    arrays, layout = _arrays(file), [name for name in schema.layout if name != schema.target]
    matrices = [name for name, each in arrays.items() if each.values.ndim == 2]
    if matrix is None and fitted_matrix in arrays:
        matrix = fitted_matrix
    matrix = _chosen("matrix", matrix, matrices or list(arrays), _MATRIX_NAMES, arrays, file)
    A, is_transposed = _values(matrix, arrays[matrix], file), schema.transposed
    A = A.reshape(1, -1) if A.ndim < 2 else A.T if is_transposed else A
    if A.ndim == 2 and A.shape[1] == len(schema.numbers) and schema.source == "table":
        layout = schema.numbers
    if A.ndim != 2 or A.shape[1] != len(layout):
        raise InputError(
            f"{file} holds {_listed({matrix: arrays[matrix]})}, but the model needs "
            f"{len(layout)} {'rows' if is_transposed else 'columns'}, as in its data"
        )
    if schema.has_header:
        file.notes.append(f"Took the columns, by position, for {abridged(layout, _LISTED)}.")
    places = {name: j for j, name in enumerate(layout)}
    A = _by_rows(A)[:, [places[name] for name in schema.numbers]]
    X, far = _judged(abs(A) if A.dtype.kind == "c" else A, schema, set(needed), file)
    y, target = None, schema.target or ""
    if target in arrays and arrays[target].values.size == len(far):
        y = _values(target, arrays[target], file).ravel()
        y = blank_codes(y, [], [*schema.codes.get(target, []), *(schema.missing or [])])
    rows, unseen = pd.DataFrame({"line": np.arange(len(far)) + 1}), np.zeros_like(far)
    return NewRows(A if A.dtype.kind == "c" else X, rows, None, y, far, unseen, file.notes)


def _matrix_and_target(
    arrays: Mapping[str, StoredArray], matrix: str | None, target: str | None, file: UserFile
) -> tuple[str, str]:
    shapes = {name: each.values.shape for name, each in arrays.items()}
    matrices = [name for name, shape in shapes.items() if len(shape) == 2 and name != target]
    matrix = _chosen("matrix", matrix, matrices, _MATRIX_NAMES, arrays, file)
    if len(shapes[matrix]) != 2:
        raise InputError(f"{file}: {_listed({matrix: arrays[matrix]})} is no matrix")
    # A vector with a value for each column is the target only by name, as it may be the true x.
    named = [name for name in shapes if name != matrix and _leaf(name) in _TARGET_NAMES]
    fitting = [name for name, shape in shapes.items() if shape == shapes[matrix][:1]]
    vectors = [name for name in fitting if name in named] or named or fitting
    target = _chosen("target", target, vectors, _TARGET_NAMES, arrays, file)
    if shapes[target] not in (shapes[matrix][:1], shapes[matrix][1:]):
        raise InputError(
            f"{file}: the target {_listed({target: arrays[target]})} must be one vector, with a "
            f"value for each row of {_listed({matrix: arrays[matrix]})}"
        )
    return matrix, target


def _arrays(file: UserFile) -> dict[str, StoredArray]:
    """Those of numbers. A sparse vector is made dense."""
    try:
        found = stored_arrays(file, keep_sparse=True)
    except InputError as error:
        if "Python objects" not in str(error):
            raise
        raise InputError(
            f"{error}. If that is a sparse matrix, save it with scipy.io.savemat instead"
        ) from None
    arrays = {name: each for name, each in found.items() if each.problem in ("", COMPLEX)}
    if is_npz(file.content):
        for prefix in [name.removesuffix("shape") for name in arrays if name.endswith("shape")]:
            _join_sparse(prefix, arrays, file)
    for name, each in arrays.items():
        if sparse.issparse(matrix := each.values):
            limits.enforce(limits.MOST_LINES, max(matrix.shape), f"rows or columns in {name}", file)
            if min(matrix.shape) == 1:
                arrays[name] = StoredArray(sparse.coo_array(matrix).toarray().squeeze())
    return arrays


def _join_sparse(prefix: str, arrays: dict[str, StoredArray], file: UserFile) -> None:
    """Put a matrix in place of the parts that ``scipy.sparse.save_npz`` writes, if any."""
    shape = tuple(arrays[f"{prefix}shape"].values.ravel().tolist())
    layouts = [
        layout
        for layout, parts in _SPARSE_PARTS.items()
        if all(prefix + part in arrays for part in ("data", *parts))
    ]
    if not layouts or len(shape) != 2:
        return
    names = [prefix + part for part in ("data", *_SPARSE_PARTS[layouts[0]], "shape")]
    data, first, second, _ = (arrays.pop(name).values.ravel() for name in names)
    if layouts != ["coo"]:
        layouts = [each for each, n in zip(layouts, shape, strict=False) if n == second.size - 1]
    if len(layouts) > 1 and (entry := f"{prefix}format.npy") in member_names(file.content):
        stated = np.load(io.BytesIO(*members(file, [entry]))).astype(str)
        layouts = [each for each in layouts if each in stated]
    if len(layouts) != 1:
        raise InputError(f"{file}: its sparse matrix needs an entry {prefix}format: csr or csc")
    try:
        if layouts == ["coo"]:
            matrix = sparse.coo_array((data, (first, second)), shape)
        else:
            kind = sparse.csr_array if layouts == ["csr"] else sparse.csc_array
            (matrix := kind((data, first, second), shape)).check_format()
    except (TypeError, ValueError) as error:
        raise InputError(f"{file}: the parts of its sparse matrix do not fit: {error}") from None
    arrays[prefix.rstrip("_.") or "A"] = StoredArray(matrix)


def _chosen(
    role: str,
    given: str | None,
    fitting: list[str],
    usual: tuple[str, ...],
    arrays: Mapping[str, StoredArray],
    file: UserFile,
) -> str:
    if given is not None:
        if given not in arrays:
            raise unknown("array", given, arrays)
        return given
    if not fitting:
        raise InputError(
            f"{file} holds {_listed(arrays) or 'no numbers'}, but no {role} for y = Ax; "
            f"{role}=NAME names one"
        )
    if len(found := [name for name in fitting if _leaf(name) in usual] or fitting) > 1:
        listed = _listed({name: arrays[name] for name in found})
        raise InputError(f"{file} holds {listed}: choose the {role} with {role}=NAME")
    return found[0]


def _values(name: str, stored: StoredArray, file: UserFile) -> Any:
    """In double precision, with what the file declares applied."""
    values: Any = stored.measured(file) if stored.declares else stored.values
    values = values.astype(complex if values.dtype.kind == "c" else float)
    if sparse.issparse(values) and not np.isfinite(values.data).all():
        raise InputError(f"{file}: the sparse matrix '{name}' has values that are not finite")
    if not sparse.issparse(values) and np.isinf(values).any():
        raise InputError(f"{file}: '{name}' has infinite values")
    return values


def _by_rows(A: Any) -> Any:
    return sparse.csr_array(A) if sparse.issparse(A) else np.ascontiguousarray(A)


def _leaf(name: str) -> str:
    return name.rpartition(".")[2].lower()


def _listed(arrays: Mapping[str, StoredArray]) -> str:
    described = [f"{name or 'an array'} ({spelt(a.values.shape)})" for name, a in arrays.items()]
    return abridged(described, _LISTED, ", ")
