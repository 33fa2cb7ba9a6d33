"""What the spike-train studies share: running a method, and describing its answer."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from repro._checks import Array, Indices
from repro.harness import style
from repro.harness.printed import Series
from repro.harness.trials import Method
from repro.projections import Dispersive, ExclusiveNorm

DISCRETE, PENALISED, PURSUIT = "Discrete model", "Exclusive penalty", "Exclusive pursuit"
VISIBLE = 0.01  # a share of the largest entry, below which an entry counts as zero


def answers(
    method: Method,
    A: Array,
    y: Array,
    k: int,
    gap: int,
    sigma: float,
    weights: Sequence[float],
    nonnegative: bool,
) -> Iterator[tuple[float, Array]]:
    """The method's x; or, if it has a penalty and no ``sigma``, its x at each weight, falling.

    It is offered ``A``, ``y``, ``k``, ``model``, ``penalty``, ``sigma`` and a warm ``start``.
    Only the penalty knows of ``nonnegative``.
    """
    offers = {"A": A, "y": y, "k": k, "model": Dispersive(k, gap), "sigma": sigma}
    weighted = method.takes("penalty") and not method.takes("sigma")
    x = None
    for weight in sorted(weights, reverse=True) if weighted else [np.nan]:
        if method.takes("penalty"):
            offers["penalty"] = ExclusiveNorm.sliding(
                A.shape[1], gap, weight if weighted else 1, nonnegative=nonnegative
            )
        yield weight, (x := method(**offers, start=x))


def visible(x: Array) -> Indices:
    return np.flatnonzero(np.abs(x) > VISIBLE * np.abs(x).max())


def describe(x: Array, gap: int) -> dict[str, Any]:
    support = visible(x)
    return {"non_zeros": support.size, "too_close": np.count_nonzero(np.diff(support) < gap)}


def median_draw(scores: "pd.Series[float]") -> Any:
    """The label of the median score: the lower of two, and in a tie by the order of the draws."""
    return scores.sort_values(kind="stable").index[(len(scores) - 1) // 2]


def series(panel: str, name: str, x: Array, method: str) -> Series:
    support = visible(x)
    return Series(panel, name, support + 1, x[support], style.colour(method))


def stems(axes: Axes, x: Array, method: str, **changes: Any) -> None:
    """Samples count from 1, as in Kyrillidis's thesis."""
    support, colour = visible(x), style.colour(method)
    look = {"color": colour, "label": method, **changes}
    axes.vlines(support + 1, 0, x[support], colour, linewidth=0.9)
    axes.plot(support + 1, x[support], **look, marker=".", ls="")
