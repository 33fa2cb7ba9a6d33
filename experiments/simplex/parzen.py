"""The Parzen estimate of a small sample, with some of its kernels."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.random import Generator
from pydantic import PositiveFloat, PositiveInt

from repro.harness import style
from repro.harness.study import Study
from repro.harness.trials import Row, Trial
from repro.problems import five_gaussians
from repro.solvers import KernelDensity

TRUTH = five_gaussians(as_plotted=True)
KERNELS_DRAWN = 8


def trial(rng: Generator, size: int) -> Iterator[Row]:
    return ({"point": point} for point in TRUTH.sample(rng, size))


class Parzen(Study):
    samples: PositiveInt
    width: PositiveFloat

    def grid(self) -> Iterator[Trial]:
        yield Trial(trial, {"size": self.samples})

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, (axes,) = style.panels(height=3.8)
        points = np.linspace(-13, 4, 600)
        axes.plot(points, TRUTH.density(points), **style.line_style("True density"))
        estimate = KernelDensity.parzen(rows.point, self.width)
        axes.plot(points, estimate(points), **style.line_style("Parzen", label="Parzen estimate"))
        for index, centre in enumerate(rows.point[:KERNELS_DRAWN]):
            height = KernelDensity.parzen([centre], self.width)(points) / 10
            label = None if index else "Some kernels, at 1/10 of their height"
            axes.plot(points, height, color=style.colour("GSSP"), linewidth=0.8, label=label)
        rug = np.full(len(rows), -0.004)
        axes.plot(rows.point, rug, "|", color=style.colour("Parzen"), markersize=7, label="Samples")
        axes.set(
            xlabel="w", ylabel="density", title=f"{self.samples} samples, width {self.width:g}"
        )
        axes.legend()
        return figure
