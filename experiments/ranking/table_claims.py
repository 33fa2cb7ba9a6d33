"""What Kadkhodaie's Table 3.1 prints, and what his sections 3.4.2 and 3.4.3 say of it."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from pydantic import PositiveInt

from repro.harness import estimates
from repro.harness.claims import Claim, Range, Verdict, at_least, at_most
from repro.harness.estimates import Estimate
from repro.harness.statements import AUTHOR_USED_MATLAB
from repro.harness.study import Settings

from .training import ACCELERATED, PLAIN, TOPPUSH

Runs = Mapping[str, pd.DataFrame]  # by data set
_NO_SET = "None of the table's data sets is here whole; python -m repro fetch gets them."


class PrintedRanking(Settings):
    sizes: tuple[PositiveInt, PositiveInt, PositiveInt]  # positives, negatives, features
    runs: dict[str, tuple[float, float, float]]  # Pos@Top, its deviation, and seconds

    def window(self, method: str) -> Range:
        """One deviation around the printed mean, less what a random order would put on top."""
        top, spread, _ = self.runs[method]
        chance = self.sizes[0] / self.sizes[1]
        return Range(max(top - spread, chance), top + spread, f"{top:g} ± {spread:g}")

    def gap(self, method: str, mean: Estimate) -> Estimate:
        """The distance from the printed mean, where the window's ends are at 1."""
        top, window = self.runs[method][0], self.window(method)
        value, low, high = (
            (end - top) / (window.high - top if end > top else top - window.low) for end in mean
        )
        return Estimate(abs(value), max(low, -high, 0), max(-low, high))


def as_printed(method: str, ran: Runs, printed: Mapping[str, PrintedRanking]) -> Claim:
    id, says = f"top/{method}", f"{method} puts the printed numbers of positives on top."
    means = {
        name: estimates.mean(runs.at_top[runs.method == method])
        for name, runs in ran.items()
        if method in printed[name].runs
    }
    if not means:
        return Claim.not_run(id, says, _NO_SET, printed="a mean for each data set")
    windows = {name: printed[name].window(method) for name in means}
    outside = [name for name in means if windows[name].judge(means[name]) is Verdict.DIFFERS]
    detail = ", ".join(f"{name} {mean.value:.3g}" for name, mean in means.items())
    return Claim.test(
        id,
        says,
        "the largest gap of any data set, in printed deviations,",
        estimates.pooled(max, (printed[name].gap(method, mean) for name, mean in means.items())),
        at_most(1),
        printed=", ".join(f"{name} {window.text}" for name, window in windows.items()),
        detail=f"{detail}; clearly outside: {', '.join(outside)}" if outside else detail,
    )


class RivalComparison(NamedTuple):
    """Of A2DM2 with a rival: on one data set, or else on the median one, for "most data sets"."""

    id: str
    says: str
    rival: str
    column: str  # at_top or seconds
    accepted: Range
    printed: str
    data: str = ""

    def not_run(self, reason: str) -> Claim:
        return Claim.not_run(self.id, self.says, reason, printed=self.printed)

    def claim(self, ran: Runs) -> Claim:
        sets = {self.data: ran[self.data]} if self.data else ran
        if not sets:
            return self.not_run(_NO_SET)
        leads = {name: estimates.mean(self._leads(runs)) for name, runs in sets.items()}
        timed = self.column == "seconds"
        quantity = (
            f"log₁₀ of {self.rival}'s seconds over A2DM2's"
            if timed
            else f"A2DM2's share of the positives that it and {self.rival} put on top"
        )
        claim = Claim.test(
            self.id,
            self.says,
            quantity if self.data else f"{quantity}, on the median data set,",
            estimates.pooled(np.median, leads.values()),
            self.accepted,
            printed=self.printed,
            detail=", ".join(f"{name} {lead.value:.2f}" for name, lead in leads.items()),
        )
        if timed:
            return claim.departing("timing", AUTHOR_USED_MATLAB)
        return claim

    def _leads(self, runs: pd.DataFrame) -> Any:
        """By split. With no positive on top, A2DM2 has no share, whatever its rival has."""
        values = runs.pivot(index="split", columns="method", values=self.column)
        own, rival = values[ACCELERATED], values[self.rival]
        if self.column == "seconds":
            return np.log10(rival / own)
        return own / (own + rival).clip(lower=1)


# Orders of magnitude are rounded, as Kadkhodaie (2017) calls a factor of 4.9 one order.
COMPARISONS = (
    RivalComparison(
        id="keeps up",
        says="On most data sets, A2DM2 ranks as well as TopPush or better.",
        rival=TOPPUSH,
        column="at_top",
        accepted=at_least(0.4),
        printed="ahead on 7 of 11 sets",
    ),
    RivalComparison(
        id="time/most",
        says="On most data sets, A2DM2 trains in the time of TopPush, in order of magnitude.",
        rival=TOPPUSH,
        column="seconds",
        accepted=at_least(-0.5),
        printed="1.7 times as long on the median set",
    ),
    RivalComparison(
        id="time/spambase",
        says="On spambase, A2DM2 trains an order of magnitude faster than TopPush.",
        rival=TOPPUSH,
        column="seconds",
        accepted=Range(0.5, 1.5, "from 0.5 to 1.5"),
        printed="3.35 s against 16.3 s",
        data="spambase",
    ),
    RivalComparison(
        id="time/cod-rna",
        says="On cod-rna, A2DM2 trains two orders of magnitude faster than ADMM.",
        rival=PLAIN,
        column="seconds",
        accepted=Range(1.5, 3, "from 1.5 to 3"),
        printed="2.01 s against 650 s",
        data="cod-rna",
    ),
    RivalComparison(
        id="lead/cod-rna",
        says="On cod-rna, A2DM2 puts about twice as many positives on top as ADMM.",
        rival=PLAIN,
        column="at_top",
        accepted=Range(0.6, 0.8, "from 0.6 to 0.8"),
        printed="224 against 103",
        data="cod-rna",
    ),
)
