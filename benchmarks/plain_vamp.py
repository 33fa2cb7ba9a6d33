"""EM-VAMP in NumPy, as the peer of ``recover_sparse`` near the limit of recovery.

The iteration is Algorithm 3 of Rangan, Schniter and Fletcher (2019), and the noise is learnt by
expectation maximisation (Fletcher and Schniter 2017). It is told that the entries are zero or
Gaussian, with what probability, and of what variance.
"""

import numpy as np

from repro._checks import Array

_MOST_ITERATIONS = 300


def plain_vamp(A: Array, y: Array, k: int, variance: float, damping: float, tol: float) -> Array:
    """Stops once x changes by ``tol``, and then fits the k largest entries by least squares."""
    m, n = A.shape
    squares, U = np.linalg.eigh(A @ A.T)  # several times quicker than an SVD of A
    B, z = U.T @ A, y @ U  # the rows of B are orthogonal
    x, message = np.zeros(n), np.zeros(n)
    error, noise = variance * k / n, 1e-6 * (y @ y) / m
    for iteration in range(_MOST_ITERATIONS):
        residual, spreads = z - B @ message, squares * error + noise
        explained = squares * error / spreads
        share = explained.sum() / n
        noisy = message + (error / share) * ((residual / spreads) @ B)
        blur = error * (1 - share) / share
        noise = np.mean((residual * noise / spreads) ** 2 + noise * explained)

        trust = variance / (variance + blur)
        odds = (n - k) / k / np.sqrt(1 - trust) * np.exp(-trust / (2 * blur) * noisy**2)
        active, means = 1 / (1 + odds), trust * noisy
        previous, x = x, active * means
        slope = min(trust * active.mean() + x @ (means - x) / (n * blur), 0.95)
        if np.linalg.norm(x - previous) <= tol * np.linalg.norm(x):
            break
        weight = damping if iteration else 1
        message += weight * ((x - slope * noisy) / (1 - slope) - message)
        error += weight * (blur * slope / (1 - slope) - error)
    support, x = np.argpartition(np.abs(x), -k)[-k:], np.zeros(n)
    part = A[:, support]
    x[support] = np.linalg.solve(part.T @ part, y @ part)
    return x
