"""A table of periods by assets that remembers where each value stood in the file."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from repro._checks import Array, Indices
from repro._errors import InputError, abridged_with_count
from repro.data._files import UserFile

_LISTED = 8


@dataclass(frozen=True, eq=False)
class AssetPanel:
    frame: pd.DataFrame
    lines: Array  # of each cell; 0 where the file has none
    file: UserFile
    percent: Sequence[str] = ()  # the columns with percent signs
    field: str = ""  # the column that a long table's values came from

    @property
    def is_dated(self) -> bool:
        return isinstance(self.frame.index, pd.DatetimeIndex)

    def rows(self, chosen: Indices | slice) -> Self:
        return replace(self, frame=self.frame.iloc[chosen], lines=self.lines[chosen])

    def assets(self, names: Sequence[str]) -> Self:
        positions = self.frame.columns.get_indexer(names)
        return replace(self, frame=self.frame.iloc[:, positions], lines=self.lines[:, positions])

    def merged(self, groups: Array) -> Self:
        """One row for each group, with each asset's last value, under the group's last date."""
        lines = pd.DataFrame(np.where(self.frame.isna(), 0, self.lines)).groupby(groups).max()
        dates = self.frame.index.to_series().groupby(groups).max()
        frame = self.frame.groupby(groups).last().set_axis(pd.DatetimeIndex(dates).rename(None))
        return replace(self, frame=frame, lines=lines.to_numpy())

    def when(self, row: int) -> str:
        if self.is_dated:
            return written(self.frame.index[row])
        return f"line {self.lines[row].max()}"

    def refusal(self, row: int, name: str, problem: str) -> InputError:
        line = self.lines[row, self.frame.columns.get_loc(name)]
        return InputError(f"{self.file}, line {line}: {problem}")


def written(date: Any) -> str:
    return str(date).removesuffix(" 00:00:00")


def listed(names: Sequence[str]) -> str:
    return abridged_with_count([f"'{name}'" for name in names], _LISTED)


def known(column: pd.Series) -> Array:
    values = column.to_numpy()
    return values[~np.isnan(values)]


def middle(values: Any) -> float:
    """The median, or 0 if there are no values."""
    return float(np.median(values)) if len(values) else 0.0


def changes_sign(values: Array) -> bool:
    """Whether it does so often, as returns do, and unlike prices, volumes and interest rates."""
    negative = values[values != 0] < 0
    return len(negative) > 1 and bool((negative[1:] != negative[:-1]).mean() > 0.2)
