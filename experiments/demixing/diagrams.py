"""When demixing finds every group, or every defect (Kadkhodaie's Figure 2.2)."""

from collections.abc import Iterator
from itertools import product
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from pydantic import AfterValidator, Field, PositiveFloat, PositiveInt

from repro._checks import Array
from repro.harness import estimates, style
from repro.harness.claims import Claim, above, at_least
from repro.harness.study import Settings, Study
from repro.harness.trials import Method, Trial

from .inspection import Inspection, Patch, one_defect
from .plates import draw, located
from .recoveries import gaussian_groups, many_defects

Rising = AfterValidator(lambda values: sorted(set(values)))
Counts = Annotated[list[PositiveInt], Rising, Field(min_length=2)]


class Synthetic(Settings):
    side: PositiveInt
    frames: PositiveInt
    block: PositiveInt
    counts: Counts  # of groups
    levels: Annotated[list[PositiveFloat], Rising, Field(min_length=2)]  # α
    trials: PositiveInt
    straight: tuple[int, int]  # the counts over which the edge is said to be a line
    method: Method


class Plates(Settings):
    size: PositiveFloat
    softening: float = Field(gt=0, lt=1)
    counts: Counts  # of defects
    levels: Counts  # powers of the softening
    trials: PositiveInt
    straight: tuple[int, int]


class DemixingDiagrams(Study):
    # The refinement is that of our simulation beneath Kadkhodaie's grid of nodes.
    effort_settings: ClassVar = ("*.counts", "*.levels", "inspection.refinement")

    synthetic: Synthetic
    plates: Plates
    inspection: Inspection
    defect: Patch  # of the example
    method: Method

    def grid(self) -> Iterator[Trial]:
        """Along a column of a diagram, one instance grows easier."""
        groups, plates = self.synthetic, self.plates
        for count, repeat in product(groups.counts, range(groups.trials)):
            place = {"count": count, "repeat": repeat}
            problem = place | groups.model_dump(include={"side", "frames", "block"})
            arguments = {"levels": groups.levels, "method": groups.method}
            yield Trial(gaussian_groups, problem, arguments, {"panel": "a", **place})
        for count, repeat, level in product(plates.counts, range(plates.trials), plates.levels):
            place = {"count": count, "repeat": repeat}
            problem = place | {"inspection": self.inspection, "side": plates.size}
            arguments = {"young": plates.softening**level, "method": self.method}
            yield Trial(many_defects, problem, arguments, {"panel": "b", **place, "level": level})
        problem = {"inspection": self.inspection, "defect": self.defect}
        yield Trial(one_defect, problem, {"method": self.method}, {"panel": "c"})

    def _outcomes(self, rows: pd.DataFrame, panel: str) -> Array:
        """Repeat × count × level."""
        runs = rows[rows.panel == panel].sort_values(["repeat", "count", "level"])
        return runs.success.to_numpy(float).reshape(
            runs.repeat.nunique(), runs["count"].nunique(), -1
        )

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, (left, right, snapshot, groups) = style.panels(4, height=3.1)
        _diagram(left, self.synthetic, self._outcomes(rows, "a"))
        left.set(xlabel="active groups s", ylabel="α, the inverse of the noise's deviation")
        left.set_title(f"(a) Both supports exact, of {self.synthetic.trials} trials")
        _diagram(right, self.plates, self._outcomes(rows, "b"))
        right.set(xlabel="defects", ylabel=f"i, for a stiffness of {self.plates.softening:g}ⁱ")
        right.set_title(f"(b) Every defect found, of {self.plates.trials} simulated plates")
        figure.colorbar(right.collections[0], ax=right, label="share of successes")
        example = self.inspection, self.defect, rows[rows.panel == "c"].iloc[0]
        draw(snapshot, "both", "(c) ", *example)
        draw(groups, "strengths", "(c) ", *example)
        return figure

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        for claim in _edge_claims("groups", "α", self.synthetic, self._outcomes(rows, "a")):
            yield claim.unaffected_by("inspection.*", "plates.*", "method.*")
        outcomes = self._outcomes(rows, "b")
        yield Claim.test(
            "defects/easier",
            "Softer defects are easier to find.",
            "gain in the share of successes from the least i to the greatest",
            estimates.mean((outcomes[..., -1] - outcomes[..., 0]).mean(axis=1)),
            above(0),
        )
        yield from _edge_claims("defects", "i", self.plates, outcomes)

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        yield located(rows[rows.panel == "c"].iloc[0])

    def size_in_words(self) -> str:
        side = self.synthetic.side
        return f"frames of {side} × {side} pixels and {self.inspection.in_words()}"


def _diagram(axes: Axes, grid: Synthetic | Plates, outcomes: Array) -> None:
    axes.pcolormesh(grid.counts, grid.levels, outcomes.mean(axis=0).T, vmin=0, vmax=1, cmap="gray")
    axes.set(xlim=(grid.counts[0], grid.counts[-1]), ylim=(grid.levels[0], grid.levels[-1]))
    axes.grid(False)


def _edge_claims(
    things: str, level: str, grid: Synthetic | Plates, outcomes: Array
) -> Iterator[Claim]:
    # Each failure adds its cell's height, so a column that never succeeds counts in full.
    edges = (1 - outcomes) @ np.gradient(np.array(grid.levels, float))
    counts = np.array(grid.counts)
    yield Claim.test(
        f"{things}/harder",
        f"More {things} need a greater {level}.",
        "rise of the edge from the fewest to the most",
        estimates.mean(edges[:, -1] - edges[:, 0]),
        above(0),
    )
    span = (grid.straight[0] <= counts) & (counts <= grid.straight[1])
    claim = Claim.test(
        f"{things}/straight",
        "From {} to {} {}, the edge is almost a straight line.".format(*grid.straight, things),
        "R² of a line through the mean edge",
        estimates.bootstrap(
            lambda edge: _straightness(counts[span], edge.mean(axis=0)), edges[:, span]
        ),
        at_least(0.9),
    )
    yield claim if span.sum() > 2 else claim.undecided("That needs three columns in the range.")


def _straightness(x: Array, y: Array) -> float:
    return float(np.corrcoef(x, y)[0, 1] ** 2) if x.size > 1 and np.ptp(y) else 0.0
