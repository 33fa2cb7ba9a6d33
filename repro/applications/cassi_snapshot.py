"""Recovering a spectral cube from a real CASSI camera's snapshot and its mask."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from pydantic import PositiveFloat, PositiveInt

from repro._checks import Array
from repro._errors import InputError, unknown
from repro.applications import cassi_figure
from repro.applications.application import Application, Names
from repro.applications.cassi_held_out import Snapshot
from repro.applications.cassi_trials import project_back, recover_adaptively, recover_by
from repro.applications.scene_checks import converged, steady_scale
from repro.data._gaps import check_size
from repro.harness.claims import Claim, at_least, below
from repro.harness.estimates import Estimate, bootstrap, exact
from repro.harness.measurements import Measurement
from repro.harness.study import Settings
from repro.harness.trials import Method, Trial

ADAPTIVE, BASELINE = "Adaptive TV", "Back-projection"
REMARK = (
    "There is no true cube. Each method's settings were chosen on held-out pixels, and its error "
    "is on others, which chose nothing."
)
_CLEAR_MATCH, _OFFSETS = 4, (-3, -2, -1, 1, 2, 3)  # in standard errors, and in rows
_WEAK_CORRELATION = 0.1  # as much as a small snapshot can be asked to show
_NEARLY = 0.7  # a real mask may lie half a row off or a little more, which the fit allows for
_STEPS_LISTED = 5
_WIDEST_LEVEL = 1e30


class Stopping(Settings):
    tol: PositiveFloat = 3e-3
    max_iterations: PositiveInt = 1000


class CassiSnapshot(Application):
    """``Cassi`` makes this study when its data is a snapshot."""

    snapshot: Any
    transmittances: Any
    step: int
    methods: dict[str, Method]
    adaptive: Stopping
    only: Names | None

    @cached_property
    def along_rows(self) -> bool:
        """Whether the shear runs down the rows. The trials then see the transposes."""
        (height, width), (rows, columns) = self.snapshot.shape, self.transmittances.shape
        if (height == rows and width > columns) or (width == columns and height > rows):
            return bool(height > rows)
        turned = (height == columns and width > rows) or (width == rows and height > columns)
        raise InputError(
            f"experiment.mask is {rows} × {columns}, which does not fit a snapshot of {height} × "
            f"{width}: the mask has as many rows and fewer columns, or as many columns and fewer "
            f"rows{'. It would fit if it were transposed' if turned else ''}"
        )

    @cached_property
    def bands(self) -> int:
        axis, lines = (0, "rows") if self.along_rows else (1, "columns")
        extra = self.snapshot.shape[axis] - self.transmittances.shape[axis]
        fitting = [step for step in range(1, extra + 1) if extra % step == 0][:_STEPS_LISTED]
        counts = ", ".join(f"{step} gives {extra // step + 1}" for step in fitting)
        widths = f"snapshot has {extra} more {lines} than the mask"
        if extra % self.step:
            raise InputError(
                f"the {widths}, which is no multiple of experiment.step={self.step}. Of the steps "
                f"that fit, {counts} bands"
            )
        bands = int(extra // abs(self.step) + 1)
        self.context.notes.append(
            f"The {widths}, so experiment.step={self.step} means {bands} bands. Nothing can check "
            f"that step: of those that fit, {counts}."
        )
        return bands

    @cached_property
    def camera(self) -> dict[str, Any]:
        y, mask = (
            np.ascontiguousarray(each.T if self.along_rows else each)
            for each in (self.snapshot, self.transmittances)
        )
        return {"y": y, "mask": mask, "step": self.step}

    @property
    def chosen(self) -> list[str]:
        """The first one's cube is saved."""
        users = [name for name, method in self.methods.items() if method.is_users]
        return list(dict.fromkeys([*(self.only or [ADAPTIVE, *self.methods]), *users]))

    def grid(self) -> Iterator[Trial]:
        for name in set(self.chosen) - {ADAPTIVE, *self.methods}:
            raise unknown("method", name, [ADAPTIVE, *self.methods])
        check_size((*self.transmittances.shape, self.bands))
        level = np.nanmax(abs(self.snapshot)) / self.transmittances.max()
        if not 1 / _WIDEST_LEVEL < level < _WIDEST_LEVEL:
            raise InputError(
                f"single precision cannot hold a cube of about {level:.0e}: rescale it"
            )
        saved, *others = self.chosen
        for name in [saved, *others[::-1]]:  # the slowest stand last, and should start early
            if name == ADAPTIVE:
                more: dict[str, Any] = {"options": self.adaptive.model_dump()}
                yield Trial(recover_adaptively, {}, self.camera | more, {"method": name})
            else:
                more = {"method": self.methods[name], "saved": name == saved}
                yield Trial(recover_by, {}, self.camera | more, {"method": name})
        yield Trial(project_back, {}, self.camera, {"method": BASELINE})

    def results(self, rows: pd.DataFrame) -> dict[str, Any]:
        """Each method's last row, from the baseline to the one that is saved."""
        final = {row.method: row for row in rows[rows.test_error.notna()].itertuples()}
        saved, *others = self.chosen
        if saved not in final:
            raise InputError(f"{saved} failed; a run without experiment.only says how")
        return {name: final[name] for name in (BASELINE, *others, saved) if name in final}

    def errors(self, rows: pd.DataFrame) -> dict[str, Estimate]:
        return {
            name: bootstrap(_percent, row.block_errors, row.block_squares)
            for name, row in self.results(rows).items()
        }

    def error_over_baseline(self, rows: pd.DataFrame) -> Estimate:
        baseline, *_, saved = self.results(rows).values()
        return bootstrap(_root_ratio, saved.block_errors, baseline.block_errors)

    def measured_values(self, rows: pd.DataFrame) -> Iterator[Measurement]:
        """Intervals come from resampling the test set's blocks."""
        results = self.results(rows)
        for name, error in self.errors(rows).items():
            yield Measurement(f"Held-out error of {name}, in %", error, results[name].settings)
        yield Measurement(
            f"Held-out error of {self.chosen[0]} over the back-projection's",
            self.error_over_baseline(rows),
        )

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        name, results = self.chosen[0], self.results(rows)
        for other, row in results.items():
            if other != name and row.status not in ("converged", ""):
                self.context.notes.append(f"{other} did not converge: it ended as {row.status}.")
        yield steady_scale(np.ma.masked_invalid(self.snapshot[None]))
        yield from converged(name, [results[name].status])
        yield Claim.test(
            "predicts",
            f"{name} predicts held-out pixels better than the back-projection does.",
            "ratio of their errors",
            self.error_over_baseline(rows),
            below(1),
        )
        yield bears_the_mask(Snapshot(**self.camera, unit=1))

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        results = self.results(rows)
        return {f"held_out_error/{name}": row.test_error for name, row in results.items()}

    def upright(self, planes: Array) -> Array:
        return planes.swapaxes(1, 2) if self.along_rows else planes

    def cube(self, rows: pd.DataFrame) -> Array:
        return self.upright(self.results(rows)[self.chosen[0]].x)

    def present(self, rows: pd.DataFrame) -> Figure:
        planes = {name: self.upright(row.planes) for name, row in self.results(rows).items()}
        return cassi_figure.draw(
            self.snapshot, self.transmittances, self.errors(rows), planes, self.cube(rows)
        )

    def files(self, rows: pd.DataFrame) -> dict[str, Any]:
        self.context.notes.append(
            f"The reconstruction saved is that of {self.chosen[0]}, as rows × columns × bands."
        )
        return {"reconstruction.npy": np.ascontiguousarray(np.moveaxis(self.cube(rows), 0, 2))}


