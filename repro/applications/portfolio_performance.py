"""What a back-test earned, with intervals that allow for serial dependence."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
import scipy

from repro._checks import Array
from repro.harness.estimates import Estimate
from repro.harness.measurements import Measurement

YEAR = 365.25  # days
LONGEST_BREAK = 10  # days for which a market may close
FEWEST_DAYS = 28  # a shorter span has an unusual share of nights and weekends
CONSTANT = 1e-12  # a standard deviation that is only rounding
DECIMALS = 9  # beyond which two back-tests differ by rounding


def periods_in_a_year(dates: pd.DatetimeIndex) -> float:
    """From the mean step between the dates, leaving out holes in the file."""
    count = YEAR / float(_steps(dates)[0].mean())
    return round(count) if count > 0.9 else count


def days_in_holes(dates: pd.Index) -> float:
    """Zero unless they are over a fiftieth of the time."""
    if not isinstance(dates, pd.DatetimeIndex):
        return 0
    usual, holes = _steps(dates)
    return float(holes.sum()) if 50 * holes.sum() > usual.sum() else 0


def _steps(dates: pd.DatetimeIndex) -> tuple[Array, Array]:
    """In days: the usual ones, and the holes."""
    steps = np.diff(dates) / pd.Timedelta(days=1)
    is_usual = steps <= max(LONGEST_BREAK, 1.5 * np.median(steps))
    return steps[is_usual], steps[~is_usual]


def interval(value: float, influence: Array) -> Estimate:
    """Of a statistic whose error is about the mean of a dependent series, its ``influence``.

    The variance comes from the slowest cosine waves of that series, with Student's quantile
    (Lazarus, Lewis, Stock and Watson 2018).
    """
    if (waves := int(0.4 * influence.size ** (2 / 3))) < 2:
        return Estimate(value, -math.inf, math.inf)
    slow = scipy.fft.dct(influence, norm="ortho")[1 : waves + 1]
    margin = scipy.special.stdtrit(waves, 0.975) * math.sqrt(np.mean(slow**2) / influence.size)
    return Estimate(*(round(float(value + side * margin), DECIMALS) for side in (0, -1, 1)))


def sharpe(gains: Array) -> tuple[float, Array]:
    """Per period, and each period's influence on it, by the delta method (Ledoit and Wolf 2008)."""
    if not (deviation := gains.std(ddof=1)) > CONSTANT:
        return 0.0, np.zeros(gains.size)
    ratio, scores = float(gains.mean() / deviation), (gains - gains.mean()) / deviation
    return ratio, scores - ratio / 2 * (scores**2 - 1)


@dataclass(frozen=True, eq=False)
class Performance:
    """The frames have a row for each period of the back-test, and a column for each portfolio."""

    earned: pd.DataFrame
    turnover: pd.DataFrame
    per_year: float | None  # None: all figures are per period

    @property
    def unit(self) -> str:
        return "per year" if self.per_year else "per period"

    @property
    def scale(self) -> float:
        return self.per_year or 1

    def growth(self, name: str) -> Estimate:
        """The compound return."""
        logs = np.log1p(np.maximum(self.earned[name].to_numpy(), CONSTANT - 1)) * self.scale
        rate = interval(logs.mean(), logs)
        with np.errstate(over="ignore"):
            return Estimate(*np.where(np.isinf(rate), rate, np.expm1(rate)).tolist())

    def volatility(self, name: str) -> float:
        return float(self.earned[name].std()) * math.sqrt(self.scale)

    def traded(self, name: str) -> float:
        return float(self.turnover[name].mean()) * self.scale

    def sharpe(self, name: str, rival: str | None = None) -> Estimate:
        """The Sharpe ratio, less the rival's in the same periods."""
        ratio, influence = sharpe(self.earned[name].to_numpy())
        other, its = (0, 0) if rival is None else sharpe(self.earned[rival].to_numpy())
        return interval((ratio - other) * self.scale**0.5, (influence - its) * self.scale**0.5)

    def measurements(self, rivals: dict[str, str]) -> Iterator[Measurement]:
        for name in self.earned:
            yield Measurement(
                f"Compound return of '{name}', % {self.unit}",
                Estimate(*(100 * end for end in self.growth(name))),
                f"volatility {self.volatility(name):.1%}, turnover {self.traded(name):.1%}",
            )
        ratio = "Yearly Sharpe ratio" if self.per_year else "Sharpe ratio per period"
        for name in self.earned:
            yield Measurement(f"{ratio} of '{name}'", self.sharpe(name), "no risk-free rate")
        for name, rival in rivals.items():
            yield Measurement(
                f"{ratio} of '{name}' less that of '{rival}'", self.sharpe(name, rival)
            )

    def metrics(self, name: str) -> dict[str, float]:
        gains = self.earned[name]
        found = {
            "mean": gains.mean(),
            "deviation": gains.std(),
            "sharpe": sharpe(gains.to_numpy())[0],
            "turnover": self.turnover[name].mean(),
        }
        if self.per_year:
            found |= {
                "yearly_return": self.growth(name).value,
                "yearly_volatility": self.volatility(name),
                "yearly_sharpe": self.sharpe(name).value,
                "yearly_turnover": self.traded(name),
            }
        return found

    def calendar_years(self) -> pd.DataFrame:
        """Each year's compounded return. ``periods`` shows which years are incomplete."""
        years = (1 + self.earned).groupby(self.earned.index.year.rename("year"))
        return years.size().to_frame("periods").join(years.prod() - 1).reset_index()
