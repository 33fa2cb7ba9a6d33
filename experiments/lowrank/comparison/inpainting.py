"""A picture, what was seen of it, and what each method made of that."""

import math
from collections.abc import Iterator
from typing import ClassVar, Self

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from pydantic import model_validator

from repro.harness import montage
from repro.harness.printed import Series

from .cases import PictureCase
from .study import ComparisonStudy
from .trials import best_approximation

_COLUMNS = 3
_PANEL = "dB"  # of the printed values


class Inpainting(ComparisonStudy):
    """The first trial's pictures, under the errors over all trials."""

    optional_labels: ClassVar = ()  # only the first trial keeps its picture

    @model_validator(mode="after")
    def _one_picture(self) -> Self:
        names = self.cases if self.chosen is None else self.chosen
        if [type(self.cases[name]) for name in names] != [PictureCase]:
            raise ValueError("choose one case, which must be a picture")
        return self

    def present(self, rows: pd.DataFrame) -> Figure:
        ((name, case),) = self.problems.items()
        assert isinstance(case, PictureCase)
        original, by_method = case.original[0], self.runs_of(name, rows)
        approximation = best_approximation(original, case.rank)
        target = approximation if case.truncated else original
        alike = case.original[1].kind == "original" and not self.results(rows).shrunk

        figure, grid = montage.sheet(1 + math.ceil(len(by_method) / _COLUMNS), _COLUMNS, width=9)
        montage.show(grid[0, 0], original, f"Original, {case.side} × {case.side}")
        montage.show(grid[0, 1], approximation, f"Best of rank {case.rank}")
        seen = np.where(rows.seen.iloc[0], target, 0)
        montage.show(grid[0, 2], seen, f"Observed: {100 * case.share:g}% of the pixels")
        for axes, (method, runs) in zip(grid[1:].flat, by_method.items(), strict=False):
            capped = f", capped at {self.caps[method]}" if runs.cut.any() else ""
            title = f"{method}{capped}\n{self._score(case, method, runs, alike)}"
            montage.show(axes, runs.found.iloc[0], title)
        return figure

    def _score(self, case: PictureCase, method: str, runs: pd.DataFrame, alike: bool) -> str:
        """In the document's measure, and beside its value if the problems are ``alike``."""
        error = self.typical(runs)["error"]
        if self.printed_plot and (decibels := self.printed_plot.value(_PANEL, method)):
            ours, printed = f"SNR {_decibels(error):.2f} dB", f"{decibels:.2f}"
        elif method in case.printed and (value := case.printed[method].error):
            ours, printed = f"relative error {error:.1e}", f"{value:.1e}"
        else:
            return f"relative error {error:.1e}, SNR {_decibels(error):.1f} dB"
        return f"{ours} (printed {printed})" if alike else ours

    def measured_series(self, rows: pd.DataFrame) -> Iterator[Series]:
        for (_, method), runs in self.results(rows).runs.items():
            yield Series(_PANEL, method, [0], [_decibels(self.typical(runs)["error"])])


def _decibels(error: float) -> float:
    return -20 * math.log10(max(error, 1e-300))
