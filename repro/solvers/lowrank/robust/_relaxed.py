"""Principal component pursuit by over-relaxed splitting, in single precision while that serves.

The level is the threshold of the singular values, and the inverse of the Lagrangian's weight. It
first falls fast and far, which brings the objective close to the least. It then rises to where
the residuals fall together, and changes ever more rarely.
"""

import math
from collections.abc import Iterator
from itertools import count

import numpy as np

from repro._checks import Array
from repro.solvers._contrast import ROUNDING, magnified
from repro.solvers._driver import Iterate, squared_norm
from repro.solvers.lowrank.robust._blocks import Blocks, Sums
from repro.solvers.lowrank.robust._thresholding import LowRankPlusSparse

_FIRST_LEVEL = 3  # times the mean singular value
_FALL, _DEEPEST = 1.6, 100  # the level falls by this factor until ‖M‖ is so many times ‖U‖
_BALANCED, _PRIMAL_SHARE = 0.8, 0.05  # see ``_correction``
_CORRECTION = 2  # the factor of a later change
_WAIT = 1.1  # the run grows by this factor between such changes
_ROUGH = 4  # the first iterations, for which a part of a long matrix gives the spectrum
_ENOUGH, _THINNEST = 20, 8  # that part is at least 20 times as long as wide, and an eighth of all
_LEAST_SPARSE = 1e-3  # ‖M‖ counts as at least this share of ‖Y‖
_SINGLE = float(np.finfo(np.float32).eps)
_MARGIN = 4  # double precision begins once the criterion is within this factor of the rounding
_FAR = 10  # a start this many times ‖Y‖ from the data is worse than none


def relaxed_pursuit(
    Y: Array, weight: float, strictness: float, start: Array | None
) -> Iterator[Iterate]:
    """From L = ``start``. Each ``x`` is a function that forms the parts, until the next step."""
    is_tall = len(Y) > Y.shape[1]
    size, shorter = math.sqrt(Y.size), min(Y.shape)  # ‖Y‖, in the unit
    unit, least = math.sqrt(squared_norm(Y.ravel("K"))) / size or 1, _LEAST_SPARSE / strictness
    M = None if start is None else Y - start
    distance = math.inf if M is None else math.sqrt(squared_norm(M.ravel("K"))) / unit
    if falling := not distance < _FAR * size:
        M = None
    blocks = Blocks(Y.T if is_tall else Y, unit, M.T if is_tall and M is not None else M)

    def parts() -> LowRankPlusSparse:
        L, M = blocks.parts()
        return LowRankPlusSparse(L.T, M.T) if is_tall else LowRankPlusSparse(L, M)

    level = math.inf if falling else (distance + least * size) / (_DEEPEST * math.sqrt(shorter))
    blocks.place_limit(1.0 if falling else weight * level)
    due, thinning = 0, min(max(Y.shape) // (_ENOUGH * shorter), _THINNEST)
    for iteration in count(1):
        is_rough = thinning > 1 and falling and iteration <= _ROUGH
        values, vectors, energy = blocks.spectrum(level, thinning if is_rough else 1)
        if level == math.inf:
            level = float(min(_FIRST_LEVEL * values.mean(), values.max() / _FALL)) or 1
            blocks.place_limit(weight * level)
        values, vectors = values[values > level], vectors[:, values > level]
        sums = blocks.step(vectors, 1 - level / values)

        multiplier = sums.multiplier or 1
        dual = sums.dual / multiplier if sums.dual > ROUNDING * size else 0
        criterion = max(magnified(sums.primal / size, strictness), dual)
        rounding = 0.0
        if blocks.is_single and values.size + sums.multiplier:  # zero data is exact
            of_gram = energy / (math.sqrt(shorter) * level**2)
            rounding = _SINGLE * (size / multiplier + strictness + of_gram)
        objective = unit * ((values - level).sum() + weight * sums.sparse_sum)
        yield Iterate(parts, objective, math.inf if is_rough else criterion + rounding)

        if blocks.is_single and _MARGIN * rounding >= criterion:
            blocks.to_double()
        depth = (sums.sparse + least * size) / multiplier
        if falling := falling and depth < _DEEPEST:
            level /= _FALL
        elif iteration >= due and (factor := _correction(sums, size, depth, iteration)) != 1:
            level, due = factor * level, int(_WAIT * iteration)
        blocks.limit = weight * level


def _correction(sums: Sums, size: float, depth: float, iteration: int) -> float:
    """The factor of the level that brings ``depth``, which is ‖M‖/‖U‖, towards the balance.

    That is a multiple of the primal residual over M's change. The multiple grows, because the end
    of a long run is spent on small entries, which a low level settles sooner. The relative primal
    residual, which bounds the error of L + M, is also kept well below the dual one.
    """
    wanted, actual = _BALANCED * math.sqrt(iteration) * sums.primal, depth * sums.change
    primal, allowed = sums.primal * sums.multiplier, _PRIMAL_SHARE * sums.dual * size
    if wanted > _CORRECTION * actual or primal > _CORRECTION * allowed:
        return 1 / _CORRECTION
    return _CORRECTION if actual > _CORRECTION * wanted and allowed > _CORRECTION * primal else 1
