"""Background subtraction by robust PCA (Kyrillidis's Figure 4.16, and Cevher's slide)."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import product

import pandas as pd
from matplotlib.figure import Figure
from pydantic import Field, PositiveFloat, PositiveInt

from repro._checks import Array
from repro.applications.background_split import background, costs, foreground, simulated_clip, split
from repro.data import DataUse, locate, read_video
from repro.harness import montage
from repro.harness.claims import Claim, at_most, below
from repro.harness.estimates import exact
from repro.harness.method_metrics import median_metrics
from repro.harness.statements import AUTHORS_USED_MATLAB
from repro.harness.study import Study
from repro.harness.trials import Method, Trial
from repro.problems import relative_error

from .tomography.timings import mean_ratio

ALPS, GODEC = "Matrix ALPS", "GoDec"


class Backgrounds(Study):
    """Offers each method ``data``, with one row per frame, ``rank`` and ``k``."""

    real: bool  # the escalator, if it is there
    frames: int = Field(ge=3)
    shrink: PositiveInt
    rank: PositiveInt
    share: float = Field(gt=0, lt=1)
    methods: dict[str, Method]
    printed_seconds: Mapping[str, PositiveFloat] = Field(default_factory=dict)  # by method
    trials: PositiveInt = 1  # of those methods, each with other random projections

    @cached_property
    def clip(self) -> tuple[Array, Array | None]:
        """The frames, and their true background if that is known."""
        path = self.real and locate("i2r_video", "escalator_data.mat", self.context.data_folders)
        if not path:
            clip, use = simulated_clip(self.frames, self.shrink)
            self.context.data_used.append(use)
            return clip
        description = "the escalator clip of Li, Huang, Gu and Tian (2004)"
        self.context.data_used.append(DataUse.of(path, "substitute", description))
        return read_video(path, frames=self.frames, shrink=self.shrink).frames, None

    def size_in_words(self) -> str:
        return (
            f"{self.frames} frames, shrunk {self.shrink} times"
            if self.shrink > 1
            else f"{self.frames} frames"
        )

    def grid(self) -> Iterator[Trial]:
        shared = {"frames": self.clip[0], "rank": self.rank, "share": self.share}
        for name, method in self.methods.items():
            yield Trial(split, {}, shared | {"method": method}, {"method": name, "repeat": 0})
        timed = [name for name in self.printed_seconds if name in self.methods]
        for repeat, name in product(range(1, self.trials), timed):
            arguments = shared | {"method": self.methods[name].with_defaults({"seed": repeat})}
            yield Trial(costs, {"repeat": repeat}, arguments, {"method": name, "repeat": repeat})

    def present(self, rows: pd.DataFrame) -> Figure:
        frames, runs = self.clip[0], rows[rows.repeat == 0]
        shown = [len(frames) // 4, 3 * len(frames) // 4]
        aspect = frames.shape[1] / frames.shape[2]
        figure, grid = montage.sheet(2 * len(runs), 3, aspect=aspect, width=6.5)
        for lines, (_, run) in zip(grid.reshape(-1, 2, 3), runs.iterrows(), strict=True):
            still, moving = background(run, frames.shape), foreground(run, frames.shape)
            for line, index in zip(lines, shown, strict=True):
                montage.show(line[0], frames[index], f"Original, frame {index + 1}")
                montage.show(line[1], still[index], f"Low rank: {run['rank']:g}")
                title = f"Sparse: {run.share:.1%} of all pixels"
                montage.show(line[2], moving[index], title, scale=(-255, 255))
            heading = self._heading(run.method, rows.seconds[rows.method == run.method].median())
            lines[0, 1].set_title(f"{heading}\n{lines[0, 1].get_title()}")
        return figure

    def _heading(self, name: str, seconds: float) -> str:
        if name in self.printed_seconds:
            return f"{name}: {seconds:.2g} CPU s (printed {self.printed_seconds[name]:g})"
        added = self.printed_seconds and not self.methods[name].is_users
        return f"{name}{' (ours)' if added else ''}: {seconds:.2g} CPU s"

    def claims(self, rows: pd.DataFrame) -> Iterator[Claim]:
        if not {ALPS, GODEC} <= self.printed_seconds.keys() & self.methods.keys():
            return
        ours, theirs = (rows[rows.method == name].set_index("repeat") for name in (ALPS, GODEC))
        claim = Claim.test(
            "faster",
            "Matrix ALPS takes less time than GoDec.",
            "geometric mean of the ratio of CPU times",
            mean_ratio(ours.seconds / theirs.seconds.clip(lower=1e-7)),
            below(1),
            printed=f"{self.printed_seconds[ALPS]:g} s against {self.printed_seconds[GODEC]:g} s",
            detail=f"{ours.iterations.mean():.0f} and {theirs.iterations.mean():.0f} iterations",
        ).departing("timing", AUTHORS_USED_MATLAB)
        ended = {*ours.status, *theirs.status} == {"converged"}
        yield claim if ended else claim.undecided("A run reached its limit of iterations.")

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        frames, truth = self.clip
        runs = rows[rows.repeat == 0].set_index("method").iterrows()
        stills = {name: background(run, frames.shape).ravel() for name, run in runs}
        if {ALPS, GODEC} <= stills.keys():
            difference = exact(relative_error(stills[ALPS], stills[GODEC]))
            says = "Matrix ALPS and GoDec find about the same background."
            yield Claim.test("alike", says, "relative difference", difference, at_most(0.05))
        if self.real or truth is None:  # the share of the foreground suits the real clip
            return
        for name, still in stills.items():
            error = exact(relative_error(still, truth.ravel()))
            says = f"{name} recovers the planted background."
            yield Claim.test(f"planted/{name}", says, "relative error", error, at_most(1e-2))

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        return median_metrics(rows, [], ["seconds", "iterations", "rank", "share"])
