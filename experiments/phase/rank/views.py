"""Three views of the same searches: a table of ranks, their curves, and the curves of ρ."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import Any, ClassVar, Literal

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from repro.harness import style
from repro.harness.claims import Claim
from repro.harness.tables import Table

from ..plane import add_legend
from .comparisons import Compared
from .plane import DELTA, RHO, RankScene

_DODGE = 0.007  # of δ


class RankTable(Compared):
    """Measured ranks, with the printed ones beside them."""

    effort_settings: ClassVar[tuple[str, ...]] = ("deltas", "shapes.*")  # they choose the rows

    def sized(self, claim: Claim, scenes: list[RankScene]) -> Claim:
        printed = {(block.ensemble, *block.shape) for block in self.printed}
        if printed and (others := [str(scene) for scene in scenes if scene not in printed]):
            return claim.departing("size", f"The thesis has no rows for {'; '.join(others)}.")
        return claim

    def present(self, rows: pd.DataFrame) -> Table:
        header = ["Method", "m", "n", "p", "r_min", "r_max", "ρ_min", "ρ_max"]
        legend = (
            f"Every trial ({self.trials} a rank) succeeded at r_min, and none at r_max, unless that"
            " is the full rank. A dash: the thesis prints nothing for this row."
        )
        return Table([*header, "Printed r_min", "Printed r_max"], list(self._lines(rows)), legend)

    def _lines(self, rows: pd.DataFrame) -> Iterator[list[str]]:
        for scene, (index, _), method in product(self.scenes, enumerate(self.deltas), self.shown):
            found = self.limits(rows, scene, method)[index]
            column, ranks = found.column, (found.r_min, found.r_max)
            label, printed = self.label(method), self.printed_ranks(scene, method)[index]
            yield [
                label if len(self.shapes) == 1 else f"{label}, {scene.kind}",
                *map(str, (*column.shape, column.p, *ranks)),
                *(f"{column.rho(rank):.3f}" for rank in ranks),
                *("–" if np.isnan(rank) else f"{rank:g}" for rank in printed),
            ]


class _Curves(Compared):
    """A panel per shape with a line per method, or a panel per method with a line per shape."""

    lines: Literal["method", "shape"] = "method"

    def _panels(self) -> tuple[Figure, list[tuple[Axes, RankScene, str, dict[str, Any]]]]:
        """The figure, and the axes and look of each line."""
        aspects = sorted({scene.aspect for scene in self.scenes})
        shades = dict(zip(aspects, style.graded(len(aspects)), strict=True))
        titles, lines = dict[str, int](), []
        for scene, method in product(self.scenes, self.shown):
            n = self.scene_of(scene, method).n
            if self.lines == "method":
                label = f"{method} (n = {n})" if self.magnified else self.label(method)
                title, look = str(scene), style.line_style(method, label=label)
            else:
                title = f"{method}: {scene.kind}, n = {n}"
                marker = "os^vD"[aspects.index(scene.aspect) % 5]
                label = f"m/n = {Fraction(scene.m, scene.n)}"
                look = {"color": shades[scene.aspect], "marker": marker, "label": label}
            lines.append((titles.setdefault(title, len(titles)), scene, method, look))
        figure, grid = style.panels(len(titles), height=3.8)
        for axes, title in zip(grid, titles, strict=True):
            axes.set(title=title, xlabel=DELTA, xlim=(0, 1.03))
        return figure, [(grid[panel], scene, method, look) for panel, scene, method, look in lines]


class RankCurves(_Curves):
    """r_min and r_max against δ."""

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, lines = self._panels()
        hollow: dict[str, Any] = {
            "linestyle": "none",
            "marker": "o",
            "markersize": 7,
            "fillstyle": "none",
        }
        key: dict[str, dict[str, Any]] = {"r_min": {"linestyle": "-"}, "r_max": {"linestyle": "--"}}
        for axes, scene, method, look in lines:
            low, high = self.ranks(rows, scene, method).T
            axes.plot(self.deltas, low, **look | key["r_min"])
            axes.plot(self.deltas, high, **look | key["r_max"])[0].set_label("_")
            if self.block(scene, method):
                printed = self.printed_ranks(scene, method)
                axes.plot(self.deltas, printed, color=look["color"], **hollow)
                key["Printed"] = hollow
        for axes in figure.axes:
            axes.set(ylabel="Rank", ylim=(0, None))
            axes.yaxis.set_major_locator(MaxNLocator(integer=True))
        handles = [line for axes in figure.axes for line in axes.lines]
        handles += [Line2D([], [], color="grey", label=name, **look) for name, look in key.items()]
        add_legend(figure, handles, f"{self.trials} trials a rank")
        return figure


class RhoCurves(_Curves):
    """ρ at the mean of r_min and r_max, against δ."""

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, lines = self._panels()
        for axes, scene, method, look in lines:
            # Ranks are few, so lines often coincide: each is moved aside a little.
            peers = [line[1:3] for line in lines if line[0] is axes]
            deltas = np.add(self.deltas, _DODGE * (peers.index((scene, method)) - len(peers) // 2))
            rho, low, high = np.transpose([at.estimate for at in self.limits(rows, scene, method)])
            axes.vlines(deltas, low, high, color=look["color"], linewidth=1, alpha=0.5)
            axes.plot(deltas, rho, **look)
        for axes in figure.axes:
            axes.axhline(1, color="grey", linewidth=0.8)
            axes.set(ylabel=RHO, ylim=(0, 1.1))
        add_legend(
            figure,
            title="Midway from r_min\nto r_max. Bars: 95%\nintervals for the ρ\nof 50% recovery",
        )
        return figure
