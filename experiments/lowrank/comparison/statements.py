"""A document's statements about its methods, as YAML gives them, and their measurement."""

import math
from collections.abc import Collection, Iterator, Mapping
from itertools import product
from typing import ClassVar, Literal, NamedTuple, Self

import numpy as np
import pandas as pd
from pydantic import Field, PositiveFloat, model_validator

from repro._checks import Array
from repro.harness import estimates
from repro.harness.claims import IN_WORDS, WORST_FIRST, Claim, Range, Verdict
from repro.harness.estimates import Estimate
from repro.harness.statements import Relation, Statement, accepted_range

from .cases import MatrixCase

Average = Literal["median", "mean", "one run"]
_NAMES = {"iterations": "iterations", "error": "error", "seconds": "CPU time"}
_TIMING = "Our compiled code and our processor stand for the author's MATLAB and machine."


class CaseRuns(NamedTuple):
    """A study's runs, by case and method. ``cut`` marks a run that a cap of ours ended."""

    runs: Mapping[tuple[str, str], pd.DataFrame]
    cases: Mapping[str, MatrixCase]
    shrunk: set[str]
    average: Average
    traced: str  # the curve that ``since`` and ``until`` read

    def idle_settings(self, runs: Collection[tuple[str, str]]) -> list[str]:
        """Those that make a study smaller, but did nothing to these runs."""
        acted = {
            "longest_side": any(case in self.shrunk for case, _ in runs),
            "caps": any(self.runs[key].cut.any() for key in runs),
        }
        return [setting for setting, did in acted.items() if not did]


class _Sample(NamedTuple):
    values: Array
    may_rise: bool = False  # had the runs gone on
    may_fall: bool = False


class _Cell(NamedTuple):
    """One comparison of a claim."""

    case: str
    method: str
    rival: str | None
    estimate: Estimate
    values: list[float]  # the method's, and then what it is set against


