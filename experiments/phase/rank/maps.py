"""Figures of the costs by rank: maps of time and of its ratios, and costs against ρ."""

from itertools import product
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from repro._checks import Array
from repro._errors import InputError
from repro.harness import style

from ..costs import ratio
from ..plane import add_legend, cell_edges, draw_cost_curve, label_axes
from .costs import COSTS, RankCosts
from .plane import DELTA, RHO, RankScene


class TimeMaps(RankCosts):
    """A row of maps for each method: its time, or that of ``numerator`` over it."""

    effort_settings: ClassVar[tuple[str, ...]] = ("deltas", "climb.*")

    numerator: str | None = None

    @property
    def featured(self) -> list[str]:
        if self.shown == [self.numerator]:
            raise InputError("experiment.numerator needs another method to be divided by")
        return [self.numerator] if self.numerator else []

    def present(self, rows: pd.DataFrame) -> Figure:
        methods, top = [name for name in self.shown if name != self.numerator], self.numerator
        figure, grid = style.panel_grid(
            len(methods), len(self.scenes), height=2.6, sharex=True, sharey=True
        )
        maps = {}
        for scene in self.scenes:
            costs = self.costs(rows, scene, "seconds")
            for method in methods:
                times = costs.best([method])[0]
                maps[scene, method] = ratio(costs.best([top])[0], times) if top else 1e3 * times
        values = np.concatenate([cells[np.isfinite(cells)] for cells in maps.values()])
        low, high = (values.min(), values.max()) if values.size else (1, 10)
        if top:
            reach = max(high, 1 / low, 2)
            scale = {"norm": LogNorm(1 / reach, reach), "cmap": "coolwarm"}
        else:
            scale = {"norm": LogNorm(low, max(high, 2 * low)), "cmap": "viridis"}
        for axes, ((scene, method), cells) in zip(grid.T.flat, maps.items(), strict=True):
            mesh = self._draw(axes, scene, cells, scale)
            axes.set_title(f"{f'{top} / {method}' if top else method}: {scene}")
        label_axes(grid, DELTA, RHO)
        label = "Ratio of mean times" if top else "Mean processor time of a recovery (ms)"
        figure.colorbar(mesh, ax=grid, label=f"{label}; blank where most runs fail", aspect=35)
        return figure

    def _draw(self, axes: Axes, scene: RankScene, cells: Array, scale: dict[str, Any]) -> Any:
        """Column by column, since a rank has a different ρ at each δ."""
        borders = self.climb.stride * (np.arange(cells.shape[1] + 1) + 0.5)
        sides, levels = cell_edges(self.deltas), self.rhos(scene, borders)
        axes.grid(False)
        for index, column in enumerate(np.ma.masked_invalid(cells)):
            across = sides[index : index + 2]
            mesh = axes.pcolormesh(across, levels[index], column[:, None], **scale)
        axes.set(xlim=(0, 1), ylim=(0, 1))
        return mesh


class RankCostCurves(RankCosts):
    """The convergence factor and the time against ρ, with a row for each shape and δ."""

    def size_in_words(self) -> str:
        deltas = ", ".join(f"{delta:g}" for delta in self.deltas)
        return f"{super().size_in_words()} at δ = {deltas}"

    def present(self, rows: pd.DataFrame) -> Figure:
        places = list(product(self.scenes, enumerate(self.deltas)))
        figure, grid = style.panel_grid(len(places), 2, height=3.8, sharex=True)
        panels = product(places, reversed(COSTS))
        for axes, ((scene, (column, delta)), cost) in zip(grid.flat, panels, strict=True):
            costs = self.costs(rows, scene, cost)
            rhos = self.rhos(scene, costs.rhos)[column]
            for method in self.shown:
                draw_cost_curve(axes, rhos, costs.best([method])[:, column], method)
            axes.set(title=f"{scene}, δ = {delta:g}", xlabel=RHO, xlim=(0, 1))
            if cost == "seconds":
                axes.set(ylabel="Processor time (s)", yscale="log")
            else:
                axes.set(ylabel="Convergence factor, last 15 iterations")
        add_legend(figure, title="Mean of a recovery,\nwith 95% bands")
        return figure
