"""One curve for many runs of a method: their median, within its band."""

from collections.abc import Collection, Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from repro._checks import Array
from repro.harness import estimates, style

FEWEST_FOR_AN_INTERVAL = 6


def aligned(costs: Iterable[Array], curves: Iterable[Array], at: Array) -> Array:
    """Run × point: the latest value at each cost, so that a run that has ended keeps its last."""
    return np.array(
        [
            curve[np.maximum(np.searchsorted(cost, at, "right") - 1, 0)]
            for cost, curve in zip(costs, curves, strict=True)
        ]
    )


def padded(curves: Collection[Array]) -> Array:
    """Run × iteration, where a run that has ended keeps its last value."""
    longest = max(map(len, curves))
    return np.array([np.pad(curve, (0, longest - len(curve)), "edge") for curve in curves])


def draw_median(axes: Axes, x: Array, runs: Array, **look: Any) -> None:
    """The median of run × point, in its 95% interval. Too few runs for one give their range."""
    medians = np.array([estimates.median(column) for column in runs.T])
    within = np.clip(medians, runs.min(axis=0)[:, None], runs.max(axis=0)[:, None])
    style.draw_estimates(axes, x, [estimates.Estimate(*row) for row in within], **look)


def describe(trials: int) -> str:
    """What ``draw_median`` shows, for an axis."""
    band = "95% band" if trials >= FEWEST_FOR_AN_INTERVAL else "range"
    return f"median and {band} of {trials}" if trials > 1 else "one trial"
