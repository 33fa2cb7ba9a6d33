"""The error or the residual of each method, against iterations or time."""

import math
from collections.abc import Iterator
from itertools import cycle
from typing import Any, ClassVar, Literal

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from pydantic import Field, PositiveInt

from repro._checks import Array
from repro.harness import median_curves, style
from repro.harness.printed import Series

from .cases import RandomCase
from .study import ComparisonStudy

_CEILING = 10  # a run that diverges leaves the panel here
_MOST_INSIDE = 4  # entries of a legend


class ErrorCurves(ComparisonStudy):
    """One panel per case. A curve is the median over the trials, and ends with the median run."""

    optional_labels: ClassVar = ("case", "repeat")

    abscissa: Literal["iterations", "seconds"] = "iterations"
    logarithmic: bool = False  # the abscissa, for methods whose costs are far apart
    variants: bool = False  # the methods are one, in order of a setting, and coloured so
    columns: PositiveInt | None = None  # of panels
    from_zero: list[str] = Field(default=[])  # methods drawn from their start, the zero matrix
    additions: list[str] = Field(default=[])  # methods that the document's figure lacks

    def present(self, rows: pd.DataFrame) -> Figure:
        count = len(self.problems)
        columns = min(self.columns or (3 if count == 3 else 2), count)
        lines = math.ceil(count / columns)
        figure, grid = style.panel_grid(lines, columns, height=4.6 if lines == 1 else 3.9)
        for unused in grid.flat[count:]:
            unused.remove()
        for axes, (name, case) in zip(grid.flat, self.problems.items(), strict=False):
            self._draw(axes, self.runs_of(name, rows), legend_columns=2 if columns < 3 else 1)
            if isinstance(case, RandomCase) and case.noise:
                axes.axhline(case.noise, color="grey", linestyle="-.", linewidth=0.8)
            axes.set_title(f"({name}) {case}" if count > 1 else str(case), fontsize=8.5)
            axes.set_label(name)
            if self.printed_plot and (panel := self.printed_plot.panels.get(name)):
                axes.set(xlim=panel.x, ylim=panel.y)  # also for a shrunken case
        return figure

    def _draw(self, axes: Axes, by_method: dict[str, pd.DataFrame], legend_columns: int) -> None:
        for method, runs in by_method.items():
            x, values = self._curve(method, runs)
            look = self._look(method) | {"label": self._label(method, runs), "markevery": 0.15}
            median_curves.draw_median(axes, x, np.minimum(values, 100 * _CEILING), **look)
        steps = "iterate, counted from 1" if self.from_zero else "iteration"
        axes.set(
            xlabel=steps if self.abscissa == "iterations" else "CPU seconds",
            ylabel=f"relative {self.traced}, {median_curves.describe(self.trials)}",
            xscale="log" if self.logarithmic else "linear",
            yscale="log",
        )
        axes.set_ylim(top=min(axes.get_ylim()[1], _CEILING))
        below: dict[str, Any] = {
            "loc": "upper center",
            "bbox_to_anchor": (0.5, -0.17),
            "ncols": legend_columns,
        }
        place: dict[str, Any] = (
            below if len(by_method) > _MOST_INSIDE else {"frameon": True, "edgecolor": "none"}
        )
        axes.legend(handlelength=2.5, fontsize=7.5, **place)

    def _label(self, method: str, runs: pd.DataFrame) -> str:
        name = f"{method} (ours)" if method in self.additions else method
        if runs.error.median() > _CEILING:
            return f"{name} [diverges]"
        return (
            f"{name} [{self.typical(runs)['seconds']:.2g} s{', capped' if runs.cut.any() else ''}]"
        )

    def _look(self, method: str) -> dict[str, Any]:
        if not self.variants:
            return style.line_style(method)
        looks = zip(style.graded(len(self.methods)), cycle("os^Dvx"), cycle(["-", "--"]))
        colour, marker, line = dict(zip(self.methods, looks, strict=True))[method]
        return {"color": colour, "marker": marker, "linestyle": line}

    def _curve(self, method: str, runs: pd.DataFrame) -> tuple[Array, Array]:
        """The median run's abscissae, and each run's values there."""
        curves = list(runs[f"{self.traced}_curve"])
        if self.abscissa == "iterations":
            if method in self.from_zero:
                curves = [np.r_[1, curve] for curve in curves]
            clocks = [np.arange(1.0, len(curve) + 1) for curve in curves]
        else:
            clocks = list(runs.seconds_curve)
        x = sorted(clocks, key=lambda clock: clock[-1])[len(clocks) // 2]
        return x, median_curves.aligned(clocks, curves, x)

    def measured_series(self, rows: pd.DataFrame) -> Iterator[Series]:
        results = self.results(rows)
        for (case, method), runs in results.runs.items():
            x, values = self._curve(method, runs)
            idle = results.idle_settings([(case, method)])
            printed = self.printed_plot and self.printed_plot.series.get((case, method))
            if printed and x[-1] >= printed[0].max():
                idle.append("caps")  # any cap fell beyond the printed curve
            colour, data = self._look(method)["color"], results.cases[case].data
            yield Series(case, method, x, np.median(values, axis=0), colour, data, idle)

    def curves(self, rows: pd.DataFrame) -> dict[str, Any]:
        if self.abscissa == "seconds":
            return {}
        found = {key: self._curve(key[1], runs) for key, runs in self.results(rows).runs.items()}
        return {
            "/".join(key): pd.Series(np.median(values, axis=0), x.astype(int))
            for key, (x, values) in found.items()
        }
