"""The dirty model with elastic nets (Kadkhodaie 2017, (3.15))."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from repro import _checks as check
from repro import _labels
from repro._aliases import with_aliases
from repro._checks import Array
from repro.operators._design import Design, Solve, rows_of
from repro.operators._wrap import as_linear_map
from repro.solvers._driver import Monitor, Result, drive
from repro.solvers.splitting._two_blocks import ETA, Block, Split, Stop, Variant, splitting_steps

_NEWTON_STEPS, _HALVINGS = 100, 50


@with_aliases(b="y")
def elastic_net_admm(
    A: Any,
    y: ArrayLike,
    mu: float = 1,
    step: float | None = None,
    *,
    variant: Variant = "restarted",
    eta: float = ETA,
    stop: Stop = "relative",
    tol: float = 1e-8,
    max_iterations: int = 10_000,
    monitor: Monitor | None = None,
) -> Result[Split]:
    """Fit y = Ax + e with an elastic net on both the signal x and the error e (a dirty model).

    With N(x) = ‖x‖₁ + ½‖x‖², it minimises N(x) + mu·N(e) subject to Ax + e = y, by the iteration
    of ``two_block_admm``. The augmented Lagrangian is::

        N(x) + mu·N(e) − ⟨λ, Ax + e − y⟩ + ½·step·‖Ax + e − y‖²

    The step for x is itself an elastic net, which Newton's method solves exactly. Since N adds a
    norm to a square, the solution depends on the units of the data.

    Parameters
    ----------
    A : array_like or sparse matrix of shape (m, n)
        A real matrix. An operator is not accepted.
    y : array_like of shape (m,)
        The real measurements.
    mu : float, optional
        The positive weight of the error in the model. It is not the weight of ADMM.
    step : float, optional
        The positive weight of ADMM in the Lagrangian above, which is Kadkhodaie's τ. None means
        (mu/‖A‖)^(2/3), the largest that his Theorem 1 allows.
    tol : float, optional
        Stops when the criterion that ``stop`` selects is at most this. There, r is Ax + e − y, and
        d is the change of e.

    Returns
    -------
    Result
        ``x`` is a ``Split``: its ``x`` is the signal, its ``y`` is the error e, and its
        ``multiplier`` is λ. The objective is N(x) + mu·N(e).

    References
    ----------
    Kadkhodaie (2017), equation (3.15) and Algorithms 2 and 3.

    Examples
    --------
    >>> from repro.solvers import elastic_net_admm
    >>> signal, error, _ = elastic_net_admm([[2.0]], [7.0]).x
    >>> signal.round(6), error.round(6)
    (array([3.]), array([1.]))
    """
    first, second = _MappedElasticNet(rows_of("A", A)), _ElasticNet(check.positive("mu", mu))
    y = check.vector("y", y, first.A.shape[0], real=True, along=_labels.rows("A", A))
    if step is None:
        step = (mu**2 / (first.A.squared_norm or 1)) ** (1 / 3)
    steps = splitting_steps(first, second, y, step, variant, eta, stop)
    return drive(steps, tol, max_iterations, monitor)


def _soft(x: Array, threshold: float) -> Array:
    return x - x.clip(-threshold, threshold)


def _elastic(x: Array) -> float:
    return float(np.abs(x).sum() + x @ x / 2)


class _ElasticNet(Block):
    def __init__(self, weight: float) -> None:
        self.weight = weight

    def value(self, x: Array) -> float:
        return self.weight * _elastic(x)

    def nearest(self, target: Array, step: float) -> Array:
        return _soft(step * target, self.weight) / (step + self.weight)

    def response(self, multiplier: Array) -> Array:
        return _soft(multiplier, self.weight) / self.weight


class _MappedElasticNet(Block):
    """``nearest`` is exact: x = soft(Aᵀp), and p minimises ½‖x‖² + ‖p‖²/(2·step) − ⟨target, p⟩.

    That is piecewise quadratic, so Newton's method ends as soon as a step keeps the signs of x.
    It starts from the last p, and factors its system again only when the support has changed.
    """

    def __init__(self, matrix: Any) -> None:
        self.A: Any = as_linear_map(matrix)
        self._columns, self._p = rows_of("A", matrix.T), np.zeros(matrix.shape[0])
        self._solver: tuple[tuple[bytes, float], Solve] | None = None

    def value(self, x: Array) -> float:
        return _elastic(x)

    def nearest(self, target: Array, step: float) -> Array:
        p, x = self._p, self._response(self._p)
        for _ in range(_NEWTON_STEPS):
            descent = target - p / step - self.A.forward(x)
            move = self._newton(x != 0, step)(descent)
            for _ in range(_HALVINGS):
                trial = self._response(p + move)
                settled = np.array_equal(np.sign(trial), np.sign(x))
                rise = (trial - x) @ (trial + x) / 2 + move @ ((p + move / 2) / step - target)
                if settled or rise <= -1e-4 * (descent @ move):
                    break
                move /= 2
            p, x = p + move, trial
            if settled and np.linalg.norm(target - p / step - self.A.forward(x)) <= max(
                1e-6 * np.linalg.norm(descent), 1e-13 * np.linalg.norm(target)
            ):
                break
        self._p = p
        return x

    def _response(self, p: Array) -> Array:
        return _soft(self.A.adjoint(p), 1)

    def _newton(self, support: Array, step: float) -> Solve:
        key = support.tobytes(), step
        if self._solver is None or self._solver[0] != key:
            active = Design(self._columns[support])
            ridge = np.full(active.shape[1], 1 / step)
            self._solver = key, active.normal_solver(np.ones(active.shape[0]), ridge)
        return self._solver[1]
