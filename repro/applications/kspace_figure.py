"""The figure of a recovery from k-space: the pictures, the sampling, and the choice of weight."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator
from scipy import fft

from repro._checks import Array, Mask
from repro.harness import montage, style
from repro.harness.estimates import Estimate

_ZOOM, _SMALLEST_ZOOMED = 4, 128
_SAMPLE_COLOURS = {
    "missing": "black",
    "fitted": "white",
    "validation": "#56b4e9",
    "test": "#d55e00",
}


def draw(
    pictures: Mapping[str, Array],
    errors: Mapping[str, Estimate],
    known: Mask,
    held_out: Mapping[str, Mask],
    rows: pd.DataFrame,
) -> Figure:
    """Each picture is above its enlarged centre. The last column shows how it was chosen."""
    height, width = known.shape
    aspect, columns = float(np.clip(height / width, 0.7, 1.5)), len(pictures) + 1
    figure, grid = montage.sheet(2, columns, aspect=aspect, width=3.6 * columns)
    ours = np.abs(list(pictures.values())[1])
    scale = 0, float(max(np.quantile(ours, 0.999), ours.max() / 4))
    zoom = _ZOOM if min(known.shape) >= _SMALLEST_ZOOMED else 2
    centre = tuple(
        slice(side * (zoom - 1) // (2 * zoom), side * (zoom + 1) // (2 * zoom))
        for side in known.shape
    )
    for (whole, part), (name, x) in zip(grid.T, pictures.items(), strict=False):
        montage.show(whole, np.abs(x), f"{name}\nheld-out error {errors[name]}", scale=scale)
        montage.show(part, np.abs(x)[centre], f"Its centre, enlarged {zoom} times", scale=scale)
    _draw_sampling(grid[0, -1], known, held_out)
    _draw_choice(grid[1, -1], rows)
    return figure


def _draw_sampling(axes: Axes, known: Mask, held_out: Mapping[str, Mask]) -> None:
    roles = known + held_out["validation"].astype(int) + 2 * held_out["test"]
    colours = ListedColormap(list(_SAMPLE_COLOURS.values()))
    axes.imshow(fft.fftshift(roles), cmap=colours, vmin=0, vmax=3, interpolation_stage="rgba")
    axes.set_title(
        f"K-space, centred\n{known.mean():.1%} of {len(known)} × {len(known.T)} measured"
    )
    keys = [Patch(fc=colour, ec="grey", label=name) for name, colour in _SAMPLE_COLOURS.items()]
    axes.legend(
        handles=keys,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        ncols=len(keys),
        handlelength=1,
        handletextpad=0.4,
        columnspacing=0.8,
    )


def _draw_choice(axes: Axes, rows: pd.DataFrame) -> None:
    axes.set_axis_on()
    for prior, curve in rows[rows.stage == "choice"].groupby("prior", sort=False):
        axes.plot(curve.weight, curve.error, **style.line_style(str(prior)))
    for _, fit in rows[rows.stage == "fit"].iterrows():
        label = f"weight used ({fit.share:.0%})"
        axes.axvline(fit.weight, color=style.colour(fit.prior), linestyle=":", label=label)
    errors = rows.error[rows.stage == "choice"]
    axes.set(xscale="log", yscale="log" if errors.max() > 10 * errors.min() > 0 else "linear")
    subs = (1, 3) if rows.weight.max() < 100 * rows.weight.min() else (1,)
    axes.set(title="Choice of weight", xlabel="weight", ylabel="relative validation error")
    axes.xaxis.set_major_locator(LogLocator(numticks=6, subs=subs))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.minorticks_off()
    axes.legend()
