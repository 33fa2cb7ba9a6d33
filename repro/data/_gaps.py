"""The pixels of a scene that are no measurements: missing ones, and those far from all others."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy.ndimage import distance_transform_edt

from repro._checks import Array, Mask
from repro._errors import InputError
from repro.data import _limits as limits
from repro.data._stored import spelt

FAR = 10  # times the range of the other values
_FEW = 0.02  # of the pixels


class Outliers(NamedTuple):
    """The few pixels that a wide gap parts from the rest."""

    stretch: float  # the whole range, over that of the rest
    words: str


def check_size(shape: tuple[int, ...]) -> None:
    scene = f"a scene of {spelt(shape)}"
    limits.enforce(limits.MOST_SCENE_VALUES, math.prod(shape), "values", scene, "crop it")


def checked_planes(planes: Array, path: object, notes: list[str]) -> Array:
    """Planes × rows × columns. With NaN, a masked array that holds each one's nearest pixel."""
    check_size(planes.shape)
    if bad := np.count_nonzero(np.isinf(planes)):
        raise InputError(f"{path} has {bad} values that are infinite")
    gaps = np.isnan(planes)
    if gaps.all(axis=(1, 2)).any():
        raise InputError(f"{path} is blank: every value, or all of one colour, is missing")
    if count := np.count_nonzero(gaps):
        planes = filled_nearby(planes, gaps)
        notes.append(f"Filled {count} missing values from the nearest pixels.")
    if planes.min() == planes.max():
        raise InputError(f"{path} is blank: every value is {planes.flat[0]}")
    planes = planes.astype(np.uint8) * 255 if planes.dtype == bool else planes
    planes = np.ma.MaskedArray(planes, gaps) if count else planes
    note_outliers(planes, notes)
    return planes


def filled_nearby(planes: Array, gaps: Mask) -> Array:
    filled, known_for = planes.copy(), None
    for plane, holes in zip(filled, gaps, strict=True):
        if not holes.any():
            continue
        if known_for is None or (holes != known_for).any():  # bands mostly share their gaps
            indices = distance_transform_edt(holes, return_distances=False, return_indices=True)
            nearest, known_for = tuple(indices[:, holes]), holes
        plane[holes] = plane[nearest]
    return filled


def note_outliers(planes: Array, notes: list[str]) -> None:
    if found := outliers(planes):
        notes.append(f"{found.words} If that is no measurement, give missing=VALUE.")


def outliers(planes: Array) -> Outliers | None:
    """Pixels are counted and not values, since a hot one is hot in every band or frame."""
    lows, highs = (np.ma.compressed(ends) for ends in (planes.min(axis=0), planes.max(axis=0)))
    if len(lows) < 16:
        return None
    few = math.ceil(_FEW * len(lows))
    bottom = np.sort(-np.partition(lows, few)[: few + 1].astype(float))  # negated, so that it rises
    top = np.sort(np.partition(highs, -few - 1)[-few - 1 :].astype(float))
    below, above = _beyond_gap(bottom, -top[0]), _beyond_gap(top, -bottom[0])
    low, high = -bottom[-1 - below], top[-1 - above]
    if not below + above or (low == high and below + above > 1):  # points on a plain ground
        return None
    worst = -bottom[-1] if bottom[-1] + low > top[-1] - high else top[-1]
    row, column = np.argwhere(np.ma.filled(planes == worst, False).any(axis=0))[0] + 1
    count = below + above
    words = (
        f"The scale is set by {count} {'pixel' if count == 1 else 'pixels'}: row {row}, column "
        f"{column} has {worst:.9g}, while the rest lie from {low:.6g} to {high:.6g}."
    )
    return Outliers((top[-1] + bottom[-1]) / (high - low) if high > low else math.inf, words)


def _beyond_gap(rising: Array, floor: float) -> int:
    """How many follow the first step that is far longer than the range from the floor up to it."""
    (steps,) = np.nonzero(np.diff(rising) / FAR > rising[:-1] - floor)
    return len(rising) - 1 - steps[0] if len(steps) else 0
