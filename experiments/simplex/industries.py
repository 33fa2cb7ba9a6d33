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
from repro.harness.claims import Claim, above, at_least, at_most, near
from repro.harness.estimates import exact
from repro.harness.study import Settings, Study
from repro.harness.tables import Table
from repro.harness.trials import Method, Row, Trial
from repro.problems import backtest

QP, FEW, MORE, EQUAL = "QP", "GSSP_4", "GSSP_10", "Equal"
COLUMN_TOLERANCE, SHARPE_TOLERANCE, SUPPORT_TOLERANCE = 0.15, 0.05, 0.25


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
        if EQUAL in self.methods:
            yield self._dates(statistics)
        if {QP, FEW, MORE, EQUAL} <= self.methods.keys():
            yield from self._whole_span(rows, statistics)
            yield from self._by_period(statistics)

    def _printed(self, method: str) -> pd.DataFrame:
        """By period, as ``_statistics`` has them."""
        values = {name: period.printed[method] for name, period in self.periods.items()}
        return pd.DataFrame(values, index=["mu", "sigma", "sharpe"]).T

    def _dates(self, statistics: pd.DataFrame) -> Claim:
        """Kyrillidis (2014) does not say how σ is scaled, so any one factor is allowed."""
        ours, printed = statistics.loc[EQUAL].sigma.iloc[1:], self._printed(EQUAL).sigma.iloc[1:]
        ratios = ours / printed
        return Claim.test(
            "1/n by period",
            "In each five-year period, the 1/n strategy has the printed risk.",
            "largest relative difference in σ, after the best common factor",
            exact((ratios.max() - ratios.min()) / (ratios.max() + ratios.min())),
            at_most(COLUMN_TOLERANCE),
            printed=", ".join(f"{sigma:.3f}" for sigma in printed),
            detail=", ".join(f"{sigma:.3f}" for sigma in ours),
        )

    def _whole_span(self, rows: pd.DataFrame, statistics: pd.DataFrame) -> Iterator[Claim]:
        ours = statistics.xs(self._span, level=1)
        printed = pd.DataFrame({name: self._printed(name).iloc[0] for name in (QP, FEW, MORE)}).T

        def rises(table: pd.DataFrame) -> Any:
            return (table.loc[FEW] / table.loc[MORE] - 1)[["mu", "sigma"]]

        yield Claim.test(
            "optimised/fewer assets",
            "The return and the risk both rise as k falls from 10 to 4.",
            "the smaller relative rise",
            exact(rises(ours).min()),
            above(0),
            printed="{:.1%} and {:.1%}".format(*rises(printed)),
            detail="{:.1%} and {:.1%}".format(*rises(ours)),
        )
        ratios = "{:.2f} and {:.2f} against {:.2f}"
        yield Claim.test(
            "optimised/Sharpe",
            "The sparse portfolios' Sharpe ratios are competitive with the QP's.",
            "the smaller lead in μ/σ",
            exact(ours.sharpe[[FEW, MORE]].min() - ours.sharpe[QP]),
            at_least(-SHARPE_TOLERANCE),
            printed=ratios.format(*printed.sharpe[[FEW, MORE, QP]]),
            detail=ratios.format(*ours.sharpe[[FEW, MORE, QP]]),
        )
        yield Claim.test(
            "optimised/QP support",
            "The QP holds the printed number of industries.",
            "median number held",
            exact(rows[rows.method == QP].assets.median()),
            near(self.printed_support, SUPPORT_TOLERANCE * self.printed_support),
            printed=f"{self.printed_support:g}",
        )

    def _by_period(self, statistics: pd.DataFrame) -> Iterator[Claim]:
        spans, methods = list(self.periods)[1:], [QP, FEW, MORE, EQUAL]
        returns, sharpe = (
            statistics[name].unstack(0).loc[spans, methods] for name in ("mu", "sharpe")
        )
        printed = pd.DataFrame({name: self._printed(name).mu[spans] for name in methods})
        misses = (returns - printed).abs().sum() / printed.abs().sum()
        yield Claim.test(
            "optimised/returns",
            "In the five-year periods, the three optimised portfolios earn the printed returns.",
            "mean distance from the printed μ over its mean, for the nearest of the three",
            exact(misses.drop(EQUAL).min()),
            at_most(COLUMN_TOLERANCE),
            printed="for the QP, " + ", ".join(f"{mu:.1f}" for mu in printed[QP]),
            detail="for the QP, " + ", ".join(f"{mu:.1f}" for mu in returns[QP]),
        )
        shares = [np.mean(table.idxmin(axis=1) == EQUAL) for table in (returns, sharpe)]
        yield Claim.test(
            "optimised/1/n worst",
            "The 1/n strategy has the worst return and Sharpe ratio in most periods.",
            "the smaller share of the five-year periods",
            exact(min(shares)),
            above(0.5),
            detail="{:.0%} by return, {:.0%} by Sharpe ratio".format(*shares),
        )
        for key, name, method in (
            ("1/n", "The 1/n strategy", EQUAL),
            ("sparse", "The portfolio of 4 industries", FEW),
        ):
            leads, theirs = (
                (table[method] - table[QP])[self.recessions] for table in (returns, printed)
            )
            yield Claim.test(
                f"optimised/{key} in recessions",
                f"{name} earns more than the QP in {' and '.join(self.recessions)}.",
                "its least lead in μ",
                exact(leads.min()),
                above(0),
                printed=" and ".join(f"{lead:.2f}" for lead in theirs),
                detail=" and ".join(f"{lead:.2f}" for lead in leads),
            )

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        whole = self._statistics(rows).xs(self._span, level=1)
        return {f"{method}/{name}": value for (method, name), value in whole.stack().items()}
