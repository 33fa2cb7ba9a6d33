"""The probability of recovery over the (δ, ρ) plane, beside the curves of 50% recovery."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from pydantic import Field

from repro.harness import style
from repro.harness.printed import Series

from ..plane import add_legend, cell_edges, label_axes
from .curves import TransitionCurves, draw_l1_curve
from .plane import SparseScene

_COLOURS: dict[str, Any] = {"cmap": "coolwarm", "vmin": 0, "vmax": 1}
_BIN = 0.025  # of ρ, for the observed rates


class PhaseDiagrams(TransitionCurves):
    """A diagram for each method in ``diagrams``, then a panel with the curves of all."""

    diagrams: list[str] = Field(min_length=1)

    @property
    def featured(self) -> list[str]:
        return self.diagrams

    def present(self, rows: pd.DataFrame) -> Figure:
        shape = len(self.scenes), len(self.diagrams) + 1
        figure, grid = style.panel_grid(*shape, height=3.9, sharex=True, sharey=True)
        figure.set_figwidth(3.3 * shape[1] + 2)
        for (*left, right), scene in zip(grid, self.scenes, strict=True):
            for axes, method in zip(left, self.diagrams, strict=True):
                self._draw_diagram(axes, rows, scene, method)
            for method in self.shown:
                rhos, lows, highs = np.transpose(self.curve(rows, scene, method))
                right.plot(self.deltas, rhos, **style.line_style(method, linewidth=1.1))
                right.vlines(self.deltas, lows, highs, style.colour(method), linewidth=0.7)
            right.set_title(self.heading(scene) if len(self.scenes) > 1 else self.size_in_words())
        grid[0, -1].set_label("transition")
        for axes in grid.flat:
            draw_l1_curve(axes)
        label_axes(grid)
        add_legend(figure, grid[0, -1].lines, "50% recovery,\nwith 95% intervals")
        label = (
            "probability of recovery: fitted (ground) and observed (dots, larger for more trials)"
        )
        bar = {"location": "bottom", "aspect": 50, "label": label}
        figure.colorbar(grid[0, 0].collections[0], ax=grid[:, :-1], **bar)
        return figure

    def measured_series(self, rows: pd.DataFrame) -> Iterator[Series]:
        """Of the first scene, whichever of the printed panels a method is in."""
        for panel, method in self.printed_plot.series if self.printed_plot else ():
            if method in self.shown:
                rhos = [centre.value for centre in self.curve(rows, self.scenes[0], method)]
                yield Series(panel, method, self.deltas, rhos)

    def _draw_diagram(
        self, axes: Axes, rows: pd.DataFrame, scene: SparseScene, method: str
    ) -> None:
        levels = np.linspace(0, 1, 401)
        middles = (levels[:-1] + levels[1:]) / 2
        fitted = np.array(
            [fit.probability(middles) for fit in self.transitions(rows, scene, method)]
        )
        axes.pcolormesh(cell_edges(self.deltas), levels, fitted.T, rasterized=True, **_COLOURS)

        ours = rows[(rows[["ensemble", "noise", "method"]] == [*scene, method]).all(axis=1)]
        binned = ours.assign(rho=(ours.k / ours.m / _BIN).round() * _BIN)
        dots = binned.groupby(["delta", "rho"], as_index=False).success.agg(["mean", "size"])
        areas = 4 + 20 * dots["size"] / dots["size"].max()
        outline: dict[str, Any] = {"edgecolors": "white", "linewidths": 0.4, "zorder": 3}
        axes.scatter(dots.delta, dots.rho, areas, dots["mean"], **outline, **_COLOURS)
        curve = self.curve(rows, scene, method)
        style.draw_estimates(axes, self.deltas, curve, color="black", linewidth=1.2)
        axes.set_title(method)
