"""Quantum states as factors: random ones, their measurement, and distances between them."""

from __future__ import annotations

import math

import numpy as np
from numpy.random import Generator

from repro import _checks as check
from repro._checks import Array
from repro.operators._low_rank import LowRank
from repro.operators._pauli import Pauli
from repro.problems._matrices import MatrixProblem
from repro.solvers.lowrank._problem import Measurements


def random_state(rng: Generator, qubits: int, rank: int = 1, *, real: bool = False) -> LowRank:
    """UUᴴ of trace 1, for a Gaussian U."""
    n = 2 ** check.count("qubits", qubits, 1, 30)
    U = rng.standard_normal((n, check.count("rank", rank, 1, n)))
    U = U if real else U + 1j * rng.standard_normal(U.shape)
    U /= np.linalg.norm(U)
    return LowRank(U, U.conj())


def tomography(
    rng: Generator,
    state: LowRank,
    m: int,
    *,
    depolarising: float = 0,
    snr: float = math.inf,
    explicit: bool = False,
) -> MatrixProblem:
    """m distinct random ``Pauli`` measurements of (1 − γ)·state + γI/n, at ``snr`` dB."""
    n, gamma = state.shape[0], check.number("depolarising", depolarising, 0)
    flips, signs = np.divmod(rng.choice(n * n, check.count("m", m, 1, n * n), replace=False), n)
    A = Pauli(n.bit_length() - 1, flips, signs, real=np.isrealobj(state.left), explicit=explicit)
    y = (1 - gamma) * A.measure(state) + gamma * A.scale * ((flips | signs) == 0)
    noise, level = rng.standard_normal(m), 10 ** (-check.number("snr", snr, infinite=True) / 20)
    y += level * np.linalg.norm(y) / np.linalg.norm(noise) * noise
    return MatrixProblem(Measurements(A, y), state)


def trace_distance(X: LowRank, Y: LowRank) -> float:
    """‖X − Y‖∗, as in Kyrillidis (2014). Most physicists halve it."""
    return float((X - Y).svd()[1].sum())


def fidelity(X: LowRank, Y: LowRank) -> float:
    """‖X^½·Y^½‖∗ of two positive semidefinite matrices. Some square it."""
    return float(np.linalg.norm(_root(X).conj().T @ _root(Y), "nuc"))


def _root(X: LowRank) -> Array:
    U, values, _ = X.svd()
    return U * np.sqrt(values)
