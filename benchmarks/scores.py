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


def graph_objective(S: Array, penalty: float, x: Array) -> float:
    return float(np.vdot(S, x) + penalty * np.abs(x).sum() - _log_det(x))


def graph_bound(S: Array, penalty: float, x: Array) -> float:
    """Any covariance within the penalty of S bounds the optimum from below. x suggests one."""
    slack = np.where(x, penalty * np.sign(x), np.clip(np.linalg.inv(x) - S, -penalty, penalty))
    return _log_det(S + slack) + len(S)


def _log_det(matrix: Array) -> float:
    try:
        return float(2 * np.log(np.linalg.cholesky(matrix).diagonal()).sum())
    except np.linalg.LinAlgError:
        return -np.inf
