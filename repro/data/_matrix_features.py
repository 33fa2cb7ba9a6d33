"""Features that a file holds as a matrix: in the LIBSVM format, or as an array."""

from typing import Any

import numpy as np
from scipy import sparse

from repro._checks import Array
from repro._errors import InputError, unknown
from repro.data import _limits as limits
from repro.data._array_formats import stored_arrays
from repro.data._false_features import left_out
from repro.data._files import UserFile
from repro.data._libsvm import StoredRows
from repro.data._missing import blank_codes
from repro.data._schema import FeatureSchema, found_codes, stated_codes

_LEAST_CODE = 99  # in magnitude, of the usual ones


def matrix_and_vector(file: UserFile, name: str | int | None) -> StoredRows:
    """The one matrix of a file of arrays, and its vector of labels."""
    arrays = {key: each for key, each in stored_arrays(file).items() if not each.problem}
    matrices, vectors = ([n for n in arrays if arrays[n].values.ndim == axes] for axes in (2, 1))
    if name is not None and str(name) not in vectors:
        raise unknown("vector of labels", str(name), vectors)
    vectors = vectors if name is None else [str(name)]
    if len(matrices) != 1 or len(vectors) != 1:
        raise InputError(
            f"{file} needs one matrix of features and one vector of labels, which label=NAME may "
            f"choose. Its matrices are {matrices}, and its vectors {vectors}"
        )
    file.notes.append(f"Took '{matrices[0]}' as the features and '{vectors[0]}' as the labels.")
    stored, y = arrays[matrices[0]], arrays[vectors[0]].values
    X = (stored.measured(file) if stored.declares else stored.values).astype(float)
    if len(y) not in X.shape:
        raise InputError(f"{file} has {len(y)} labels for a matrix of {len(X)} × {X.shape[1]}")
    if len(y) != len(X):
        file.notes.append("Took each column of the matrix for an example.")
        return array_rows(X.T, y, file)._replace(transposed=True)
    return array_rows(X, y, file)


def array_rows(X: Array, y: Array, file: UserFile) -> StoredRows:
    if np.isinf(X).any():
        raise InputError(f"{file}, example {np.isinf(X).any(axis=1).argmax() + 1} is infinite")
    labels = [str(value).removesuffix(".0") for value in y.tolist()]
    indices = [str(j + 1) for j in range(X.shape[1])]
    return StoredRows(X, labels, indices, list(range(1, len(X) + 1)))


def matrix_features(
    stored: StoredRows, wanted: list[str], roles: dict[int, str], file: UserFile
) -> tuple[Any, FeatureSchema]:
    """The ``wanted`` columns, or else those without another role, with NaN for each code."""
    X, names = stored.X, stored.indices
    if wanted:
        places = {name: j for j, name in enumerate(names)}
        for name in set(wanted) - places.keys():
            raise unknown("feature", name, names[:1000])
        kept = [places[name] for name in dict.fromkeys(wanted)]
    else:
        file.notes += [left_out(f"feature {names[j]}", role) for j, role in roles.items()]
        kept = [j for j in range(len(names)) if j not in roles]
    if len(kept) < len(names) or wanted:
        X, names = X[:, kept], [names[j] for j in kept]
    fields: dict[str, Any] = stated_codes(file) | {"layout": stored.indices, "has_header": False}
    fields["transposed"] = stored.transposed
    fields["source"] = "libsvm" if sparse.issparse(X) else "matrix"
    if sparse.issparse(X) and _has_codes(X, file):
        X = as_array(X, file)
    if not sparse.issparse(X):
        coded, X = X, blank_codes(X, file.notes, file.missing, declared=file.declared, names=names)
        fields["codes"] = found_codes(coded, X, names)
    return X, FeatureSchema.of(X, names, **fields)


def as_array(X: Any, file: UserFile) -> Array:
    limits.enforce(limits.MOST_CELLS, np.prod(X.shape), "cells with its blanks", file)
    return X.toarray()


def _has_codes(X: Any, file: UserFile) -> bool:
    if file.missing is not None or np.isin(X.data, file.declared).any():
        return bool(np.isin(X.data, file.declared if file.missing is None else file.missing).any())
    suspect = X[:, np.unique(X.indices[np.abs(X.data) >= _LEAST_CODE])].tocsc()
    # In a column of mostly zeros, a large value stands apart whether or not it is a code.
    stored = (v for v in np.split(suspect.data, suspect.indptr[1:-1]) if 2 * len(v) > X.shape[0])
    return any(np.isnan(blank_codes(values, [])).any() for values in stored)
