"""The trials of quantum tomography (Kyrillidis 2014, sections 4.4 and 4.6.5)."""

import math
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise, product
from typing import Any

import numpy as np
from numpy.random import Generator
from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt
from scipy import sparse

from repro._checks import Array
from repro._clocks import process_time
from repro.harness.study import Settings
from repro.harness.trials import Method, Row
from repro.operators import LowRank
from repro.problems import fidelity, matrix_error, random_state, tomography, trace_distance
from repro.solvers import Measurements, randomized_eig
from repro.solvers._momentum import nesterov_momentum
from repro.solvers.lowrank._randomized import hermitian_range, lanczos_eig
from repro.solvers.lowrank._svd import Moved

_IMPURITY_RANK = 4
_SKETCH_OPTIONS = ("oversampling", "power", "products_per_power", "refine")
_SKETCHES_OF_A_MATRIX = 5


class Source(Settings):
    """A random state, and its measurement."""

    qubits: int = Field(ge=2, le=20)
    oversampling: PositiveFloat  # m / (n·rank)
    rank: PositiveInt = 1
    depolarising: NonNegativeFloat = 0
    impurity: NonNegativeFloat = 0  # the Frobenius norm of another state, which is measured with it
    snr: float | None = None
    real: bool = True

    @property
    def measurements(self) -> int:
        return min(round(self.oversampling * self.rank * 2**self.qubits), 4**self.qubits)

    def draw(self, rng: Generator, explicit: bool = False) -> tuple[Measurements, LowRank]:
        state = random_state(rng, self.qubits, self.rank, real=self.real)
        snr = math.inf if self.snr is None else self.snr
        observed: Any = tomography(
            rng,
            state,
            self.measurements,
            depolarising=self.depolarising,
            snr=snr,
            explicit=explicit,
        )[0]
        if self.impurity:
            other = random_state(rng, self.qubits, _IMPURITY_RANK, real=self.real)
            y = observed.y + self.impurity / other.norm() * observed.A.measure(other)
            observed = Measurements(observed.A, y)
        return observed, state


def convergence(rng: Generator, source: Source, repeat: int, method: Method) -> Iterator[Row]:
    observed, state = source.draw(rng)

    def errors(X: LowRank) -> dict[str, float]:
        X = LowRank.of(X)
        return {"error": matrix_error(X, state), "distance": trace_distance(X, state)}

    result = method.run(observed=observed, rank=source.rank, monitor=errors)
    yield {
        **errors(result.x),
        "fidelity": fidelity(LowRank.of(result.x), state),
        "status": str(result.status),
        "iterations": result.iterations,
        "seconds": result.history["seconds"][-1],
        "errors": result.history["error"],
        "distances": result.history["distance"],
    }


def accuracy(
    rng: Generator,
    source: Source,
    repeat: int,
    method: Method,
    penalties: Sequence[float],
    unit_trace: bool,
) -> Iterator[Row]:
    """A method with a penalty gets the one of least error."""
    observed, state = source.draw(rng)
    observed.A.spread(observed.y) @ state.left  # loads compiled code

    def attempt(**penalty: float) -> Row:
        started = process_time()
        result = method.run(observed=observed, measurements=observed, rank=source.rank, **penalty)
        seconds, X = process_time() - started, LowRank.of(getattr(result, "x", result))
        if unit_trace:
            X = X * (1 / (np.sum(X.left * X.right).real or 1))
        error, iterations = matrix_error(X, state), getattr(result, "iterations", math.nan)
        return {"error": error, "iterations": iterations, "seconds": seconds, **penalty}

    choices = [{"penalty": each} for each in penalties] if method.takes("penalty") else [{}]
    yield min((attempt(**each) for each in choices), key=lambda row: row["error"])


def _points(observed: Measurements, rank: int, method: Method) -> Iterator[LowRank]:
    """Where the method takes its gradients after the first, rebuilt from its iterates."""
    iterates = [LowRank.zeros(observed.shape)]

    def keep(X: LowRank) -> dict[str, float]:
        iterates.append(X)
        return {}

    method.run(observed=observed, rank=rank, monitor=keep)
    for (before, X), beta in zip(pairwise(iterates), nesterov_momentum(), strict=False):
        yield X + beta * (X - before)


def _stepped(observed: Measurements, point: LowRank, method: Method) -> Moved:
    """The matrix that the method then projects."""
    descent = observed.A.spread(observed.y - observed.A.measure(point))
    return Moved(point, method.options.get("step") or 0.25, descent)


