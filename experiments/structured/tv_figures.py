"""Kyrillidis's comparison of Normed Pursuit with the convex TV methods (section 2.6.4)."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar, Self

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from pydantic import PositiveInt, model_validator

from repro._checks import Array
from repro._errors import InputError, unknown
from repro.data import DataUse
from repro.harness import estimates, montage
from repro.harness.claims import Claim, above, at_least, near
from repro.harness.estimates import Estimate
from repro.harness.printed import Series
from repro.harness.study import Study
from repro.harness.trials import Method, Trial

from .tv_trials import CubeSubject, Photographs, at_best_radius, titled

CUBE = "cube"
MARGIN = 0.8  # dB: the least lead that Kyrillidis reports
CLOSE = 0.5  # dB: how near a printed SNR ours must be
_OF_THE_CUBE = ("cube", "band")  # the settings that do not touch the photographs


class _TvComparison(Study):
    """Offers each method ``A``, ``y``, ``shape``, ``sigma``, ``k``, ``radius`` and ``real``."""

    effort_settings: ClassVar[tuple[str, ...]] = ("*.radii", "*.own_radii")
    optional_labels: ClassVar = ()  # only the first trial keeps its picture

    methods: dict[str, Method]
    leader: str  # the method that is said to win
    cube: CubeSubject

    @model_validator(mode="after")
    def _check_leader(self) -> Self:
        if self.leader not in self.methods:
            raise unknown("leader", self.leader, self.methods)
        if not self.rivals:
            raise InputError(f"methods must hold a rival to {self.leader}")
        return self

    @property
    def rivals(self) -> list[str]:
        return [name for name in self.methods if name != self.leader]

    @cached_property
    def true_cube(self) -> Array:
        cube, use = self.cube.load(self.context.data_folders)
        shots = self.cube.shots
        taken = f"{shots} snapshots, where the thesis has one" if shots > 1 else "one snapshot"
        description = f"{use.description}; CASSI takes {taken}"
        self.context.data_used.append(replace(use, description=description))
        return cube

    def grid(self) -> Iterator[Trial]:
        return self.cube.grid(CUBE, self.true_cube, {"shots": self.cube.shots}, self.methods)

    def metrics(self, rows: pd.DataFrame) -> Mapping[str, float]:
        return {
            f"psnr/{subject}/{method}": at_best_radius(rows, subject).psnr[method].mean()
            for subject in rows.subject.unique()
            for method in self.methods
        }

    def size_in_words(self) -> str:
        return f"a cube of {self.cube.bands} bands of {self.cube.side} × {self.cube.side} pixels"

    def show_band(self, axes: Axes, cube: Array, index: int, title: str) -> None:
        """The true band's brightest pixel is drawn as white."""
        montage.show(axes, cube[index], title, scale=(0, self.true_cube[index].max()))

    def lead(self, scores: "pd.Series[float]") -> Estimate:
        """The leader's score less the best rival's, draw by draw."""
        table = scores.unstack("method")
        return estimates.mean(table[self.leader] - table[self.rivals].max(axis=1))


