"""The trials of the two phase diagrams."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.random import Generator
from scipy import fft

from repro._errors import InputError
from repro.harness.trials import Method, Row
from repro.solvers import group_lengths

from .inspection import Inspection, Patch, demixed

_PENALTY = 5  # deviations of the noise, for each of a group's entries


def gaussian_groups(
    rng: Generator,
    count: int,
    repeat: int,
    side: int,
    frames: int,
    block: int,
    levels: Sequence[float],
    method: Method,
) -> Iterator[Row]:
    """Some groups of either kind hold Gaussian entries, under noise of deviation 1/level."""
    squares, shape = -(-side // block), (frames, side, side)
    if count > side**2 + squares**2:
        raise InputError(f"frames of {side} × {side} pixels do not have {count} groups")
    chosen = rng.permutation(side**2 + squares**2) < count
    smooth, local = chosen[: side**2].reshape(side, side), chosen[side**2 :].reshape(squares, -1)
    pixels = local.repeat(block, 0).repeat(block, 1)[:side, :side]
    clean = fft.idctn(smooth * rng.standard_normal(shape), axes=(1, 2), norm="ortho")
    clean, noise = clean + pixels * rng.standard_normal(shape), rng.standard_normal(shape)
    for level in levels:
        penalty = _PENALTY * math.sqrt(frames) / level
        penalties = {"smooth_penalty": penalty, "local_penalty": block * penalty}
        parts = method(frames=clean + noise / level, block=block, **penalties)
        wrong = np.sum((group_lengths(parts.spectrum) > 0) != smooth)
        wrong += np.sum((group_lengths(parts.local, block) > 0) != local)
        yield {"level": level, "wrong": wrong, "success": not wrong}


def many_defects(
    rng: Generator,
    count: int,
    repeat: int,
    inspection: Inspection,
    side: float,
    young: float,
    method: Method,
) -> Iterator[Row]:
    """Soft squares at uniform places. One is found if its group is stronger than all false ones."""
    margin = inspection.rim + side
    centres = rng.uniform(margin, np.array(inspection.sides) - margin, (count, 2)).tolist()
    defects = [Patch(centre=centre, size=(side, side), young=young) for centre in centres]
    local = demixed(inspection, inspection.scan(rng, defects), method).local
    near, false = inspection.contrasts(inspection.strengths(local), defects)
    yield {"found": np.mean(near > false), "success": bool((near > false).all())}
