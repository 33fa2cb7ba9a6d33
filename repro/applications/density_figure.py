"""The density application's figure."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure

from repro._checks import Array
from repro.applications.density_model import DensityModel, log_density, mass_above
from repro.applications.density_scales import Scale
from repro.harness import estimates, style
from repro.solvers import KernelDensity

SAMPLES_DRAWN = 5000
_TICKS = 7


def draw(
    samples: pd.DataFrame,
    model: DensityModel,
    parzen: KernelDensity,
    losses: Mapping[str, pd.DataFrame],
    multiple: float,
) -> Figure:
    """The centres of ``parzen`` are the samples on their fitted scales."""
    transformed = [j for j, scale in enumerate(model.scales) if scale.kind != "none"]
    if transformed:
        figure, (peak, tail, estimate, validation) = style.panels(4)
        _peak(peak, samples.iloc[:, transformed[0]], model, transformed[0])
        _tail(tail, samples.iloc[:, transformed[0]], model, transformed[0])
    else:
        figure, (estimate, validation) = style.panels(2, height=4)
    shown = sorted(list(dict.fromkeys([*transformed, *range(samples.shape[1])]))[:2])
    if len(shown) == 1:
        _on_a_line(estimate, model.kernels(), parzen)
        estimate.set_ylabel("density on the fitted scale" if transformed else "density")
    else:
        _in_a_plane(estimate, parzen.centres[:, shown], model.kernels(*shown))
    for axis, j in zip((estimate.xaxis, estimate.yaxis), shown, strict=False):
        _label(axis, samples.columns[j], model.scales[j])
    count = len(model.weights)
    kernels = f"{count} kernels" if count > 1 else "1 kernel"
    seen = f", seen in 2 of {samples.shape[1]} columns" if samples.shape[1] > 2 else ""
    estimate.set_title(f"{kernels} for {len(samples)} samples{seen}")
    estimate.legend()
    _validation(validation, losses, multiple, by_likelihood=bool(transformed))
    return figure


def _validation(
    axes: Axes, losses: Mapping[str, pd.DataFrame], multiple: float, *, by_likelihood: bool
) -> None:
    for method, table in losses.items():
        means = [estimates.mean(table[column]) for column in table]
        style.draw_estimates(axes, table.columns, means, **style.line_style(method, marker="o"))
    axes.axvline(multiple, color="#555555", linewidth=0.8, label="Chosen")
    # Narrow kernels have losses that would flatten the part that matters.
    bests = [table.mean().min() for table in losses.values()]
    if by_likelihood:
        axes.set_ylim(min(bests) - 0.2, max(bests) + 0.8)
    elif min(bests) < 0:
        axes.set_ylim(1.4 * min(bests), -0.2 * min(bests))
    loss = "loss −mean log f̂" if by_likelihood else "risk ∫f̂² − 2 mean f̂"
    axes.set(xscale="log", xlabel="width / spread of the column", title="Cross-validation")
    axes.set(ylabel=f"held-out {loss}, with 95% band")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.legend()


def _peak(axes: Axes, column: pd.Series, model: DensityModel, j: int) -> None:
    low, median, high = column.quantile([0.03, 0.5, 0.97])
    high = min(high, median + 6 * (median - low)) if median > low else column.max()
    low = max(low - 0.2 * (high - low), min(column.min(), 0))
    heights = _histogram(axes, column.to_numpy(), low, high)
    points = np.linspace(low, high, 2000)
    points = points[~model.scales[j].excludes(points)]
    density = np.exp(log_density(model.kernels(j), [model.scales[j]], points[:, None]))
    axes.plot(points, density, **style.line_style("Sparse"))
    top = 1.1 * np.clip(density.max(), heights.max(), 2.5 * heights.max())  # it may be unbounded
    axes.set(xlabel=column.name, ylabel="density", xlim=(low, high), ylim=(0, top))
    axes.set_title(f"The peak, with {column.between(low, high).mean():.0%} of the samples")
    axes.legend()


def _tail(axes: Axes, column: pd.Series, model: DensityModel, j: int) -> None:
    falling = np.sort(column.to_numpy())[::-1]
    ranks = np.unique(np.geomspace(1, 0.75 * len(falling), 300).astype(int))
    x, shares = falling[ranks - 1], (ranks - 0.5) / len(falling)
    is_logarithmic = x[-1] > 0 and x[0] > 20 * x[-1]
    points = (np.geomspace if is_logarithmic else np.linspace)(x[-1], x[0], 300)
    axes.plot(x, shares, ".", color="#999999", label="Samples")
    above = mass_above(model.kernels(j), model.scales[j](points))
    axes.plot(points, above, **style.line_style("Sparse"))
    axes.set(xscale="log" if is_logarithmic else "linear", yscale="log", ylim=(shares[0] / 10, 1))
    axes.set(xlabel=column.name, ylabel="probability of a larger value", title="The tail")
    axes.legend()


def _histogram(axes: Axes, values: Array, low: float, high: float) -> Array:
    edges = np.linspace(low, high, int(np.clip(2 * len(values) ** 0.5, 10, 80)))
    steps = np.diff(np.unique(values))
    # Each bar must span equally many of the values to which the samples are rounded.
    if len(steps) < len(values) / 2 and 8 * (step := steps.min()) > edges[1] - edges[0]:
        bar = step * np.ceil((edges[1] - edges[0]) / step)
        edges = np.arange(values[values >= low].min() - step / 2, high + bar, bar)
    heights = np.histogram(values, edges)[0] / (len(values) * np.diff(edges))
    axes.stairs(heights, edges, fill=True, color="#dddddd", label="Samples")
    return heights


def _on_a_line(axes: Axes, sparse: KernelDensity, parzen: KernelDensity) -> None:
    points = _span(parzen.centres, sparse, 0, 500)
    _histogram(axes, parzen.centres[:, 0], points[0], points[-1])
    axes.plot(points, parzen(points), **style.line_style("Parzen"))
    axes.plot(points, sparse(points), **style.line_style("Sparse"))
    peaks = sparse.weights / (np.sqrt(2 * np.pi) * sparse.width[0])
    axes.vlines(
        sparse.centres[:, 0], 0, peaks, style.colour("Sparse"), linewidth=1, label="Kernels"
    )
    axes.set(xlim=(points[0], points[-1]))


def _in_a_plane(axes: Axes, samples: Array, sparse: KernelDensity) -> None:
    x, y = (_span(samples, sparse, j, 160) for j in (0, 1))
    heights = sparse(np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)).reshape(len(y), len(x))
    shown = samples[:: 1 + len(samples) // SAMPLES_DRAWN]
    axes.plot(*shown.T, ".", color="#999999", label="Samples", zorder=1)
    levels = heights.max() * np.geomspace(0.02, 0.8, 6)
    axes.contour(x, y, heights, levels, colors=style.colour("Sparse"), linewidths=0.8)
    dots: dict[str, Any] = {
        "color": style.colour("Sparse"),
        "zorder": 3,
        "label": "Kernels, by weight",
    }
    axes.scatter(sparse.centres[:, 0], sparse.centres[:, 1], 300 * sparse.weights, **dots)
    axes.set(xlim=(x[0], x[-1]), ylim=(y[0], y[-1]))


def _span(samples: Array, sparse: KernelDensity, j: int, count: int) -> Array:
    """Points that cover a column, but for its farthest outliers."""
    least, low, high, most = np.quantile(samples[:, j], [0, 0.02, 0.98, 1])
    low, high = max(least, 2 * low - high), min(most, 2 * high - low)
    margin = min(3 * sparse.width[j], (high - low) / 4 or np.inf)
    bound = -np.inf if sparse.lower is None else sparse.lower[j]
    return np.linspace(max(low - margin, bound), high + margin, count)


def _label(axis: Axis, name: str, scale: Scale) -> None:
    """A transformed axis is marked at round values in the data's units."""
    if scale.kind == "none":
        axis.set_label_text(name)
        return
    axis.set_label_text(f"{name}, on its {'log' if scale.kind == 'log' else 'fitted'} scale")
    low, high = axis.get_view_interval()
    places, spacing = np.linspace(low, high, _TICKS, retstep=True)
    ticks: dict[float, str] = {}
    form = ".12g" if scale.origin else "g"  # the values near an origin differ in late digits
    for place, value in zip(places, scale.inverse(places), strict=True):
        numbers = _round_numbers(value)
        numbers = numbers[~scale.excludes(numbers)]
        at = scale(numbers)
        first = max(ticks) + 0.7 * spacing if ticks else low
        for i in np.flatnonzero((abs(at - place) < spacing / 3) & (first <= at) & (at <= high))[:1]:
            ticks[at[i]] = f"{numbers[i]:{form}}".replace("e+0", "e").replace("e-0", "e-")
    axis.set_ticks(list(ticks), list(ticks.values()))


def _round_numbers(value: float) -> Array:
    """Near a value, from the roundest on."""
    decade = np.sign(value) * 10 ** np.floor(np.log10(abs(value) or 1))
    rounded = [float(f"{value:.{digits}e}") for digits in range(12)]
    return np.array([0, decade, 10 * decade, 2 * decade, 5 * decade, *rounded])
