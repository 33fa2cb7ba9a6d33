"""How a file's columns became features, as plain data that a saved model keeps."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, Self

import numpy as np
import pandas as pd
from pydantic import BaseModel, ConfigDict, model_validator
from scipy import sparse

from repro._checks import Array
from repro.data._classes import plain_text
from repro.data._files import UserFile
from repro.data._ids import plain_id
from repro.data._missing import as_codes


class FeatureSchema(BaseModel):
    """The features are the numeric columns, and then an indicator for each category."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    source: Literal["table", "matrix", "libsvm"]  # the last two name their columns by index
    layout: list[str]  # all of the file's columns, in its order
    numbers: list[str]
    lowest: list[float]  # of each of those
    highest: list[float]
    categories: dict[str, list[str]] = {}
    target: str | None = None
    id: str | None = None
    is_sparse: bool = False
    transposed: bool = False  # a matrix had a column for each example

    codes: dict[str, list[float]] = {}  # that stood for a blank, by column
    missing: list[float] | None = None  # the user's codes, which hold in every column
    declared: list[float] = []  # and the file's

    has_header: bool = True
    has_units: bool = False  # on a line below the header
    percent: list[str] = []  # the columns that were written with the sign
    decimal: str | None = None  # if the file showed one
    separator: str | None = None
    code_page: str | None = None

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if not len(self.numbers) == len(self.lowest) == len(self.highest):
            raise ValueError("each numeric column needs one range")
        if not {*self.numbers, *self.categories} <= set(self.layout):
            raise ValueError("a feature is not among the columns")
        if self.decimal not in (None, ".", ","):
            raise ValueError("the decimal mark is unknown")
        return self

    @classmethod
    def of(cls, X: Any, numbers: Sequence[str], target: str | None = None, **fields: Any) -> Self:
        """Of numeric columns: by default, those of a table with a header and its target last."""
        if sparse.issparse(X):
            ends = [X.min(axis=0).toarray().ravel(), X.max(axis=0).toarray().ravel()]
        else:
            ends = [np.fmin.reduce(np.asarray(X, float)), np.fmax.reduce(np.asarray(X, float))]
        lowest, highest = np.nan_to_num(ends).tolist()
        usual = {"source": "table", "layout": [*numbers, *([] if target is None else [target])]}
        found = {"numbers": list(numbers), "lowest": lowest, "highest": highest}
        kinds = {"target": target, "is_sparse": sparse.issparse(X)}
        return cls.model_validate({**usual, **found, **kinds, **fields})

    @property
    def names(self) -> list[str]:
        """Of the features."""
        levels = self.categories.items()
        return self.numbers + [f"{name} = {value}" for name, values in levels for value in values]


class FeatureTable(NamedTuple):
    X: Any  # an array with NaN for blanks, or CSR
    y: Array  # with NaN for blanks
    rows: pd.DataFrame  # the line of each, and its id if the file has them
    schema: FeatureSchema
    notes: list[str]
    times: dict[str, Array]  # the cells of each column of dates or times


def category_key(text: str) -> str:
    """What makes two categories the same. Red and red are, and 1 and 1.0, but not 7 and 007."""
    return plain_text(plain_id(text))


def indicators(places: Array, count: int) -> Array:
    """A column for each category, from each row's number among them. At −1, all are blank."""
    return np.where(places[:, None] < 0, np.nan, places[:, None] == np.arange(count))


def found_codes(coded: Array, values: Array, names: Sequence[str]) -> dict[str, list[float]]:
    """By column, the numbers that have become blanks."""
    blanked = np.isnan(values) & ~np.isnan(coded)
    columns = np.flatnonzero(blanked.any(axis=0)).tolist()
    return {names[j]: np.unique(coded[blanked[:, j], j]).tolist() for j in columns}


def stated_codes(file: UserFile) -> dict[str, Any]:
    """The schema's fields for the codes that hold in every column."""
    given = as_codes(file.missing)
    missing = None if given is None else [code for code in given if np.isfinite(code)]
    return {"missing": missing, "declared": file.declared}
