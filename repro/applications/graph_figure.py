"""The graph application's figure."""

from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from repro.harness import style

_MOST_EDGES, _MOST_NAMES = 400, 40
_SCORES = {
    "cv": "held-out deviance",
    "ebic": "extended BIC",
    "edges": "distance from the wanted number of edges",
}


def draw(
    links: pd.DataFrame, strength: str, path: pd.DataFrame, selection: str, rho: float
) -> Figure:
    """``links`` has the strongest edges first."""
    figure = Figure(figsize=(10, 6.6), layout="constrained")
    axes = figure.subplot_mosaic("GP;GH" if len(path) else "GH", width_ratios=[2, 1])
    most = min(2 * len({*links["first"], *links["second"]}), _MOST_EDGES)
    _graph(axes["G"], links[:most], strength)
    cut = f", the {most} strongest drawn" if len(links) > most else ""
    axes["G"].set_title(f"{len(links):,} edges at ρ = {rho:.3g}{cut}; red is positive")
    axes["H"].hist(links[strength], 30, color="grey")
    axes["H"].set(xlabel=strength.replace("_", " "), ylabel="edges")
    if len(path):
        axes["P"].plot(path.rho, path.score, "o-", color="black")
        axes["P"].axvline(rho, color=style.colour("Positives"), linewidth=1)
        axes["P"].set(xscale="log", xlabel="ρ", ylabel=_SCORES[selection])
    return figure


def _graph(axes: Axes, links: pd.DataFrame, strength: str) -> None:
    axes.set_axis_off()
    if links.empty:
        axes.text(0.5, 0.5, "No edges", ha="center")
        return
    graph = nx.from_pandas_edgelist(
        links.assign(pull=links[strength].abs()), "first", "second", "pull"
    )
    places = nx.forceatlas2_layout(graph, max_iter=300, strong_gravity=True, gravity=0.05, seed=0)
    segments = [
        (places[a], places[b]) for a, b in zip(links["first"], links["second"], strict=True)
    ]
    colours = [style.colour("Positives" if value > 0 else "Negatives") for value in links[strength]]
    widths = 0.3 + 3 * links[strength].abs() / links[strength].abs().max()
    axes.add_collection(LineCollection(segments, colors=colours, linewidths=widths, alpha=0.6))
    axes.plot(*np.array(list(places.values())).T, "o", color="black", markersize=3.5)
    degrees = dict(graph.degree(weight="pull"))
    for name in sorted(degrees, key=degrees.__getitem__, reverse=True)[:_MOST_NAMES]:
        offset: dict[str, Any] = {"xytext": (0, 4), "textcoords": "offset points"}
        axes.annotate(str(name)[:22], places[name], ha="center", fontsize=7, **offset)
    axes.margins(0.08)
