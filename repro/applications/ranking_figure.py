"""The ranking application's figure: the held-out ROC curves, and the chosen method's scores."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from repro._checks import Mask
from repro.harness import style
from repro.problems import roc


def draw(rows: pd.DataFrame, best: Any, positive: Mask) -> Figure:
    """``positive`` is of the held-out rows."""
    figure, (curves, spread) = style.panels(2, height=3.8)
    least = 1 / (~positive).sum()
    for run in rows.itertuples():
        label = f"{run.method}: {run.at_top} on top, AUC {run.auc:.3f}"
        label += " (chosen)" if run.method == best.method else ""
        look = style.line_style(run.method, marker="", label=label, clip_on=False)
        curves.plot(*roc(run.scores[run.tested], positive)[:2], **look)
    curves.set_xscale("symlog", linthresh=least, linscale=0.3)
    ticks = [0, *(10.0**power for power in range(-9, 1) if 10.0**power >= least)]
    curves.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    curves.set(xlim=(0, 1), ylim=(0, 1), xlabel="false positive rate", ylabel="true positive rate")
    curves.set_title(f"Held out: {positive.sum():,} positives, {(~positive).sum():,} negatives")
    curves.legend(loc="upper center", bbox_to_anchor=(0.5, -0.17))

    scores = best.scores[best.tested]
    edges = np.histogram_bin_edges(scores, 40)
    for name, members in (("Negatives", ~positive), ("Positives", positive)):
        shares = np.full(members.sum(), 1 / members.sum())  # so that a rare class shows too
        look = {"color": style.colour(name), "alpha": 0.6, "label": name}
        spread.hist(scores[members], edges, weights=shares, **look)
    spread.axvline(scores[~positive].max(), color="black", linewidth=1, label="Top negative")
    spread.set(
        xlabel="score", ylabel="share of the class", title=f"Held-out scores of {best.method}"
    )
    spread.legend()
    return figure
