"""Sparse portfolios of a user's assets: frontiers, weights or trades, and a back-test."""

from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt, PrivateAttr

from repro import InputError
from repro import _checks as check
from repro.applications.application import Names, Sizes, TableApplication
from repro.applications.portfolio_checks import (
    backtest_notes,
    input_checks,
    quiet_assets,
    result_checks,
)
from repro.applications.portfolio_figure import draw
from repro.applications.portfolio_limits import EQUAL, UNLIMITED, PortfolioLimits
from repro.applications.portfolio_performance import (
    FEWEST_DAYS,
    Performance,
    days_in_holes,
    periods_in_a_year,
)
from repro.applications.portfolio_trials import (
    backtest_returns,
    frontier,
    frontier_taus,
    sparsified,
)
from repro.data import Loaded, french_portfolios, read_returns
from repro.data._holdings import read_holdings
from repro.data._limits import enforce
from repro.data._periods import Period
from repro.data._return_units import Values
from repro.harness.claims import Claim
from repro.harness.measurements import Measurement
from repro.harness.trials import Trial

FEWEST_PERIODS = 6
MOST_ASSETS = 5000  # each period of the back-test forms their covariance
RECENT = 6  # periods; an asset with no return in the last of these is no longer traded
HIGHEST_COST = 0.05  # more is surely percent or basis points