class CaseStatement(Statement):
    """A measure of ``methods``: over that of each rival, over the printed value, or by itself.

    It holds if it does for each of its cases and pairs. Against the printed values, each method
    gets a claim of its own, and its name opens ``says``, unless they are taken ``together``.
    """

    why_not_run: ClassVar[str] = "This run lacks its problems."

    measure: Literal["iterations", "error", "seconds"]
    methods: list[str] = Field(min_length=1)
    rivals: list[str] | Literal["printed"] = Field(default=[])
    cases: list[str] | None = None
    somewhere: bool = False  # it says that a thing can happen, so one case is enough
    together: bool = False
    paired: bool = False  # each method meets only the rival in its own place of the list
    on_printed: bool = False  # the document's own values are compared, and none of ours
    since: PositiveFloat | None = None  # count the cost from this level of the curve
    until: PositiveFloat | None = None  # and up to this one, rather than to the method's stop
    accept: dict[Relation, PositiveFloat] = Field(min_length=1, max_length=1)

    @model_validator(mode="after")
    def _levels_bound_a_cost(self) -> Self:
        if (self.since and not self.until) or (self.until and self.measure == "error"):
            raise ValueError("since needs until, and they apply to iterations or seconds")
        if self.paired and len(self._rival_methods) != len(self.methods):
            raise ValueError("paired needs as many rivals as methods")
        if self.on_printed and (self.until or not self._rival_methods):
            raise ValueError("on_printed needs rivals, and takes no until")
        return self

    @property
    def _rival_methods(self) -> list[str]:
        return [] if self.rivals == "printed" else list(self.rivals)

    def claims(self, name: str, results: CaseRuns) -> Iterator[Claim]:
        present = {method for _, method in results.runs}
        methods = [method for method in self.methods if method in present]
        if self.rivals == "printed" and not self.together:
            for method in methods:
                yield self._claim(f"{method} {name}", f"{method} {self.says}", [method], results)
        elif methods and (not self._rival_methods or present & set(self._rival_methods)):
            yield self._claim(name, self.says, methods, results)

    def _claim(self, id: str, text: str, methods: list[str], results: CaseRuns) -> Claim:
        accepted, quantity = accepted_range(self.accept), self._quantity(results.traced)
        source = self._printed_cells if self.on_printed else self._cells
        cells = list(source(methods, results))
        if not cells:
            return self.not_run(id, text, printed="for other problems")
        pick, which = (max, "best") if self.somewhere else (min, "worst")
        decisive = pick(cells, key=lambda cell: _margin_key(cell.estimate, accepted))
        held = sum(accepted.judge(cell.estimate) is Verdict.REPRODUCED for cell in cells)
        names = [decisive.method, decisive.rival or "printed"]
        pair = ", ".join(f"{name} {v:.3g}" for name, v in zip(names, decisive.values, strict=False))
        claim = Claim.test(
            id,
            text,
            f"{quantity}, {which} of {len(cells)}," if len(cells) > 1 else quantity,
            decisive.estimate,
            accepted,
            printed=self._printed(decisive, results.cases[decisive.case]),
            detail=f"{results.cases[decisive.case]}: {pair}; shown in {held} of {len(cells)}",
        )
        if self.on_printed:
            return claim.on_printed_numbers()
        if self.measure == "seconds":
            claim = claim.departing("timing", _TIMING)
        runs = {(cell.case, name) for cell in cells for name in (cell.method, cell.rival) if name}
        data = [use for cell in cells for use in results.cases[cell.case].data]
        return claim.resting_on(*data).unaffected_by(*results.idle_settings(runs))

    def _rivals_of(self, method: str) -> list[str]:
        rivals = self._rival_methods
        return [rivals[self.methods.index(method)]] if self.paired else rivals

    def _printed_cells(self, methods: list[str], results: CaseRuns) -> Iterator[_Cell]:
        pairs = [(method, rival) for method in methods for rival in self._rivals_of(method)]
        for case, pair in product(self.cases or results.cases, pairs):
            first, second = (self._printed_value(results.cases[case], name) for name in pair)
            if first and second:
                yield _Cell(case, *pair, estimates.exact(first / second), [first, second])

    def _cells(self, methods: list[str], results: CaseRuns) -> Iterator[_Cell]:
        for (case, method), runs in results.runs.items():
            if method not in methods or case not in (self.cases or [case]):
                continue
            ours, others = self._sample(runs, results.traced), dict[str | None, _Sample]()
            if self.rivals == "printed":
                if value := self._printed_value(results.cases[case], method):
                    others[None] = _Sample(np.full(len(runs), value))
            elif not self._rival_methods:
                others[None] = _Sample(np.ones(len(runs)))
            for name in (name for name in self._rivals_of(method) if (case, name) in results.runs):
                others[name] = self._sample(results.runs[case, name], results.traced)
            for rival, theirs in others.items():
                shown = [ours, theirs] if self.rivals else [ours]
                values = [typical(sample.values, results.average) for sample in shown]
                yield _Cell(case, method, rival, _ratio(ours, theirs, results.average), values)

    def _sample(self, runs: pd.DataFrame, traced: str) -> _Sample:
        if self.measure == "error":
            return _Sample(runs.error.to_numpy(float), may_fall=runs.cut.any())
        costs, unfinished = zip(
            *(self._cost(run, traced) for _, run in runs.iterrows()), strict=True
        )
        return _Sample(np.array(costs, float), may_rise=any(unfinished))

    def _cost(self, run: pd.Series, traced: str) -> tuple[float, bool]:
        """And whether it is only a lower bound. A run that fails has an infinite cost."""
        if self.until is None:
            failed = run.status == "diverged" or not run.error < 1  # zero would be as good
            return math.inf if failed else run[self.measure], run.cut
        curve = run[f"{traced}_curve"]
        steps = run.seconds_curve if self.measure == "seconds" else np.arange(1, len(curve) + 1)
        reached = steps[curve <= self.until]
        if not reached.size and run.status in ("diverged", "stalled"):
            return math.inf, False
        end = reached[0] if reached.size else steps[-1]
        start = steps[curve <= self.since].min(initial=end) if self.since else 0
        return end - start, not reached.size

    def _quantity(self, traced: str) -> str:
        words = [f"printed {self.measure}" if self.on_printed else _NAMES[self.measure]]
        if self.since:
            words.append(f"from {self.since:g}")
        if self.until:
            words.append(f"to {traced} {self.until:g}")
        if self.rivals:
            words.append("over the rival's" if self._rival_methods else "over the printed")
        return " ".join(words)

    def _printed_value(self, case: MatrixCase, method: str) -> float | None:
        return None if self.until else getattr(case.printed.get(method), self.measure, None)

    def _printed(self, cell: _Cell, case: MatrixCase) -> str:
        values = [self._printed_value(case, name) for name in (cell.method, cell.rival) if name]
        if None in values:
            return IN_WORDS
        return " against ".join(f"{value:g}" for value in values)


def typical(values: Array, average: Average) -> float:
    return float(np.mean(values) if average == "mean" else np.median(values))


def _ratio(ours: _Sample, theirs: _Sample, average: Average) -> Estimate:
    """The typical ratio on one instance. A run cut short leaves the interval open on one side."""
    with np.errstate(divide="ignore", invalid="ignore"):
        ratios = ours.values / theirs.values
    if np.isnan(ratios).any():  # both failed
        return Estimate(math.nan, -math.inf, math.inf)
    value, low, high = estimates.median(ratios)
    if average == "one run" and len(ratios) == 1:
        low = high = value
    elif len(ratios) > 1 and (average != "median" or low == -math.inf):
        # A median's interval needs six values. Below that, we take the ratios as log-normal.
        if ((ratios > 0) & (ratios < math.inf)).all():
            value, low, high = estimates.geometric_mean(ratios)
        elif (ratios == value).all():
            low = high = value
    return Estimate(
        value,
        0 if ours.may_fall or theirs.may_rise else low,
        math.inf if ours.may_rise or theirs.may_fall else high,
    )


def _margin_key(estimate: Estimate, accepted: Range) -> tuple[int, float]:
    """A sort key: the verdict, and then the factor that parts the value from the range's ends."""
    value = min(max(estimate.value, 1e-300), 1e300)
    margin = min(accepted.high / value, value / accepted.low if accepted.low > 0 else math.inf)
    return WORST_FIRST.index(accepted.judge(estimate)), margin
