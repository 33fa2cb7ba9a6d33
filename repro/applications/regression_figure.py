"""A regression's validation curves, coefficients, and held-out predictions."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from repro._checks import Array
from repro.applications.regression_report import RegressionReport
from repro.harness import style

_MOST_BARS, _MOST_POINTS = 15, 3000
_LONGEST_NAME = 28


def regression_figure(report: RegressionReport) -> Figure:
    method, effects = report.method, report.effects
    target = _shortened(str(report.data.table.schema.target))
    figure, (curves, scatter, bars, stability) = style.panels(4, height=3.6)
    _curves(curves, report.runs, target)
    _predictions(scatter, report.actual, report.predicted[method], method, target)
    sizes = effects.abs()
    order = np.lexsort((-sizes.max(axis=1), -sizes[method]))
    shown = order[: min(_MOST_BARS, np.count_nonzero(sizes.max(axis=1)))]
    _effects(bars, effects.iloc[shown], report.run.nonzeros, target)
    stability.barh(
        range(shown.size), report.run.fold_shares[shown], 0.6, color=style.colour(method)
    )
    stability.set(xlim=(0, 1), xlabel=f"share of the folds in which {method} chose it")
    stability.set_title("Stability of each feature")
    labels = [_shortened(name) for name in effects.index[shown]]
    for axes in bars, stability:
        axes.set_yticks(range(shown.size), labels)
        axes.set_ylim(max(shown.size, 1) - 0.5, -0.5)
        axes.grid(axis="y", visible=False)
    return figure


def _curves(axes: Axes, runs: pd.DataFrame, target: str) -> None:
    for name, run in runs.iterrows():
        look = style.line_style(str(name), marker=".", markersize=4, linewidth=1.4, linestyle="-")
        axes.plot(run.curve_sizes, run.curve_errors, **look)
        chosen = run.curve_settings == run.setting
        point = run.curve_sizes[chosen], run.curve_errors[chosen]
        axes.plot(*point, "o", color=look["color"], markersize=10, fillstyle="none")
    errors, sizes = (np.concatenate([*runs[name]]) for name in ("curve_errors", "curve_sizes"))
    if errors.max() > 20 * errors.min():
        axes.set_yscale("log")
    if sizes.max() > 40:
        axes.set_xscale("symlog", linthresh=2, linscale=0.4)
        ticks = [t for n in range(7) for t in (10**n, 2 * 10**n, 5 * 10**n) if t <= sizes.max()]
        axes.set_xticks([0, *ticks], ["0", *map(str, ticks)])
        axes.set_xlim(left=-0.3)
    else:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel="non-zero coefficients", ylabel=f"RMSE of {target}")
    axes.set_title("Cross-validation, with each choice circled")
    axes.legend()


def _predictions(axes: Axes, actual: Array, predicted: Array, method: str, target: str) -> None:
    title, step = f"{actual.size:,} held-out rows, by {method}", 1 + actual.size // _MOST_POINTS
    if np.iscomplexobj(predicted):
        actual, predicted = (np.r_[each.real, each.imag] for each in (actual, predicted))
        target += ", real and imaginary parts"
    look: dict[str, Any] = {"color": style.colour(method), "alpha": 0.6, "linewidths": 0}
    axes.scatter(actual[::step], predicted[::step], 12, **look)
    axes.plot(*[[actual.min(), actual.max()]] * 2, color="black", linewidth=0.8)
    axes.set(xlabel=f"actual {target}", ylabel="predicted", title=title)


def _effects(axes: Axes, effects: pd.DataFrame, nonzeros: int, target: str) -> None:
    height = 0.8 / effects.shape[1]
    for place, (name, values) in enumerate(effects.items()):
        positions = np.arange(len(values)) - 0.4 + height * (place + 0.5)
        lengths = values.abs() if np.iscomplexobj(values) else values
        axes.barh(positions, lengths, height, color=style.colour(str(name)))
    axes.axvline(0, color="black", linewidth=0.8)
    axes.set_xlabel(f"change in {target} per standard deviation")
    is_whole = nonzeros <= len(effects)
    title = "Coefficients" if is_whole else f"The largest of {nonzeros} coefficients"
    axes.set_title(title if len(effects) else "No feature was chosen")


def _shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 10]}…{name[-9:]}"
