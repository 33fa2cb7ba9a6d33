"""Three figures of the same costs: the cheapest method, ratios to it, and cost against ρ."""

from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from pydantic import Field

from repro._checks import Array
from repro.harness import style

from ..costs import Costs, interval, ratio
from ..plane import RHO, add_legend, cell_edges, draw_cost_curve, label_axes
from .costs import COSTS, SparseCosts

_UNITS = {"seconds": (1e3, "milliseconds"), "applications": (1, COSTS["applications"])}
_SURE = 0.95  # the share of replicas that must agree on a cell's cheapest method
_LOOSE = 1.5  # an interval whose ends are further apart than this factor is marked
_LARGEST_RATIO = 4


class SelectionMaps(SparseCosts):
    """The cheapest method in each cell."""

    def present(self, rows: pd.DataFrame) -> Figure:
        shape = len(COSTS) * len(self.noises), len(self.n)
        figure, grid = style.panel_grid(*shape, height=2.9, sharex=True, sharey=True)
        for axes, (cost, scene) in zip(grid.flat, product(COSTS, self.scenes), strict=True):
            self._draw(axes, self.costs(rows, scene, cost))
            axes.set(title=f"{self.heading(scene)}\nby {COSTS[cost]}", xlim=(0, 1))
        label_axes(grid)
        handles = [Line2D([], [], **self._mark(method, 7)) for method in self.shown]
        add_legend(
            figure, handles, f"Least mean cost;\npale if under {_SURE:.0%}\nof resamples agree"
        )
        return figure

    def _draw(self, axes: Axes, costs: Costs) -> None:
        cheapest, recovered = costs.means.argmin(axis=1), np.isfinite(costs.best()[0])
        sure = ((cheapest == cheapest[0]).mean(axis=0) >= _SURE) & (len(cheapest) > 1)
        colours = np.array([to_rgba(style.colour(method)) for method in self.shown])[cheapest[0]]
        colours[..., 3] = np.where(sure, 0.65, 0.15) * recovered
        _draw_cells(axes, self, costs, colours)
        size = min(4, 110 * self.race.step)
        for index, method in enumerate(self.shown):
            column, level = np.nonzero(recovered & (cheapest[0] == index))
            axes.plot(np.take(self.deltas, column), costs.rhos[level], **self._mark(method, size))

    @staticmethod
    def _mark(method: str, size: float) -> dict[str, Any]:
        return style.line_style(method, linestyle="none", markersize=size)


class RatioMaps(SparseCosts):
    """A row of maps for each method in ``ratios``: its cost over the least of all methods."""

    ratios: list[str] = Field(min_length=1)
    least: bool = False  # whether a first row shows that least cost

    @property
    def featured(self) -> list[str]:
        return self.ratios

    def present(self, rows: pd.DataFrame) -> Figure:
        users = (name for name in self.shown if self.methods[name].is_users)
        names = list(dict.fromkeys([*self.ratios, *users]))
        row_labels = ["Least cost", *names] if self.least else names
        shape = len(row_labels), len(COSTS) * len(self.scenes)
        figure, grid = style.panel_grid(*shape, height=2.4, sharex=True, sharey=True)
        scale = {"norm": LogNorm(1, _LARGEST_RATIO), "cmap": "viridis_r"}
        for cost, block in zip(COSTS, np.hsplit(grid, len(COSTS)), strict=True):
            tables = [self.costs(rows, scene, cost) for scene in self.scenes]
            for panels, scene, costs in zip(block.T, self.scenes, tables, strict=True):
                panels[0].set_title(f"{self.heading(scene)}\n{COSTS[cost]}")
                for axes, method in zip(panels[-len(names) :], names, strict=True):
                    mesh = self._draw(axes, costs, ratio(costs.best([method]), costs.best()), scale)
            if self.least:
                self._draw_least(figure, block[0], tables, cost)
        label_axes(grid)
        for axes, name in zip(grid[:, 0], row_labels, strict=True):
            axes.set(ylabel=f"{name}\n{RHO}", xlim=(0, 1))
        label = (
            f"mean cost over the least (dot: the 95% interval spans more than a factor {_LOOSE})"
        )
        bar = {"location": "bottom", "aspect": 60, "shrink": 0.6, "extend": "max", "label": label}
        ticks = {"ticks": [1, 1.25, 1.6, 2, 3, _LARGEST_RATIO], "format": "{x:g}"}
        figure.colorbar(mesh, ax=grid, **bar, **ticks).minorticks_off()
        return figure

    def _draw_least(self, figure: Figure, row: Array, tables: list[Costs], cost: str) -> None:
        factor, unit = _UNITS[cost]
        least = [factor * costs.best() for costs in tables]
        values = np.concatenate([samples[0][np.isfinite(samples[0])] for samples in least])
        limits = (values.min(), values.max()) if values.size else (1, 10)
        scale = {"norm": LogNorm(*limits), "cmap": "cividis_r"}
        for axes, costs, samples in zip(row, tables, least, strict=True):
            mesh = self._draw(axes, costs, samples, scale)
        figure.colorbar(mesh, ax=row, location="top", aspect=50, label=unit)

    def _draw(self, axes: Axes, costs: Costs, samples: Array, scale: dict[str, Any]) -> Any:
        mesh = _draw_cells(axes, self, costs, np.ma.masked_invalid(samples[0]), **scale)
        low, high = interval(samples)
        column, level = np.nonzero(np.isfinite(samples[0]) & ~(high <= _LOOSE * low))
        dot: dict[str, Any] = {
            "markerfacecolor": "white",
            "markeredgewidth": 0.4,
            "markersize": 2.2,
        }
        axes.plot(np.take(self.deltas, column), costs.rhos[level], "ko", **dot)
        return mesh


class SparseCostCurves(SparseCosts):
    """Cost against ρ, with a panel for each δ."""

    def present(self, rows: pd.DataFrame) -> Figure:
        shape = len(COSTS) * len(self.deltas) * len(self.noises), len(self.n)
        figure, grid = style.panel_grid(*shape, height=3, sharex=True)
        panels = product(COSTS, enumerate(self.deltas), self.scenes)
        for axes, (cost, (column, delta), scene) in zip(grid.flat, panels, strict=True):
            costs, (factor, unit) = self.costs(rows, scene, cost), _UNITS[cost]
            for method in self.shown:
                samples = factor * costs.best([method])[:, column]
                draw_cost_curve(axes, costs.rhos, samples, method)
            axes.set(title=f"{self.heading(scene)}, δ = {delta:.3g}", yscale="log")
            if axes in grid[:, 0]:
                axes.set_ylabel(unit)
        for axes in grid[-1]:
            axes.set_xlabel(RHO)
        add_legend(figure, title="Mean of a recovery,\nwith 95% bands")
        return figure


def _draw_cells(axes: Axes, study: SparseCosts, costs: Costs, values: Array, **colours: Any) -> Any:
    levels = np.r_[0, costs.rhos] + study.race.step / 2
    axes.grid(False)
    return axes.pcolormesh(cell_edges(study.deltas), levels, values.swapaxes(0, 1), **colours)
