"""One hard-thresholding run, with its error and its work at each iteration."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from repro._checks import Array, Mask
from repro.harness.trials import Method, Row
from repro.operators import Counted
from repro.problems import gaussian_regression, random_support, relative_error
from repro.projections import Sparse


class _CountedSparse(Sparse):
    projections = 0

    def mask(self, y: Array) -> Mask:
        self.projections += 1
        return super().mask(y)


def trial(rng: Generator, n: int, m: int, k: int, repeat: int, method: Method) -> Iterator[Row]:
    matrix, truth, y = gaussian_regression(rng, m, n, random_support(rng, n, k))
    A, model = Counted(np.asfortranarray(matrix)), _CountedSparse(k)
    offered = {"A": A, "y": y, "k": k, "model": model}
    if method.takes("spectrum_ratio"):
        smallest, *_, largest = np.linalg.eigvalsh(matrix @ matrix.T)
        offered["spectrum_ratio"] = smallest / largest

    def monitor(x: Array) -> dict[str, float]:
        return {
            "error": relative_error(x, truth),
            "whole": A.applications - A.restricted,
            "restricted": A.restricted,
            "projections": model.projections,
        }

    result = method.run(**offered, monitor=monitor)
    errors = result.history["error"]
    yield {
        "iterations": result.iterations,
        "error": errors[-1],
        **dict(_work(result.history)),
        "errors": errors,
    }


def _work(history: dict[str, Array]) -> Iterator[tuple[str, float]]:
    """Each count's mean, and its largest value in an iteration that does not backtrack."""
    kinds = ("whole", "restricted", "projections")
    counts = {kind: np.diff(history[kind], prepend=0) for kind in kinds}
    if len(counts["whole"]) > 1:  # the first iteration includes the start
        counts = {kind: each[1:] for kind, each in counts.items()}
    direct = counts["projections"] == counts["projections"].min()  # backtracking projects again
    for kind, each in counts.items():
        yield kind, each[direct].max()
        yield f"mean_{kind}", each.mean()
