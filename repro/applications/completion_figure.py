"""Held-out errors of the rating models, and the validation that chose ours."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from repro.harness import style
from repro.harness.estimates import Estimate


def draw(
    errors: Mapping[str, Estimate], scores: pd.DataFrame, tried: pd.DataFrame, ours: str
) -> Figure:
    figure, (left, right) = style.panels(2, height=3.6)
    _held_out(left, errors, scores["rank"])
    _validation(right, tried, scores.loc[ours])
    return figure


def _held_out(axes: Axes, errors: Mapping[str, Estimate], ranks: "pd.Series[float]") -> None:
    names = sorted(errors, key=lambda name: -errors[name].value)
    for place, name in enumerate(names):
        value, low, high = errors[name]
        axes.plot([low, high], [place] * 2, color=style.colour(name))
        axes.plot(value, place, "o", markersize=6, color=style.colour(name))
        axes.annotate(
            f"{value:.4g}", (value, place), (0, 7), textcoords="offset points", ha="center"
        )
    labels = [name + (f"\nrank {ranks[name]:g}" if ranks[name] > 0 else "") for name in names]
    axes.set_yticks(range(len(names)), labels)
    axes.margins(0.1, 0.12)
    axes.set(title="Held-out ratings", xlabel="RMSE, with its 95% interval")


def _validation(axes: Axes, tried: pd.DataFrame, chosen: pd.Series) -> None:
    is_inferred = tried.inferred.astype(bool)
    inferred, tried = tried[is_inferred], tried[~is_inferred]
    best = tried[tried["rank"] > 0].groupby(["rank", "penalty"], as_index=False).rmse.min()
    factored = best.groupby("rank")
    for (rank, path), colour in zip(factored, style.graded(len(factored)), strict=True):
        axes.plot(path.penalty, path.rmse, "o-", color=colour, label=f"rank {rank:g}")
    axes.axhline(tried.rmse[tried["rank"] == 0].min(), color="grey", ls="--", label="biases alone")
    if len(inferred):
        label = "inferred penalties" + (", chosen" if chosen.inferred else "")
        axes.axhline(inferred.rmse.min(), color="black", ls=":", label=label)
    if chosen["rank"] and not chosen.inferred:
        ring: dict[str, Any] = {"markersize": 10, "color": "black", "fillstyle": "none"}
        axes.plot(chosen.penalty, tried.rmse.min(), "o", **ring, label="chosen")
    axes.set(title="Validation ratings", xlabel="penalty", ylabel="RMSE", xscale="log")
    axes.legend()
