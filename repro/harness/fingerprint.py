"""Digests of values, which seed trials and key the store."""

import hashlib
import json
from collections.abc import Mapping
from functools import cache
from importlib import metadata
from typing import Any

import numpy as np
import scipy
from pydantic import BaseModel

from repro._values import is_sparse

NUMERICAL_PACKAGES = ("numpy", "scipy", "numba", "cvxpy", "clarabel", "pandas")


def digest(value: Any) -> str:
    """SHA-256 of JSON-like values, settings and arrays; the same in every process."""
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=_plain).encode()).hexdigest()


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray) and not value.dtype.hasobject:
        return [value.dtype.str, value.shape, hashlib.sha256(value.tobytes()).hexdigest()]
    if is_sparse(value):
        rows = scipy.sparse.csr_array(value)
        return [rows.shape, rows.indptr, rows.indices, rows.data]
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, BaseModel):
        return value.model_dump()
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"a trial cannot depend on a {type(value).__name__}: it has no stable digest")


@cache
def package_versions(names: tuple[str, ...] = NUMERICAL_PACKAGES) -> dict[str, str]:
    return {name: metadata.version(name) for name in names}
