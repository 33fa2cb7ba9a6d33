"""The density application's figure."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from repro._checks import Array
from repro.harness import estimates, style
from repro.solvers import KernelDensity

SAMPLES_DRAWN = 5000


def draw(
    samples: pd.DataFrame,
    sparse: KernelDensity,
    parzen: KernelDensity,
    risks: Mapping[str, pd.DataFrame],
    scale: float,
) -> Figure:
    figure, (estimate, validation) = style.panels(2, height=4)
    if samples.shape[1] == 1:
        _on_a_line(estimate, samples.iloc[:, 0], sparse, parzen)
    else:
        _in_a_plane(estimate, samples, sparse)
    seen = ", seen in the first two columns" if samples.shape[1] > 2 else ""
    estimate.set_title(f"{len(sparse.weights)} kernels for {len(samples)} samples{seen}")
    estimate.legend()

    for method, table in risks.items():
        means = [estimates.mean(table[column]) for column in table]
        look = style.line_style(method, marker="o")
        style.draw_estimates(validation, table.columns, means, **look)
    validation.axvline(scale, color="#555555", linewidth=0.8, label="Chosen")
    best = min(table.mean().min() for table in risks.values())
    if best < 0:  # narrow kernels have risks that would flatten the part that matters
        validation.set_ylim(1.4 * best, -0.2 * best)
    validation.set(xscale="log", xlabel="width / spread of the column", title="Cross-validation")
    validation.set(ylabel="held-out risk ∫f̂² − 2 mean f̂, with 95% band")
    validation.xaxis.set_major_formatter("{x:g}")
    validation.legend()
    return figure


def _on_a_line(axes: Axes, column: pd.Series, sparse: KernelDensity, parzen: KernelDensity) -> None:
    points = _span(column, sparse.width[0], 500)
    edges = np.linspace(points[0], points[-1], int(np.clip(2 * len(column) ** 0.5, 10, 80)))
    heights = np.histogram(column, edges)[0] / (len(column) * np.diff(edges))
    axes.stairs(heights, edges, fill=True, color="#dddddd", label="Samples")
    axes.plot(points, parzen(points), **style.line_style("Parzen"))
    axes.plot(points, sparse(points), **style.line_style("Sparse"))
    peaks = sparse.weights / (np.sqrt(2 * np.pi) * sparse.width[0])
    axes.vlines(
        sparse.centres[:, 0], 0, peaks, style.colour("Sparse"), linewidth=1, label="Kernels"
    )
    axes.set(xlabel=str(column.name), ylabel="density", xlim=(points[0], points[-1]))


def _in_a_plane(axes: Axes, samples: pd.DataFrame, sparse: KernelDensity) -> None:
    marginal = KernelDensity(sparse.centres[:, :2], sparse.weights, sparse.width[:2])
    x, y = (_span(samples.iloc[:, j], marginal.width[j], 160) for j in (0, 1))
    heights = marginal(np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)).reshape(len(y), len(x))
    shown = samples.iloc[:: 1 + len(samples) // SAMPLES_DRAWN]
    axes.plot(shown.iloc[:, 0], shown.iloc[:, 1], ".", color="#999999", label="Samples", zorder=1)
    levels = heights.max() * np.geomspace(0.02, 0.8, 6)
    axes.contour(x, y, heights, levels, colors=style.colour("Sparse"), linewidths=0.8)
    dots: dict[str, Any] = {
        "color": style.colour("Sparse"),
        "zorder": 3,
        "label": "Kernels, by weight",
    }
    axes.scatter(marginal.centres[:, 0], marginal.centres[:, 1], 300 * marginal.weights, **dots)
    axes.set(xlabel=samples.columns[0], ylabel=samples.columns[1])
    axes.set(xlim=(x[0], x[-1]), ylim=(y[0], y[-1]))


def _span(column: pd.Series, width: float, count: int) -> Array:
    """Points that cover the column, but for its farthest outliers."""
    low, high = column.quantile([0.02, 0.98])
    low, high = max(column.min(), 2 * low - high), min(column.max(), 2 * high - low)
    return np.linspace(low - 3 * width, high + 3 * width, count)
