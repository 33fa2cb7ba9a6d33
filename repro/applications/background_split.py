"""Robust PCA of a clip, for the background application and the documents' video figures."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

from repro._checks import Array
from repro._clocks import process_time
from repro.data import DataUse, picture
from repro.harness.trials import Method, Row
from repro.operators import LowRank
from repro.problems import Clip, moving_discs


def split(rng: Generator, frames: Array, rank: int, share: float, method: Method) -> Iterator[Row]:
    """Offers the method ``data``, with one row per frame, ``rank`` and ``k``.

    The background is stored as its factors, and the foreground as its non-zeros.
    """
    data = frames.reshape(len(frames), -1).astype(float)
    method.attempt(data=data[:3, :8], rank=1, k=1)  # loads compiled code
    started = process_time()
    result = method.run(data=data, rank=min(rank, *data.shape), k=max(round(share * data.size), 1))
    seconds, (background, foreground) = process_time() - started, result.x
    background, places = LowRank.of(background), np.flatnonzero(foreground)
    yield {
        "seconds": seconds,
        "iterations": result.iterations,
        "status": str(result.status),
        "rank": background.rank,
        "share": places.size / data.size,
        "left": background.left,
        "right": background.right,
        "places": places.astype(np.uint32),
        "values": foreground.flat[places].astype(np.float32),
    }


def costs(rng: Generator, repeat: int, **arguments: Any) -> Iterator[Row]:
    """The rows of ``split`` without the background and the foreground, for timing."""
    for row in split(rng, **arguments):
        yield {key: each for key, each in row.items() if not isinstance(each, np.ndarray)}


def background(run: Any, shape: tuple[int, ...]) -> Array:
    return (run["left"] @ run["right"].T).reshape(shape)


def foreground(run: Any, shape: tuple[int, ...]) -> Array:
    frames = np.zeros(shape, np.float32)
    frames.flat[run["places"]] = run["values"]
    return frames


def simulated_clip(frames: int, shrink: int = 1) -> tuple[Clip, DataUse]:
    """Before shrinking it has 144 × 176 pixels, like that of Kyrillidis (2014, Figure 4.16)."""
    scene, use = picture("camera", 176)
    description = f"a simulated clip of discs that cross {use.description}"
    clip = moving_discs(np.random.default_rng(0), scene[16:160:shrink, ::shrink], frames)
    return clip, DataUse(description, use.kind, use.file, use.sha256)
