"""The Lasso where there is no Gram matrix: SpaRSA on unit columns, with continuation."""

from collections.abc import Iterator

import numpy as np

from repro._checks import Array
from repro.operators._scaled import UnitColumns
from repro.projections._norms import Norm
from repro.solvers._driver import Iterate, RoundingLimit
from repro.solvers._objectives import LeastSquares
from repro.solvers.proximal._barzilai_borwein import sparsa_steps
from repro.solvers.proximal._regression import Penalised

_MEMORY = 5
_DESCENT, _STAGE_GAP = 0.25, 0.05  # the penalty falls by this factor, once the gap is this small
_STEPS_PER_ROUND = 100


class _WeightedL1(Norm):
    def __init__(self, weight: float, scales: Array) -> None:
        super().__init__(weight)
        self.scales = scales

    def norm(self, x: Array) -> float:
        return float(self.scales @ np.abs(x))

    def dual_norm(self, z: Array) -> float:
        return float((np.abs(z) / self.scales).max())

    def shrink(self, y: Array, threshold: float) -> Array:
        thresholds = threshold * self.scales
        return y - y * (thresholds / np.maximum(np.abs(y), thresholds))


def spectral_rounds(
    misfit: LeastSquares, penalty: float, start: Array, tol: float
) -> Iterator[Iterate]:
    """An iterate after each round of steps, and as soon as the relative gap is at most ``tol``."""
    unit = UnitColumns(misfit.A)
    norm = _WeightedL1(penalty, unit.scales)
    target = Penalised(unit, misfit.y, norm)
    point, steps = target.at(start / unit.scales), 0

    def report() -> Iterate:
        return target.report(point)._replace(x=unit.scales * point.x)

    if report().criterion <= tol:
        yield report()
        return
    weight = np.inf
    while weight > penalty:
        weight = max(_DESCENT * min(norm.dual_norm(point.gradient), weight), penalty)
        stage = Penalised(unit, misfit.y, _WeightedL1(weight, unit.scales))
        limit = RoundingLimit(stage.precision)
        for point in sparsa_steps(stage, _MEMORY, point):  # noqa: B020
            steps += 1
            gap = stage.report(point).criterion
            if gap <= (tol if weight == penalty else _STAGE_GAP) or (tol and limit.reached(gap)):
                break
            if steps % _STEPS_PER_ROUND == 0:
                yield report()
    yield report()
