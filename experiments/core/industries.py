"""Out-of-sample returns of sparse portfolios of 49 industries."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator
from pydantic import NonNegativeFloat, PositiveFloat, PositiveInt

from repro import InputError
from repro.data import DATASETS, DataUse, french_portfolios, locate, read_returns
from repro.harness.claims import Claim, above, at_most, near
from repro.harness.estimates import exact
from repro.harness.study import Settings, Study
from repro.harness.tables import Table
from repro.harness.trials import Method, Row, Trial
from repro.problems import backtest

QP, FEW, MORE, EQUAL = "QP", "GSSP_4", "GSSP_10", "Equal"
RETURN_TOLERANCE, SHARPE_TOLERANCE, SUPPORT_TOLERANCE = 0.15, 0.05, 0.25


class Period(Settings):
    years: tuple[int, int]  # the first and the last
    printed: dict[str, tuple[float, float, float]]  # by method: μ in percent, σ, and their ratio


def trial(rng: Generator, percent: Any, method: Method, window: int, tau: float) -> Iterator[Row]:
    def allocate(covariance: Any, mean: Any) -> Any:
        return method(covariance=covariance, mean=mean, tau=tau)

    earned, weights, _ = backtest(percent, allocate, window, hold=12)
    for month, gain in enumerate(earned):
        yield {"month": month, "percent": gain, "assets": np.count_nonzero(weights[month // 12])}


class Industries(Study):
    """Offers each method ``covariance``, ``mean`` and ``tau``, for returns in percent."""

    window: PositiveInt  # months
    tau: NonNegativeFloat
    factor: PositiveFloat  # from the monthly mean and deviation to μ and σ
    shift: int  # months by which all dates move
    methods: dict[str, Method]
    periods: dict[str, Period]  # the whole span comes first
    printed_support: float
    recessions: list[str]

    @property
    def _span(self) -> str:
        return next(iter(self.periods))

    @cached_property
    def _percent(self) -> Any:
        """Returns from one window before the first year to the end of the last."""
        (file,) = DATASETS["fama_french"].urls
        if path := locate("fama_french", file, self.context.data_folders):
            returns = read_returns(path).frame
            use = DataUse.of(path, "original", DATASETS["fama_french"].credit)
        else:
            returns, use = french_portfolios()
            hint = "; `python -m repro fetch fama_french` gets the 49 industries"
            use = replace(use, kind="substitute", description=use.description + hint)
        self.context.data_used.append(use)
        first, last = self.periods[self._span].years
        start = pd.Period(f"{first}-01", "M") + self.shift
        months = pd.period_range(start - self.window, start + 12 * (last - first) + 11)
        if not months.isin(returns.index.to_period("M")).all():
            raise InputError(f"{use.file} lacks some of the months {months[0]} to {months[-1]}")
        return 100 * returns.to_period("M").loc[months].to_numpy()

    def grid(self) -> Iterator[Trial]:
        shared = {"percent": self._percent, "window": self.window, "tau": self.tau}
        for label, method in self.methods.items():
            yield Trial(trial, arguments=shared | {"method": method}, labels={"method": label})

    def _statistics(self, rows: pd.DataFrame) -> pd.DataFrame:
        """μ in percent, σ and the Sharpe ratio, by method and period."""
        year = self.periods[self._span].years[0] + rows.month // 12
        found = {}
        for name, period in self.periods.items():
            for method, percent in rows[year.between(*period.years)].groupby("method").percent:
                mean, deviation = self.factor * percent.mean(), self.factor * percent.std()
                found[method, name] = {
                    "mu": mean,
                    "sigma": deviation / 100,
                    "sharpe": mean / deviation,
                }
        return pd.DataFrame(found).T

    def present(self, rows: pd.DataFrame) -> Table:
        statistics, lines = self._statistics(rows), []
        for name, period in self.periods.items():
            for index, method in enumerate(self.methods):
                cells = ["" if index else name, method.replace("_", ", k = ")]
                printed = period.printed.get(method, (None, None, None))
                measured = statistics.loc[method, name]
                for value, reference, digits in zip(measured, printed, (2, 3, 2), strict=True):
                    cells += [
                        f"{value:.{digits}f}",
                        "" if reference is None else f"{reference:.{digits}f}",
                    ]
                lines.append(cells)
        header = ["Period", "Method", "μ (%)", "printed", "σ", "printed", "μ/σ", "printed"]
        legend = (
            f"μ and σ are {self.factor:g} × the mean and standard deviation of monthly returns."
        )
        return Table(header, lines, legend, text_columns=2)

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        statistics = self._statistics(rows)
        claims = [*self._printed_values(statistics)]
        if {QP, FEW, MORE, EQUAL} <= self.methods.keys():
            claims += [*self._orderings(statistics), *self._diagnostics(rows, statistics)]
        original = self.context.data_used[0].kind == "original"
        for claim in claims:
            yield claim if original else claim.undecided("These are not the 49 industries.")

    def _printed_values(self, statistics: pd.DataFrame) -> Iterator[Claim]:
        span, period = self._span, self.periods[self._span]
        for method in (name for name in period.printed if name in self.methods):
            (mu, _, sharpe), measured = period.printed[method], statistics.loc[method, span]
            name = method.replace("_", " with k = ").replace(EQUAL, "the 1/n strategy")
            yield Claim.test(
                f"{method} return",
                f"Over {span}, {name} earns the printed return.",
                "μ in percent",
                exact(measured.mu),
                near(mu, RETURN_TOLERANCE * mu),
                printed=mu,
            )
            yield Claim.test(
                f"{method} Sharpe",
                f"Over {span}, {name} has the printed Sharpe ratio.",
                "μ/σ",
                exact(measured.sharpe),
                near(sharpe, SHARPE_TOLERANCE),
                printed=sharpe,
            )

    def _orderings(self, statistics: pd.DataFrame) -> Iterator[Claim]:
        span, period = self._span, self.periods[self._span]
        for name, column, quantity, larger, smaller, statement in (
            ("QP beats 1/n", 2, "μ/σ", QP, EQUAL, "The QP's Sharpe ratio beats that of 1/n."),
            ("fewer earn more", 0, "μ", FEW, MORE, "The return rises as k falls from 10 to 4."),
            ("fewer risk more", 1, "σ", FEW, MORE, "The risk rises as k falls from 10 to 4."),
        ):
            values = [statistics.loc[method, span].iloc[column] for method in (larger, smaller)]
            yield Claim.test(
                name,
                statement,
                f"difference in {quantity}",
                exact(values[0] - values[1]),
                above(0),
                printed=" against ".join(str(period.printed[m][column]) for m in (larger, smaller)),
                detail="{:.3g} against {:.3g}".format(*values),
            )

    def _diagnostics(self, rows: pd.DataFrame, statistics: pd.DataFrame) -> Iterator[Claim]:
        yield Claim.test(
            "QP support",
            "The QP holds the printed number of industries.",
            "median number held",
            exact(rows[rows.method == QP].assets.median()),
            near(self.printed_support, SUPPORT_TOLERANCE * self.printed_support),
            printed=f"{self.printed_support:g}",
        )
        spans = list(self.periods)[1:]
        returns = statistics.mu.unstack(0).loc[spans]
        yield Claim.test(
            "1/n worst",
            "The 1/n strategy has the worst return in most periods.",
            "share of the five-year periods",
            exact(np.mean(returns.idxmin(axis=1) == EQUAL)),
            above(0.5),
        )
        leads = (returns[EQUAL] - returns[QP])[self.recessions]
        yield Claim.test(
            "1/n in recessions",
            f"The 1/n strategy earns more than the QP in {' and '.join(self.recessions)}.",
            "its least lead in μ",
            exact(leads.min()),
            above(0),
            detail="leads of " + " and ".join(f"{lead:.3g}" for lead in leads),
        )
        printed = np.array([self.periods[span].printed[EQUAL][1] for span in spans])
        yield Claim.test(
            "1/n by period",
            "In each five-year period, 1/n, which needs no solver, has the printed risk.",
            "largest relative difference in σ",
            exact(np.abs(statistics.loc[EQUAL].sigma[spans] / printed - 1).max()),
            at_most(RETURN_TOLERANCE),
            printed=", ".join(f"{sigma:.2f}" for sigma in printed),
            detail=", ".join(f"{sigma:.2f}" for sigma in statistics.loc[EQUAL].sigma[spans]),
        )

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        whole = self._statistics(rows).xs(self._span, level=1)
        return {f"{method}/{name}": value for (method, name), value in whole.stack().items()}
