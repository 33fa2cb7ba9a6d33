"""One look for all figures: colour-blind-safe, and a method keeps its colour."""

from __future__ import annotations

import textwrap
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatterSciNotation
from numpy.typing import ArrayLike

from repro.harness import catalogue
from repro.harness.estimates import Estimate

__all__ = ["colour", "draw_estimates", "graded", "line_style", "panel_grid", "panels"]

RC: dict[Any, Any] = {
    "font.size": 9,
    "axes.titlesize": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e8e8e8",
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "lines.linewidth": 1.6,
    "lines.markersize": 3.5,
    "savefig.dpi": 150,
    "pdf.fonttype": 42,
    "text.parse_math": False,  # names from users' files may hold dollar signs
}
_STYLES = catalogue.read_yaml(catalogue.CONF / "style.yaml")
_featured: list[str] = []
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class _PlainLogLabels(LogFormatterSciNotation):
    """Matplotlib's labels on a log axis are TeX, which ``RC`` would print as it is written."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        if not super().__call__(x, pos):
            return ""
        if 0.01 <= x <= 1000:
            return f"{x:g}"
        digits, exponent = f"{x:e}".split("e")
        factor = "" if float(digits) == 1 else f"{float(digits):g}×"
        return f"{factor}10{str(int(exponent)).translate(_SUPERSCRIPTS)}"


def panels(count: int = 1, *, height: float = 3.3, **options: Any) -> Any:
    """Start a figure of the standard width, with two panels to a row.

    Parameters
    ----------
    count : int, optional
        The number of panels.
    height : float, optional
        The height of a row, in inches.
    **options : optional
        Keywords for ``Figure.subplots``, such as ``sharey``.

    Returns
    -------
    figure : Figure
        What a study's ``present`` returns.
    axes : list of Axes
        One for each panel.
    """
    figure, axes = panel_grid((count + 1) // 2, min(count, 2), height=height, **options)
    grid = list(axes.flat)
    for unused in grid[count:]:
        unused.remove()
    return figure, grid[:count]


def panel_grid(rows: int, columns: int, *, height: float = 3.3, **options: Any) -> Any:
    """Start a figure with a grid of panels. It widens when there are many columns.

    Parameters
    ----------
    rows, columns : int
        The shape of the grid.
    height : float, optional
        The height of a row, in inches.
    **options : optional
        Keywords for ``Figure.subplots``, such as ``sharey``.

    Returns
    -------
    figure : Figure
        What a study's ``present`` returns.
    axes : ndarray of Axes, of shape (rows, columns)
        The panels.
    """
    width = 6.5 if columns == 1 else max(10, 2.2 * columns)
    figure = Figure(figsize=(width, height * rows + 0.4), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **options)


def line_style(method: str, **changes: Any) -> dict[str, Any]:
    """The look that a method has in every figure.

    Parameters
    ----------
    method : str
        Its name. A method that conf/style.yaml lacks gets a colour that depends on its name alone.
    **changes : optional
        Keywords that replace the usual ones.

    Returns
    -------
    dict
        Keywords for ``Axes.plot``, with the name as the label.
    """
    palette, code = _STYLES["palette"], zlib.crc32(method.encode())
    fallback = {"color": list(palette)[code % len(palette)], "linestyle": "-.", "marker": "x"}
    style = _STYLES["methods"].get(method, fallback)
    if method in _featured:
        style = _STYLES["users"][_featured.index(method) % len(_STYLES["users"])]
        return {**style, "label": method, **changes}
    return {**style, "color": palette[style["color"]], "label": method, **changes}


@contextmanager
def featuring(methods: Sequence[str]) -> Iterator[None]:
    """Give users' methods the looks that none of ours has."""
    _featured[:] = methods
    try:
        yield
    finally:
        _featured.clear()


def colour(method: str) -> str:
    """The colour that a method has in every figure.

    Parameters
    ----------
    method : str
        Its name, as for ``line_style``.

    Returns
    -------
    str
        A Matplotlib colour.
    """
    return line_style(method)["color"]


def graded(count: int) -> list[Any]:
    """Ordered colours, for one method at several sizes.

    Parameters
    ----------
    count : int
        How many colours.

    Returns
    -------
    list
        RGBA colours from light to dark.
    """
    return list(colormaps["viridis"](np.linspace(0.85, 0.15, count)))


def draw_estimates(axes: Axes, x: ArrayLike, estimates: Sequence[Estimate], **style: Any) -> None:
    """Draw a curve within its confidence band.

    Parameters
    ----------
    axes : Axes
        The panel to draw in.
    x : array_like
        The abscissae.
    estimates : sequence of Estimate
        One for each abscissa.
    **style : optional
        Keywords for ``Axes.plot``, such as those of ``line_style``.
    """
    value, low, high = np.array(estimates).T
    (line,) = axes.plot(x, value, **style)
    axes.fill_between(x, low, high, color=line.get_color(), alpha=0.15, linewidth=0)


def caption(figure: Figure, title: str, notices: Sequence[str], key: str = "") -> None:
    """Add the title, the key to printed series, and any warning of scale or data to a figure."""
    _relabel_log_axes(figure)
    _mark_lone_points(figure)
    width = figure.get_figwidth()
    heading = [line for text in (title, key) for line in textwrap.wrap(text, int(width * 11.5))]
    figure.suptitle("\n".join(heading), fontsize=11)
    figure.set_figheight(figure.get_figheight() + 0.18 * (len(heading) - 1))
    if notices:
        lines = [line for text in notices for line in textwrap.wrap(text, int(width * 17))]
        figure.set_figheight(figure.get_figheight() + 0.14 * len(lines))
        figure.supxlabel("\n".join(lines), fontsize=7.5, color="#555555")


def _mark_lone_points(figure: Figure) -> None:
    """A method that reports no iterates has a curve of one point, which a line would not show."""
    for line in (line for axes in figure.axes for line in axes.lines):
        if (
            str(line.get_label()).startswith(tuple(_featured))
            and len(np.unique(line.get_xdata())) == 1
        ):
            line.set(marker="*", markersize=9, markevery=None)


def _relabel_log_axes(figure: Figure) -> None:
    for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
        if type(axis.get_major_formatter()) is LogFormatterSciNotation:
            axis.set_major_formatter(_PlainLogLabels())
        if type(axis.get_minor_formatter()) is LogFormatterSciNotation:
            axis.set_minor_formatter(_PlainLogLabels())
