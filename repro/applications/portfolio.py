"""Sparse portfolios of a user's assets: frontiers, weights and a back-test."""

from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.random import Generator
from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt, PrivateAttr

from repro import InputError
from repro import _checks as check
from repro.applications.application import Names, Sizes, TableApplication
from repro.applications.portfolio_checks import input_checks, quiet_assets
from repro.applications.portfolio_figure import draw
from repro.applications.portfolio_rules import equal_weights, swap_search
from repro.data import Loaded, french_portfolios, read_returns
from repro.data._limits import enforce
from repro.data._periods import Period
from repro.data._return_units import Values
from repro.harness.claims import Claim, above, at_least
from repro.harness.estimates import bootstrap
from repro.harness.trials import Row, Trial
from repro.problems import backtest
from repro.solvers import sparse_covariance, sparse_portfolio

UNLIMITED, EQUAL = "No limit", "Equal"
USUAL_SIZES = (2, 5, 10)
FEWEST_PERIODS = 6
MOST_ASSETS = 5000  # each period of the back-test forms their covariance
RECENT = 6  # periods; an asset with no return in the last of these is no longer traded
BARRIER = 1e-3


def sparsified(covariance: Any, penalty: float) -> Any:
    """The same variances, with a sparse estimate of the correlations, unless the penalty is 0."""
    if not penalty:
        return covariance
    scales = np.outer(*[np.sqrt(covariance.diagonal())] * 2)
    sample = np.divide(covariance, scales, out=np.eye(len(scales)), where=scales > 0)
    x = sparse_covariance(sample, penalty, BARRIER, False, tol=1e-4, inner_tol=1e-7).x
    return x / np.sqrt(np.outer(x.diagonal(), x.diagonal())) * scales


def frontier(
    rng: Generator, covariance: Any, mean: Any, k: int, taus: list[float]
) -> Iterator[Row]:
    x = None
    for tau in taus:
        # With no limit the answer is exact from any start, and the last one is the nearest.
        x = sparse_portfolio(covariance, mean, k, tau, start=x if k == len(mean) else None).x
        risk = np.sqrt(max(x @ covariance @ x, 0))
        yield {"tau": tau, "risk": risk, "gain": mean @ x, "assets": np.count_nonzero(x), "x": x}


