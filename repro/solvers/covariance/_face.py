"""Newton's method for a small Lasso, where coordinate descent is slow."""

import math

import numpy as np

from repro._checks import Array
from repro._jit import compiled


@compiled
def solve_face(
    G: Array, x: Array, descent: Array, penalty: float, face: Array, R: Array, move: Array
) -> None:
    """Move x to the minimiser of ½xᵀGx − xᵀs + ρ‖x‖₁ with its signs, and update descent, s − Gx.

    ``face`` lists the non-zeros, and one that reaches zero on the way leaves it. R and ``move`` are
    work space. Unsigned indices let the loops vectorise.
    """
    size = len(face)
    for a in range(size):  # R is upper triangular, with RᵀR = G on the face
        start, stop = np.uintp(a), np.uintp(size)
        for b in range(start, stop):
            R[a, b] = G[face[a], face[b]]
        for c in range(a):
            factor = R[c, a]
            for b in range(start, stop):
                R[a, b] -= factor * R[c, b]
        if not R[a, a] > 0:
            return
        factor = 1 / math.sqrt(R[a, a])
        for b in range(start, stop):
            R[a, b] *= factor

    while size:
        for a in range(size):
            move[a] = descent[face[a]] - math.copysign(penalty, x[face[a]])
        for a in range(size):
            move[a] = factor = move[a] / R[a, a]
            for b in range(np.uintp(a + 1), np.uintp(size)):
                move[b] -= factor * R[a, b]
        step, leaving = 1.0, -1
        for a in range(size - 1, -1, -1):
            total = move[a]
            for b in range(np.uintp(a + 1), np.uintp(size)):
                total -= R[a, b] * move[b]
            move[a] = total / R[a, a]
            if -move[a] / x[face[a]] * step > 1:
                step, leaving = -x[face[a]] / move[a], a
        for a in range(size):
            i = face[a]
            change = -x[i] if a == leaving else step * move[a]
            x[i] += change
            for b in range(len(x)):
                descent[b] -= change * G[i, b]
        if leaving < 0:
            return
        # Close the gap of its column, and rotate the rows until R is triangular again.
        for a in range(size):
            for b in range(leaving if a <= leaving else a - 1, size - 1):
                R[a, b] = R[a, b + 1]
        for a in range(leaving, size - 1):
            face[a], length = face[a + 1], math.hypot(R[a, a], R[a + 1, a])
            cosine, sine = R[a, a] / length, R[a + 1, a] / length
            for b in range(np.uintp(a), np.uintp(size - 1)):
                upper, lower = R[a, b], R[a + 1, b]
                R[a, b], R[a + 1, b] = cosine * upper + sine * lower, cosine * lower - sine * upper
        size -= 1
