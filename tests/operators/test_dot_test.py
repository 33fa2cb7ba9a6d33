"""A user's map is tested once, before a solver trusts it."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy.sparse.linalg import LinearOperator

from repro import InputError, solvers
from repro.operators import Counted, InBasis, LinearMap, SubsampledDCT, Wavelet, as_linear_map

M, N = 24, 32
X = np.r_[0, 2.0, 0, 0, -1.0, np.zeros(N - 5)]


def as_scipy(forward, adjoint, dtype=float):
    return LinearOperator((M, N), forward, adjoint, dtype=dtype)


def as_duck(forward, adjoint, dtype=float):
    return SimpleNamespace(shape=(M, N), matvec=forward, rmatvec=adjoint)


def as_subclass(forward, adjoint, dtype=float):
    class Own(LinearMap):
        def forward(self, x):
            return forward(x)

        def adjoint(self, y):
            return adjoint(y)

    return Own((M, N), dtype)


@pytest.fixture(params=[as_scipy, as_duck, as_subclass])
def form(request):
    return request.param


@pytest.fixture
def real(rng):
    return rng.standard_normal((M, N))


@pytest.fixture
def wave(rng, real):
    return real + 1j * rng.standard_normal((M, N))


def test_an_inverse_transform_is_no_adjoint(form, rng):
    rows = rng.choice(N, M, replace=False)
    placed = np.eye(N)[:, rows]
    A = form(lambda x: np.fft.fft(x)[rows], lambda y: np.fft.ifft(placed @ y), complex)
    with pytest.raises(InputError, match=r"adjoint.* 0\.03125 times"):
        solvers.lasso(A, np.fft.fft(X)[rows], 1)


@pytest.mark.parametrize("factor", [-1, 1.01, 1e-9])
@pytest.mark.parametrize("unit", [1e-100, 1, 1e100])
def test_a_factor_is_named_in_any_units(form, real, factor, unit):
    A = form((unit * real).dot, (unit * factor * real.T).dot)
    with pytest.raises(InputError, match=f"it is {factor:g} times"):
        solvers.niht(A, real @ X, 2)


def test_a_missing_conjugate_is_named(form, wave):
    for adjoint in (wave.T.dot, lambda y: wave.T @ y.conj()):
        with pytest.raises(InputError, match="conjugate is missing"):
            solvers.fista(form(wave.dot, adjoint, complex), wave @ X, 1)


def test_other_faults_are_named(form, real):
    def in_place(y):
        y *= 2
        return real.T @ y / 2

    for forward, adjoint, message in [
        (real.dot, lambda y: np.roll(real.T @ y, 1), "conjugate transpose"),
        (real.dot, lambda y: np.zeros(N), "adjoint"),
        (lambda x: real @ x + 1, real.T.dot, "must be linear"),
        (real.dot, lambda y: np.full(N, np.nan), "NaN"),
        (real.dot, in_place, "modifies its argument"),
    ]:
        with pytest.raises(InputError, match=message):
            solvers.recover_sparse(form(forward, adjoint), real @ X, 2)


def test_a_wrong_length_is_named(form, real):
    with pytest.raises(InputError, match="forward product of A must return a vector of 24"):
        solvers.bpdn(form(real[1:].dot, real.T.dot), real @ X)


def test_a_reused_buffer_is_copied_or_refused(real):
    out = np.empty(M)
    products = (lambda x: np.matmul(real, x, out=out)), real.T.dot
    np.testing.assert_allclose(solvers.cgiht(as_duck(*products), real @ X, 2).x, X, atol=1e-7)
    with pytest.raises(InputError, match="overwrites"):
        solvers.cgiht(as_subclass(*products), real @ X, 2)


def test_our_wrappers_do_not_hide_a_wrong_adjoint(form, real):
    for wrap in (Counted, lambda A: InBasis(A, Wavelet(N)), lambda A: as_linear_map(A).T.T):
        with pytest.raises(InputError, match="adjoint"):
            solvers.ist(wrap(form(real.dot, (2 * real.T).dot)), real @ X, 1)


def test_a_map_from_real_vectors_to_complex_data_passes(form, wave):
    A = form(wave.dot, lambda y: (wave.conj().T @ y).real, complex)
    np.testing.assert_allclose(solvers.niht(A, wave @ X, 2).x, X, atol=1e-6)


def test_a_real_operator_keeps_the_imaginary_part_of_the_data(real):
    A = as_scipy(lambda x: real @ x.real, lambda y: y.real @ real)
    np.testing.assert_allclose(solvers.niht(A, real @ X * (1 + 2j), 2).x, X * (1 + 2j), atol=1e-6)


@pytest.mark.parametrize(("declared", "returned"), [("f4", "f4"), ("f8", "f4"), ("f8", "f8")])
def test_single_precision_is_found_and_ends_the_run(form, real, declared, returned):
    rounded, products = real.astype("f4"), []

    def times(matrix):
        return lambda v: products.append(1) or (matrix @ v.astype("f4")).astype(returned)

    A = form(times(rounded), times(rounded.T), declared)
    result = solvers.lasso(A, rounded @ X, 0.1)
    assert len(products) < 400 and result.status in ("converged", "stalled")
    np.testing.assert_allclose(result.x, solvers.lasso(rounded, rounded @ X, 0.1).x, atol=1e-5)
    assert 1e-9 < as_linear_map(A).precision < 1e-6


def test_the_test_runs_once_and_is_not_counted(form, real):
    products = []
    A = Counted(form(lambda x: products.append(1) or real @ x, real.T.dot))
    for _ in range(2):
        solvers.LeastSquares(A, real @ X)
    assert (len(products), A.applications) == (2, 0)


def test_our_own_maps_are_not_tested(rng, monkeypatch):
    monkeypatch.setattr("repro.operators._linear_map.dot_test", None)
    A = SubsampledDCT(N, rng.choice(N, M, replace=False))
    assert solvers.niht(Counted(A), A @ X, 2).converged


def test_an_approximate_adjoint_can_be_declared(real, rng):
    rough = real.T + 0.01 * rng.standard_normal((N, M))
    with pytest.raises(InputError, match="adjoint"):
        solvers.niht(as_subclass(real.dot, rough.dot), real @ X, 2)
    A = as_subclass(real.dot, rough.dot)
    A.precision = 1e-7
    np.testing.assert_allclose(solvers.niht(A, real @ X, 2).x, X, atol=1e-4)
