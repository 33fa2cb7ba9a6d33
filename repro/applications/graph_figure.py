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
    "refit": "extended BIC of the pruned graph",
    "cv": "held-out deviance",
    "ebic": "extended BIC",
    "edges": "distance from the wanted number of edges",
}


def draw(
    edges: pd.DataFrame, strength: str, path: pd.DataFrame, selection: str, rho: float
) -> Figure:
    """``edges`` is sorted with the strongest first."""
    figure = Figure(figsize=(10, 6.6), layout="constrained")
    axes = figure.subplot_mosaic("GP;GH" if len(path) else "GH", width_ratios=[2, 1])
    most = min(2 * len({*edges["first"], *edges["second"]}), _MOST_EDGES)
    _graph(axes["G"], edges[:most], strength)
    cut = f", the {most} strongest drawn" if len(edges) > most else ""
    axes["G"].set_title(f"{len(edges):,} edges at ρ = {rho:.3g}{cut}; red is positive")
    axes["H"].hist(edges[strength], 30, color="grey")
    axes["H"].set(xlabel=strength.replace("_", " "), ylabel="edges")
    if len(path):
        axes["P"].plot(path.rho, path.score, "o-", color="black")
        axes["P"].axvline(rho, color=style.colour("Positives"), linewidth=1)
        axes["P"].set(xscale="log", xlabel="ρ", ylabel=_SCORES[selection])
    return figure


def _graph(axes: Axes, edges: pd.DataFrame, strength: str) -> None:
    axes.set_axis_off()
    if edges.empty:
        axes.text(0.5, 0.5, "No edges", ha="center")
        return
    graph = nx.from_pandas_edgelist(
        edges.assign(magnitude=edges[strength].abs()), "first", "second", "magnitude"
    )
    places = nx.forceatlas2_layout(graph, max_iter=300, strong_gravity=True, gravity=0.05, seed=0)
    segments = [
        (places[a], places[b]) for a, b in zip(edges["first"], edges["second"], strict=True)
    ]
    colours = [style.colour("Positives" if value > 0 else "Negatives") for value in edges[strength]]
    widths = 0.3 + 3 * edges[strength].abs() / edges[strength].abs().max()
    axes.add_collection(LineCollection(segments, colors=colours, linewidths=widths, alpha=0.6))
    axes.plot(*np.array(list(places.values())).T, "o", color="black", markersize=3.5)
    degrees = dict(graph.degree(weight="magnitude"))
    for name in sorted(degrees, key=degrees.__getitem__, reverse=True)[:_MOST_NAMES]:
        offset: dict[str, Any] = {"xytext": (0, 4), "textcoords": "offset points"}
        axes.annotate(str(name)[:22], places[name], ha="center", fontsize=7, **offset)
    axes.margins(0.08)
