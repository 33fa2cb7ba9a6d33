"""One recovery of a picture from an expander's measurements (Kyrillidis 2014, section 3.5.1)."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

from repro._checks import Array
from repro._clocks import process_time
from repro.data._pictures import WHITE
from repro.harness.trials import Method, Row
from repro.operators import Expander, InBasis, Wavelet
from repro.problems import psnr
from repro.projections import HierarchicalNorm, LatentGroupNorm, RootedTree
from repro.projections._forest import Forest

LARGE = 0.25  # this many coefficients for each measurement count as large
_ZERO = 1e-9  # of a grey level


def offers(
    rng: Generator, image: Array, method: Method, m: int, degree: int, wavelet: str, k: int
) -> dict[str, Any]:
    """What a method may ask for. Structures are large, so only those that it takes are built."""
    basis, expander = Wavelet(image.shape, wavelet), Expander(m, image.size, degree, seed=rng)
    structures: dict[str, Callable[[Array], Any]] = {
        "tree": lambda parent: RootedTree(k, parent),
        "hierarchical": HierarchicalNorm,
        "parent_child": LatentGroupNorm.parent_child,
        "family": LatentGroupNorm.family,
    }
    return {
        "A": InBasis(expander, basis),
        "expander": expander,
        "y": expander.forward(image.ravel()),
        "shape": image.shape,
        "k": k,
        **{name: make(basis.parents()) for name, make in structures.items() if method.takes(name)},
    }


def trial(
    rng: Generator,
    m: int,
    degree: int,
    repeat: int,
    image: Array,
    method: Method,
    wavelet: str,
    k: int,
    tol: float,
) -> Iterator[Row]:
    instance = offers(rng, image, method, m, degree, wavelet, k)
    small = offers(rng, image[:8, :8], method, 16, 2, "haar", 4)
    method.attempt(**small, max_iterations=2)  # loads compiled code
    started = process_time()
    result = method.run(**instance, tol=tol)
    seconds = process_time() - started

    basis, x = instance["A"].basis, np.ravel(result.x)
    pixels, coefficients = (
        (x, basis.adjoint(x)) if method.takes("expander") else (basis.forward(x), x)
    )
    parent, count = basis.parents(), max(round(LARGE * m), 1)
    large = np.argpartition(-abs(coefficients), count)[:count]
    yield {
        "psnr": psnr(pixels, image, WHITE),
        "error": float(np.linalg.norm(pixels - image.ravel()) / np.linalg.norm(image)),
        "seconds": seconds,
        "iterations": result.iterations,
        "status": str(result.status),
        "depth": float(Forest(parent).depths()[large].mean()),
        "split_families": split_families(coefficients, parent),
        "pixels": None if repeat else pixels.astype(np.float32),
    }


def split_families(coefficients: Array, parent: Array) -> float:
    """Among the sets of sibling leaves that are not all zero, the share that hold a zero."""
    leaves = np.bincount(parent + 1, minlength=parent.size + 1)[1:] == 0
    sizes = np.bincount(parent[leaves])
    active = np.bincount(parent[leaves], abs(coefficients[leaves]) > _ZERO)
    return float(np.mean((active < sizes)[active > 0])) if active.any() else 0.0
