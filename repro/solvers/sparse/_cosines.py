"""What kind of map a search faces, judged by the angles between its columns."""

from typing import NamedTuple

import numpy as np

from repro._checks import Array
from repro.operators._linear_map import LinearMap
from repro.projections._selection import largest

_SAMPLED_COLUMNS = 3
_COHERENT = 0.6  # a cosine
_CORRELATED = 2  # the mean squared cosine, in multiples of that of random columns
_LOCAL = 4.5  # the kurtosis of the cosines, which is 3 for random columns


class Cosines(NamedTuple):
    are_coherent: bool  # some columns are near to parallel
    are_correlated: bool  # that, or they are closer on average than random ones
    are_random: bool  # neither, and each meets all others alike, unlike those of a banded matrix


def sampled_cosines(A: LinearMap, priorities: Array) -> Cosines:
    """From those between a few unit columns, of the highest priority, and all the others."""
    (m, n), sampled = A.shape, []
    for column in largest(priorities, min(_SAMPLED_COLUMNS, n)):
        alone = np.arange(n) == column
        products = np.abs(A.rough_adjoint(A.forward_on(alone, alone.astype(A.dtype))))
        sampled.append(np.where(alone, 0, products) / (products[column] or 1))
    squares = np.square(sampled)
    coherent = squares.max() > _COHERENT**2
    correlated = coherent or m * squares.mean() > _CORRELATED
    local = np.square(squares).mean() > _LOCAL * squares.mean() ** 2
    return Cosines(coherent, correlated, not (correlated or local))
