"""A simulated inspection of a plate: its set-up, its scan, and what demixing finds in that."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator
from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt

from repro._checks import Array
from repro.harness.study import Settings
from repro.harness.trials import Method, Row
from repro.problems import Plate
from repro.solvers import group_lengths

Point = tuple[float, float]


class Patch(Settings):
    """A rectangle, in metres, and the factors on its material."""

    centre: Point
    size: tuple[PositiveFloat, PositiveFloat]
    young: PositiveFloat = 1
    density: PositiveFloat = 1
    thickness: PositiveFloat = 1

    def distance(self, x: Any, y: Any) -> Any:
        """From the rectangle, which is zero within it."""
        ways = zip((x, y), self.centre, self.size, strict=True)
        return np.hypot(
            *(np.maximum(np.abs(at - middle) - side / 2, 0) for at, middle, side in ways)
        )


class Inspection(Settings):
    """An aluminium plate, in metres and seconds."""

    sides: tuple[PositiveFloat, PositiveFloat]
    thickness: PositiveFloat
    pitch: PositiveFloat  # between the points of the scan
    refinement: PositiveInt  # simulated cells per pitch
    source: Point
    frequency: PositiveFloat
    window: tuple[NonNegativeFloat, NonNegativeFloat]  # the times of the first and last frames
    frames: PositiveInt
    noise: NonNegativeFloat = 0  # over the scan's root mean square
    block: PositiveInt  # the side of a local group, in points
    rim: NonNegativeFloat  # no defect is sought this near the source, or an edge and its own waves
    benign: list[Patch] = Field(default=[])

    def scan(self, rng: Generator, defects: Sequence[Patch]) -> Array:
        """Velocities, of shape (frames, rows, columns)."""
        plate = Plate.aluminium(*self.sides, self.thickness, self.pitch / self.refinement)
        for patch in (*self.benign, *defects):
            plate = plate.patched(**patch.model_dump())
        times = np.linspace(*self.window, self.frames)
        points = slice(self.refinement // 2, None, self.refinement)
        frames = plate.wavefield(self.source, self.frequency, times)[:, points, points]
        return frames + self.noise * size(frames) * rng.standard_normal(frames.shape)

    def in_words(self) -> str:
        return "a plate of {:g} × {:g} cm".format(*(100 * side for side in self.sides))

    @property
    def group_side(self) -> float:
        return self.block * self.pitch

    def centres(self, image: Array, side: float) -> tuple[Array, Array]:
        """x and y of an image's squares."""
        y, x = (np.indices(image.shape) + 0.5) * side
        return x, y

    def searched(self, image: Array, side: float) -> Array:
        """The image, less the rim."""
        x, y = self.centres(image, side)
        clear = [x, y, self.sides[0] - x, self.sides[1] - y]
        clear.append(np.hypot(x - self.source[0], y - self.source[1]))
        return np.where(np.min(clear, axis=0) >= self.rim, image, 0)

    def strengths(self, local: Array) -> Array:
        return self.searched(group_lengths(local, self.block), self.group_side)

    def contrasts(self, strengths: Array, defects: Sequence[Patch]) -> tuple[Array, float]:
        """The strongest group within a block of each defect, and that beyond two of them all."""
        x, y = self.centres(strengths, self.group_side)
        blocks = np.array([defect.distance(x, y) for defect in defects]) / self.group_side
        near = np.where(blocks <= 1, strengths, 0).max(axis=(1, 2))
        return near, float(strengths[blocks.min(axis=0) > 2].max(initial=0))


def size(frames: Array) -> float:
    return float(np.sqrt(np.mean(frames**2)))


def demixed(inspection: Inspection, frames: Array, method: Method) -> Any:
    """Offers ``block``, and ``frames`` with a root mean square of 1, to which penalties refer."""
    return method(frames=frames / size(frames), block=inspection.block)


def one_defect(
    rng: Generator, inspection: Inspection, defect: Patch, method: Method
) -> Iterator[Row]:
    """The frame that is kept is the one in which the local part is strongest."""
    frames = inspection.scan(rng, [defect])
    parts, frames = demixed(inspection, frames, method), frames / size(frames)
    strengths = inspection.strengths(parts.local)
    peak = np.unravel_index(strengths.argmax(), strengths.shape)
    x, y = (float(places[peak]) for places in inspection.centres(strengths, inspection.group_side))
    shown = np.argmax([inspection.strengths(frame[None]).max() for frame in parts.local])
    yield {
        "x": x,
        "y": y,
        "miss": defect.distance(x, y) / inspection.group_side,
        "active": np.mean(group_lengths(parts.local, inspection.block) > 0),
        "unexplained": size(frames - parts.smooth - parts.local),
        "time": np.linspace(*inspection.window, inspection.frames)[shown],
        "frame": frames[shown],
        "smooth": parts.smooth[shown],
        "local": parts.local[shown],
        "strengths": strengths,
    }
