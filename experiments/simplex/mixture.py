"""Kernel estimates of a mixture of five Gaussians: Parzen, the QP (1.26), and k kernels."""

from collections.abc import Iterator
from functools import partial
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.random import Generator
from pydantic import Field, PositiveFloat, PositiveInt

from repro import _checks as check
from repro.applications.portfolio_rules import quadratic_program
from repro.harness import estimates, style
from repro.harness.claims import Claim, above, at_least, at_most
from repro.harness.printed import Series
from repro.harness.study import Study
from repro.harness.trials import Method, Row, Trial
from repro.problems import five_gaussians
from repro.projections import sparse_simplex
from repro.solvers import KernelDensity, density_objective, projected_gradient, sparse_density

TRUTH = five_gaussians(as_plotted=True)
COMPONENTS = TRUTH.centres.size
POINTS = np.linspace(-15, 10, 501)
SWAPS = "Swap search (ours)"
GOOD = 0.1  # an integrated squared error, over the integral of the density's square
STEM_HEIGHT = 1 / 5  # of a unit of weight, as in the printed plots
SAME_PLACE = 0.1  # kernels closer than this share of their width look like one


def trial(
    rng: Generator, size: int, repeat: int, method: str | Method, k: int, width: float
) -> list[Row]:
    samples = TRUTH.sample(rng, size)
    if isinstance(method, Method):
        estimate = method(samples=samples, k=k, width=width)
        if not isinstance(estimate, KernelDensity):
            estimate = KernelDensity.parzen(samples, width).reweighted(estimate)
    elif method == "Parzen":
        estimate = KernelDensity.parzen(samples, width)
    elif method == "GSSP":
        estimate = _descend(samples, k, width)
    else:
        estimate = sparse_density(samples, k, width, candidates=size).x
    centres, weights = estimate.centres[:, 0], estimate.weights
    close = np.abs(centres[:, None] - TRUTH.centres) <= TRUTH.deviations
    row = {
        "squared_error": TRUTH.squared_error(estimate),
        "kernels": weights.size,
        "weight_near_centres": weights @ close.any(axis=1),
        "centres_found": close.any(axis=0).sum(),
        "weight_beyond_five": np.sort(weights)[:-COMPONENTS].sum(),
    }
    places = np.abs(samples - centres[:, None]).argmin(axis=1)
    return [row | {"centres": centres, "weights": weights, "places": places}]


def _descend(samples: Any, k: int, width: float) -> KernelDensity:
    """Projected gradient with GSSP, from the convex problem's solution as in Figure 1.5."""
    objective = density_objective(samples, width)
    project = partial(sparse_simplex, k=k)
    start = project(quadratic_program(objective.Q, objective.c, tau=1).x)
    # Two iterates differ in at most 2k entries, along which 1/step bounds the curvature.
    step = 1 / (4 * k * objective.Q[0, 0])
    result = projected_gradient(objective, project, start, step=step, tol=1e-6)
    return KernelDensity.parzen(samples, width).reweighted(result.x)


def _draw_stems(axes: Axes, x: Any, heights: Any, colour: str, label: str) -> None:
    axes.vlines(x, 0, heights, colour, linewidth=1)
    axes.plot(x, heights, "o", color=colour, markersize=3, label=label)


def _draw_truth(axes: Axes, panel: str, heights: Any) -> None:
    axes.plot(POINTS, TRUTH.density(POINTS), **style.line_style("True density"))
    _draw_stems(axes, TRUTH.centres, heights, style.colour("True density"), "True centres")
    axes.set(label=panel, xlabel="w", ylabel="density")


def _weight_beyond_five_places(centres: Any, weights: Any, width: float) -> float:
    order = np.argsort(centres)
    place = np.r_[0, np.cumsum(np.diff(centres[order]) > SAME_PLACE * width)]
    return np.sort(np.bincount(place, weights[order]))[:-COMPONENTS].sum()


class Mixture(Study):
    samples: PositiveInt
    width: PositiveFloat
    trials: PositiveInt

    def size_in_words(self) -> str:
        return f"{self.samples} samples"

    def _trials(self, runs: list[tuple[str, int]], further: dict[str, Method]) -> Iterator[Trial]:
        for repeat in range(self.trials):
            for method, k in runs:
                run = {"method": method, "k": check.count("k", k, 1, self.samples)}
                problem = {"size": self.samples, "repeat": repeat}
                arguments = run | {"method": further.get(method, method), "width": self.width}
                yield Trial(trial, problem, arguments, {"repeat": repeat} | run)

    def _curve(self, row: Any, widening: float = 1) -> Any:
        width = np.array([widening * self.width])
        return KernelDensity(row.centres[:, None], row.weights, width)(POINTS)

    def _sparse_series(self, row: Any) -> Series:
        """The printed curves are of kernels √2 times as wide as those that were fitted."""
        return Series(f"k={row.k}", "GSSP", POINTS, self._curve(row, np.sqrt(2)))

    def _draw_sparse(self, axes: Axes, row: Any) -> None:
        series, colour = self._sparse_series(row), style.colour("GSSP")
        _draw_truth(axes, series.panel, np.full(COMPONENTS, 0.01))
        axes.plot(POINTS, series.y, color=colour, label="GSSP")
        look: dict[str, Any] = {"color": colour, "linewidth": 0.9}
        axes.plot(POINTS, self._curve(row), ":", label="At the fitted width (ours)", **look)
        _draw_stems(axes, row.centres, STEM_HEIGHT * row.weights, colour, "Kernel weights / 5")
        axes.set_title(f"k = {row.k}")

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        errors = rows.groupby(["method", "k"]).squared_error.median()
        return {f"{method}/k{k}/squared_error": error for (method, k), error in errors.items()}


