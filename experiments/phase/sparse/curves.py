"""The curves of 50% recovery, and claims on which lies above which."""

from collections.abc import Iterator
from itertools import product
from typing import Any, ClassVar, Literal, Self

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from pydantic import Field, PositiveInt, PrivateAttr, model_validator

from repro._checks import Array
from repro.harness import style
from repro.harness.claims import Claim
from repro.harness.estimates import Estimate
from repro.harness.study import Settings
from repro.harness.trials import Trial
from repro.problems import l1_transition

from ..fit import Transition, fit_transition
from ..guarantees import Guarantees
from ..plane import add_legend, label_axes
from ..statements import QUANTITIES, Interval, gap, inside, least, qualified
from .plane import SparseScene, SparseStatement, SparseStudy
from .trials import locate

BANDS = "50% recovery,\nwith 95% bands"


class Search(Settings):
    """Each column has ``repeats`` trials, which are independent searches of ``solves`` runs."""

    repeats: PositiveInt
    solves: PositiveInt
    streak: PositiveInt  # like outcomes in a row that mark an edge of the band


class Baseline(Settings):
    """Where a lead is said to be smaller."""

    delta: Interval | None = None
    noise: float | None = None


class SparseComparison(SparseStatement):
    """Compares each method with each rival, or with itself at the noise level ``rival_noise``.

    That may be ``next``, for the study's next higher level.
    """

    measure: Literal["lead", "lead everywhere", "distance", "share", "growth"] = "lead"
    rival_noise: float | Literal["next"] | None = None
    baseline: Baseline | None = None

    @model_validator(mode="after")
    def _growth_has_a_baseline(self) -> Self:
        if (self.measure == "growth") != (self.baseline is not None):
            raise ValueError("the measure 'growth' needs a baseline, and no other takes one")
        return self

    @property
    def quantity(self) -> str:
        pairs = len(self.methods) * (len(self.rivals) if self.rival_noise is None else 1)
        worst_of = 1 if self.baseline else pairs
        return qualified(QUANTITIES[self.measure], worst_of, δ=self.delta)


