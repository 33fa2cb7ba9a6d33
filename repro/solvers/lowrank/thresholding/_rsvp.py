"""Randomised singular value projection (Kyrillidis 2014, Algorithm 14)."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import count
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro import _labels
from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.projections._convex import onto_simplex
from repro.solvers._driver import Iterate, Monitor, Result, squared_norm
from repro.solvers._momentum import nesterov_momentum
from repro.solvers.lowrank import _randomized as partial
from repro.solvers.lowrank._problem import Measurements, Observed, as_measurements
from repro.solvers.lowrank._stationary import confirmed
from repro.solvers.lowrank._stopping import drive_on
from repro.solvers.lowrank._svd import Moved
from repro.solvers.lowrank._unformed import hermitian_part, mean_gain, require_square

Projection = Callable[[Any, bool], LowRank]  # of a matrix, and whether it must be exact

_FIRST_STEP, _GROWTH, _HALVINGS = 0.5, 1.1, 12
_SHORTEST = 1e3  # a constant step may be this much shorter than the first adaptive one


def rsvp(
    observed: Observed,
    rank: int,
    *,
    start: LowRank | ArrayLike | None = None,
    constraint: Literal["psd", "density"] | None = None,
    step: float | None = None,
    momentum: bool = True,
    projection: Literal["randomized", "lanczos"] = "randomized",
    oversampling: int = 5,
    power: int = 3,
    products_per_power: int = 2,
    refine: bool = False,
    redraw: bool = True,
    exact_start: bool = True,
    seed: int = 0,
    tol: float = 1e-8,
    max_iterations: int = 2000,
    monitor: Monitor | None = None,
) -> Result[LowRank]:
    """Recover a low-rank matrix, such as a quantum state, by randomised singular value projection.

    It seeks the minimum of ½‖y − A(X)‖² at this rank, by projected gradient steps with Nesterov's
    momentum. X and the gradient are only ever multiplied by thin matrices, so with a ``Pauli``
    map the memory is O(rank·n) for an n × n matrix.

    Parameters
    ----------
    observed : Measurements, sparse matrix or array_like
        The data y = A(X), for any linear map. X may be complex if A is a ``Pauli`` map. Real
        entries may be given as a SciPy sparse matrix, or as an array with NaN for the missing ones.
    start : LowRank or array_like of shape (p, n), optional
        The first point, such as the ``x`` of an earlier result. It is cut to the rank and the
        constraint. The default is zero, which also replaces a start that fits the data worse.
    constraint : {None, "psd", "density"}, optional
        ``"psd"`` keeps a square X positive semidefinite, and ``"density"`` also keeps its trace at
        1. ``None`` constrains the rank alone.
    step : float, optional
        A constant, positive step size, as in the printed algorithm. By default the step adapts: it
        grows by a tenth per iteration, and a step that raises the residual is taken again, first
        without momentum and then halved.
    momentum : bool, optional
        Whether to add Nesterov's momentum.
    projection : {"randomized", "lanczos"}, optional
        Whether to project by a random sketch, which is ``randomized_svd`` or under a constraint
        ``randomized_eig``; or by Lanczos's method, to convergence.
    oversampling : int, optional
        How many columns the sketch has beyond ``rank``, at least 0.
    power : int, optional
        The number of power iterations in each sketch, at least 0.
    products_per_power : int, optional
        The products with the matrix in each power iteration. Any value but 2 needs a constraint.
    refine : bool, optional
        Whether ``randomized_eig`` refines its answer, at no further product. It needs a constraint.
        With momentum and ``power=0``, only a refined sketch converges.
    redraw : bool, optional
        Whether each sketch starts from a new Gaussian matrix, or all from the same one.
    exact_start : bool, optional
        Whether the first projection is by Lanczos's method, whatever ``projection`` says.
    tol : float, optional
        Stops when the relative change ‖X − previous‖ / ‖X‖ is at most this. If the adaptive step
        has become shorter than the first one, the change is scaled up by their ratio, and
        likewise if ``step`` is below a thousandth of it. The status is ``"stalled"`` if
        12 tries in a row raise the residual.

    Returns
    -------
    Result
        ``x`` is the estimate X, a ``LowRank``. The objective is ½‖y − A(X)‖².

    Notes
    -----
    Kyrillidis (2014) finds that steps up to 2/‖A‖² converge. His gradient is twice ours, so for m
    Pauli measurements that limit is ``step=4*m/n**2``. The adaptive step is far longer.

    References
    ----------
    Kyrillidis (2014), Algorithm 14.

    Becker, Cevher and Kyrillidis, "Randomized low-memory singular value projection", 2013.
    """
    data = as_measurements(observed, real=False)
    rank, rng = check.count("rank", rank, 1, min(data.shape)), np.random.default_rng(seed)
    exact = check.choice("projection", projection, ("randomized", "lanczos")) == "lanczos"
    options: dict[str, Any] = {"oversampling": oversampling, "power": power}
    options["seed"] = rng if redraw else seed
    if constraint is not None:
        check.choice("constraint", constraint, ("psd", "density"))
        require_square(data)
        options |= {"products_per_power": products_per_power, "refine": refine}
    elif refine or products_per_power != 2:
        raise check.InputError("refine and products_per_power need a constraint: psd or density")

    def project(W: Any, exactly: bool) -> LowRank:
        lanczos = exact or exactly
        if constraint is None:
            U, values, V = (
                partial.lanczos_svd(W, rank, rng)
                if lanczos
                else partial.randomized_svd(W, rank, **options)
            )
            return LowRank(U * values, V.conj())
        U, values = (
            partial.lanczos_eig(W, rank, rng)
            if lanczos
            else partial.randomized_eig(W, rank, **options)
        )
        kept = onto_simplex(values.copy(), 1.0) if constraint == "density" else values.clip(0)
        return LowRank(U * kept, U.conj())

    step = None if step is None else check.positive("step", step)
    X = LowRank.zeros(data.shape)
    if start is not None:
        given = _checked_start(start, data)
        cut = project(Moved(X, 1, hermitian_part(given) if constraint else given), True)
        X = cut if squared_norm(data.y - data.A.measure(cut)) < data.energy else X
    steps = _steps(data, X, project, constraint is not None, step, momentum, exact_start)
    result = drive_on(data, steps, tol, max_iterations, monitor)
    return result if constraint else confirmed(result, data, tol)


def _checked_start(start: LowRank | ArrayLike, data: Measurements) -> LowRank | Array:
    real = data.A.dtype.kind != "c"
    if not isinstance(start, LowRank):
        _labels.agree_throughout("observed", data, "start", start)
        start = check.matrix("start", start, real=real)
    elif start.rank:
        start = LowRank(*(check.matrix("start", F, real=real) for F in (start.left, start.right)))
    if start.shape != data.shape:
        raise check.InputError(f"start must have shape {data.shape}, but has {start.shape}")
    return start


def _steps(
    data: Measurements,
    X: LowRank,
    project: Projection,
    hermitian: bool,
    fixed: float | None,
    momentum: bool,
    exact_start: bool,
) -> Iterator[Iterate]:
    natural = _FIRST_STEP / mean_gain(data.A)
    before = X
    residual = residual_before = data.y - data.A.measure(X) if X.rank else data.y
    step, momenta, beta, misfit = fixed or natural, nesterov_momentum(), 0.0, math.inf
    for iteration in count():
        for _ in range(_HALVINGS):
            ahead = (1 + beta) * X - beta * before if beta else X
            descent = data.A.spread(residual + beta * (residual - residual_before))
            W = Moved(ahead, step, hermitian_part(descent) if hermitian else descent)
            new = project(W, exact_start and not iteration)
            new_residual = data.y - data.A.measure(new)
            if fixed or squared_norm(new_residual) <= misfit * (1 + 1e-12) + 1e-30 * data.energy:
                break
            step, momenta, beta = step if beta else step / 2, nesterov_momentum(), 0.0
        else:
            return
        X, before, residual, residual_before = new, X, new_residual, residual
        misfit, change = squared_norm(residual), (X - before).norm()
        if not (change or X.norm()):  # zero is the answer, or the sketch found nothing positive
            change = project(W, True).norm()
        shortness = max(natural / (_SHORTEST * step if fixed else step), 1)  # it moves little
        yield Iterate(X, misfit / 2, change and shortness * change / (X.norm() or change))
        beta, step = momentum * next(momenta), fixed or _GROWTH * step
