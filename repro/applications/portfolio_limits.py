"""What the portfolios must obey: the cap on each weight, and k assets or k trades."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from repro import InputError
from repro import _checks as check
from repro._checks import Array
from repro._errors import abridged_with_count
from repro.data._holdings import CASH, Holdings
from repro.data._panel import listed
from repro.solvers.quadratic._simplex_face import ROUNDING
from repro.solvers.simplex._trades import fewest_trades

UNLIMITED, EQUAL = "No limit", "Equal"
USUAL_SIZES = (2, 5, 10, 20, 50, 100, 200, 500, 1000)
DEFAULT_COUNT = 3  # of the usual sizes
PRINTED = 20  # assets of each portfolio
SLACK = 1e-9  # of the capital, which rounding explains


@dataclass(frozen=True, eq=False)
class PortfolioLimits:
    """With ``holdings``, k counts trades. Frames of weights have a column for each portfolio."""

    assets: pd.Index
    cap: float
    holdings: Holdings | None

    @property
    def held(self) -> Array | None:
        return None if self.holdings is None else self.holdings.weights[self.assets].to_numpy()

    def sizes(self, wanted: list[int] | None) -> dict[str, int]:
        """Each portfolio's k, by its name. Refuses limits that no portfolio can meet."""
        n, fewest = len(self.assets), math.ceil((1 - ROUNDING) / self.cap)
        cap = f"experiment.max_weight={self.cap:g}"
        if fewest > n:
            raise InputError(f"{cap} needs at least {fewest} assets, but the data gives {n}")
        problem = f"{cap} needs at least {fewest} assets for the weights to sum to 1"
        if self.holdings is not None:
            self._refuse_left_out(self.holdings.weights)
            fewest = fewest_trades(
                self.holdings.weights[self.assets].to_numpy(), np.full(n, self.cap)
            )
            problem = (
                f"the holdings need at least {fewest} trades to {' and '.join(self._duties())}"
            )
        usual = [k for k in USUAL_SIZES if fewest <= k < n][:DEFAULT_COUNT]
        sizes = sorted({check.count("k", k, 1, n) for k in wanted or usual or [max(fewest, 1)]})
        if sizes[0] < fewest:
            enough = f", which needs {math.ceil(1e4 / sizes[0]) / 1e4:g} or more"
            raise InputError(
                f"{problem}, but experiment.k is {sizes[0]}{'' if self.holdings else enough}"
            )
        return {f"k = {k}": k for k in sizes} | {UNLIMITED: n}

    def _refuse_left_out(self, weights: pd.Series) -> None:
        if lacking := [name for name in weights.index[weights != 0] if name not in self.assets]:
            raise InputError(
                f"the holdings have {listed(lacking)}, whose returns end early or have too many "
                f"gaps to be judged: to keep one, delete its line; to sell it, add it to {CASH}"
            )

    def _duties(self) -> list[str]:
        """What the trades must do, whatever the returns."""
        held = pd.Series(self.held, self.assets)
        duties = []
        if short := list(held.index[held < -SLACK]):
            duties.append(f"close the short positions in {listed(short)}")
        if above := list(held.index[held > self.cap + SLACK]):
            duties.append(f"bring {listed(above)} down to {_percent(self.cap)}")
        if abs(cash := 1 - held.sum()) > SLACK:
            duties.append(f"{'invest' if cash > 0 else 'raise'} {_percent(abs(cash))} in cash")
        return duties

    def notes(self, sizes: dict[str, int]) -> Iterator[str]:
        if self.cap < 1:
            yield f"Every portfolio has the cap of {_percent(self.cap)}, even '{UNLIMITED}'."
        if self.holdings is None:
            for name in (name for name, k in sizes.items() if k > 1 and k * self.cap < 1 + SLACK):
                yield f"With that cap, '{name}' can only have equal weights."
        elif duties := self._duties():
            yield f"The trades must {' and '.join(duties)}."
        elif 1 in sizes.values():
            yield "Without cash a purchase needs a sale, so 'k = 1' can make no trade."

    def changes(self, weights: pd.DataFrame) -> pd.DataFrame:
        """What k counts the non-zeros of."""
        return weights if self.holdings is None else weights.sub(self.held, axis=0)

    def violation(self, weights: pd.DataFrame, sizes: dict[str, int]) -> float:
        """The largest share of the capital by which a portfolio breaks a limit."""
        beyond_k = [
            np.sort(np.abs(self.changes(weights)[name]))[:-k].sum() for name, k in sizes.items()
        ]
        bounds = weights.to_numpy().max() - self.cap, -weights.to_numpy().min()
        return round(float(max(*beyond_k, *bounds, (weights.sum() - 1).abs().max())), 12)

    def trades(self, weights: pd.DataFrame, total: float) -> pd.DataFrame:
        """A row for each trade, sales first. ``amount`` is in the unit of the holdings' file."""
        before = pd.Series(self.held, self.assets)
        tables = {
            name: pd.DataFrame({"before": before, "after": after, "trade": after - before})
            .query("trade != 0")
            .sort_values("trade")
            for name, after in weights.items()
        }
        table = pd.concat(tables, names=["portfolio", "asset"]).reset_index()
        return table.assign(amount=table.trade * total)

    def in_words(self, weights: pd.DataFrame, cost: float) -> Iterator[str]:
        """Each portfolio's holdings, or its trades."""
        for name, change in self.changes(weights).items():
            if self.holdings is None:
                yield f"'{name}' holds {_shares(change)}."
                continue
            sides = {"sells": -change, "buys": change}
            deals = [f"{verb} {_shares(side)}" for verb, side in sides.items() if side.max() > 0]
            price = f", at a cost of {_percent(cost * change.abs().sum())}" if cost else ""
            yield f"'{name}' {'; '.join(deals)}{price}." if deals else f"'{name}' makes no trade."


def _shares(weights: pd.Series) -> str:
    largest = weights[weights > 0].sort_values(ascending=False, kind="stable")
    return abridged_with_count([f"{name} {_percent(w)}" for name, w in largest.items()], PRINTED)


def _percent(share: float) -> str:
    return f"{100 * share:.3g}%"
