"""The test of a user's map: that its products are sound, and that the adjoint is the adjoint."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from repro import _checks as check
from repro._backend import Device, to_device, to_host
from repro._checks import Array

Product = Callable[[Array], Array]

DOUBLE = float(np.finfo(float).eps)
_EXACT = 1e-12  # a smaller mismatch is the rounding of double precision
_INEXACT = 1e-4  # a greater one is a fault, even if the map rounds to single precision inside
_FITS = 1e-3  # a fault explains the mismatch if it leaves this share of the products


class Findings(NamedTuple):
    precision: float  # the relative error of a product
    complex_output: bool  # whether a real x has a complex image
    complex_input: bool  # whether the adjoint leads to complex x


def dot_test(
    forward: Product, adjoint: Product, shape: tuple[int, int], dtype: Any, device: Device
) -> Findings:
    """Compare Re⟨Ax, y⟩ with Re⟨x, Aᴴy⟩, for two seeded x and two y. It takes four products.

    x is complex only if Aᴴy is, so a map from real vectors to complex data passes too.
    """
    (m, n), rng = shape, np.random.default_rng(0)

    def probe(size: int, is_complex: bool) -> Array:
        real = rng.standard_normal(size).astype(np.result_type(dtype, float))
        return real + 1j * rng.standard_normal(size) if is_complex else real

    X = [probe(n, False)]
    AX = [_output("forward product", forward, X[0], m, device)]
    complex_output = _has_imaginary_part(AX[0])
    Y = [probe(m, complex_output), probe(m, complex_output)]
    AhY = [_output("adjoint", adjoint, y, n, device) for y in Y]
    complex_input = _has_imaginary_part(AhY[0])
    X.append(probe(n, complex_input))
    AX.append(_output("forward product", forward, X[1], m, device))
    if any(np.may_share_memory(first, second) for first, second in (AX, AhY)):
        raise check.InputError("A overwrites its earlier output: return a new array each time")

    precision = max(_precision_of(each) for each in (dtype, AX[0].dtype, AhY[0].dtype))
    mismatch = _Pairs(X, AX, Y, AhY).checked_mismatch(precision)
    precision = max(precision, mismatch if mismatch > _EXACT else 0)
    return Findings(precision, complex_output, complex_input)


def _output(name: str, product: Product, probe: Array, size: int, device: Device) -> Array:
    argument = to_device(probe.copy(), device)
    try:
        output = np.asarray(to_host(product(argument)))
    except check.InputError:
        raise
    except ValueError as error:  # which is how SciPy and NumPy report a wrong length
        raise check.InputError(
            f"the {name} of A must return a vector of {size} entries for one of {probe.size}, "
            f"but failed: {error}"
        ) from error
    if output.shape != (size,):
        raise check.InputError(
            f"the {name} of A must return a vector of {size} entries, but gave shape {output.shape}"
        )
    if not np.array_equal(to_host(argument), probe):
        raise check.InputError(f"the {name} of A modifies its argument: let it work on a copy")
    return check.finite("the output of A", output)


def _precision_of(dtype: Any) -> float:
    return max(float(np.finfo(dtype).eps), DOUBLE) if np.dtype(dtype).kind in "fc" else DOUBLE


def _has_imaginary_part(vector: Array) -> bool:
    """Beyond the rounding error that a pair of Fourier transforms leaves."""
    return bool(np.abs(vector.imag).max() > _INEXACT * np.abs(vector).max())


class _Pairs:
    """The probes and their images as rows, with the images scaled so that no square overflows."""

    def __init__(self, X: list[Array], AX: list[Array], Y: list[Array], AhY: list[Array]) -> None:
        unit = max(float(np.abs(image).max()) for image in AX + AhY) or 1
        self.X, self.Y = np.array(X), np.array(Y)
        self.AX, self.AhY = np.array(AX, complex) / unit, np.array(AhY, complex) / unit

    def checked_mismatch(self, precision: float) -> float:
        """The difference of the inner products, as a share of their typical size."""
        left, right = (self.AX @ self.Y.conj().T).real, (self.X @ self.AhY.conj().T).real
        typical = np.linalg.norm(self.AX) + np.linalg.norm(self.AhY)
        mismatch = float(np.linalg.norm(left - right) / (typical or 1))
        if mismatch <= max(_INEXACT, 3 * math.sqrt(precision)):
            return mismatch
        raise check.InputError(
            f"the adjoint of A does not match its forward product: {self._fault(left, right)}"
        )

    def _fault(self, left: Array, right: Array) -> str:
        if factor := _ratio(right, left):
            return (
                f"it is {factor:.6g} times the true adjoint. Divide it by that constant factor; "
                "an inverse, such as ifft for fft, is not an adjoint"
            )
        unconjugated = (self.X @ self.AhY.T).real
        if _ratio(unconjugated, (self.AX @ self.Y.T).real) or _ratio(unconjugated, left):
            return "a complex conjugate is missing, as with A.T in place of A.conj().T"
        return (
            f"for random x and y, ⟨Ax, y⟩ is {left[0, 0]:.6g} where ⟨x, Aᴴy⟩ is {right[0, 0]:.6g}, "
            "in the same units. A must be linear, and its adjoint the conjugate transpose"
        )


def _ratio(values: Array, reference: Array) -> float:
    """The factor from the reference to the values, or 0 if they are not proportional."""
    factor = float(np.vdot(reference, values) / (np.vdot(reference, reference) or 1))
    fits = np.linalg.norm(values - factor * reference) <= _FITS * np.linalg.norm(values)
    return factor if fits else 0.0
