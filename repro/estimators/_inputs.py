"""What scikit-learn's validation would drop from X and y: masks, types and labels."""

import warnings
from typing import Any

import numpy as np
from scipy import sparse
from sklearn.utils.validation import check_is_fitted, validate_data

from repro import _checks as check
from repro import _labels
from repro._labels import Relation
from repro._values import has_mask, in_double, missing


def training_rows(estimator: Any, X: Any, **options: Any) -> Any:
    """As ``validate_data``, in double precision. It gives y too, if that is among the options."""
    checked = validate_data(estimator, _table(X, options), dtype=np.float64, **options)
    # scikit-learn keeps only names that are strings, and only those of data frames.
    estimator._columns = _labels.columns("the training data", X)
    return checked


def new_rows(estimator: Any, X: Any, **options: Any) -> Any:
    """X in double precision, if the estimator is fitted and X has the features it was fitted on."""
    check_is_fitted(estimator)
    rows = validate_data(estimator, _table(X, options), reset=False, dtype=np.float64, **options)
    _labels.agree(getattr(estimator, "_columns", _labels.Labels()), _labels.columns("X", X))
    return rows


def numbers(name: str, values: Any) -> Any:
    """For a method that cannot leave a masked entry out. NaN is left to scikit-learn."""
    if has_mask(values):
        raise check.InputError(f"{name} has masked entries")
    return values if values is None or sparse.issparse(values) else in_double(name, values)


def targets(X: Any, y: Any) -> Any:
    """The numbers to predict, one row for each of X."""
    return numbers("y", _per_row(X, y))


def classes(X: Any, y: Any) -> Any:
    """The class of each row of X."""
    y = _per_row(X, y)
    if y is not None and (blanks := missing(y)).any():
        raise check.InputError(f"y has {blanks.sum()} entries that are masked, NaN or missing")
    return np.asarray(y) if isinstance(y, np.matrix) else y


def _per_row(X: Any, y: Any) -> Any:
    """y, if its labels allow it to be paired with X by position. A row vector is a vector."""
    shape, size = getattr(y, "shape", ()), getattr(X, "shape", (0,))[0]
    is_row = size > 1 and shape == (1, size)
    ours, theirs = _labels.rows("X", X), (_labels.entries if is_row else _labels.rows)("y", y)
    relation = _labels.relation(ours, theirs)
    if relation is Relation.REORDERED:
        raise check.InputError(_labels.disagreement(ours, theirs))
    if relation is Relation.OVERLAPPING:  # as a lagged y is, or a fold after X's index was reset
        warnings.warn(_labels.disagreement(ours, theirs), stacklevel=4)
    if sparse.issparse(y):
        y = check.summed(y).toarray()
    if is_row:
        return np.ma.ravel(y) if has_mask(y) else np.asarray(y).ravel()
    return y


def _table(X: Any, options: dict[str, Any]) -> Any:
    """X with plain numbers, and its column names if it has any."""
    if sparse.issparse(X):
        return check.summed(X)
    if options.get("accept_sparse") and _is_sparse_frame(X):
        return X
    takes_gaps = options.get("ensure_all_finite") == "allow-nan"
    array = in_double("X", X) if takes_gaps else numbers("X", X)
    if hasattr(X, "iloc") and hasattr(X, "columns"):
        return type(X)(array, index=X.index, columns=X.columns, copy=False)
    return X if hasattr(X, "columns") else array


def _is_sparse_frame(X: Any) -> bool:
    """Whether every column holds sparse numbers whose blanks are zeros, and not missing."""
    types = list(X.dtypes) if hasattr(X, "columns") and hasattr(X, "dtypes") else []
    fills = [getattr(dtype, "fill_value", None) for dtype in types]
    return bool(types) and not missing(fills).any() and not any(fills)
