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
    """Draw the density matrix UUᴴ of a quantum state, for a Gaussian U scaled to give trace 1.

    Parameters
    ----------
    qubits : int
        The number of qubits, from 1 to 30. The matrix has n = 2^qubits rows.
    rank : int, optional
        The rank, from 1 to n. A state of rank 1 is pure.
    real : bool, optional
        Whether U is real. Otherwise it is complex.

    Returns
    -------
    LowRank
        The density matrix, held as its factors.
    """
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
    """Measure a quantum state by distinct random Pauli observables.

    Parameters
    ----------
    state : LowRank
        The n × n density matrix, where n is a power of two. If its factors are real, the map is one
        on real matrices.
    m : int
        The number of observables, from 1 to n².
    depolarising : float, optional
        The weight γ of depolarising noise, from 0 to 1. The matrix that is measured is
        (1 − γ)·state + γI/n.
    snr : float, optional
        The ratio, in dB, of the measurements' norm to that of the Gaussian noise that is added to
        them. Infinity adds none.
    explicit : bool, optional
        Whether the map's adjoint forms its n × n matrix. Otherwise it is applied to a factor
        without being formed, which saves memory.

    Returns
    -------
    MatrixProblem
        ``observed`` has a ``Pauli`` map, and ``X`` is the state without the depolarising noise.
    """
    n, gamma = state.shape[0], check.number("depolarising", depolarising, 0)
    if gamma > 1:
        raise check.InputError(f"depolarising must be from 0 to 1, but is {gamma:g}")
    m = check.count("m", m, 1, n * n)
    flips, signs = np.divmod(rng.choice(n * n, m, replace=False), n)
    A = Pauli(n.bit_length() - 1, flips, signs, real=np.isrealobj(state.left), explicit=explicit)
    y = (1 - gamma) * A.measure(state) + gamma * A.scale * ((flips | signs) == 0)
    noise, level = rng.standard_normal(m), 10 ** (-check.number("snr", snr, infinite=True) / 20)
    y += level * np.linalg.norm(y) / np.linalg.norm(noise) * noise
    return MatrixProblem(Measurements(A, y), state)


def trace_distance(X: LowRank, Y: LowRank) -> float:
    """Compute the trace distance of two quantum states.

    Parameters
    ----------
    X, Y : LowRank
        Two matrices of the same shape.

    Returns
    -------
    float
        The nuclear norm ‖X − Y‖∗, as in Kyrillidis (2014). Most physicists halve it.
    """
    return float((X - Y).svd()[1].sum())


def fidelity(X: LowRank, Y: LowRank) -> float:
    """Compute the fidelity of two quantum states.

    Parameters
    ----------
    X, Y : LowRank
        Two positive semidefinite matrices of the same shape.

    Returns
    -------
    float
        ‖X^½·Y^½‖∗, which is 1 for two equal states. Some authors square it.
    """
    return float(np.linalg.norm(_root(X).conj().T @ _root(Y), "nuc"))


def _root(X: LowRank) -> Array:
    U, values, _ = X.svd()
    return U * np.sqrt(values)
