"""The portfolio application's figure."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatter, PercentFormatter

from repro.harness import style

ASSETS_DRAWN = 20


def draw(
    returns: pd.DataFrame,
    frontiers: pd.DataFrame,
    weights: pd.DataFrame,
    earned: pd.DataFrame,
    tau: float,
) -> Figure:
    sizes = [name for name in weights if name.startswith("k = ")]
    looks = {name: style.line_style(name, marker="") for name in earned}
    for name, shade in zip(sizes, style.graded(len(sizes)), strict=True):
        looks[name] |= {"color": shade, "linestyle": "-"}

    figure = Figure(figsize=(10, 7.6), layout="constrained")
    axes = figure.subplot_mosaic("FW;BB", height_ratios=[4, 3])
    _frontiers(axes["F"], returns, frontiers, tau, looks)
    _weights(axes["W"], weights, tau, looks)
    _wealth(axes["B"], earned, looks)
    return figure


def _frontiers(
    axes: Axes, returns: pd.DataFrame, frontiers: pd.DataFrame, tau: float, looks: dict[str, Any]
) -> None:
    axes.plot(returns.std(), returns.mean(), ".", color="#aaaaaa", label="Assets")
    for name, part in frontiers.groupby("portfolio", sort=False):
        axes.plot(part.risk, part.gain, **looks[name])
        chosen = part[part.tau == tau]
        axes.plot(chosen.risk, chosen.gain, "o", color=looks[name]["color"], markersize=5)
    axes.set(xlabel="standard deviation per period", ylabel="mean return per period")
    axes.set_title(f"Frontiers, in sample; dots mark τ = {tau:g}")
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.legend()


def _weights(axes: Axes, weights: pd.DataFrame, tau: float, looks: dict[str, Any]) -> None:
    largest = weights.max(axis=1)
    shown = weights.loc[largest[largest > 0].nlargest(ASSETS_DRAWN).index]
    thickness = 0.8 / weights.shape[1]
    for index, name in enumerate(shown):
        places = np.arange(len(shown)) - 0.4 + (index + 0.5) * thickness
        axes.barh(places, shown[name], thickness, color=looks[name]["color"])
    axes.set_yticks(range(len(shown)), [str(name)[:24] for name in shown.index])
    axes.invert_yaxis()
    axes.grid(False, axis="y")
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    cut = f", the {ASSETS_DRAWN} largest" if (largest > 0).sum() > ASSETS_DRAWN else ""
    axes.set(title=f"Weights at τ = {tau:g}{cut}", xlabel="share of capital")


def _wealth(axes: Axes, earned: pd.DataFrame, looks: dict[str, Any]) -> None:
    for name, gains in earned.items():
        summary = f"{name}: mean {gains.mean():.2%}, s.d. {gains.std():.2%}"
        axes.plot((1 + gains).cumprod(), **looks[name] | {"label": summary, "linewidth": 1.2})
    axes.set(title="Back-test, out of sample", ylabel="wealth, from 1")
    if (1 + earned).cumprod().max().max() > 10:
        axes.set_yscale("log")
        axes.yaxis.set_major_formatter(LogFormatter())
    axes.legend()
