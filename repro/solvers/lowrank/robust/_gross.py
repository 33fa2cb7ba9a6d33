"""Entries so large that they would hide the rest of a matrix, from a tolerance and from an SVD."""

from typing import NamedTuple

import numpy as np

from repro._checks import Array
from repro.projections._selection import largest
from repro.solvers._contrast import centre_and_spread

FAR = 1000  # spreads from the median, to which an outlier is moved before a method sees it
_SUSPECT = 30  # and beyond which it starts as one


class Screened(NamedTuple):
    clipped: Array
    excess: Array  # the data less ``clipped``
    start: Array  # of the sparse part of ``clipped``


def screened(Y: Array, k: int) -> Screened | None:
    """The k entries that score highest, as far as they are suspect. None if none is."""
    if (found := standard_scores(Y, _SUSPECT)) is None:
        return None
    centre, usual, scores = found
    suspect = np.zeros(Y.shape, bool)
    suspect.flat[largest(scores.ravel(), k)] = True
    suspect &= scores > _SUSPECT
    clipped = np.where(suspect, Y.clip(centre - FAR * usual, centre + FAR * usual), Y)
    return Screened(
        clipped, *(np.where(suspect, part, 0) for part in (Y - clipped, clipped - centre))
    )


def standard_scores(Y: Array, beyond: float) -> tuple[float, Array, Array] | None:
    """The median, each entry's usual distance from it, and its actual one in that unit.

    The usual distance follows the entry's row and column, whose scales may differ. Missing entries
    are NaN, and score 0. None means that no score is beyond the limit.
    """
    centre, spread = centre_and_spread(Y[~np.isnan(Y)] if np.isnan(Y).any() else Y)
    if not spread or not max(np.nanmax(Y) - centre, centre - np.nanmin(Y)) > beyond * spread:
        return None
    distances = np.abs(Y - centre)
    filled = np.where(np.isnan(Y), spread, distances)
    rows, columns = (np.median(filled, axis, keepdims=True).clip(spread) for axis in (1, 0))
    usual = rows / spread * columns
    scores = np.nan_to_num(distances / usual, posinf=np.inf)
    return (centre, usual, scores) if scores.max() > beyond else None
