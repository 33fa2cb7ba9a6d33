"""The exact minimiser of ½xᵀGx − bᵀx over the weights 0 ≤ x ≤ upper that sum to 1.

A face is a set of free variables, which is never empty; each other variable rests at 0 or at its
cap. G must be definite on every face that has a unique minimiser, as a semidefinite matrix is after
a positive constant is added to its entries. That constant does not move the minimiser.

The active-set method (Nocedal and Wright 2006, section 16.5) walks towards the face's minimiser,
rests a variable when it reaches a bound, and on arrival frees one. It always ends, and suits sparse
answers. Block pivoting (Júdice and Pires 1994) corrects all variables at once, which suits dense
answers but may cycle, so the walk finishes what it leaves.
"""

import numpy as np

from repro._checks import Array, Indices, Mask
from repro.solvers.quadratic._simplex_face import ROUNDING, SimplexFace

_FEW, _SPARSE_SHARE = 64, 1 / 16  # above both, as many steps cost more than rounds of pivoting
_PATIENCE = 8  # faces without a gain that the objective can show: rounding could cycle for ever
_UNWATCHED = 16  # entries before that watch begins, as it would slow the shortest walks
_SETBACKS = 3  # rounds of pivoting that leave no fewer variables wrong


def minimise_on_simplex(
    G: Array, b: Array, upper: Array, guess: Array, likely: Mask | None = None
) -> Array:
    """The caps must sum to 1 or more. ``guess`` is non-negative, and not all zero.

    If the answer proves dense and the guess is not, the ``likely`` variables, or all, are tried.
    """
    x, is_solved = _feasible(guess, upper), False
    few, held = max(_FEW, _SPARSE_SHARE * b.size), np.count_nonzero(x)
    if held <= 2 * few:
        x, is_solved = _walk(G, b, upper, x, held + few)
    if not is_solved:
        if (free := (x > 0) & (x < upper)).sum() <= 2 * few:
            free = upper > 0 if likely is None else likely
        x, is_solved = _pivot(G, b, upper, x, free)
    return x if is_solved else _walk(G, b, upper, x, b.size)[0]


def filled(room: Array, order: Indices, total: float = 1) -> Array:
    """The weights of this total that fill each variable's room in turn."""
    room, x = np.minimum(room[order], total), np.zeros(room.size)
    left = total - (room.cumsum() - room)
    x[order] = np.where(left > ROUNDING, np.minimum(left, room), 0)
    return x


def inward(x: Array, upper: Array) -> Array:
    """The sign of the way in which each resting variable can leave its bound."""
    return np.where(x > 0, -1.0, upper > 0)


def _feasible(guess: Array, upper: Array) -> Array:
    x = guess / guess.sum()
    if (x > upper).any():
        x = np.minimum(x, upper)
        x = np.minimum(x + filled(upper - x, np.argsort(-x), max(1 - x.sum(), 0)), upper)
    return x


def _walk(G: Array, b: Array, upper: Array, x: Array, most_free: float) -> tuple[Array, bool]:
    """The minimiser and True, or else the point at which the face grew too large and False."""
    (free,) = ((x > 0) & (x < upper)).nonzero()
    face = SimplexFace(G, b, free if free.size else np.array([x.argmax()]))
    signs, entries, best, idle = inward(x, upper), 0, np.inf, 0
    while (free := face.free).size <= most_free:
        target, slack, noise = face.minimiser(x)
        inside = np.minimum(np.maximum(target, 0), upper)
        (outside,) = (inside != target)[free].nonzero()
        if outside.size and free.size > 1:
            way, crossing = target - x, free[outside]
            steps = (inside - x)[crossing] / way[crossing]
            resting = crossing[first := steps.argmin()]
            x = np.minimum(np.maximum(x + steps[first] * way, 0), upper)
            x[resting] = inside[resting]
            signs[resting] = -1 if x[resting] else 1
            face.remove(int(outside[first]))
            continue

        x, steepness = inside, signs * slack
        if steepness[entering := int(steepness.argmax())] <= noise:
            return x, True
        if (entries := entries + 1) > _UNWATCHED:
            value = x @ (G[free[0]] - b - slack) - b[free[0]]  # twice the objective
            best, idle = min(best, value), 0 if value < best else idle + 1
            if idle == _PATIENCE:
                return x, True
        face.add(entering)
    return x, False


def _pivot(G: Array, b: Array, upper: Array, x: Array, free: Mask) -> tuple[Array, bool]:
    """The minimiser and True, or else the best point that was met and False."""
    free, resting = free.copy(), np.where(x < upper, 0, x)
    least, fewest, setbacks = x @ (G @ x / 2 - b), np.inf, 0
    while free.any() and setbacks < _SETBACKS:
        face = SimplexFace(G, b, np.flatnonzero(free))
        if (dependent := face.dependent()).size:  # without them, a tie goes to the sparser answer
            free[dependent], resting[dependent], setbacks = False, 0, setbacks + 1
            continue
        target, slack, noise = face.minimiser(resting)
        resting = np.clip(target, 0, upper)
        outside, entering = resting != target, inward(target, upper) * slack > noise
        if not (wrong := outside.sum() + entering.sum()):
            return target, True
        fewest, setbacks = min(wrong, fewest), setbacks + (wrong >= fewest)
        free = (free & ~outside) | entering
        near = _feasible(resting, upper)
        if (value := near @ (G @ near / 2 - b)) < least:
            x, least = near, value
    return x, False
