"""The final error of each run of the searches, against its number of iterations."""

from collections.abc import Iterator
from typing import Literal

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from pydantic import Field, PositiveFloat

from repro.harness import style
from repro.harness.claims import Claim
from repro.harness.estimates import Estimate, proportion

from ..plane import add_legend, label_axes
from ..statements import inside
from .limits import Searches
from .plane import RankStatement

_FLOOR, _CEILING = 1e-7, 1e2  # errors beyond these are drawn at them


class FinalErrorStatement(RankStatement):
    """Pools the methods' runs on all shapes that it covers."""

    measure: Literal["longest", "between"]
    errors: tuple[PositiveFloat, PositiveFloat] = (2e-3, 5e-2)  # for "between"

    @property
    def quantity(self) -> str:
        if self.measure == "longest":
            return "iterations of the longest run"
        return "share of the errors from {:g} to {:g}".format(*self.errors)


class FinalErrors(Searches):
    """A panel for each method, with a dot for each solve."""

    statements: dict[str, FinalErrorStatement] = Field(default={})

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, grid = style.panel_grid(1, len(self.shown), sharey=True)
        for axes, method in zip(grid.flat, self.shown, strict=True):
            runs = rows[rows.method == method]
            errors, colour = runs.error.clip(_FLOOR, _CEILING), style.colour(method)
            axes.plot(runs.iterations, errors, "o", color=colour, alpha=0.5, markeredgewidth=0)
            axes.axhline(self.tolerance, color="grey", linestyle="--", label="Recovery")
            axes.set(title=f"{method}: {len(runs)} runs", yscale="log", xlim=(0, None))
        label_axes(grid, "Iterations", "Relative error")
        add_legend(figure)
        return figure

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        for name, statement, scenes in self.cases(self.statements):
            wanted = rows.method.isin(statement.methods) & rows.scene.isin(list(map(str, scenes)))
            runs = rows[wanted & inside(np.asarray(rows.delta), statement.delta)]
            if runs.empty:
                estimate = None
            elif statement.measure == "longest":
                estimate = _longest(runs.iterations)
            else:
                estimate = proportion(inside(np.asarray(runs.error), statement.errors))
            yield statement.claim(name, [f"{len(runs)} runs"], estimate)


def _longest(iterations: "pd.Series[int]") -> Estimate:
    """More runs would reach further: at 95%, to the bound of Robson and Whitlock (1964)."""
    second, longest = np.sort(np.r_[0.0, iterations])[-2:]
    return Estimate(longest, longest, longest + 19 * (longest - second))
