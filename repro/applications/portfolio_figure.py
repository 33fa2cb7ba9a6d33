"""The portfolio application's figure."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatter, PercentFormatter

from repro._checks import Array
from repro.applications.portfolio_limits import UNLIMITED, PortfolioLimits
from repro.applications.portfolio_performance import Performance
from repro.harness import style

ASSETS_DRAWN = 20


def draw(
    moments: tuple[Array, Array],
    frontiers: pd.DataFrame,
    weights: pd.DataFrame,
    performance: Performance,
    limits: PortfolioLimits,
    tau: float,
) -> Figure:
    sizes = [name for name in weights if name != UNLIMITED]
    looks = {name: style.line_style(name, marker="") for name in performance.earned}
    for name, shade in zip(sizes, style.graded(len(sizes)), strict=True):
        looks[name] |= {"color": shade, "linestyle": "-"}

    figure = Figure(figsize=(10, 7.6), layout="constrained")
    axes = figure.subplot_mosaic("FW;BB", height_ratios=[4, 3])
    _frontiers(axes["F"], moments, frontiers, limits.held, performance, tau, looks)
    _weights(axes["W"], weights, limits, tau, looks)
    _wealth(axes["B"], performance, looks)
    return figure


def _frontiers(
    axes: Axes,
    moments: tuple[Array, Array],
    frontiers: pd.DataFrame,
    held: Array | None,
    performance: Performance,
    tau: float,
    looks: dict[str, Any],
) -> None:
    def plot(risk: Any, gain: Any, *marker: str, **look: Any) -> None:
        axes.plot(risk * performance.scale**0.5, gain * performance.scale, *marker, **look)

    covariance, mean = moments
    plot(np.sqrt(covariance.diagonal()), mean, ".", color="#aaaaaa", label="Assets")
    for name, part in frontiers.groupby("portfolio", sort=False):
        plot(part.risk, part.gain, **looks[name])
        chosen = part[part.tau == tau]
        plot(chosen.risk, chosen.gain, "o", color=looks[name]["color"], markersize=5)
    if held is not None:
        risk = np.sqrt(max(held @ covariance @ held, 0))
        plot(risk, mean @ held, "*", color="#d55e00", markersize=11, label="Your holdings")
    axes.set(xlabel=f"volatility {performance.unit}", ylabel=f"mean return {performance.unit}")
    axes.set_title(f"Frontiers, in sample; dots mark τ = {tau:g}")
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.legend()


def _weights(
    axes: Axes, weights: pd.DataFrame, limits: PortfolioLimits, tau: float, looks: dict[str, Any]
) -> None:
    """Or the trades. The assets of the limited portfolios come first."""
    changes = limits.changes(weights)
    sizes = changes.abs()[changes.any(axis=1)]
    ranks = pd.DataFrame(
        {"limited": sizes.drop(columns=UNLIMITED).max(axis=1), "free": sizes[UNLIMITED]}
    )
    shown = changes.loc[ranks.sort_values([*ranks], ascending=False).index[:ASSETS_DRAWN]]
    thickness = 0.8 / weights.shape[1]
    for index, name in enumerate(shown):
        places = np.arange(len(shown)) - 0.4 + (index + 0.5) * thickness
        axes.barh(places, shown[name], thickness, color=looks[name]["color"])
    axes.set_yticks(range(len(shown)), [str(name)[:24] for name in shown.index])
    axes.invert_yaxis()
    axes.grid(False, axis="y")
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    cut = f", {ASSETS_DRAWN} of {len(sizes)} assets" if len(sizes) > ASSETS_DRAWN else ""
    cap = f"; no weight is above {100 * limits.cap:.3g}%" if limits.cap < 1 else ""
    if limits.holdings is None:
        axes.set(title=f"Weights at τ = {tau:g}{cut}", xlabel=f"share of capital{cap}")
    else:
        axes.axvline(0, color="black", linewidth=0.8)
        axes.set(title=f"Trades at τ = {tau:g}{cut}", xlabel=f"capital sold or bought{cap}")


def _wealth(axes: Axes, performance: Performance, looks: dict[str, Any]) -> None:
    wealth = (1 + performance.earned).cumprod()
    for name in wealth:
        summary = (
            f"{name}: return {performance.growth(name).value:.2%}, volatility "
            f"{performance.volatility(name):.1%}, turnover {performance.traded(name):.0%}"
        )
        axes.plot(wealth[name], **looks[name] | {"label": summary, "linewidth": 1.2})
    title = f"Back-test, out of sample and after any costs; figures {performance.unit}"
    axes.set(title=title, ylabel="wealth, from 1")
    if wealth.max().max() > 10:
        axes.set_yscale("log")
        axes.yaxis.set_major_formatter(LogFormatter())
    axes.legend()
