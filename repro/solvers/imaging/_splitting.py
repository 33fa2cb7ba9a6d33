"""The least total variation under a bound on the misfit, by denoising and fitting in turn."""

import math
from collections.abc import Iterator

import numpy as np

from repro._checks import Array
from repro._jit import compiled
from repro.projections._flows import SQUARED_NORM
from repro.solvers._driver import Iterate, squared_norm
from repro.solvers.imaging._saddle import FIRST_EPOCH, GROWTH, LeastVariation

_SWEEPS = 4  # even, because a long step reverses the finest ripples of the flow
_FLOW_STEP = 1.9 / SQUARED_NORM  # below 2/‖D‖²
_RELAXATION = 1.8  # below 2


class Splitting(LeastVariation):
    """Chambolle and Pock's (2011) method with TV as the primal term, whose proximal map denoises.

    A few gradient steps on the flow, from where it last stood, stand in for that map. They cost
    no product with A, and leave the whole of the dual step to the data. Where the gains are exact,
    this is Douglas and Rachford's splitting.
    """

    first_step = 0.05

    def denoising_iterates(self, x: Array) -> Iterator[Iterate]:
        problem, flows = self.problem, self.problem.flows
        x, epoch = x.copy(), float(FIRST_EPOCH)
        while True:
            step, start = self.step, (x.copy(), self.flow.copy(), self.u)
            u_steps = 1 / (problem.gains * step)
            for _ in range(int(epoch)):
                new, flow_move = self._denoised(x - step * problem.adjoint(self.u))
                move = new - x
                residual = problem.A.forward(new + move) - problem.y
                u_move = self.limit_u(self.u + u_steps * residual, u_steps) - self.u
                self.u = self.u + _RELAXATION * u_move
                x += _RELAXATION * move

                violation = step * self.dual_length(flow_move, u_move) / problem.contrast
                gradient = math.sqrt(squared_norm(move)) / step
                criterion = max(gradient, violation) / math.sqrt(flows.size)
                yield Iterate(new, flows.variation(new), criterion)
            self.balance(x - start[0], self.flow - start[1], self.u - start[2])
            epoch *= GROWTH

    def _denoised(self, noisy: Array) -> tuple[Array, float]:
        """Nearly the proximal map of step·TV, and the square of the flow's last move."""
        flows, (down, right) = self.problem.flows, self.flow
        noisy, image = noisy.reshape(flows.stack), np.empty(flows.stack, noisy.dtype)
        for _ in range(_SWEEPS):
            _image(noisy, down, right, self.step, image)
            moved = _ascend(image, down, right, _FLOW_STEP / self.step, flows.isotropic)
        _image(noisy, down, right, self.step, image)
        return image.ravel(), moved


@compiled
def _image(noisy: Array, down: Array, right: Array, step: float, image: Array) -> None:
    """image ← noisy − step·Dᵀflow. No flow leaves the last row, so index −1 finds zeros."""
    bands, rows, columns = noisy.shape
    for band in range(bands):
        for i in range(rows):
            pixels, row, above = noisy[band, i], image[band, i], down[band, i - 1]
            south, east = down[band, i], right[band, i]
            row[0] = pixels[0] - step * (above[0] - south[0] - east[0])
            for j in range(columns - 1):
                inflow = above[j + 1] - south[j + 1] + east[j] - east[j + 1]
                row[j + 1] = pixels[j + 1] - step * inflow


@compiled
def _ascend(image: Array, down: Array, right: Array, rate: float, isotropic: bool) -> float:
    """Add rate·D(image) to the flow, and clip it to length 1. Returns the square of its move."""
    bands, rows, columns = image.shape
    moved = 0.0
    for band in range(bands):
        for i in range(rows):
            row, below = image[band, i], image[band, min(i + 1, rows - 1)]
            south, east = down[band, i], right[band, i]
            for j in range(columns - 1):
                p, q = south[j] + rate * (below[j] - row[j]), east[j] + rate * (row[j + 1] - row[j])
                if isotropic:
                    share = _share(_square(p) + _square(q))
                    p, q = p * share, q * share
                else:
                    p, q = p * _share(_square(p)), q * _share(_square(q))
                moved += _square(p - south[j]) + _square(q - east[j])
                south[j], east[j] = p, q
            p = south[-1] + rate * (below[-1] - row[-1])
            p *= _share(_square(p))
            moved += _square(p - south[-1])
            south[-1] = p
    return moved


@compiled
def _square(z: complex) -> float:
    return (z * z.conjugate()).real


@compiled
def _share(square: float) -> float:
    """The factor that takes a vector of this squared length into the unit ball."""
    return 1 / math.sqrt(max(square, 1.0))
