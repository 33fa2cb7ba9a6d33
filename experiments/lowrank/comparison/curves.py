"""The error or the residual of each method, against iterations or time."""

from itertools import cycle
from typing import Any, Literal

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from repro._checks import Array
from repro.harness import style

from ... import traces
from .study import Comparison

_CEILING = 10  # a run that diverges leaves the panel here
_MOST_INSIDE = 4  # entries of a legend


class Curves(Comparison):
    """One panel a case. A curve is the median over the trials, and ends with the median run."""

    abscissa: Literal["iterations", "seconds"] = "iterations"
    logarithmic: bool = False  # the abscissa, for methods whose costs are far apart
    variants: bool = False  # the methods are one, in order of a setting, and coloured so

    def present(self, rows: pd.DataFrame) -> Figure:
        count = len(self.problems)
        if count == 3:
            figure, (panels,) = style.panel_grid(1, 3, height=3.8)
        else:
            figure, panels = style.panels(count, height=4.2 if count <= 2 else 3.3)
        for axes, (name, case) in zip(panels, self.problems.items(), strict=True):
            self._draw(axes, self.runs_of(name, rows))
            axes.set_title(f"({name}) {case}" if count > 1 else str(case))
        return figure

    def _draw(self, axes: Axes, by_method: dict[str, pd.DataFrame]) -> None:
        for method, runs in by_method.items():
            seconds = self.typical(runs)["seconds"]
            note = "diverges" if runs.error.median() > _CEILING else f"{seconds:.2g} s"
            label = f"{method} [{note}{', capped' * bool(runs.cut.any())}]"
            x, values = self._curve(runs)
            look: dict[str, Any] = self._look(method) | {"label": label, "markevery": 0.15}
            traces.draw_median(axes, x, np.minimum(values, 100 * _CEILING), **look)
        axes.set(
            xlabel="iteration" if self.abscissa == "iterations" else "CPU seconds",
            ylabel=f"relative {self.traced}, {traces.describe(self.trials)}",
            xscale="log" if self.logarithmic else "linear",
            yscale="log",
        )
        axes.set_ylim(top=min(axes.get_ylim()[1], _CEILING))
        below: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.17), "ncols": 2}
        place: dict[str, Any] = (
            below if len(by_method) > _MOST_INSIDE else {"frameon": True, "edgecolor": "none"}
        )
        axes.legend(handlelength=2.5, fontsize=7.5, **place)

    def _look(self, method: str) -> dict[str, Any]:
        if not self.variants:
            return style.line_style(method)
        looks = zip(style.graded(len(self.methods)), cycle("os^Dvx"), cycle(["-", "--"]))
        colour, marker, line = dict(zip(self.methods, looks, strict=True))[method]
        return {"color": colour, "marker": marker, "linestyle": line}

    def _curve(self, runs: pd.DataFrame) -> tuple[Array, Array]:
        """The median run's abscissae, and each run's values there."""
        curves = list(runs[f"{self.traced}_curve"])
        if self.abscissa == "iterations":
            clocks = [np.arange(1.0, len(curve) + 1) for curve in curves]
        else:
            clocks = list(runs.seconds_curve)
        x = sorted(clocks, key=lambda clock: clock[-1])[len(clocks) // 2]
        return x, traces.aligned(clocks, curves, x)

    def curves(self, rows: pd.DataFrame) -> dict[str, Any]:
        if self.abscissa == "seconds":
            return {}
        found = {key: self._curve(runs) for key, runs in self.results(rows).runs.items()}
        return {
            "/".join(key): pd.Series(np.median(values, axis=0), x.astype(int))
            for key, (x, values) in found.items()
        }
