"""The time of RSVP's projections against the dimension, for Kyrillidis's Figures 4.11 and 4.12."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from pydantic import NonNegativeInt, PositiveInt

from repro._checks import Array
from repro.harness import estimates, median_curves, style
from repro.harness.claims import Claim, Range
from repro.harness.printed import Series
from repro.harness.study import Settings
from repro.harness.trials import Method, Trial

from . import trials
from .trials import Source

_LOOKS = {"lanczos": "Lanczos", "randomized": "RandomizedEIG", "dense": "Dense EIG"}
_MEMORIES = {"full": "-", "low": "--"}
_TICK = 1e-7  # of the clock, in seconds


class Timing(Settings):
    qubits: dict[str, list[PositiveInt]]  # by the memory: full or low
    dense: NonNegativeInt  # the most qubits for a whole eigendecomposition
    lanczos: NonNegativeInt = 20  # and for Lanczos's method
    eigenvalues: PositiveInt = 1  # of a projection that is timed by itself
    trials: PositiveInt
    method: Method

    def grid(self, source: Source, whole: bool) -> Iterator[Trial]:
        for memory, sizes in self.qubits.items():
            explicit = memory == "full"
            limits = {"lanczos": self.lanczos, "randomized": max(sizes, default=0)}
            limits["dense"] = self.dense if explicit else 0
            for qubits, repeat in product(sizes, range(self.trials)):
                problem = {"source": source.model_copy(update={"qubits": qubits}), "repeat": repeat}
                arguments = {
                    "explicit": explicit,
                    "projections": [name for name, most in limits.items() if qubits <= most],
                    "eigenvalues": self.eigenvalues,
                    "whole": whole,
                    "method": self.method,
                }
                labels = {"memory": memory, "qubits": qubits, "repeat": repeat}
                yield Trial(trials.timing, problem, arguments, labels)


def table(rows: pd.DataFrame, memory: str, projection: str, measure: str) -> pd.DataFrame:
    """Trial × qubits."""
    runs = rows[(rows.memory == memory) & (rows.projection == projection)]
    return runs.pivot(index="repeat", columns="qubits", values=measure).clip(lower=_TICK)


def _sides(times: pd.DataFrame) -> Array:
    return 2.0 ** times.columns.to_numpy(float)


def draw(axes: Axes, rows: pd.DataFrame, measure: str, title: str) -> None:
    timed = rows.dropna(subset=measure)
    for memory, projection in timed.groupby(["memory", "projection"]).groups:
        name, times = _LOOKS[projection], table(rows, memory, projection, measure)
        label = f"{name}, {memory} memory"
        look = style.line_style(name, linestyle=_MEMORIES.get(memory), label=label)
        median_curves.draw_median(axes, _sides(times), times.to_numpy(), **look)
    ylabel = f"CPU seconds, {median_curves.describe(timed.repeat.nunique())}"
    axes.set(xscale="log", yscale="log", xlabel="dimension n", ylabel=ylabel, title=title)
    axes.legend(fontsize=7.5, handlelength=3, loc="upper left")


def series(
    rows: pd.DataFrame, panel: str, measure: str, printed: dict[str, tuple[str, str]]
) -> Iterator[Series]:
    """``printed`` gives each name's memory and projection."""
    for name, (memory, projection) in printed.items():
        times = table(rows, memory, projection, measure)
        yield Series(panel, name, _sides(times), times.median(), style.colour(_LOOKS[projection]))


def quicker(
    rows: pd.DataFrame, memory: str, measure: str, says: str, ratio: Range, printed: str
) -> Claim:
    """At the largest size where both projections ran."""
    id = f"{measure}/{memory}"
    lanczos, sketch = (table(rows, memory, name, measure) for name in ("lanczos", "randomized"))
    if lanczos.empty:
        return Claim.not_run(id, says, f"Nothing was timed with {memory} memory.", printed=printed)
    qubits = lanczos.columns.max()
    return Claim.test(
        id,
        says,
        f"geometric mean of the ratio of times at {qubits:g} qubits",
        mean_ratio(sketch[qubits] / lanczos[qubits]),
        ratio,
        printed=printed,
        detail=f"{sketch[qubits].mean():.2g} s against {lanczos[qubits].mean():.2g} s",
    ).departing("timing", "Our compiled code stands for the authors' MATLAB and C.")


def mean_ratio(ratios: "pd.Series[float]") -> estimates.Estimate:
    """The geometric mean. A single ratio gets no lower end, so that it reads as too few trials."""
    estimate = estimates.geometric_mean(ratios)
    return estimate if len(ratios) > 1 else estimate._replace(low=-np.inf)