class TransitionCurves(SparseStudy):
    """A panel for each ensemble and noise level, or with ``lines: noise`` for each method."""

    effort_settings: ClassVar[tuple[str, ...]] = ("deltas", "search.*")

    search: Search
    lines: Literal["method", "noise"] = "method"
    statements: dict[str, SparseComparison] = Field(default={})
    guarantees: Guarantees = Guarantees()

    _fitted: tuple[pd.DataFrame, dict[Any, Transition]] | None = PrivateAttr(None)

    def grid(self) -> Iterator[Trial]:
        budget = self.search.model_dump(exclude={"repeats"})
        for (problem, labels), name in product(self.columns(self.search.repeats), self.shown):
            arguments = {"method": self.methods[name], "success": self.success, **budget}
            yield Trial(locate, problem, arguments, {**labels, "method": name}, self.search.solves)
        yield from self.guarantees.grid()

    def transitions(self, rows: pd.DataFrame, scene: SparseScene, method: str) -> list[Transition]:
        """The fit at each δ, with ρ for its size."""
        if self._fitted is None or self._fitted[0] is not rows:
            columns = rows.groupby(["ensemble", "noise", "method", "delta"])
            self._fitted = rows, {key: _fit_in_rho(column) for key, column in columns}
        return [self._fitted[1][*scene, method, delta] for delta in self.deltas]

    def curve(self, rows: pd.DataFrame, scene: SparseScene, method: str) -> list[Estimate]:
        return [transition.centre for transition in self.transitions(rows, scene, method)]

    def present(self, rows: pd.DataFrame) -> Figure:
        by_method = self.lines == "method"
        if by_method and len(self.noises) > 1:  # Wei gives each ensemble a row
            shape = len(self.n), len(self.noises)
            figure, drawn = style.panel_grid(*shape, sharex=True, sharey="row")
            grid = drawn.T
        else:
            shape = len(self.noises if by_method else self.shown), len(self.n)
            figure, grid = style.panel_grid(*shape, sharex=True, sharey="col")
            drawn = grid
        shades = dict(zip(self.noises, style.graded(len(self.noises))[::-1], strict=True))
        for scene, method in product(self.scenes, self.shown):
            level, across = self.noises.index(scene.noise), list(self.n).index(scene.ensemble)
            if by_method:
                axes, look = grid[level, across], style.line_style(method)
                axes.set_title(self.heading(scene))
            else:
                axes = grid[self.shown.index(method), across]
                look = {"color": shades[scene.noise], "marker": "os^vD"[level % 5]}
                look["label"] = f"ε = {scene.noise:g}"
                axes.set_title(f"{method}: {self.heading(scene._replace(noise=0))}")
            style.draw_estimates(axes, self.deltas, self.curve(rows, scene, method), **look)
        for column in grid.T:  # the ℓ1 curve may leave the frame, which then suits the methods
            top = min(1, 1.2 * max(axes.dataLim.y1 for axes in column))
            for axes in column:
                draw_l1_curve(axes, top)
                axes.lines[-1].set_label("ℓ1 theory (ours)")
        label_axes(drawn)
        add_legend(figure, title=BANDS)
        return figure

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        for id, statement, scenes in self.cases(self.statements):
            claim = statement.claim(id, scenes, self._measure(rows, statement, scenes))
            yield claim.unaffected_by(*self.other_sizes(scenes))
        yield from self.guarantees.claims(rows)

    def _measure(
        self, rows: pd.DataFrame, statement: SparseComparison, scenes: list[SparseScene]
    ) -> Estimate | None:
        rng = np.random.default_rng(0)
        found = [self._draws(rows, statement, scene, rng) for scene in scenes]
        if not (measured := [draws for draws in found if draws is not None]):
            return None
        draws = np.concatenate(measured)
        if statement.measure in ("share", "growth"):
            return least(np.median(draws, axis=1), draws)
        return gap(statement.measure, draws)

    def _draws(
        self,
        rows: pd.DataFrame,
        statement: SparseComparison,
        scene: SparseScene,
        rng: np.random.Generator,
    ) -> Array | None:
        """Rows of draws of a share or a growth; otherwise the leads, as pair × δ × draw."""
        if (sides := self._sides(rows, statement, scene, statement.delta, rng)) is None:
            return None
        ours, theirs = sides
        if statement.measure == "share":
            return ours.mean(axis=1) / theirs.mean(axis=1)
        if not (baseline := statement.baseline):
            return ours - theirs
        there = scene if baseline.noise is None else scene._replace(noise=baseline.noise)
        before = self._sides(rows, statement, there, baseline.delta or statement.delta, rng)
        if before is None:
            return None
        growth = (ours - theirs).mean(axis=1) - (before[0] - before[1]).mean(axis=1)
        return growth.mean(axis=0, keepdims=True)

    def _sides(
        self,
        rows: pd.DataFrame,
        statement: SparseComparison,
        scene: SparseScene,
        delta: Interval,
        rng: np.random.Generator,
    ) -> tuple[Array, Array] | None:
        """Draws of the two curves of each pair, as arrays of pair × δ × draw."""
        if statement.rival_noise is None:
            pairs = product(statement.methods, statement.rivals)
            curves = [((scene, ours), (scene, theirs)) for ours, theirs in pairs if ours != theirs]
        else:
            higher = min((noise for noise in self.noises if noise > scene.noise), default=np.inf)
            noise = higher if statement.rival_noise == "next" else statement.rival_noise
            other = scene._replace(noise=noise)
            curves = [((scene, method), (other, method)) for method in statement.methods]
        needed = dict.fromkeys(curve for pair in curves for curve in pair)
        chosen = inside(np.array(self.deltas), delta)
        if not (curves and chosen.any() and all(where in self.scenes for where, _ in needed)):
            return None
        # Shuffling makes the fits independent. Shared instances can only have correlated them
        # positively, so the intervals of differences err on the wide side.
        draws = {
            curve: rng.permuted([fit.centres for fit in self.transitions(rows, *curve)], axis=1)
            for curve in needed
        }
        ours, theirs = ([draws[pair[side]][chosen] for pair in curves] for side in (0, 1))
        return np.array(ours), np.array(theirs)

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        means = {f"{name}/mean_rho": curve.mean() for name, curve in self.curves(rows).items()}
        return {"solves": rows.success.count(), **means}

    def curves(self, rows: pd.DataFrame) -> dict[str, Any]:
        fits = self.files(rows)["transitions.csv"].set_index("delta")
        return {
            f"{ensemble}/noise {noise:g}/{method}": fit.rho
            for (ensemble, noise, method), fit in fits.groupby(["ensemble", "noise", "method"])
        }

    def files(self, rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
        table = [
            (*scene, method, delta, *fit.centre, fit.width)
            for scene, method in product(self.scenes, self.shown)
            for delta, fit in zip(self.deltas, self.transitions(rows, scene, method), strict=True)
        ]
        names = ["ensemble", "noise", "method", "delta", "rho", "low", "high", "width"]
        return {"transitions.csv": pd.DataFrame(table, columns=names)}


def draw_l1_curve(axes: Axes, top: float = 1) -> None:
    deltas = np.sin(np.linspace(0.03, np.pi / 2, 100)) ** 2  # denser at the ends, which are steep
    axes.plot(deltas, [l1_transition(delta) for delta in deltas], **style.line_style("ℓ1 theory"))
    axes.set(xlim=(0, 1), ylim=(0, top))


def _fit_in_rho(column: pd.DataFrame) -> Transition:
    m = column.m.iloc[0]
    centres, width = fit_transition(column.k, column.success, largest=m)
    return Transition(centres / m, width / m)
