"""Checks that a result on a user's picture, cube or clip means something. YAML has the causes."""

from collections.abc import Iterable, Iterator

import numpy as np

from repro._checks import Array
from repro.data._gaps import FAR, outliers
from repro.harness.claims import Claim, at_most
from repro.harness.estimates import exact

_SAMPLED_FRAMES, _LIGHTINGS = 24, 2
_TILES, _SMALLEST_TILE = 3, 10  # per side, and in pixels


def steady_scale(planes: Array) -> Claim:
    found = outliers(planes)
    return Claim.test(
        "scale",
        "The range of the values is not set by a few pixels far from all others.",
        "whole range over the range without such pixels",
        exact(found.stretch if found else 1),
        at_most(FAR),
        detail=found.words if found else "",
    )


def converged(method: str, statuses: Iterable[str]) -> Iterator[Claim]:
    """None for a plain function, which reports no status."""
    if reported := [status for status in statuses if status]:
        unfinished = [status for status in reported if status != "converged"]
        yield Claim.test(
            "converged",
            f"{method}, whose result is saved, has converged.",
            "runs that ended otherwise",
            exact(len(unfinished)),
            at_most(0),
            detail=", ".join(sorted(set(unfinished))),
        )


def fixed_camera(frames: Array) -> Claim:
    sample = _grey_sample(frames)
    moved = [step for frame in sample if (step := _motion(frame, sample[len(sample) // 2]))]
    return Claim.test(
        "fixed camera",
        "The view as a whole stays in place.",
        "share of frames that are shifted against the middle one",
        exact(len(moved) / len(sample)),
        at_most(0.1),
        detail=f"by up to {max(moved)} pixels" if moved else "",
    )


def low_rank(background: Array) -> Claim:
    """A solver that chooses the rank can call a whole changing clip its background."""
    sample = _grey_sample(background)
    centred = (sample - sample.mean(axis=(1, 2), keepdims=True)).reshape(len(sample), -1)
    energies = np.linalg.eigvalsh(centred @ centred.T).clip(0)
    total = energies.sum()
    return Claim.test(
        "low rank",
        "The background is one picture, apart from changes of light.",
        f"share of its contrast that {_LIGHTINGS} pictures do not explain",
        exact(energies[:-_LIGHTINGS].sum() / total if total else 0),
        at_most(0.1),
    )


def _grey_sample(frames: Array) -> Array:
    chosen = np.linspace(0, len(frames) - 1, min(len(frames), _SAMPLED_FRAMES)).round().astype(int)
    sample = frames[chosen].astype(float)
    return sample.mean(axis=3) if sample.ndim == 4 else sample


def _motion(frame: Array, reference: Array) -> int:
    """In pixels: that of the whole view, or of most of its tiles, as in a turn or a zoom."""
    if (whole := _shift(frame, reference)) or min(frame.shape) < _TILES * _SMALLEST_TILE:
        return whole
    steps = sorted(map(_shift, _tiles(frame), _tiles(reference)))
    return steps[len(steps) // 2]


def _tiles(frame: Array) -> list[Array]:
    strips = np.array_split(frame, _TILES)
    return [tile for strip in strips for tile in np.array_split(strip, _TILES, axis=1)]


def _shift(frame: Array, reference: Array) -> int:
    """By phase correlation. It counts only if it brings most pixels nearer, as no object's does."""
    window = np.outer(*(np.hanning(side + 2)[1:-1] for side in frame.shape))
    ours, theirs = (np.fft.rfft2((each - each.mean()) * window) for each in (frame, reference))
    correlation = np.fft.irfft2(np.exp(1j * np.angle(ours * theirs.conj())), frame.shape)
    peak = np.unravel_index(correlation.argmax(), frame.shape)
    down, right = (
        int((place + side // 2) % side - side // 2)
        for place, side in zip(peak, frame.shape, strict=True)
    )
    rows, columns = frame.shape
    shared = np.s_[max(down, 0) : rows + min(down, 0), max(right, 0) : columns + min(right, 0)]
    before, after = (
        np.median(np.abs(frame - each)[shared])
        for each in (reference, np.roll(reference, (down, right), (0, 1)))
    )
    return max(abs(down), abs(right)) if after < 0.7 * before else 0
