import cvxpy as cp
import numpy as np
import pytest
from scipy import fft

from repro.solvers.imaging._patches import EDGES, TEXTURES, PatchRecovery


def patch_cosines(shape, side):
    """A matrix for each cosine but the constant, in the solver's order."""
    pixels = np.eye(np.prod(shape)).reshape(-1, *shape)
    shifted = [[np.roll(pixels, (-i, -j), (1, 2)) for j in range(side)] for i in range(side)]
    cosines = fft.dctn(np.array(shifted), axes=(0, 1), norm="ortho") / side
    return cosines.reshape(side**2, len(pixels), -1).transpose(0, 2, 1)[1:]


@pytest.mark.parametrize(("prior", "real"), [(EDGES, True), (TEXTURES, False)])
def test_a_reweighted_problem_is_solved_to_its_optimum(rng, prior, real):
    shape, weight = (6, 7), 0.1
    spectrum = rng.standard_normal(shape) + 1j * rng.standard_normal(shape)
    known = rng.random(shape) < 0.6
    known[0, 0] = True
    fit = PatchRecovery(spectrum, known, prior, np.exp(0.4j), real)
    fit.solve(known, weight, 5)
    fit.reweight(weight)
    assert fit.solve(known, weight, 20_000, 1e-6) == "converged"

    F = fft.fft2(np.eye(known.size).reshape(-1, *shape), norm="ortho")[:, known].T
    phase = np.broadcast_to(fit._phase, shape).ravel()
    parts = [cp.Variable(known.size) for _ in fit._factors]
    misfit = F * phase @ (parts[0] if real else parts[0] + 1j * parts[1]) - spectrum[known]
    C = np.vstack(patch_cosines(shape, prior.side))
    penalty = sum(
        factors.swapaxes(0, 1).ravel() @ cp.abs(C @ part)
        for factors, part in zip(fit._factors, parts, strict=True)
    )
    objective = cp.sum_squares(misfit) / 2 + weight * penalty
    least = cp.Problem(cp.Minimize(objective)).solve()
    found = fit.x.ravel() / phase
    for part, values in zip(parts, (found.real, found.imag), strict=False):
        part.value = values
    assert objective.value == pytest.approx(least, rel=1e-4)
    assert (np.abs(found.imag).max() < 1e-4) == real
