"""The ALPS family (Kyrillidis 2014, section 2.3)."""

from __future__ import annotations

from typing import Literal

from numpy.typing import ArrayLike

from repro import _checks as check
from repro._backend import portable
from repro._checks import Array
from repro.operators._linear_map import MapLike
from repro.projections._models import SparsityModel
from repro.solvers._driver import Monitor, Result
from repro.solvers._momentum import exact_weight
from repro.solvers._stopping import Start, Stop
from repro.solvers.sparse._fits import least_squares
from repro.solvers.sparse._loop import PATIENCE, PATIENCE_WITH_FITS, thresholding
from repro.solvers.sparse._momentum import (
    EstimatedWeights,
    Extrapolation,
    NesterovWeights,
    Rule,
    StepRatioWeights,
)
from repro.solvers.sparse._point import SparseProblem, Stage
from repro.solvers.sparse._stages import descend, threshold, widen
from repro.solvers.sparse._start import first_point
from repro.solvers.sparse._verdict import drive_greedy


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
    start: Start | ArrayLike = "zero",
    stop: Stop = "change",
    tol: float = 1e-8,
    max_iterations: int = 5000,
    monitor: Monitor | None = None,
) -> Result[Array]:
    """Seek a sparse least-squares solution by algebraic pursuit, ``memory``-ALPS(``variant``).

    An iteration adds to the support the k other indices where the gradient is largest, lowers
    ½‖y − Ax‖² there, and keeps the k largest entries, or projects onto the model.

    It assumes columns of about unit norm; ``recover_sparse`` takes any.

    Parameters
    ----------
    memory : {0, 1}, optional
        With 1, each iteration first extrapolates to x + τ(x − previous). With 0 it does not, and
        ``momentum`` has no effect.
    variant : {0, 2, 4}, optional
        Variant 0 takes one exact gradient step on the wider support. Variant 2 does the same, and
        de-biases after thresholding. Variant 4 solves least squares on the wider support, and
        de-biases too; without memory, and with the default ``debias``, it is Subspace Pursuit.
    debias : {"least_squares", "gradient"}, optional
        How variants 2 and 4 refine x on its new support. ``"least_squares"`` fits it exactly, as
        the printed algorithms do. ``"gradient"`` takes one exact gradient step, as the experiments
        of Kyrillidis (2014) do.
    momentum : {"exact", "nesterov", "step_ratio", "estimated"} or float, optional
        The weight τ. ``"exact"`` is the line search (2.23), a number is a constant weight, and
        ``"nesterov"`` is Nesterov's sequence for the given ``q``. The other two estimate q as the
        shortest exact step so far divided by the longest. ``"step_ratio"``, the rule of Kyrillidis
        and Cevher, takes the gradient steps, and so excludes variant 4. ``"estimated"``, our own
        rule, takes the steps along the moves between iterates.
    q : float, optional
        The inverse condition number, from 0 to 1, for ``momentum="nesterov"`` only.

    Returns
    -------
    Result
        ``x`` is the last iterate, an ndarray of shape (n,). The objective is ½‖y − Ax‖².

    References
    ----------
    Kyrillidis (2014), Algorithms 3 to 6.

    Kyrillidis and Cevher (CAMSAP 2011), Figure 1, for ``"step_ratio"``.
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

    stages: list[Stage] = [Extrapolation(rule)] if memory else []
    stages += [widen, move, threshold]
    stages += [refine] if variant else []
    point = first_point(problem, start, method_widens=True)
    iterates = thresholding(point, stages, stop, PATIENCE_WITH_FITS if fit in stages else PATIENCE)
    return drive_greedy(problem, iterates, tol, max_iterations, monitor)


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