def _seconds(work: Callable[[], object]) -> float:
    started = process_time()
    work()
    return process_time() - started


def timing(
    rng: Generator,
    source: Source,
    repeat: int,
    explicit: bool,
    projections: Sequence[str],
    eigenvalues: int,
    whole: bool,
    method: Method,
) -> Iterator[Row]:
    """CPU seconds of each projection by itself and, if ``whole``, of an iteration with it."""
    observed, _ = source.draw(rng, explicit)
    point = deque(_points(observed, source.rank, method), maxlen=1).pop()
    W = _stepped(observed, point, method)
    sketch = {key: each for key, each in method.options.items() if key in _SKETCH_OPTIONS}
    alone: dict[str, Callable[[], object]] = {
        "lanczos": partial(lanczos_eig, W, eigenvalues, rng),
        "randomized": partial(randomized_eig, W, eigenvalues, **sketch),
        "dense": lambda: np.linalg.eigh(np.asarray(W)),
    }

    def an_iteration(projection: str, projecting: float) -> float:
        if projection == "dense":
            return projecting + _seconds(partial(_stepped, observed, point, method))
        variant, started = method.model_copy(update={"projection": projection}), process_time()
        count = variant.run(observed=observed, rank=source.rank).iterations
        return (process_time() - started) / count

    for projection in projections:
        seconds = _seconds(alone[projection])
        iteration = an_iteration(projection, seconds) if whole else math.nan
        yield {"projection": projection, "alone": seconds, "iteration": iteration}


def sketching(
    rng: Generator,
    source: Source,
    repeat: int,
    method: Method,
    ranks: Sequence[int],
    oversamplings: Sequence[int],
    powers: Sequence[int],
) -> Iterator[Row]:
    """ε̃ = ‖W − W̃‖²/‖W − Wᵣ‖² − 1 of the whole sketch, as a mean over the method's matrices W.

    ``excess`` is for RandomizedEIG's W̃ = QQᴴWQQᴴ, and ``one_sided`` for Theorem 11's QQᴴW.
    """
    observed, _ = source.draw(rng)
    steps = (_stepped(observed, point, method) for point in _points(observed, source.rank, method))
    spectra = [np.linalg.eigvalsh(np.asarray(W)) for W in steps]
    for power in powers:
        products = power * method.options.get("products_per_power", 2)
        sketches = [
            _excesses(rng, spectrum, np.array(ranks), np.array(oversamplings), products)
            for spectrum in spectra
            for _ in range(_SKETCHES_OF_A_MATRIX)
        ]
        cells = zip(*np.mean(sketches, axis=0).reshape(2, -1), strict=True)
        for (rank, oversampling), cell in zip(product(ranks, oversamplings), cells, strict=True):
            place = {"rank": rank, "oversampling": oversampling, "power": power}
            yield place | {"excess": cell[0], "one_sided": cell[1]}


def _excesses(
    rng: Generator, spectrum: Array, ranks: Array, oversamplings: Array, products: int
) -> Array:
    """Kind × rank × oversampling. A Gaussian sketch is the same in any basis, so W is diagonal."""
    widths = np.minimum(ranks[:, None] + oversamplings, spectrum.size)
    W = sparse.diags_array(spectrum)
    Q = hermitian_range(W, int(widths.max()), 0, products, rng)
    image = W @ Q
    kept = np.array(
        [((Q.T @ image) ** 2).cumsum(0).cumsum(1).diagonal(), (image**2).sum(0).cumsum()]
    )
    tails = np.sort(spectrum**2).cumsum()[::-1]
    return (tails[0] - kept[:, widths - 1]) / tails[ranks, None] - 1


def contraction(
    rng: Generator, side: int, delta: float, repeat: int, method: Method
) -> Iterator[Row]:
    """The largest ratio of successive misfits, for a map whose isometry constants are all δ.

    It weighs each entry of a matrix of rank one, by a square between 1 − δ and 1.
    """
    squares = rng.permutation(np.linspace(1 - delta, 1, side**2))
    A, X = sparse.diags_array(np.sqrt(squares)).tocsr(), np.outer(*rng.standard_normal((2, side)))
    y = A @ X.ravel()
    result = method.run(observed=Measurements(A, y, X.shape), rank=1)
    misfits = np.r_[y @ y / 2, result.history["objective"]]
    yield {"contraction": np.max(misfits[1:] / misfits[:-1])}