class Estimators(Mixture):
    """The estimates side by side.

    Offers each of the further ``methods`` the inputs ``samples``, ``k`` and ``width``. A method
    returns a weight for each sample, or a ``KernelDensity``.
    """

    k: PositiveInt
    methods: dict[str, Method]

    def grid(self) -> Iterator[Trial]:
        dense = [("Parzen", self.samples), ("QP", self.samples)]
        sparse = [(name, self.k) for name in ("GSSP", SWAPS, *self.methods)]
        return self._trials(dense + sparse, self.methods)

    def present(self, rows: pd.DataFrame) -> Figure:
        first = {row.method: row for row in rows.drop_duplicates("method").itertuples()}
        figure, grid = style.panel_grid(2, 3, height=2.1, width_ratios=[3, 2, 3])
        figure.set_figwidth(12)
        dense, sparse = (_join(figure, grid[:, column]) for column in (0, 2))
        _draw_truth(dense, "dense", 1 / (30 * TRUTH.deviations**2))
        dense.set_title("All the kernels allowed")
        self._draw_sparse(sparse, first["GSSP"])
        for method, row in first.items():
            if method != "GSSP":
                axes = dense if method in ("Parzen", "QP") else sparse
                look = style.line_style(method, marker="")
                if axes is sparse:
                    look |= {"linewidth": 0.9}
                axes.plot(POINTS, self._curve(row), **look)
        for axes, method in zip(grid[:, 1], ("QP", "GSSP"), strict=True):
            row = first[method]
            _draw_stems(axes, row.places + 1, row.weights, style.colour(method), method)
            axes.set(xlim=(0, self.samples), ylim=(0, None), ylabel="weight")
            axes.set_title(f"{method}: {row.kernels} kernels")
        grid[1, 1].set_xlabel("index of the sample")
        for axes in (dense, sparse):
            axes.legend(loc="upper right", fontsize=7)
        return figure

    def measured_series(self, rows: pd.DataFrame) -> Iterator[Series]:
        yield Series("dense", "True density", POINTS, TRUTH.density(POINTS))
        for row in rows.drop_duplicates("method").itertuples():
            if row.method in ("Parzen", "QP"):
                yield Series("dense", row.method, POINTS, self._curve(row))
            elif row.method == "GSSP":
                yield self._sparse_series(row)

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        parzen, program, sparse = (rows[rows.method == name] for name in ("Parzen", "QP", "GSSP"))
        energy = np.trapezoid(TRUTH.density(POINTS) ** 2, POINTS)
        errors = [part.squared_error.to_numpy() / energy for part in (parzen, program)]
        yield Claim.test(
            "approximate",
            "Parzen's estimate and the QP's both approximate the density well.",
            "median of the larger integrated squared error, relative",
            estimates.median(np.maximum(*errors)),
            at_most(GOOD),
            detail="Parzen {:.3f}, QP {:.3f}".format(*map(np.median, errors)),
        )
        near, baseline = (part.weight_near_centres.to_numpy() for part in (sparse, parzen))
        yield Claim.test(
            "near centres",
            f"The weights of the {self.k} kernels concentrate near the true centres.",
            "median excess over Parzen of the weight within one standard deviation of a centre",
            estimates.median(near - baseline),
            above(0),
            detail=f"{np.median(near):.2f} against {np.median(baseline):.2f}",
        )
        yield Claim.test(
            "QP is dense",
            "The QP spreads its weight over too many kernels to interpret.",
            "median share of the samples that have weight",
            estimates.median(program.kernels / self.samples),
            at_least(0.5),
            printed="all 1000, in the plot",
            detail=f"{program.kernels.median():g} kernels",
        )


def _join(figure: Figure, column: Any) -> Axes:
    """One axes in place of a column of them."""
    place = column[0].get_subplotspec()
    for axes in column:
        axes.remove()
    return figure.add_subplot(place.get_gridspec()[:, place.colspan.start])


class Orders(Mixture):
    """The sparse estimate for several k."""

    effort_settings: ClassVar[tuple[str, ...]] = ("k",)

    k: list[PositiveInt] = Field(min_length=1)

    def grid(self) -> Iterator[Trial]:
        return self._trials([("GSSP", k) for k in sorted({*self.k})], {})

    def present(self, rows: pd.DataFrame) -> Figure:
        first = rows[rows.repeat == 0]
        figure, grid = style.panels(len(first), height=3.2)
        for axes, row in zip(grid, first.itertuples(), strict=True):
            self._draw_sparse(axes, row)
            axes.legend(loc="upper right", fontsize=7)
        return figure

    def measured_series(self, rows: pd.DataFrame) -> Iterator[Series]:
        return map(self._sparse_series, rows[rows.repeat == 0].itertuples())

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        says = "With more than five kernels allowed, those beyond the five largest weigh little."
        if (generous := rows[rows.k > COMPONENTS]).empty:
            yield Claim.not_run("stays sparse", says, "No k above five was run.")
            return
        merged = [
            _weight_beyond_five_places(row.centres, row.weights, self.width)
            for row in generous.itertuples()
        ]
        yield Claim.test(
            "stays sparse",
            says,
            "median of their total weight, as a mean over k",
            estimates.median(generous.groupby("repeat").weight_beyond_five.mean()),
            at_most(0.1),
            printed="0, 0.11 and 0.10 in the plots",
            detail=f"{np.median(merged):.2g} if neighbours count as one kernel",
        )

    def curves(self, rows: pd.DataFrame) -> dict[str, Any]:
        return {"squared_error": rows.groupby("k").squared_error.median()}