class Portfolio(TableApplication):
    k: Sizes | None
    tau: NonNegativeFloat
    max_weight: PositiveFloat | None = None
    holdings: str | None = None
    holdings_column: str | None = None
    covariance: Literal["sample", "sparse"]
    penalty: PositiveFloat | None
    points: int = Field(ge=2)
    window: PositiveInt | None
    hold: PositiveInt | None
    cost: NonNegativeFloat = 0
    drift: bool = False  # as it was for a file that lacks the key
    periods_per_year: PositiveFloat | None = None
    values: Values | None
    block: PositiveInt
    asset_column: str | None = None
    period: Period | None = None
    repair: bool | Names | None = None

    _doubts: list[str] = PrivateAttr(default_factory=list)

    def _read(self, path: Path, **options: Any) -> Loaded:
        own = self.model_dump(include={"values", "block", "asset_column", "period", "repair"})
        loaded = read_returns(path, **own, **options)
        self._doubts += loaded.doubts
        return loaded

    @cached_property
    def returns(self) -> pd.DataFrame:
        returns = self.load(self._read, french_portfolios)
        advice = "choose some with experiment.columns="
        enforce(MOST_ASSETS, returns.shape[1], "assets", "the table", advice)
        if returns.shape[1] < 2 or len(returns) < FEWEST_PERIODS:
            need = f"at least 2 assets and {FEWEST_PERIODS} periods"
            raise InputError(f"a portfolio needs {need}, not {returns.shape[1]} and {len(returns)}")
        return returns

    @cached_property
    def complete(self) -> pd.DataFrame:
        """The rows without gaps, after leaving out assets until they are a third of all rows."""
        delisted = self.returns.columns[self.returns.tail(RECENT).isna().all()]
        if len(delisted):
            self.context.notes.append(
                f"The weights leave out {', '.join(delisted)}: no recent data."
            )
        kept = listed = self.returns.drop(columns=delisted)
        while len(kept.dropna()) < max(len(kept) / 3, 3):
            kept = kept.drop(columns=kept.count().idxmin())
            if kept.shape[1] < 2:
                raise InputError("no two assets have enough periods in common")
        if dropped := [name for name in listed if name not in kept]:
            self.context.notes.append(f"The weights leave out {', '.join(dropped)}: too many gaps.")
        if len(complete := kept.dropna()) < len(kept):
            used = f"the {len(complete)} of {len(kept)} periods that have no gap"
            self.context.notes.append(f"The frontier and the weights use {used}.")
        return complete

    @cached_property
    def limits(self) -> PortfolioLimits:
        if (cap := self.max_weight or 1) > 1:
            raise InputError(
                f"experiment.max_weight is a fraction: for {cap:g}%, give {cap / 100:g}"
            )
        assets, holdings = self.complete.columns, None
        if self.holdings is not None:
            options = self.model_dump(include={"decimal", "encoding"})
            options |= {"assets": list(self.returns), "column": self.holdings_column, "cap": cap}
            holdings = self.read(read_holdings, Path(self.holdings).expanduser(), **options)
            self.add_notes(holdings.notes)
        elif self.holdings_column:
            raise InputError("experiment.holdings_column needs experiment.holdings")
        return PortfolioLimits(assets, cap, holdings)

    @cached_property
    def per_year(self) -> float | None:
        """The number of periods in a year, if it is given or the dates tell it."""
        if self.periods_per_year:
            return self.periods_per_year
        dates = self.returns.index
        if isinstance(dates, pd.DatetimeIndex) and (dates[-1] - dates[0]).days >= FEWEST_DAYS:
            count = periods_in_a_year(dates)
            self.add_notes(
                [f"The dates give {count:g} periods a year; periods_per_year=N overrides."]
            )
            return count
        self.add_notes(["Figures are per period, unless periods_per_year=N makes them yearly."])
        return None

    @cached_property
    def moments(self) -> tuple[Any, Any]:
        covariance = sparsified(self.complete.cov().to_numpy(), self._penalty(len(self.complete)))
        return covariance, self.complete.mean().to_numpy()

    def grid(self) -> Iterator[Trial]:
        if (cost := self.cost) > HIGHEST_COST:
            raise InputError(
                f"experiment.cost is a fraction of what is traded, up to {HIGHEST_COST}: for "
                f"{cost:g} basis points give {cost / 1e4:g}, and for {cost:g}% give {cost / 100:g}"
            )
        sizes, cap = self.limits.sizes(self.k), self.limits.cap
        self.context.notes += self.limits.notes(sizes)
        covariance, mean = self.moments
        taus = sorted({self.tau, *frontier_taus(covariance, mean, cap, self.points)})
        market = {"covariance": covariance, "mean": mean, "taus": taus, "held": self.limits.held}
        for name, k in sizes.items():
            arguments = market | {"k": k, "cap": cap}
            yield Trial(frontier, {}, arguments, {"part": "frontier", "portfolio": name})

        schedule = self._schedule() | {"cap": cap, "limits_trades": self.holdings is not None}
        for name, limit in {**sizes, UNLIMITED: self.returns.shape[1], EQUAL: None}.items():
            labels = {"part": "backtest", "portfolio": name}
            yield Trial(backtest_returns, {}, schedule | {"k": limit}, labels)

    def _schedule(self) -> dict[str, Any]:
        """The arguments that all back-tests share."""
        periods, assets = self.returns.shape
        is_dated = isinstance(self.returns.index, pd.DatetimeIndex)
        year = max(1, round(self.per_year or (periods if is_dated else 12)))
        window = self.window or min(5 * year, periods // 2)
        hold = self.hold or max(1, min(year, window // 5))
        check.count("window", window, 2, periods - 2)
        costs = f"costs of {self.cost * 1e4:g} basis points" if self.cost else "no costs"
        between = "drift" if self.drift else "are restored each period"
        notes = [f"fit on {window} periods, hold for {hold}, {costs}; the weights {between}"]
        if self.holdings is not None:
            notes.append(f"starts from '{UNLIMITED}', as your holdings were not known then")
        if window <= assets and self.covariance == "sample":
            few = f"{window} periods are too few for the covariance of {assets} assets"
            notes.append(f"{few}; see experiment.window")
        if gaps := self.returns.isna().any().sum():
            notes.append(f"{gaps} assets have gaps, and are not held while one is in the window")
        self.context.notes += (f"Back-test: {note}." for note in notes)
        schedule = {"window": window, "hold": hold, "penalty": self._penalty(window)}
        own = self.model_dump(include={"tau", "cost", "drift"})
        return schedule | own | {"returns": self.returns.to_numpy()}

    def _penalty(self, periods: int) -> float:
        """By default, about the error of the largest correlation that is truly zero, halved."""
        if self.covariance == "sample":
            if self.penalty:
                raise InputError("experiment.penalty needs experiment.covariance=sparse")
            return 0
        return self.penalty or float(np.sqrt(np.log(self.returns.shape[1]) / periods))

    def _weights(self, rows: pd.DataFrame) -> pd.DataFrame:
        chosen = rows[(rows.part == "frontier") & (rows.tau == self.tau)]
        return pd.DataFrame(
            dict(zip(chosen.portfolio, chosen.x, strict=True)), self.complete.columns
        )

    def _performance(self, rows: pd.DataFrame) -> Performance:
        past = rows[rows.part == "backtest"]
        table = past.pivot(index="period", columns="portfolio", values=["gain", "turnover"])
        table.index, order = self.returns.index[table.index.astype(int)], past.portfolio.unique()
        return Performance(table["gain"][order], table["turnover"][order], self.per_year)

    def present(self, rows: pd.DataFrame) -> Figure:
        frontiers, weights = rows[rows.part == "frontier"], self._weights(rows)
        return draw(
            self.moments, frontiers, weights, self._performance(rows), self.limits, self.tau
        )

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        weights, sizes = self._weights(rows), self.limits.sizes(self.k)
        most_trades = sizes if self.holdings is not None and self.drift else {}
        self.context.notes += backtest_notes(rows[rows.part == "backtest"], most_trades)
        if quiet := quiet_assets(self.returns):
            self.context.notes.append(
                f"'{quiet[0]}' is nearly riskless, and inflates Sharpe ratios."
            )
        if self.per_year and (days := days_in_holes(self._performance(rows).earned.index)):
            self.context.notes.append(
                f"The back-test's dates skip {days:,.0f} days. Yearly figures count each row as "
                "one period, so they are overstated if a return spans such a hole, as from prices."
            )
        self.context.notes += self.limits.in_words(weights, self.cost)
        yield from input_checks(self.complete, weights, self._doubts)
        converged = rows.converged[rows.part == "frontier"].astype(bool)
        yield from result_checks(self.limits.violation(weights, sizes), converged)

    def measured_values(self, rows: pd.DataFrame) -> Iterator[Measurement]:
        rivals = dict.fromkeys(self.limits.sizes(self.k), UNLIMITED) | {UNLIMITED: EQUAL}
        return self._performance(rows).measurements(rivals)

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        performance = self._performance(rows)
        return {
            f"{name.replace(' = ', '')}/{key}": value
            for name in performance.earned
            for key, value in performance.metrics(name).items()
        }

    def curves(self, rows: pd.DataFrame) -> dict[str, Any]:
        frontiers = rows[rows.part == "frontier"].set_index("risk").groupby("portfolio").gain
        return {f"frontier/{name.replace(' = ', '')}": gains for name, gains in frontiers}

    def files(self, rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
        frontiers = rows[rows.part == "frontier"][["portfolio", "tau", "risk", "gain", "assets"]]
        weights, performance = self._weights(rows), self._performance(rows)
        files = {
            "weights.csv": weights.rename_axis("asset").reset_index(),
            "frontier.csv": frontiers,
            "backtest.csv": performance.earned.rename_axis("period").reset_index(),
        }
        if self.limits.holdings is not None:
            files["trades.csv"] = self.limits.trades(weights, self.limits.holdings.total)
        if isinstance(self.returns.index, pd.DatetimeIndex):
            files["yearly.csv"] = performance.calendar_years()
        if self._doubts:
            files["suspects.csv"] = pd.DataFrame({"suspect": self._doubts})
        return files
