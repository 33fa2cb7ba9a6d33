"""Simulated clips: a background of low rank, and a sparse foreground."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array


class Clip(NamedTuple):
    frames: Array  # frames × rows × columns
    background: Array


def moving_discs(rng: Generator, scene: ArrayLike, frames: int, discs: int = 3) -> Clip:
    """A simulated clip. The light on one side of the scene varies, so its background has rank 2.

    Dark and bright discs cross it, and cover about 1% of a frame each.
    """
    scene = check.matrix("scene", scene, real=True)
    time = np.linspace(0, 1, check.count("frames", frames, 2))[:, None, None]
    y, x = np.indices(scene.shape)
    background = scene * (1 - 0.3 * np.sin(3 * np.pi * time) ** 2 * x / x.max(initial=1))
    clip, radius = background.copy(), np.sqrt(0.01 * scene.size / np.pi)
    for disc in range(check.count("discs", discs, 0)):
        start, speed = rng.random(2), rng.choice([-1, 1], 2) * rng.uniform(1, 2, 2)
        down, across = (
            side * np.abs((begin + pace * time) % 2 - 1)  # it bounces off the edges
            for side, begin, pace in zip(scene.shape, start, speed, strict=True)
        )
        clip[np.hypot(y - down, x - across) <= radius] = scene.max() * (1 - disc % 2)
    return Clip(clip, background)
