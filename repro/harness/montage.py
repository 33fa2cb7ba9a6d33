"""Pictures side by side, on one grey scale, so that equal greys are equal values."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from repro._checks import Array
from repro.problems import psnr

Scale = tuple[float, float]  # the values drawn as black and as white
EIGHT_BITS = (0.0, 255.0)

_TITLE_HEIGHT = 0.4  # inches, for two lines


def sheet(rows: int, columns: int, *, aspect: float = 1, width: float = 10) -> tuple[Figure, Array]:
    """A figure and its rows × columns bare axes, for pictures whose height / width is aspect."""
    height = rows * (aspect * width / columns + _TITLE_HEIGHT) + 0.4
    figure = Figure(figsize=(width, height), layout="constrained")
    grid = figure.subplots(rows, columns, squeeze=False)
    for axes in grid.flat:
        axes.set_axis_off()
    return figure, grid


def show(
    axes: Axes, image: Array, title: str, truth: Array | None = None, scale: Scale = EIGHT_BITS
) -> None:
    """One picture. Given the truth, it may be a vector, and its title gains the PSNR.

    The PSNR's peak is the span of the scale, and its error is taken before any clipping.
    """
    black, white = scale
    if truth is not None:
        title += f"\nPSNR {psnr(image, truth, white - black):.2f} dB"
        image = np.reshape(image, truth.shape)
    axes.imshow(image, cmap="gray", vmin=black, vmax=white)
    axes.set_title(title)
    axes.set_axis_off()


def compare(
    row: Array,
    truth: Array,
    estimates: Mapping[str, Array],
    title: str = "Original",
    scale: Scale = EIGHT_BITS,
) -> None:
    """The truth, and then each estimate under its name and PSNR, along these axes."""
    show(row[0], truth, title, scale=scale)
    for axes, (name, estimate) in zip(row[1:], estimates.items(), strict=False):
        show(axes, estimate, name, truth, scale)
