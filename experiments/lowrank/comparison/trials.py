"""One method's run on one instance, with its error and its CPU time at each iteration."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

from repro._checks import Array
from repro._clocks import process_time
from repro.harness.trials import Method, Row
from repro.operators import EntrySampling
from repro.problems import matrix_error, measured, random_entries, random_low_rank, random_noiselets
from repro.solvers import Measurements

SENSING = {"entries": random_entries, "noiselets": random_noiselets}

_warmed: set[str] = set()


def random_matrix(
    rng: Generator,
    shape: tuple[int, int],
    rank: int,
    m: int,
    sensing: str,
    noise: float,
    relative: bool,
    repeat: int,
    method: Method,
) -> Iterator[Row]:
    """A product of Gaussian factors, scaled to norm 1."""
    truth = random_low_rank(rng, shape, rank, unit_norm=True)
    A = SENSING[sensing](rng, shape, m)
    observed, _ = measured(rng, A, truth, noise=noise, relative=relative)
    yield _run(method, observed, rank, lambda X: {"error": matrix_error(X, truth)})[1]


def inpainting(
    rng: Generator,
    mask: str,
    share: float,
    rank: int,
    repeat: int,
    picture: Array,
    truncated: bool,
    method: Method,
) -> Iterator[Row]:
    """A picture from this share of its pixels. The first repeat keeps what was seen and found."""
    target = best_approximation(picture, rank) if truncated else picture
    count = max(round(share * target.size), 1)
    side, size = len(target), np.linalg.norm(target)
    A = cross(side, count) if mask == "cross" else random_entries(rng, (side, side), count)
    y = A.forward(target.ravel())

    def score(X: Any) -> dict[str, float]:
        difference = np.reshape(X, target.shape) - target
        return {
            "error": float(np.linalg.norm(difference) / size),
            "residual": float(np.linalg.norm(A.forward(difference)) / np.linalg.norm(y)),
        }

    X, row = _run(method, Measurements(A, y), rank, score)
    if not repeat:
        with np.errstate(over="ignore", invalid="ignore"):
            found = np.reshape(X, target.shape).astype(np.float32)
        row |= {"found": found, "seen": A.adjoint(np.ones(count)).reshape(target.shape) > 0}
    yield row


def best_approximation(picture: Array, rank: int) -> Array:
    U, values, Vt = np.linalg.svd(picture)
    return U[:, :rank] * values[:rank] @ Vt[:rank]


def cross(side: int, count: int) -> EntrySampling:
    """The pixels furthest from a square's two diagonals, so that no row or column is hidden."""
    i, j = np.indices((side, side))
    distance = np.minimum(abs(i - j), abs(i + j - side + 1))
    seen = np.zeros((side, side), bool)
    seen.flat[np.argsort(-distance, axis=None, kind="stable")[:count]] = True
    return EntrySampling(seen)


def _run(
    method: Method, observed: Measurements, rank: int, score: Callable[[Any], dict[str, float]]
) -> tuple[Any, dict[str, Any]]:
    """The estimate and its row. A method that takes no ``monitor`` has curves of one point."""
    _warm_up(method, observed, rank)
    trace: list[dict[str, float]] = []
    seconds, resumed = 0.0, process_time()

    def monitor(X: Any) -> dict[str, float]:
        nonlocal seconds, resumed
        seconds += process_time() - resumed
        with np.errstate(over="ignore", invalid="ignore"):
            scores = {name: value if value >= 0 else np.inf for name, value in score(X).items()}
        trace.append(scores | {"seconds": seconds})
        resumed = process_time()
        return {}

    result = method.run(observed=observed, rank=rank, monitor=monitor)
    monitor(X := getattr(result, "x", result))
    final, steps = trace[-1], trace[:-1] or trace
    return X, {
        "status": str(getattr(result, "status", "")),
        "iterations": getattr(result, "iterations", len(steps)),
        **final,
        **{f"{name}_curve": np.array([step[name] for step in steps]) for name in final},
    }


def _warm_up(method: Method, observed: Measurements, rank: int) -> None:
    """Load the solver's compiled code, whose cost would fall on its first timed run."""
    if (name := method.model_dump_json()) not in _warmed and "max_iterations" in method.options:
        _warmed.add(name)
        method.model_copy(update={"max_iterations": 1}).run(observed=observed, rank=rank)
