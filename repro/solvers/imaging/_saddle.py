"""One primal-dual iteration for TV under a bound on the misfit, and the misfit under one on TV.

Both are min over x of max over p and u of ⟨p, Dx⟩ + Re⟨u, Ax − y⟩, less the bound times the norm
of its multiplier. The other multiplier stays in a ball, so their size is known whatever the data.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator

import numpy as np

from repro._checks import Array
from repro._jit import compiled
from repro.projections._flows import SQUARED_NORM
from repro.solvers._driver import Iterate, squared_norm
from repro.solvers.imaging._problem import ImageProblem

Map = Callable[[Array], Array]

_RELAXATION = 1.9  # below 2
_DATA_SHARE = 0.35  # of the dual steps that convergence allows; the flow has the rest
FIRST_EPOCH, GROWTH = 10, 1.25  # iterations between changes of the step
_LARGEST_FACTOR = 2  # the factor by which one epoch may change the step
_SHORTEST, _LONGEST = 3e-3, 10  # steps, times the contrast
_NEWTON_STEPS, _NEWTON_TOL = 50, 1e-12


class Saddle(ABC):
    """Chambolle and Pock's (2011) method, over-relaxed (Condat 2013), with a step for each row.

    The multipliers and the step outlive a run, so the next run starts warm.
    """

    first_step = 0.1  # times the contrast

    def __init__(self, problem: ImageProblem) -> None:
        self.problem, self.step = problem, self.first_step * problem.contrast
        self.flow, self.u = problem.flows.zeros(), np.zeros_like(problem.y)

    @abstractmethod
    def limit_flow(self, flow: Array, step: float) -> None:
        """The proximal map of p's term, in place."""

    @abstractmethod
    def limit_u(self, u: Array, steps: Array) -> Array:
        """The proximal map of u's term."""

    @abstractmethod
    def objective(self, x: Array, residual: Array) -> float: ...

    def iterates(
        self, x: Array, synthesis: Map = np.asarray, analysis: Map = np.asarray
    ) -> Iterator[Iterate]:
        """From x: pixels, or the weights of orthonormal atoms that ``synthesis`` adds up."""
        problem, flows = self.problem, self.problem.flows
        x, flow = x.copy(), flows.zeros()
        residual = problem.A.forward(synthesis(x)) - problem.y
        epoch = float(FIRST_EPOCH)
        while True:
            step, start = self.step, (x.copy(), self.flow.copy(), self.u)
            flow_step = (1 - _DATA_SHARE) / (SQUARED_NORM * step)
            u_steps = _DATA_SHARE / (problem.gains * step)
            for _ in range(int(epoch)):
                gradient = flows.inflow(self.flow)
                gradient += problem.adjoint(self.u)
                new, ahead, squared_gradient = _descend(_parts(x), _parts(analysis(gradient)), step)
                new, ahead = new.view(x.dtype), synthesis(ahead.view(x.dtype))
                residual_ahead = problem.A.forward(ahead) - problem.y

                np.copyto(flow, self.flow)
                flows.ascend(flow, ahead, flow_step)
                self.limit_flow(flow, flow_step)
                flow_move = _relax(_parts(self.flow), _parts(flow))
                u_move = self.limit_u(self.u + u_steps * residual_ahead, u_steps) - self.u
                self.u = self.u + _RELAXATION * u_move

                violation = step * self.dual_length(flow_move, u_move) / problem.contrast
                criterion = max(math.sqrt(squared_gradient), violation) / math.sqrt(flows.size)
                change = (residual_ahead - residual) / 2
                yield Iterate(new, self.objective(new, residual + change), criterion)
                residual += _RELAXATION * change
            self.balance(x - start[0], self.flow - start[1], self.u - start[2])
            epoch *= GROWTH

    def dual_length(self, flow_squared: float, u: Array) -> float:
        """The length of a move of the multipliers, in the metric of their steps."""
        u_squared = float(np.vdot(u, self.problem.gains * u).real)
        return math.sqrt(flow_squared * SQUARED_NORM / (1 - _DATA_SHARE) + u_squared / _DATA_SHARE)

    def balance(self, x_move: Array, flow_move: Array, u_move: Array) -> None:
        """Halfway, in logarithms, to the step at which both sides have come equally far."""
        primal = math.sqrt(squared_norm(x_move))
        dual = self.dual_length(squared_norm(flow_move.ravel()), u_move)
        if primal and dual:
            factor = np.clip(
                math.sqrt(primal / (dual * self.step)), 1 / _LARGEST_FACTOR, _LARGEST_FACTOR
            )
            contrast = self.problem.contrast
            self.step = float(
                np.clip(factor * self.step, _SHORTEST * contrast, _LONGEST * contrast)
            )


