"""The ALPS family (Kyrillidis 2014, section 2.3)."""

from __future__ import annotations

from typing import Literal

from numpy.typing import ArrayLike

from repro import _checks as check
from repro._backend import portable
from repro.operators._linear_map import MapLike
from repro.projections._models import SparsityModel
from repro.solvers._driver import Monitor, Result, drive
from repro.solvers._momentum import exact_weight
from repro.solvers._stopping import Start, Stop
from repro.solvers.sparse._fits import least_squares
from repro.solvers.sparse._loop import PATIENCE, PATIENCE_WITH_FITS, first_point, thresholding
from repro.solvers.sparse._momentum import (
    EstimatedWeights,
    Momentum,
    NesterovWeights,
    Rule,
    StepRatioWeights,
)
from repro.solvers.sparse._point import SparseProblem, Stage
from repro.solvers.sparse._stages import descend, threshold, widen


@portable
def alps(
    A: MapLike,
    y: ArrayLike,
    k: int | SparsityModel,
    *,
    memory: Literal[0, 1] = 1,
    variant: Literal[0, 2, 4] = 2,
    debias: Literal["least_squares", "gradient"] = "least_squares",
    momentum: Literal["exact", "nesterov", "step_ratio", "estimated"] | float = "exact",
    q: float = 0,
    start: Start = "zero",
    stop: Stop = "change",
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result:
    """Algebraic pursuit, ``memory``-ALPS(``variant``) (Kyrillidis 2014, Algorithms 3 to 6).

    An iteration widens the support by the k best indices outside it, moves, and thresholds.

    - ``variant`` 0 moves by one exact gradient step. 2 then de-biases on the new support, by least
      squares as in the boxes, or by one more gradient step as in the thesis's experiments. 4 moves
      by least squares as well; without memory it is Subspace Pursuit.
    - ``memory`` 1 extrapolates first. Its weight, ``momentum``, is the exact line search (2.23),
      Nesterov's for the inverse condition number ``q``, or a constant. Two rules find q on the way:
      ``"step_ratio"``, the authors', from the gradient steps, and ``"estimated"``, from the moves.

    ``stop`` and ``start`` are those of ``niht``.
    """
    problem = SparseProblem(A, y, k)
    check.count("memory", memory, 0, 1)
    if variant not in (0, 2, 4):
        raise check.InputError(f"variant must be 0, 2 or 4, but is {variant}")
    fit = least_squares(problem, tol)
    refinements: dict[str, Stage] = {"least_squares": fit, "gradient": descend}
    refine = refinements[check.choice("debias", debias, refinements)]
    rule = _rule(momentum, q)
    move: Stage = fit if variant == 4 else descend
    if isinstance(rule, StepRatioWeights):
        if variant == 4:
            raise check.InputError("momentum='step_ratio' needs the steps of variant 0 or 2")
        move = rule.descend

    stages: list[Stage] = [Momentum(rule)] if memory else []
    stages += [widen, move, threshold]
    stages += [refine] if variant else []
    point = problem.origin() if start == "zero" else first_point(problem, start)
    iterates = thresholding(point, stages, stop, PATIENCE_WITH_FITS if fit in stages else PATIENCE)
    return drive(iterates, tol, max_iterations, monitor)


def _rule(momentum: str | float, q: float) -> Rule:
    if check.number("q", q, 0) > 1 or (q and momentum != "nesterov"):
        raise check.InputError("q is at most 1, and belongs to momentum='nesterov'")
    if not isinstance(momentum, str):
        weight = check.number("momentum", momentum)
        return lambda point, previous: weight
    rules: dict[str, Rule] = {
        "exact": exact_weight,
        "nesterov": NesterovWeights(q),
        "step_ratio": StepRatioWeights(),
        "estimated": EstimatedWeights(),
    }
    return rules[check.choice("momentum", momentum, rules)]
