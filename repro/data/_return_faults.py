"""Returns that no market gave: from a slip of unit, a split, a mistyped or a stale price."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from repro._checks import Array
from repro.data._panel import AssetPanel, changes_sign, middle

Repair = bool | Sequence[str] | None

_SPLITS = np.array([1.5, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50, 100, 200, 1000])
_LONGEST_SLIP = 5  # periods, of a decimal point
_LEAST_JUMP = 0.33  # in logarithms; a 3-for-2 split is 0.41
_WILD = 0.15  # a standard deviation at which any jump is near some small split
_FEWEST_JUDGED = 3  # returns
_SHORTEST_STALE = 5  # periods
_NOTED = 20


def wants_repair(repair: Repair, name: str) -> bool:
    return repair if isinstance(repair, bool) else name in (repair or ())


def mend(panel: AssetPanel, bridged: Array, repair: Repair) -> tuple[AssetPanel, list[str]]:
    """The returns after the repairs that are certain or asked for, and the doubts that remain.

    ``bridged`` marks the zeros that stand for blanks. Any ``repair`` but None settles all doubts.
    """
    if repair is False:
        return panel, []
    returns = panel.frame.to_numpy(copy=True)
    with np.errstate(divide="ignore"):
        logs = np.log1p(returns)
    logs[bridged | np.isinf(logs)] = np.nan
    market = np.zeros(len(logs))
    if (enough := (~np.isnan(logs)).sum(axis=1) >= 3).any():
        market[enough] = np.nanmedian(logs[enough], axis=1)
    remarks, doubts = list[str](), list[str]()
    for j, name in enumerate(panel.frame):
        asset = _Asset(panel, name, returns[:, j], repair)
        asset.inspect_jumps(logs[:, j], market)
        asset.inspect_standstills(np.flatnonzero(~np.isnan(logs[:, j])))
        if repair is None:
            asset.inspect_course()
        remarks += asset.remarks
        doubts += asset.doubts
    advice = "repair=true mends what it can, and repair=false accepts it"
    _note([f"{doubt}; {advice}." for doubt in doubts], panel.file.notes)
    _note(remarks, panel.file.notes)
    frame = pd.DataFrame(returns, panel.frame.index, panel.frame.columns)
    return replace(panel, frame=frame), doubts


def _note(sentences: list[str], notes: list[str]) -> None:
    notes += sentences[:_NOTED]
    if rest := sentences[_NOTED:]:
        notes.append(f"There are {len(rest)} more such cases.")


@dataclass
class _Asset:
    panel: AssetPanel
    name: str
    returns: Array  # repaired in place
    repair: Repair
    remarks: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    def inspect_jumps(self, logs: Array, market: Array) -> None:
        rows = np.flatnonzero(~np.isnan(logs))
        sizes = np.abs(logs[rows])
        scale = 1.5 * middle(sizes[sizes > 0])  # about the standard deviation
        is_jump = sizes > np.log(50)
        if len(rows) >= _FEWEST_JUDGED:  # enough to tell what is usual
            is_jump |= sizes > max(_LEAST_JUMP, 5 * scale)
        is_shared = (np.abs(logs - market) < _LEAST_JUMP) & (np.abs(logs) < np.log(8))
        jumps = rows[is_jump].tolist()[::-1]
        # Among moves nearly as wild, one that is near a round factor is so by chance.
        is_round = is_jump & ~is_shared[rows]
        is_round[is_round] = [bool(_factor(size, scale)) for size in sizes[is_round]]
        wildest = sizes[~is_round].max(initial=0)
        least = min(15 * scale, 2 * wildest, np.log(8))
        while jumps:
            row = jumps.pop()
            if is_shared[row]:
                if abs(logs[row]) > least:
                    self.remarks.append(f"{self._move(row)}, as other assets do: taken as real.")
            elif jumps and self._is_undone(row, jumps[-1], logs, scale, rows):
                jumps.pop()
            elif abs(logs[row]) > least:
                self._inspect_step(row, logs[row], scale)

    def _is_undone(self, row: int, end: int, logs: Array, scale: float, rows: Array) -> bool:
        """Deal with a jump that a later one takes back, if it is one."""
        factor = _factor(logs[row], scale)
        # A crash of 90% is often followed, much later, by a reverse split of 1 for 10.
        units = (10, 100, 1000) if end - row <= _LONGEST_SLIP else (100, 1000)
        if factor and _size(factor) in units and _factor(-logs[end], scale) == factor:
            self._divide(row, factor)
            self._divide(end, 1 / factor)
            self.remarks.append(
                f"Repaired '{self.name}', whose price was {factor:g} times its level from"
                f" {self.panel.when(row)} until it came back on {self.panel.when(end)};"
                " repair=false keeps that."
            )
            return True
        is_next = rows[np.searchsorted(rows, row) + 1] == end
        stands_out = abs(logs[row]) > 8 * scale
        if not (
            is_next
            and stands_out
            and abs(logs[row] + logs[end]) < _tolerance(logs[row], 1.5 * scale)
        ):
            return False
        problem = f"{self._move(row)} and straight back, as if its price were mistyped"
        if self._is_to_repair(problem, "took the price as unchanged"):
            self.returns[[row, end]] = 0, np.expm1(logs[row] + logs[end])
        return True

    def _inspect_step(self, row: int, jump: float, scale: float) -> None:
        factor = _factor(jump, scale)
        # Shares often gain or lose a third, and are seldom split 2 for 3.
        if factor and _size(factor) == 1.5 and (jump > 0 or -jump < 15 * scale):
            factor = None
        if factor and _size(factor) < 10 and scale > _WILD:
            factor = None
        if factor is None:
            if jump > np.log(10) and self.repair is None:
                self.doubts.append(f"{self._move(row)}, which no usual split or unit explains")
            else:
                self.remarks.append(f"{self._move(row)}, which was taken as real.")
            return
        size = _size(factor)
        if size >= 100:
            problem = f"{self._move(row)}, as if its unit changed {size:g}-fold"
            if self.repair is None:
                advice = "repair=true takes that factor out, and repair=false keeps the move"
                raise self.panel.refusal(row, self.name, f"{problem}; {advice}")
        else:
            new, old = (3, 2) if size == 1.5 else (size, 1)
            split = f"{new:g}-for-{old}" if jump < 0 else f"{old}-for-{new:g} reverse"
            problem = f"{self._move(row)}, as at a {split} split that is not adjusted for"
        if self._is_to_repair(problem, "took that factor out"):
            self._divide(row, factor)

    def inspect_standstills(self, rows: Array) -> None:
        """``rows`` are those with a return, other than a total loss."""
        for row in np.flatnonzero(self.returns == -1)[:1]:
            if np.nan_to_num(self.returns[row + 1 :]).any():
                problem = f"'{self.name}' loses everything on {self.panel.when(row)}, yet goes on"
                if self._is_to_repair(problem, "took that return as missing"):
                    self.returns[row] = np.nan
        if len(rows) < _FEWEST_JUDGED:
            return
        still = self.returns[rows] == 0
        edges = np.flatnonzero(np.diff(np.r_[False, still, False]))
        starts, lengths = edges[::2], edges[1::2] - edges[::2]
        # A price with coarse ticks, or a rounded small return, often stands still by chance.
        chance = (still.sum() - lengths + 1) / (len(rows) - lengths + 2)
        is_stale = (lengths >= _SHORTEST_STALE) & (self.panel.frame.size * chance**lengths < 0.01)
        is_interest = (self.returns[rows] >= 0).all() and (~still).sum() > 20  # may well be zero
        if still.all():
            self.remarks.append(f"The price of '{self.name}' never changes.")
        elif is_stale.any() and not is_interest:
            spans = [rows[i : i + n] for i, n in zip(starts, lengths, strict=True)]
            stale = [span for span, flag in zip(spans, is_stale, strict=True) if flag]
            longest = max(stale, key=len)
            problem = (
                f"'{self.name}' is stale: its price stands still for {len(longest)} periods,"
                f" from {self.panel.when(longest[0])} to {self.panel.when(longest[-1])}"
            )
            if self._is_to_repair(problem, f"took {sum(map(len, stale))} returns as missing"):
                self.returns[np.concatenate(stale)] = np.nan
        elif still.mean() > 0.5:
            share = f"{still.mean():.0%} of the periods"
            self.remarks.append(f"The price of '{self.name}' stands still in {share}.")

    def inspect_course(self) -> None:
        """Returns neither wander as a running total does, nor change their size a hundredfold."""
        rows = np.flatnonzero(np.nan_to_num(self.returns))
        returns, least = self.returns[rows], _SHORTEST_STALE
        if len(rows) >= 30 and returns.std() > max(0.02, 2.5 * np.diff(returns).std()):
            self.doubts.append(f"'{self.name}' wanders like a level or a cumulative return")
        if len(rows) < 2 * least or not changes_sign(returns):
            return
        totals = np.log(np.abs(returns)).cumsum()
        before = np.arange(least, len(rows) - least + 1)
        after = len(rows) - before
        shifts = (totals[-1] - totals[before - 1]) / after - totals[before - 1] / before
        cut = before[np.argmax(shifts**2 * before * after)]
        early, late = (middle(np.abs(part)) for part in np.split(returns, [cut]))
        if (ratio := max(early / late, late / early)) > 30:
            self.doubts.append(
                f"The returns of '{self.name}' change their size {ratio:.0f}"
                f"-fold near {self.panel.when(rows[cut])}, as between fractions and percent"
            )

    def _is_to_repair(self, problem: str, remedy: str) -> bool:
        """Record a problem as repaired or as a doubt."""
        if wanted := wants_repair(self.repair, self.name):
            self.remarks.append(f"{problem}: {remedy}.")
        elif self.repair is None:
            self.doubts.append(problem)
        return wanted

    def _divide(self, row: int, factor: float) -> None:
        self.returns[row] = (1 + self.returns[row]) / factor - 1

    def _move(self, row: int) -> str:
        return f"'{self.name}' moves by {self.returns[row]:+,.1%} on {self.panel.when(row)}"


def _size(factor: float) -> float:
    return round(max(factor, 1 / factor), 1)


def _tolerance(jump: float, scale: float) -> float:
    """How far the period's true return may carry a jump from a round factor."""
    if abs(jump) > np.log(70):
        return float(np.clip(4 * scale, 0.15, 0.35))
    return float(np.clip(3.5 * scale, 0.03, 0.08 * abs(jump) + 0.07))


def _factor(jump: float, scale: float) -> float | None:
    """The usual factor of a split or a unit that would explain a jump in the logarithm."""
    distances = np.abs(np.log(_SPLITS) - abs(jump))
    if distances.min() > _tolerance(jump, scale):
        return None
    return float(_SPLITS[distances.argmin()] ** np.sign(jump))
