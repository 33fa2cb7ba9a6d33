"""The accuracy of an answer, computed apart from any solver."""

from typing import Any

import numpy as np

from repro._checks import Array, Mask


def lasso_objective(A: Any, y: Array, penalty: float, x: Array) -> float:
    residual = y - A @ x
    return float(residual @ residual / 2 + penalty * np.abs(x).sum())


def lasso_gap(A: Any, y: Array, penalty: float, x: Array) -> float:
    """The duality gap, over the objective."""
    residual = y - A @ x
    dual = residual * min(1, penalty / np.abs(residual @ A).max())
    value = residual @ residual / 2 + penalty * np.abs(x).sum()
    return float(abs(value - dual @ (y - dual / 2)) / value)


def ranking_objective(X: Any, positive: Mask, ridge: float, w: Array) -> float:
    scores = X @ w
    losses = np.maximum(1 + scores[~positive].max() - scores[positive], 0) ** 2
    return float(ridge / 2 * w @ w + losses.mean())
