"""The Parzen estimate of a small sample, with some of its kernels."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.random import Generator
from pydantic import PositiveFloat, PositiveInt

from repro.harness import estimates, style
from repro.harness.claims import Claim, near
from repro.harness.study import Study
from repro.harness.trials import Row, Trial
from repro.problems import five_gaussians
from repro.solvers import KernelDensity

KERNELS_DRAWN = 8


def trial(rng: Generator, size: int) -> Iterator[Row]:
    return ({"point": point} for point in five_gaussians().sample(rng, size))


class Parzen(Study):
    samples: PositiveInt
    width: PositiveFloat

    def grid(self) -> Iterator[Trial]:
        yield Trial(trial, {"size": self.samples})

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, (axes,) = style.panels(height=3.8)
        points = np.linspace(-13, 1, 600)
        axes.plot(points, five_gaussians().density(points), **style.line_style("True density"))
        estimate = KernelDensity.parzen(rows.point, self.width)
        axes.plot(points, estimate(points), **style.line_style("Parzen"))
        for index, centre in enumerate(rows.point[:KERNELS_DRAWN]):
            height = KernelDensity.parzen([centre], self.width)(points) / 10
            label = None if index else "Some kernels, at 1/10 of their height"
            axes.plot(points, height, color=style.colour("GSSP"), linewidth=0.8, label=label)
        rug = np.full(len(rows), -0.008)
        axes.plot(rows.point, rug, "|", color=style.colour("Parzen"), markersize=7, label="Samples")
        axes.set(
            xlabel="w", ylabel="density", title=f"{self.samples} samples, width {self.width:g}"
        )
        axes.legend()
        return figure

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        margin = 8 * self.width
        points = np.arange(rows.point.min() - margin, rows.point.max() + margin, self.width / 4)
        mass = np.trapezoid(KernelDensity.parzen(rows.point, self.width)(points), points)
        yield Claim.test(
            "a density",
            "The Parzen estimate is a density.",
            "its integral",
            estimates.exact(mass),
            near(1, 1e-6),
            printed=1,
        )
