"""Simulated clips: a background of low rank, and a sparse foreground."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from repro import _checks as check
from repro._checks import Array


class Clip(NamedTuple):
    """A simulated video clip, with its true background.

    Attributes
    ----------
    frames : ndarray of shape (frames, rows, columns)
        The clip.
    background : ndarray of shape (frames, rows, columns)
        The same clip without the moving objects.
    """

    frames: Array
    background: Array


def moving_discs(rng: Generator, scene: ArrayLike, frames: int, discs: int = 3) -> Clip:
    """Simulate a clip in which discs move over a background of rank 2.

    The background is the scene under a light that varies on one side. The discs are bright and dark
    in turn, bounce off the edges, and cover about 1% of a frame each.

    Parameters
    ----------
    scene : array_like of shape (rows, columns)
        A grey picture.
    frames : int
        The number of frames, at least 2.
    discs : int, optional
        The number of discs, at least 0.

    Returns
    -------
    Clip
        The frames and their background.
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
