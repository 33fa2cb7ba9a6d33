"""Recovering a sparse portfolio update of known total: basis pursuit, then GSHP descent."""

from collections.abc import Iterator
from functools import partial
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.random import Generator
from pydantic import Field, PositiveInt

from repro.harness import estimates, style
from repro.harness.claims import Claim, at_most, below
from repro.harness.method_metrics import median_metrics
from repro.harness.printed import Series
from repro.harness.study import Study
from repro.harness.trials import Method, Row, Trial
from repro.problems import gaussian_regression, random_support, relative_error
from repro.projections import sparse_hyperplane
from repro.solvers import LeastSquares, bpdn, projected_gradient

CONVEX, REFINED = "Basis pursuit", "GSHP descent"
SOLVER_ERROR = 1e-6  # errors that differ by less are equal
LEAST_DRAWN = 1.2e-5  # just inside the printed axis


def trial(
    rng: Generator, n: int, m: int, k: int, repeat: int, method: Method | None = None
) -> Iterator[Row]:
    """The two methods of Kyrillidis (2014), or else ``method``."""
    A, x, y = gaussian_regression(rng, m, n, random_support(rng, n, k))
    total = x.sum()  # random, since x is
    if method:
        yield _scores(method(A=A, y=y, k=k, total=total), x)
        return
    budget = np.full(n, 1 / np.sqrt(n))  # the scaling of (1.25)
    convex = bpdn(np.vstack([A, budget]), np.append(y, total / np.sqrt(n))).x
    project = partial(sparse_hyperplane, k=k, total=total)
    refined = projected_gradient(LeastSquares(A, y), project, convex, tol=1e-7).x
    for name, estimate in ((CONVEX, convex), (REFINED, refined)):
        yield {"method": name, **_scores(estimate, x)}


def _scores(estimate: Any, truth: Any) -> Row:
    nonzeros = np.count_nonzero(np.abs(estimate) > SOLVER_ERROR)
    return {"error": relative_error(estimate, truth), "nonzeros": nonzeros}


class PortfolioUpdate(Study):
    """Offers each of the further ``methods`` the inputs ``A``, ``y``, ``k`` and ``total``."""

    effort_settings: ClassVar[tuple[str, ...]] = ("m",)
    optional_labels: ClassVar = ("m", "repeat")

    n: PositiveInt
    k: PositiveInt
    m: list[PositiveInt] = Field(min_length=1)
    trials: PositiveInt
    methods: dict[str, Method]

    def size_in_words(self) -> str:
        return f"n = {self.n} and k = {self.k}"

    def grid(self) -> Iterator[Trial]:
        for m in sorted({*self.m}):
            for repeat in range(self.trials):
                problem = {"n": self.n, "m": m, "k": self.k, "repeat": repeat}
                labels = {"m": m, "repeat": repeat}
                yield Trial(trial, problem, labels=labels)
                for name, method in self.methods.items():
                    yield Trial(trial, problem, {"method": method}, {**labels, "method": name})

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, (axes,) = style.panels(height=4.4)
        for method in rows.method.unique():
            errors = _errors(rows, method).clip(lower=LEAST_DRAWN)
            medians = [estimates.median(errors[m].dropna()) for m in errors]
            style.draw_estimates(axes, errors.columns, medians, **style.line_style(method))
        axes.set(
            label="error",
            xlabel="m, the length of the window",
            ylabel="median relative error, with 95% band",
            yscale="log",
            title=f"{self.size_in_words()}, {self.trials} trials; exact recovery is at the bottom",
        )
        axes.legend()
        return figure

    def measured_series(self, rows: pd.DataFrame) -> Iterator[Series]:
        for method in (CONVEX, REFINED):
            medians = _errors(rows, method).clip(lower=LEAST_DRAWN).median()
            yield Series("error", method, medians.index.to_numpy(), medians.to_numpy())

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        convex, refined = _errors(rows, CONVEX), _errors(rows, REFINED)

        def gaps(before: Any, after: Any) -> Any:
            return np.median(after, axis=0) - np.median(before, axis=0)

        def closing(before: Any, after: Any) -> float:
            sizes = np.abs(gaps(before, after))
            return sizes[-1] / max(sizes.max(), SOLVER_ERROR)

        before, after = convex.iloc[:, :1], refined.iloc[:, :1]
        yield Claim.test(
            "closer",
            "GSHP descent ends nearer the truth than basis pursuit, above all in a short window.",
            "difference of their median errors at the least m",
            estimates.bootstrap(lambda *pair: gaps(*pair)[0], before, after),
            below(0),
            detail=f"{np.median(after):.2g} against {np.median(before):.2g}",
        )
        yield Claim.test(
            "gap closes",
            "The gap between the two closes as m grows.",
            "its size at the largest m, relative to its widest",
            estimates.bootstrap(closing, convex, refined),
            at_most(0.1),
        )

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        yield Claim.test(
            "sparse",
            "GSHP descent returns a k-sparse update.",
            "most non-zeros",
            estimates.exact(rows[rows.method == REFINED].nonzeros.max()),
            at_most(self.k),
            detail=f"basis pursuit has up to {rows[rows.method == CONVEX].nonzeros.max()}",
        )

    def curves(self, rows: pd.DataFrame) -> dict[str, Any]:
        return {method: _errors(rows, method).median() for method in rows.method.unique()}

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        return median_metrics(rows, ["m"], ["error"])


def _errors(rows: pd.DataFrame, method: str) -> pd.DataFrame:
    return rows[rows.method == method].pivot(index="repeat", columns="m", values="error")
