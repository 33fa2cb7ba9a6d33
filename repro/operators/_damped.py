"""The damped inverse (AᴴA + shift·I)⁻¹Aᴴ, on which the splitting methods rest."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.sparse.linalg import LinearOperator, cg

from repro._checks import Array
from repro.operators._linear_map import LinearMap

DampedInverse = Callable[[Array, float], Array]

_CG_TOL = 1e-12


def damped_inverse(A: LinearMap) -> DampedInverse:
    """The function from (r, shift) to the x that minimises ‖r − Ax‖² + shift·‖x‖².

    A map with a formula for it supplies its own ``damped_inverse`` method. A dense matrix is
    decomposed once for all shifts. Anything else takes conjugate gradients at every call.
    """
    if hasattr(A, "damped_inverse"):
        return A.damped_inverse
    if not isinstance(A.entries, np.ndarray):
        return partial(_conjugate_gradients, A)
    U, values, Vh = np.linalg.svd(A.entries, full_matrices=False)
    Uh, V = U.conj().T, Vh.conj().T
    return lambda r, shift: V @ (values / (values**2 + shift) * (Uh @ r))


def _conjugate_gradients(A: LinearMap, r: Array, shift: float) -> Array:
    # From zero the iterates stay in the range of Aᴴ, so a null space does not slow them.
    b = A.adjoint(r)
    normal = LinearOperator(
        (b.size, b.size), lambda x: A.adjoint(A.forward(x)) + shift * x, dtype=b.dtype
    )
    return cg(normal, b, rtol=max(_CG_TOL, A.precision))[0]
