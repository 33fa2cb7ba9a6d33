"""An array as the ``start`` of hard thresholding."""

from functools import partial

import array_api_strict
import numpy as np
import pytest

from repro import InputError, solvers
from repro._backend import HOST, Device, device_of, to_device, to_host
from repro.problems import gaussian_regression, random_support
from repro.projections import Clustered, Sparse

K = 8
STRICT = Device(array_api_strict, array_api_strict.Device("device1"))
METHODS = {
    **{name: getattr(solvers, name) for name in ("iht", "niht", "aiht", "htp", "fiht", "alps")},
    **{name: partial(solvers.cgiht, variant=name) for name in ("plain", "restarted", "projected")},
    "0-ALPS(0)": partial(solvers.alps, memory=0, variant=0),
    "1-ALPS(4)": partial(solvers.alps, variant=4),
}
pytestmark = pytest.mark.parametrize("solver", METHODS.values(), ids=METHODS)


def instance(rng, noise=0):
    return gaussian_regression(rng, 80, 150, random_support(rng, 150, K), noise=noise)


def assert_same_run(first, second):
    np.testing.assert_array_equal(first.x, second.x)
    np.testing.assert_array_equal(first.history["objective"], second.history["objective"])


@pytest.mark.parametrize("stop", ["change", "residual"])
@pytest.mark.parametrize("unit", [1, 1 + 2j])
def test_a_start_at_the_solution_stops_at_once(rng, solver, stop, unit):
    A, x, y = instance(rng)
    result = solver(A, unit * y, K, start=unit * x, stop=stop)
    assert (result.status, result.iterations) == ("converged", 1)
    np.testing.assert_allclose(result.x, unit * x, atol=1e-12)


def test_an_earlier_result_on_noisy_data_is_at_rest(rng, solver):
    A, _, y = instance(rng, noise=0.01)
    result = solver(A, y, K, start=solver(A, y, K, tol=1e-11).x)
    assert (result.status, result.iterations) == ("converged", 1)


def test_a_start_near_the_solution_converges_sooner(rng, solver):
    A, x, y = instance(rng)
    cold, warm = solver(A, y, K), solver(A, y, K, start=x + 1e-4 * rng.standard_normal(150))
    assert warm.converged and warm.iterations < cold.iterations
    np.testing.assert_allclose(warm.x, x, atol=1e-6)


def test_a_fit_on_too_small_a_support_grows(rng, solver):
    A, x, y = instance(rng)
    np.testing.assert_allclose(solver(A, y, K, start=solvers.omp(A, y, 3).x).x, x, atol=1e-6)


def test_a_start_with_no_gradient_on_its_support_moves(solver):
    result = solver(np.eye(4), [1, 2, 30, 40], 2, start=[1, 2, 0, 0])
    np.testing.assert_allclose(result.x, [0, 0, 30, 40], atol=1e-6)


def test_an_array_of_zeros_is_the_word(rng, solver):
    A, _, y = instance(rng)
    assert_same_run(solver(A, y, K, start=np.zeros(150)), solver(A, y, K, start="zero"))


@pytest.mark.parametrize("model", [Sparse(K), Clustered(K, 2)], ids=["sparse", "clustered"])
def test_the_start_is_projected_and_left_as_it_was(rng, solver, model):
    (A, _, y), start = instance(rng), rng.standard_normal(150)
    start.flags.writeable = False
    run = partial(solver, A, y, model, max_iterations=3)
    assert_same_run(run(start=start), run(start=model.project(start)))


def test_the_result_does_not_share_memory_with_the_start(solver):
    start = np.array([1.0, 2, 0])
    assert not np.shares_memory(solver(np.eye(3), start.copy(), 2, start=start).x, start)


def test_a_real_start_serves_a_complex_problem(rng, solver):
    A, x, y = instance(rng)
    np.testing.assert_allclose(solver(A, (1 + 1j) * y, K, start=x).x, (1 + 1j) * x, atol=1e-6)


@pytest.mark.parametrize(("data", "given"), [(STRICT, STRICT), (STRICT, HOST), (HOST, STRICT)])
def test_the_start_follows_the_data_to_its_device(rng, solver, data, given):
    (A, _, y), start = instance(rng), rng.standard_normal(150)
    result = solver(A, to_device(y, data), K, start=to_device(start, given), max_iterations=3)
    assert device_of(result.x) == data
    expected = solver(A, y, K, start=start, max_iterations=3).x
    np.testing.assert_allclose(to_host(result.x), expected, atol=1e-8)


@pytest.mark.parametrize("device", [HOST, STRICT], ids=["host", "device"])
def test_bad_arrays_are_refused(solver, device):
    for start, message in [
        (np.ones(2), "start has 2 entries, but A has 3 columns"),
        (np.ones((3, 2)), "start must be a non-empty vector"),
        (np.array([1, np.nan, 0]), "start contains NaN"),
        (np.array([1j, 0, 0]), "start must be real"),
    ]:
        with pytest.raises(InputError, match=message):
            solver(np.eye(3), np.ones(3), 1, start=to_device(start, device))


def test_a_wrong_word_is_told_that_an_array_serves_too(solver):
    with pytest.raises(InputError, match="'warm'; give 'zero', 'threshold' or an array"):
        solver(np.eye(3), np.ones(3), 1, start="warm")