def backtest_returns(
    rng: Generator, returns: Any, k: int | None, tau: float, window: int, hold: int, penalty: float
) -> Iterator[Row]:
    def allocate(covariance: Any, mean: Any) -> Any:
        if k is None:
            return equal_weights(mean)
        return swap_search(sparsified(covariance, penalty), mean, k, tau).x

    earned, weights, unpriced = backtest(returns, allocate, window, hold)
    for period, gain in enumerate(earned):
        assets = np.count_nonzero(weights[period // hold])
        yield {"period": window + period, "gain": gain, "assets": assets, "unpriced": unpriced}


class Portfolio(TableApplication):
    k: Sizes | None
    tau: NonNegativeFloat
    covariance: Literal["sample", "sparse"]
    penalty: PositiveFloat | None
    points: int = Field(ge=2)
    window: PositiveInt | None
    hold: PositiveInt | None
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
    def periods_per_year(self) -> int | None:
        dates = self.returns.index
        if not isinstance(dates, pd.DatetimeIndex):
            return None
        years = (dates[-1] - dates[0]) / pd.Timedelta(days=365.25)
        return max(1, round((len(dates) - 1) / years))

    def grid(self) -> Iterator[Trial]:
        n = self.complete.shape[1]
        sizes = sorted({*(self.k or [k for k in USUAL_SIZES if k < n] or [1])})
        limits = {f"k = {k}": check.count("k", k, 1, n) for k in sizes} | {UNLIMITED: n}
        covariance = sparsified(self.complete.cov().to_numpy(), self._penalty(len(self.complete)))
        mean = self.complete.mean().to_numpy()
        market = {"covariance": covariance, "mean": mean, "taus": self._taus(covariance, mean)}
        for name, k in limits.items():
            yield Trial(frontier, {}, market | {"k": k}, {"part": "frontier", "portfolio": name})

        year = self.periods_per_year or 12
        window = self.window or min(5 * year, len(self.returns) // 2)
        hold = self.hold or max(1, min(year, window // 5))
        check.count("window", window, 2, len(self.returns) - 2)
        self.context.notes.append(f"Back-test: fit on {window} periods, hold for {hold}, no costs.")
        if window <= self.returns.shape[1] and self.covariance == "sample":
            note = (
                f"{window} periods are too few for the covariance of {self.returns.shape[1]} assets"
            )
            self.context.notes.append(f"Back-test: {note}; see experiment.window.")
        if (gaps := self.returns.isna().any()).any():
            note = f"{gaps.sum()} assets have gaps, and are not held while one is in the window"
            self.context.notes.append(f"Back-test: {note}.")
        schedule = {"returns": self.returns.to_numpy(), "window": window, "hold": hold}
        for name, limit in {**limits, UNLIMITED: self.returns.shape[1], EQUAL: None}.items():
            arguments = schedule | {"k": limit, "tau": self.tau, "penalty": self._penalty(window)}
            yield Trial(backtest_returns, {}, arguments, {"part": "backtest", "portfolio": name})

    def _penalty(self, periods: int) -> float:
        """By default, about the error of the largest correlation that is truly zero, halved."""
        if self.covariance == "sample":
            if self.penalty:
                raise InputError("experiment.penalty needs experiment.covariance=sparse")
            return 0
        return self.penalty or float(np.sqrt(np.log(self.returns.shape[1]) / periods))

    def _taus(self, covariance: Any, mean: Any) -> list[float]:
        """From least risk to the τ at which the asset of highest mean is held alone."""
        top = mean.argmax()
        behind = mean < mean[top]
        ratios = 2 * (covariance[top, top] - covariance[top, behind]) / (mean[top] - mean[behind])
        last = ratios.max(initial=0) or 1
        scale = min(last, 2 * covariance.diagonal().mean() / (np.ptp(mean) or 1) or last)
        steps = np.geomspace(scale / 100, last, self.points - 1) if self.points > 2 else [last]
        return sorted({0.0, self.tau, *map(float, steps)})

    def _weights(self, rows: pd.DataFrame) -> pd.DataFrame:
        chosen = rows[(rows.part == "frontier") & (rows.tau == self.tau)]
        return pd.DataFrame(
            dict(zip(chosen.portfolio, chosen.x, strict=True)), self.complete.columns
        )

    def _earned(self, rows: pd.DataFrame) -> pd.DataFrame:
        past = rows[rows.part == "backtest"]
        earned = past.pivot(index="period", columns="portfolio", values="gain")
        return earned[past.portfolio.unique()].set_axis(
            self.returns.index[earned.index.astype(int)]
        )

    def present(self, rows: pd.DataFrame) -> Figure:
        frontiers = rows[rows.part == "frontier"]
        return draw(self.complete, frontiers, self._weights(rows), self._earned(rows), self.tau)

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        if unpriced := int(rows.unpriced.max()):
            self.context.notes.append(f"Back-test: up to {unpriced} missing returns count as zero.")
        yield from input_checks(self.complete, self._weights(rows), self._doubts)
        earned = self._earned(rows)
        for name in earned.columns.drop([UNLIMITED, EQUAL]):
            yield self._compare(earned, name, UNLIMITED, "is competitive with", at_least(-0.05))
        yield self._compare(earned, UNLIMITED, EQUAL, "beats", above(0))

    def _compare(self, earned: pd.DataFrame, name: str, rival: str, verb: str, bar: Any) -> Claim:
        claim = Claim.test(
            f"{name} against {rival}",
            f"Out of sample, '{name}' {verb} '{rival}' in Sharpe ratio.",
            "difference of mean / s.d. per period",
            bootstrap(lambda a, b: _sharpe(a) - _sharpe(b), earned[name], earned[rival]),
            bar,
            detail=f"{_sharpe(earned[name]):.3f} against {_sharpe(earned[rival]):.3f}",
        )
        if quiet := quiet_assets(self.returns):
            return claim.undecided(f"'{quiet[0]}' is nearly riskless, and inflates the ratios.")
        return claim

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        found: dict[str, float] = {}
        for name, gains in self._earned(rows).items():
            summary = {"mean": gains.mean(), "deviation": gains.std(), "sharpe": _sharpe(gains)}
            found |= {f"{name.replace(' = ', '')}/{key}": value for key, value in summary.items()}
        return found

    def curves(self, rows: pd.DataFrame) -> dict[str, Any]:
        frontiers = rows[rows.part == "frontier"].set_index("risk").groupby("portfolio").gain
        return {f"frontier/{name.replace(' = ', '')}": gains for name, gains in frontiers}

    def files(self, rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
        frontiers = rows[rows.part == "frontier"][["portfolio", "tau", "risk", "gain", "assets"]]
        suspects = {"suspects.csv": pd.DataFrame({"suspect": self._doubts})} if self._doubts else {}
        return suspects | {
            "weights.csv": self._weights(rows).rename_axis("asset").reset_index(),
            "frontier.csv": frontiers,
            "backtest.csv": self._earned(rows).rename_axis("period").reset_index(),
        }


def _sharpe(gains: Any) -> float:
    deviation = np.std(gains, ddof=1)
    return float(np.mean(gains) / deviation) if deviation > 1e-12 else 0.0
