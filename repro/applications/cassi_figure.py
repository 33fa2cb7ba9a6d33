"""The figure of a cube that was recovered from a real snapshot."""

import math
from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from repro._checks import Array
from repro.applications.cassi_held_out import shown_bands
from repro.harness import montage, style
from repro.harness.estimates import Estimate

_WIDTH, _TITLE_HEIGHT = 11, 0.3  # inches
_WHITE = 0.998  # the quantile that is drawn as white
_GAMMA = 0.6  # brightens what is dim
_MASK_SHOWN, _MOST_ACROSS, _MOST_PIXELS = 64, 10, 2000


def draw(
    snapshot: Array,
    mask: Array,
    errors: Mapping[str, Estimate],
    planes: Mapping[str, Array],
    cube: Array,
) -> Figure:
    """The input and the errors, each method's ``planes``, and every band of the last one's cube."""
    bands, rows, columns = cube.shape
    aspect, shown = float(np.clip(rows / columns, 0.3, 1.5)), shown_bands(bands)
    sheet_rows = math.ceil(bands / _MOST_ACROSS)
    across, panel = math.ceil(bands / sheet_rows), min(_WIDTH / len(planes), 3)
    heights = [
        2.8,
        (len(shown) + 1) * (aspect * panel + _TITLE_HEIGHT),
        sheet_rows * aspect * min(_WIDTH / across, 2) + _TITLE_HEIGHT,
    ]
    figure = Figure(figsize=(_WIDTH, sum(heights) + 0.8), layout="constrained")
    parts = figure.add_gridspec(3, height_ratios=heights)
    top, middle, bottom = parts[0], parts[1], parts[2]

    first, second, third = np.ravel(top.subgridspec(1, 3).subplots(squeeze=False))
    montage.show(first, snapshot, "Snapshot", scale=(0, _white(snapshot)))
    corner = mask[:_MASK_SHOWN, :_MASK_SHOWN]
    montage.show(second, corner, "Mask, from its top left corner", scale=(0, mask.max()))
    _draw_errors(third, errors)

    grid = middle.subgridspec(len(shown) + 1, len(planes)).subplots(squeeze=False)
    saved, reference = list(planes.items())[-1]
    for column, (name, pictures) in zip(grid.T, planes.items(), strict=True):
        colours = np.clip(np.moveaxis(pictures[:3], 0, 2) / _white(reference[:3]), 0, 1)
        montage.show(column[0], colours**_GAMMA, f"{name}\nfalse colour, last bands red")
        for axes, band, picture in zip(column[1:], shown, pictures[3:], strict=True):
            montage.show(axes, picture, f"band {band + 1}", scale=(0, _white(cube[band])))

    stride = math.ceil(across * columns / _MOST_PIXELS)
    small = cube[:, ::stride, ::stride]
    tiles = np.pad(
        small, ((0, sheet_rows * across - bands), (0, 1), (0, 1)), constant_values=np.nan
    )
    sheet = np.vstack([np.hstack(list(row)) for row in np.split(tiles, sheet_rows)])
    title = f"All {bands} bands of {saved}, row by row, on one grey scale with γ = {_GAMMA}"
    white = _white(small.max(axis=0))
    montage.show(figure.add_subplot(bottom), (sheet.clip(0) / white) ** _GAMMA, title, scale=(0, 1))
    return figure


def _white(values: Array) -> float:
    return float(max(np.nanquantile(values, _WHITE), 0) or np.nanmax(abs(values)) or 1)


def _draw_errors(axes: Axes, errors: Mapping[str, Estimate]) -> None:
    values, lows, highs = np.transpose(list(errors.values()))
    axes.barh(list(errors), values, color=[style.colour(name) for name in errors], alpha=0.6)
    axes.hlines(list(errors), lows, highs, color="black")
    axes.invert_yaxis()
    axes.set(title="Error on held-out pixels", xlabel="% of their RMS, with 95% interval")
