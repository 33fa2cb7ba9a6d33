"""Claims on the largest recoverable rank: against rivals, and against the printed tables."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import product
from typing import Literal, Self

import numpy as np
import pandas as pd
from pydantic import Field, PositiveFloat, model_validator

from repro._checks import Array
from repro.harness.claims import Claim, Verdict
from repro.harness.estimates import Estimate, exact
from repro.harness.trials import Trial

from ..guarantees import Guarantees
from ..statements import QUANTITIES, gap, greatest, inside, qualified
from .limits import Searches
from .plane import RankScene, RankStatement

Curve = tuple[RankScene, str]  # of a method


class RankComparison(RankStatement):
    """Compares each method's ρ of 50% recovery with each rival's.

    In place of rivals it may name a ``level`` of ρ, or the method itself at ``rival_aspect``.
    ``"r_min"`` is instead the ratio of the method's sum of r_min to the least of a rival's.
    """

    measure: Literal["lead", "lead everywhere", "distance", "r_min"] = "lead"
    level: PositiveFloat | None = None
    rival_aspect: PositiveFloat | None = None

    @model_validator(mode="after")
    def _one_kind_of_rival(self) -> Self:
        kinds = self.rivals or self.measure == "r_min", self.level, self.rival_aspect
        if sum(map(bool, kinds)) > 1:
            raise ValueError("rivals, level and rival_aspect exclude one another")
        return self

    @property
    def quantity(self) -> str:
        if self.measure == "r_min":
            return qualified("ratio of r_min", len(self.methods) * len(self.rivals), δ=self.delta)
        text = QUANTITIES[self.measure] + (f" against {self.level:g}" if self.level else "")
        rivals = 1 if self.level or self.rival_aspect else len(self.rivals)
        return qualified(text, len(self.methods) * rivals, δ=self.delta)


class RankAgreement(RankStatement):
    """Compares each method's rank of 50% recovery with the mean of a printed r_min and r_max.

    Those two are extremes of a few trials, so each alone moves by ranks with the seed. The printed
    ranks are the method's own, or those of ``printed_for``.
    """

    measure: Literal["gap", "shortfall"] = "gap"
    printed_for: str | None = None

    @property
    def quantity(self) -> str:
        text = {"gap": "gap to", "shortfall": "shortfall from"}[self.measure]
        quantity = f"largest {text} the middle of the printed ranks, of the rank of 50% recovery"
        return qualified(quantity, len(self.methods), δ=self.delta)


class Compared(Searches):
    statements: dict[str, RankComparison] = Field(default={})
    agreements: dict[str, RankAgreement] = Field(default={})
    guarantees: Guarantees = Guarantees()

    def grid(self) -> Iterator[Trial]:
        yield from super().grid()
        yield from self.guarantees.grid()

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        for id, agreement, scenes in self.cases(self.agreements):
            yield self._agreement(rows, id, agreement, scenes)
        for id, statement, scenes in self.cases(self.statements):
            claim = statement.claim(id, scenes, self._compare(rows, statement, scenes))
            yield self.sized(claim, scenes)
        yield from self.guarantees.claims(rows)

    def sized(self, claim: Claim, scenes: list[RankScene]) -> Claim:
        """With what the harness must know of the sizes that the claim rests on."""
        return claim.unaffected_by(*self.other_sizes(scenes))

    def _agreement(
        self, rows: pd.DataFrame, id: str, agreement: RankAgreement, scenes: list[RankScene]
    ) -> Claim:
        chosen = inside(np.array(self.deltas), agreement.delta)
        limits, printed, compared = [], [], {}
        for scene, method in product(scenes, agreement.methods):
            ranks = self.printed_ranks(scene, agreement.printed_for or method)
            for index in np.flatnonzero(chosen & ~np.isnan(ranks[:, 0])):
                limits.append(self.limits(rows, scene, method)[index])
                printed.append(ranks[index])
                compared[scene] = True
        if not limits:
            return agreement.claim(id, scenes, None)

        gaps = np.mean(printed, axis=1, keepdims=True) - [limit.centres for limit in limits]
        if agreement.measure == "gap":
            estimate = gap("distance", gaps[:, None])
        else:
            estimate = greatest(np.median(gaps, axis=1), gaps)
        ours = _pairs((limit.r_min, limit.r_max) for limit in limits)
        claim = agreement.claim(id, [*compared, f"r_min and r_max {ours}"], estimate)
        lows, highs = np.transpose(printed)
        centres = np.median([limit.centres for limit in limits], axis=1)
        if claim.verdict is Verdict.DIFFERS and np.all((lows <= centres) & (centres <= highs)):
            # The printed pair bounds the rank of 50% recovery, and need not be centred on it.
            claim = claim.undecided("Our ranks lie between the printed ones, off their middle.")
        return replace(claim, printed=_pairs(printed))

    def _compare(
        self, rows: pd.DataFrame, statement: RankComparison, scenes: list[RankScene]
    ) -> Estimate | None:
        chosen = inside(np.array(self.deltas), statement.delta)
        pairs = [pair for scene in scenes for pair in self._curve_pairs(statement, scene)]
        if not (pairs and chosen.any()):
            return None
        if statement.measure == "r_min":
            sums = np.array(
                [
                    [self.ranks(rows, *curve)[chosen, 0].sum() for curve in pair if curve]
                    for pair in pairs
                ]
            )
            return exact((sums[:, 0] / sums[:, 1]).max()) if sums[:, 1].all() else None

        rng = np.random.default_rng(0)

        def draws(at: RankScene, method: str) -> Array:
            """Shuffled, so that two fits are independent: intervals then err on the wide side."""
            return rng.permuted([found.draws for found in self.limits(rows, at, method)], axis=1)

        leads = [
            draws(*ours) - (draws(*rival) if rival else statement.level) for ours, rival in pairs
        ]
        return gap(statement.measure, np.array(leads)[:, chosen])

    def _curve_pairs(
        self, statement: RankComparison, scene: RankScene
    ) -> list[tuple[Curve, Curve | None]]:
        """Each curve with its rival, which is None for a level."""
        if statement.level:
            return [((scene, method), None) for method in statement.methods]
        if statement.rival_aspect:
            other = scene._replace(m=round(statement.rival_aspect * scene.n))
            methods = statement.methods if other in self.scenes else []
            return [((scene, method), (other, method)) for method in methods]
        named = product(statement.methods, statement.rivals)
        return [((scene, method), (scene, rival)) for method, rival in named if method != rival]


def _pairs(ranks: Iterable[Iterable[float]]) -> str:
    return ", ".join(f"({low:g}, {high:g})" for low, high in ranks)
