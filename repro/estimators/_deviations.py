"""Ridge regressions of least absolute deviation, many at once."""

from collections.abc import Iterator

import numpy as np

from repro._checks import Array
from repro.solvers._driver import Iterate

_CENTRING, _TO_BOUNDARY = 0.1, 0.99
_SIGNS = np.array([1.0, -1.0])[:, None, None]  # of the upper bound, and the lower


def least_deviations(V: Array, Z: Array, weight: float, tol: float) -> Iterator[Iterate]:
    """For each row z of Z, min ½‖u‖² + weight·‖z − Vu‖₁, by a primal-dual interior-point method.

    At the optimum u = Vᵀy with |y| ≤ weight, and the bounds' multipliers are the two signed parts
    of z − Vu. The criterion is the worst row's duality gap over weight·‖1‖₁, so Z's entries should
    be of the order of one. A row stops once it meets ``tol``, and so depends on no other.
    """
    U, y = np.zeros((len(Z), V.shape[1])), np.zeros_like(Z)
    slacks, parts = np.full((2, *Z.shape), weight), np.maximum(_SIGNS * Z, 0) + 1
    while True:
        gaps, residual = (slacks * parts).sum(axis=0).mean(axis=1, keepdims=True), Z - U @ V.T
        objective = np.sum(U**2) / 2 + weight * np.abs(residual).sum()
        yield Iterate(U, objective, gaps.max() / weight)

        centred = _CENTRING * gaps / 2 / slacks
        softness, pull = 1 / (parts / slacks).sum(axis=0), residual - (_SIGNS * centred).sum(axis=0)
        hessians = np.eye(V.shape[1]) + (V.T * softness[:, None]) @ V
        on_U = np.linalg.solve(hessians, ((y + softness * pull) @ V - U)[..., None])[..., 0]
        on_y = softness * (pull - on_U @ V.T)
        on_slacks = -_SIGNS * on_y
        on_parts = centred - parts * (1 + on_slacks / slacks)

        fall = np.maximum(-on_slacks / slacks, -on_parts / parts).max(axis=(0, 2))[:, None]
        step = (gaps / weight > tol) / np.maximum(fall / _TO_BOUNDARY, 1)
        U, y = U + step * on_U, y + step * on_y
        slacks, parts = slacks + step * on_slacks, parts + step * on_parts