class LeastVariation(Saddle):
    """min TV(x) with ‖Ax − y‖ ≤ sigma."""

    def __init__(self, problem: ImageProblem, sigma: float) -> None:
        super().__init__(problem)
        self.sigma = sigma

    def limit_flow(self, flow: Array, step: float) -> None:
        self.problem.flows.clip(flow, 1.0)

    def limit_u(self, u: Array, steps: Array) -> Array:
        if not self.sigma:
            return u
        # Moreau: what the projection on the ball of radius sigma, in the steps' metric, leaves.
        return u - steps * _into_ball(u / steps, 1 / steps, self.sigma)

    def objective(self, x: Array, residual: Array) -> float:
        return self.problem.flows.variation(x)


class LeastMisfit(Saddle):
    """min ‖Ax − y‖ with TV(x) ≤ radius. Unsquared, its multipliers do not fade with the misfit."""

    def __init__(self, problem: ImageProblem, radius: float) -> None:
        super().__init__(problem)
        self.radius = radius
        self._weight = math.sqrt(problem.flows.size / problem.gains.mean())  # makes p about 1 long

    def limit_flow(self, flow: Array, step: float) -> None:
        self.problem.flows.trim(flow, step * self.radius)

    def limit_u(self, u: Array, steps: Array) -> Array:
        return _into_ball(u, steps, self._weight)

    def objective(self, x: Array, residual: Array) -> float:
        return squared_norm(residual) / 2


def _parts(values: Array) -> Array:
    """A view of contiguous values as a real vector, in which a complex number takes two places."""
    return values.ravel().view(float)


@compiled
def _descend(x: Array, gradient: Array, step: float) -> tuple[Array, Array, float]:
    """The points one and two steps on, and ‖gradient‖². x takes the relaxed step."""
    new, ahead, total = np.empty(x.size), np.empty(x.size), 0.0
    for i in range(x.size):
        move = step * gradient[i]
        new[i], ahead[i] = x[i] - move, x[i] - 2 * move
        x[i] -= _RELAXATION * move
        total += gradient[i] ** 2
    return new, ahead, total


@compiled
def _relax(old: Array, new: Array) -> float:
    """Move old past new, and return their squared distance."""
    total = 0.0
    for i in range(old.size):
        move = new[i] - old[i]
        old[i] += _RELAXATION * move
        total += move**2
    return total


@compiled
def _into_ball(z: Array, scales: Array, radius: float) -> Array:
    """The v with ‖v‖ ≤ radius and the least Σ|v − z|² / scales, which is z / (1 + t·scales).

    1/‖v‖ is concave and nearly linear in t, so Newton's method rises to the root in a few steps.
    """
    squares, t = z.real**2 + z.imag**2, 0.0
    for _ in range(_NEWTON_STEPS):
        total = slope = 0.0
        for i in range(z.size):
            share = 1 / (1 + t * scales[i])
            total += squares[i] * share**2
            slope += squares[i] * share**3 * scales[i]
        excess = math.sqrt(total) / radius - 1
        if excess <= _NEWTON_TOL:
            break
        t += excess * total / slope
    return z * (1 / (1 + t * scales))