class Reconstructions(_TvComparison):
    """A row for each photograph, and one for a band of the cube."""

    photographs: Photographs
    band: PositiveInt  # counted from 1
    printed: dict[str, dict[str, float]] = {}  # noqa: RUF012  (SNR in dB, by picture and method)

    @model_validator(mode="after")
    def _check_band(self) -> Self:
        if self.band > self.cube.bands:
            raise InputError(f"band is {self.band}, but the cube has {self.cube.bands} bands")
        return self

    @cached_property
    def images(self) -> dict[str, tuple[Array, DataUse]]:
        loaded = self.photographs.load(self.context.data_folders)
        self.context.data_used.extend(use for _, use in loaded.values())
        return loaded

    def grid(self) -> Iterator[Trial]:
        sensing = {"rate": self.photographs.rate}
        for name, (image, _) in self.images.items():
            yield from self.photographs.grid(name, image, sensing, self.methods)
        yield from super().grid()

    def size_in_words(self) -> str:
        side = self.photographs.side
        return f"pictures of {side} × {side} pixels and {super().size_in_words()}"

    def present(self, rows: pd.DataFrame) -> Figure:
        figure, grid = montage.sheet(len(self.images) + 1, len(self.methods) + 1)
        for line, (name, (image, use)) in zip(grid, self.images.items(), strict=False):
            runs, is_original = at_best_radius(rows, name), use.kind == "original"
            montage.show(line[0], image, "Original" if is_original else "Original (a substitute)")
            for axes, (method, first) in zip(line[1:], self._first_draw(runs), strict=False):
                title = f"{titled(method, first)}\n{runs.snr[method].mean():.2f} dB"
                if is_original and method in self.printed.get(name, {}):
                    title += f" (printed {self.printed[name][method]:.2f})"
                montage.show(axes, first.x, title)
        index, runs = self.band - 1, at_best_radius(rows, CUBE)
        title = f"Original (a substitute)\nCASSI, band {self.band} of {self.cube.bands}"
        self.show_band(grid[-1, 0], self.true_cube, index, title)
        for axes, (method, first) in zip(grid[-1, 1:], self._first_draw(runs), strict=False):
            self.show_band(axes, first.x, index, titled(method, first))
        return figure

    def _first_draw(self, runs: pd.DataFrame) -> list[tuple[str, "pd.Series[Any]"]]:
        return [(name, runs.loc[name, 0]) for name in self.methods if (name, 0) in runs.index]

    def measured_series(self, rows: pd.DataFrame) -> Iterator[Series]:
        for name, (_, use) in self.images.items():
            for method, snr in at_best_radius(rows, name).snr.groupby("method").mean().items():
                rate = self.photographs.rate
                yield Series(name, method, [rate], [snr], data=[use], unaffected_by=_OF_THE_CUBE)

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        for name, (_, use) in self.images.items():
            runs = at_best_radius(rows, name)
            for claim in [self._margin(name, runs), *self._levels(name, use, runs)]:
                yield claim.resting_on(use).unaffected_by(*_OF_THE_CUBE)

    def _margin(self, name: str, runs: pd.DataFrame) -> Claim:
        printed = self.printed.get(name, {})
        return Claim.test(
            f"{name}/margin",
            f"On the {self.photographs.originals.get(name, name)}, {self.leader} beats the other "
            f"methods by at least {MARGIN} dB.",
            "mean lead over the best of them, in dB,",
            self.lead(runs.snr),
            at_least(MARGIN),
            printed=", ".join(f"{method} {snr:.2f}" for method, snr in printed.items())
            or "nothing",
            detail=", ".join(f"{method} {runs.snr[method].mean():.2f}" for method in self.methods),
        )

    def _levels(self, name: str, use: DataUse, runs: pd.DataFrame) -> Iterator[Claim]:
        """An SNR belongs to its picture, so a substitute says nothing of it."""
        if name not in self.photographs.originals:
            return
        for method, printed in self.printed.get(name, {}).items():
            id = f"{name}/{method}"
            claim = f"{method} recovers the {self.photographs.originals[name]} to {printed} dB."
            if use.kind != "original":
                reason = "The picture is missing: `python -m repro fetch pictures` downloads it."
                yield Claim.not_run(id, claim, reason, printed=printed)
            elif method not in self.methods:
                yield Claim.not_run(id, claim, "The method was not run.", printed=printed)
            else:
                yield Claim.test(
                    id,
                    claim,
                    "mean SNR in dB",
                    estimates.mean(runs.snr[method]),
                    near(printed, CLOSE),
                    printed=printed,
                    detail=f"the real part alone has {runs.real_part_snr[method].mean():.2f}",
                )


class Spectrum(_TvComparison):
    """Every band of the cube, as one method recovers it."""

    shown: str
    columns: PositiveInt = 6

    @model_validator(mode="after")
    def _check_shown(self) -> Self:
        if self.shown not in self.methods:
            raise unknown("method to show", self.shown, self.methods)
        return self

    def present(self, rows: pd.DataFrame) -> Figure:
        """The places left in the last row hold true bands. A user's method gets rows of its own."""
        users = (name for name, method in self.methods.items() if method.is_users)
        names, count = list(dict.fromkeys([self.shown, *users])), self.cube.bands
        figure, grid = montage.sheet(len(names) * math.ceil(count / self.columns), self.columns)
        runs, scores = at_best_radius(rows, CUBE), []
        for name, block in zip(names, grid.reshape(len(names), -1), strict=True):
            run, prefix = runs.loc[name, 0], f"{name}: " if len(names) > 1 else ""
            for index, axes in enumerate(block[:count]):
                self.show_band(axes, run.x, index, f"{prefix}Band {index + 1}")
            for place, axes in enumerate(spare := block[count:]):
                index = (2 * place + 1) * count // (2 * len(spare))
                self.show_band(axes, self.true_cube, index, f"True band {index + 1} (ours)")
            scores.append(f"{titled(name, run)}: mean PSNR {run.psnr:.2f} dB (ours)")
        figure.supylabel("; ".join(scores), fontsize=10)
        return figure

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        """Kyrillidis speaks only of the leader, so the rivals' figures have none."""
        if self.shown != self.leader:
            return
        runs = at_best_radius(rows, CUBE)
        for id, words, quantity, scores in [
            ("contours", "resolves contours", "lead in the gradients' SNR, in dB,", runs.edge_snr),
            (
                "contrast",
                "keeps the bands' contrast",
                "fall in the mean relative error of a band's standard deviation",
                -runs.contrast_error,
            ),
        ]:
            means = (f"{name} {abs(scores[name].mean()):.4g}" for name in self.methods)
            yield Claim.test(
                id,
                f"{self.leader} {words} better than {' and '.join(self.rivals)}.",
                quantity,
                self.lead(scores),
                above(0),
                detail=", ".join(means),
            )
