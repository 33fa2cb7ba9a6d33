"""The still background and the moving foreground of a user's clip."""

import io
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from PIL import Image
from pydantic import Field, PositiveInt

from repro import InputError
from repro._checks import Array
from repro._errors import unknown
from repro.applications.application import Application
from repro.applications.background_split import background, foreground, simulated_clip, split
from repro.applications.scene_checks import converged, fixed_camera, low_rank, steady_scale
from repro.data import Video, read_video
from repro.data._video import as_planes
from repro.harness import montage
from repro.harness.claims import Claim, above, at_most
from repro.harness.estimates import exact
from repro.harness.trials import Method, Trial

_USUAL_RATE, _SHOWN = 20, 4


class Background(Application):
    method: str
    methods: dict[str, Method]
    rank: PositiveInt
    share: float = Field(gt=0, lt=1)
    frames: int | None = Field(ge=3)
    shrink: PositiveInt | None
    budget: PositiveInt
    array: str | None
    frame_axis: int | None
    frame_shape: tuple[PositiveInt, PositiveInt] | None
    pattern: str | None = None
    stream: PositiveInt | None = None

    @cached_property
    def video(self) -> Video:
        if not (path := self.context.data_file):
            count = self.frames or min(max(self.budget // (144 * 176), 3), 60)
            clip, use = simulated_clip(count, self.shrink or 1)
            self.context.data_used.append(replace(use, kind="example"))
            return Video(clip.frames.astype(np.float32), None, [])
        names = {"frames", "shrink", "budget", "array", "frame_axis", "frame_shape"}
        names |= {"pattern", "stream"}
        video = self.read_data(read_video, path, **self.model_dump(include=names))
        if not np.ptp(np.asarray(video.frames)):
            raise InputError(
                f"{path} is blank: every value is {np.asarray(video.frames).flat[0]:g}"
            )
        self.add_notes([*video.notes, "{} frames of {} × {} pixels.".format(*video.frames.shape)])
        if np.ma.is_masked(video.frames):
            self.add_notes(["The missing values are NaN in background.npy and foreground.npy."])
        return video

    @property
    def clip(self) -> Array:
        """The frames, with their missing values filled."""
        return np.asarray(self.video.frames)

    def with_gaps(self, values: Array) -> Array:
        gaps = np.ma.getmask(self.video.frames)
        return np.where(gaps, np.nan, values) if gaps.any() else values

    def grid(self) -> Iterator[Trial]:
        if self.method not in self.methods:
            raise unknown("method", self.method, self.methods)
        arguments = {"frames": self.clip, "rank": self.rank, "share": self.share}
        yield Trial(split, {}, arguments | {"method": self.methods[self.method]})

    def _views(self, rows: pd.DataFrame) -> Iterator[Array]:
        """The clip, its background and twice its foreground, in 8 bits of the clip's range."""
        frames, run = self.clip, rows.iloc[0]
        black, span = frames.min(), np.ptp(frames)
        for view in (
            frames - black,
            background(run, frames.shape) - black,
            2 * abs(foreground(run, frames.shape)),
        ):
            levels = (view * (255 / span)).clip(0, 255).round().astype(np.uint8)
            yield np.where(np.ma.getmask(self.video.frames), 0, levels)

    def present(self, rows: pd.DataFrame) -> Figure:
        count, height, width = self.video.frames.shape[:3]
        shown = np.linspace(0, count - 1, min(count, _SHOWN)).round().astype(int)
        figure, grid = montage.sheet(3, len(shown), aspect=min(height / width, 2))
        for line, view, name in zip(
            grid, self._views(rows), ("Frame", "Background", "Foreground"), strict=True
        ):
            for axes, index in zip(line, shown, strict=True):
                montage.show(axes, view[index], f"{name} {index + 1}")
        return figure

    def checks(self, rows: pd.DataFrame) -> Iterator[Claim]:
        run = rows.iloc[0]
        self.context.notes.append(
            f"The solver ended as {run.status}, after {run.iterations} iterations."
        )
        frames, gaps = self.clip, np.ma.getmask(self.video.frames)
        still = background(run, frames.shape)
        moving = np.ma.MaskedArray(np.abs(frames - still) > 0.1 * np.ptp(frames), gaps)
        yield Claim.test(
            "still",
            "Most of the clip is background, as it is if the camera is fixed.",
            "share of values a tenth of the range or more from it",
            exact(moving.mean()),
            at_most(0.15),
        )
        yield fixed_camera(frames)
        yield low_rank(still)
        yield Claim.test(
            "change",
            "Something changes in the clip.",
            "share of pixels that change",
            exact((frames != frames[0]).any(axis=0).mean()),
            above(0),
        )
        yield steady_scale(as_planes(self.video.frames))
        yield from converged(self.method, [run.status])

    def metrics(self, rows: pd.DataFrame) -> dict[str, float]:
        return dict(rows.iloc[0][["rank", "share", "iterations"]])

    def files(self, rows: pd.DataFrame) -> dict[str, Any]:
        shape, run, animation = self.video.frames.shape, rows.iloc[0], io.BytesIO()
        first, *others = map(Image.fromarray, np.concatenate(list(self._views(rows)), axis=2))
        pause = max(1000 / (self.video.rate or _USUAL_RATE), 20)  # viewers slow down quicker ones
        first.save(animation, "GIF", save_all=True, append_images=others, duration=pause, loop=0)
        return {
            "background.npy": self.with_gaps(background(run, shape).astype(np.float32)),
            "foreground.npy": self.with_gaps(foreground(run, shape)),
            "animation.gif": animation.getvalue(),
        }