def bears_the_mask(snapshot: Snapshot) -> Claim:
    """From row to row, a snapshot changes as a white scene's would. Other rows show chance."""
    ours, white = (np.diff(each, axis=0) for each in (snapshot.y, snapshot.white()))
    ours = np.nan_to_num(ours / (np.nanmax(abs(ours)) or 1))
    matches = ours @ white.T
    chance = np.linalg.norm(matches[~np.eye(len(matches), dtype=bool)]) / math.sqrt(len(matches))
    scores = {offset: np.trace(matches, offset) / (chance or math.inf) for offset in (0, *_OFFSETS)}
    best = max(_OFFSETS, key=scores.__getitem__)
    lit = 3 * np.sum(ours**2) ** 2 / (np.sum(ours**4) or 1)  # as many Gaussian values weigh alike
    clear = min(_CLEAR_MATCH, _WEAK_CORRELATION * math.sqrt(min(lit, snapshot.mask.size)))
    is_shifted = scores[best] > max(scores[0], _CLEAR_MATCH)
    check = Claim.test(
        "mask",
        "The snapshot bears the pattern of this mask, in these rows.",
        "match, in standard errors,",
        exact(scores[0]),
        at_least(round(max(_NEARLY * scores[best], clear), 1)),
        detail=f"it fits better if moved by {abs(best)} across the shear" if is_shifted else "",
    )
    return check if chance else check.undecided("The rows are all alike, so this cannot be tested.")


def _root_ratio(above: Array, below: Array) -> float:
    return math.sqrt(above.sum() / max(below.sum(), np.finfo(float).eps))


def _percent(errors: Array, squares: Array) -> float:
    return 100 * _root_ratio(errors, squares)
