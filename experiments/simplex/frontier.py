"""Efficient frontiers of random markets, with and without a limit on the number of assets."""

from collections.abc import Iterator
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.random import Generator
from pydantic import Field, NonNegativeFloat, PositiveInt

from repro import _checks as check
from repro.harness import estimates, style
from repro.harness.claims import Claim, at_least, at_most, below
from repro.harness.method_metrics import median_metrics
from repro.harness.study import Study
from repro.harness.trials import Method, Row, Trial
from repro.problems import random_market

HELD = 1e-6  # an interior-point solver leaves smaller weights where an exact one leaves zero
SOLVER_ERROR = 1e-6  # in an objective of the order of one


def trial(
    rng: Generator, n: int, repeat: int, method: Method, k: int, taus: list[float]
) -> Iterator[Row]:
    covariance, mean = random_market(rng, n)
    for tau in taus:
        x = method(covariance=covariance, mean=mean, k=k, tau=tau)
        variance, gain = x @ covariance @ x, mean @ x
        yield {
            "tau": tau,
            "risk": np.sqrt(variance),
            "gain": gain,
            "objective": variance - tau * gain,
            "assets": np.count_nonzero(x > HELD),
        }


class Frontier(Study):
    """Offers each method ``covariance``, ``mean``, ``k`` and ``tau``."""

    effort_settings: ClassVar[tuple[str, ...]] = ("taus", "k")

    n: PositiveInt
    trials: PositiveInt
    k: list[PositiveInt] = Field(min_length=2)
    taus: list[NonNegativeFloat] = Field(min_length=2)
    unlimited: Method
    penalised: Method
    sparse: Method
    methods: dict[str, Method]  # further ones, at the least k

    def size_in_words(self) -> str:
        return f"{self.n} assets"

    def grid(self) -> Iterator[Trial]:
        runs = [("QP", self.unlimited, self.n), ("ℓ1-regularised", self.penalised, self.n)]
        runs += [("GSSP", self.sparse, check.count("k", k, 1, self.n)) for k in sorted({*self.k})]
        runs += [(label, method, min(self.k)) for label, method in self.methods.items()]
        for repeat in range(self.trials):
            for label, method, k in runs:
                yield Trial(
                    trial,
                    problem={"n": self.n, "repeat": repeat},
                    arguments={"method": method, "k": k, "taus": sorted({*self.taus})},
                    labels={"repeat": repeat, "method": label, "k": k},
                )

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, (axes,) = style.panels(height=4.4)
        shades = dict(zip(sorted({*self.k}), style.graded(len({*self.k})), strict=True))
        for (method, k), part in rows.groupby(["method", "k"], sort=False):
            look = style.line_style(method)
            if method == "GSSP":
                look |= {"color": shades[k], "label": f"GSSP, k = {k}"}
            elif method in self.methods:
                look |= {"label": f"{method}, k = {k}"}
            by_tau = part.groupby("tau")
            gains = [estimates.median(gain) for _, gain in by_tau.gain]
            style.draw_estimates(axes, by_tau.risk.median(), gains, **look)
        for point in (
            rows[rows.method == "QP"].groupby("tau").median(numeric_only=True).itertuples()
        ):
            position = {"xytext": (-5, 3), "textcoords": "offset points", "ha": "right"}
            axes.annotate(
                f"[{point.assets:.0f}]", (point.risk, point.gain), fontsize=7.5, **position
            )
        axes.set(xscale="log", xlabel="median risk √(xᵀΣx)", ylabel="median return μᵀx")
        axes.set_title(f"n = {self.n}, {self.trials} trials; [assets that the QP holds]")
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter("{x:g}")
        axes.margins(x=0.08)
        axes.legend(loc="lower right")
        return figure

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        best = _table(rows, "QP", "objective")
        yield Claim.test(
            "l1 on the frontier",
            "The ℓ1-regularised portfolios lie on the QP's frontier.",
            "largest distance between their objectives",
            estimates.exact(np.abs(_table(rows, "ℓ1-regularised", "objective") - best).max()),
            at_most(SOLVER_ERROR),
        )
        sparse = rows[rows.method == "GSSP"].groupby("k")
        excess = np.stack([_table(part, "GSSP", "objective") - best for _, part in sparse], axis=1)
        yield Claim.test(
            "never better",
            "No sparse portfolio beats the QP's.",
            "least excess of the objective",
            estimates.exact(excess.min()),
            at_least(-SOLVER_ERROR),
        )

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        assets = _table(rows, "QP", "assets")
        yield Claim.test(
            "support shrinks",
            "The QP holds fewer assets as it takes more risk.",
            "largest change of the mean count from one τ to the next",
            estimates.bootstrap(_largest_rise, assets),
            below(0),
            detail=f"from {assets[:, 0].mean():.0f} assets to {assets[:, -1].mean():.0f}",
        )

    def curves(self, rows: pd.DataFrame) -> dict[str, Any]:
        medians = rows.groupby(["method", "k", "tau"])[["risk", "gain"]].median()
        return {
            f"{method} k {k}": part.set_index("risk").gain
            for (method, k), part in medians.groupby(["method", "k"])
        }

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        return median_metrics(rows[rows.k == min(self.k)], ["tau"], ["objective"])


def _largest_rise(table: Any) -> float:
    """The largest change of the column means, from one column to the next."""
    return np.diff(table.mean(axis=0)).max(initial=-np.inf)


def _table(rows: pd.DataFrame, method: str, column: str) -> Any:
    """One row per instance, and one column per τ."""
    return (
        rows[rows.method == method].pivot(index="repeat", columns="tau", values=column).to_numpy()
    )
