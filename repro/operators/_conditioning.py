"""Two ways in which a map can be badly scaled, and the cure for a small operator."""

import numpy as np

from repro._backend import HOST
from repro._checks import Array
from repro.operators._linear_map import LinearMap, is_ours
from repro.operators._matrices import Dense
from repro.operators._wrap import Foreign

_UNEQUAL = 3  # the ratio of the longest column to the shortest
_LOPSIDED = 5  # the ratio of the greatest singular value to the norm of all the others
_MOST_ENTRIES = 2**24


def column_spread(A: LinearMap) -> float:
    """The length of the longest column over that of the shortest which is not zero."""
    lengths = A.column_norms[A.column_norms > 0]
    return float(lengths.max() / lengths.min()) if lengths.size else 1.0


def is_badly_scaled(A: LinearMap) -> bool:
    """Whether the columns are of unequal length, or one direction outweighs all the others."""
    return column_spread(A) > _UNEQUAL or dominant_direction(A) is not None


def has_unknown_scales(A: LinearMap) -> bool:
    """Whether A is a matrix or a user's operator, and not one of our structured maps."""
    return A.has_columns or A.entries is not None or isinstance(A, Foreign) or not is_ours(A)


def written_out(A: LinearMap) -> LinearMap:
    """A user's small real operator as a matrix, which allows exact fits. Any other map stays.

    That costs one product for each row or column, whichever are fewer.
    """
    m, n = A.shape
    if not _can_be_written_out(A) or np.iscomplexobj(A.forward(np.ones(n))):
        return A
    return Dense(np.asarray(A) if n <= m else np.asarray(A.T).T)


def written_out_if_badly_scaled(A: LinearMap) -> LinearMap:
    return written_out(A) if _can_be_written_out(A) and is_badly_scaled(A) else A


def _can_be_written_out(A: LinearMap) -> bool:
    is_small = A.shape[0] * A.shape[1] <= _MOST_ENTRIES
    is_operator = not A.has_columns and has_unknown_scales(A)
    return is_small and is_operator and A.dtype.kind == "f" and A.device == HOST


def dominant_direction(A: LinearMap) -> tuple[Array, float] | None:
    """A unit output that outweighs all others, as a huge row or a large offset makes one.

    With it comes the size of the rest of A, as a share of its size in that direction.
    """
    if min(A.shape) < 3:
        return None
    rng = np.random.default_rng(0)
    direction = A.forward(rng.standard_normal(A.shape[1]).astype(A.dtype))
    direction = direction / (np.linalg.norm(direction) or 1)
    other = rng.standard_normal(A.shape[0])
    other = other - np.vdot(direction, other) * direction
    top, rest = (float(np.linalg.norm(A.adjoint(each))) for each in (direction, other))
    return (direction, rest / top) if top > _LOPSIDED * rest else None
