"""Total variation: the prox of a signal beside condat-tv, and TVDN beside PyProximal."""

from collections.abc import Iterator
from functools import partial
from typing import cast

import numpy as np
from condat_tv import tv_denoise
from pylops import Gradient
from pyproximal import L21, ProxOperator
from pyproximal.optimization.primaldual import PrimalDual

from benchmarks.large.variation import prox_violation
from benchmarks.rows import UNTUNED_SEED, TableRow, beside_peer
from benchmarks.timing import best_times, threads
from repro._checks import Array
from repro.data import picture
from repro.operators import SpreadSpectrum
from repro.problems import spread_spectrum
from repro.projections import tv_prox
from repro.solvers import tvdn

ROUNDING, PROX_TARGET = 1e-9, 1
ERROR, TVDN_TARGET = 1e-3, 3
_STEPS = 2 ** np.arange(0, 3.1, 0.5)  # the peer's primal steps, in grey levels
_MOST, _REFERENCE = 300, 1500  # iterations


def measure() -> Iterator[TableRow]:
    with threads(1):
        yield from _proxes(np.random.default_rng(0), 10**6)
        yield from _proxes(np.random.default_rng(UNTUNED_SEED), 3 * 10**6)
        yield _recovery(np.random.default_rng(0), "camera", 256)
        yield _recovery(np.random.default_rng(UNTUNED_SEED), "portrait", 192)


def _proxes(rng: np.random.Generator, n: int) -> Iterator[TableRow]:
    noise = rng.standard_normal(n)
    cases = {
        "noisy steps": (noise + np.repeat(3 * rng.standard_normal(1000), n // 1000), (0.5, 30)),
        "random walk": (noise.cumsum(), (3, 100_000)),
        "ramp": (np.linspace(0, 1, n), (30,)),
    }
    for name, (y, penalties) in cases.items():
        for penalty in penalties:
            rivals = [partial(solve, y, float(penalty)) for solve in (tv_prox, tv_denoise)]
            if max(prox_violation(y, penalty, solve()) for solve in rivals) > ROUNDING:
                raise RuntimeError(f"{name}: a prox is not exact")
            problem = f"TV prox, n = {n:,}, {name}, penalty {penalty:,g}"
            ours, theirs = best_times(rivals, rounds=5)
            yield beside_peer(problem, "condat-tv", ours, theirs, PROX_TARGET)


class _Fits(ProxOperator):
    """The indicator of Ax = y. Its prox is the exact projection, at the cost of two real FFTs."""

    def __init__(self, A: SpreadSpectrum, y: Array) -> None:
        super().__init__()
        self.A, self.y = A, y

    def __call__(self, x: Array) -> float:
        return 0.0

    def prox(self, x: Array, tau: float) -> Array:
        return x - self.A.real_adjoint((self.A.forward(x) - self.y) / self.A.row_gains)


def _recovery(rng: np.random.Generator, name: str, side: int) -> TableRow:
    """Each side gets just the iterations that bring it near the end of a long run of the peer."""
    A, y, image, _ = spread_spectrum(rng, picture(name, side)[0])
    terms = _Fits(cast(SpreadSpectrum, A), y), L21(2), Gradient(image.shape, kind="forward")
    flat = np.full(image.size, image.mean())

    def peer(step: float, iterations: int, **options: object) -> Array:
        return PrimalDual(*terms, flat, step, 1 / (8 * step), niter=iterations, **options)

    solution = peer(_STEPS[0], _REFERENCE)

    def is_near(x: Array) -> bool:
        return bool(np.linalg.norm(x.ravel() - solution) <= ERROR * np.linalg.norm(solution))

    fewest, best = _MOST, None
    for step in _STEPS:
        near: list[bool] = []
        peer(step, fewest, callback=lambda x, near=near: near.append(is_near(x)))
        if any(near):
            fewest, best = near.index(True) + 1, step
    recover = partial(tvdn, A, y, image.shape)
    accurate = np.flatnonzero(recover(monitor=lambda x: {"near": is_near(x)}).history["near"])
    if best is None or not accurate.size:
        raise RuntimeError(f"{name}: a solver does not reach the accuracy")
    just_enough = partial(recover, max_iterations=accurate[0] + 1)
    ours, theirs = best_times([just_enough, partial(peer, best, fewest)], rounds=4)
    return beside_peer(f"TVDN, {name}, {side} × {side}", "PyProximal", ours, theirs, TVDN_TARGET)
