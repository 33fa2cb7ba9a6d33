"""What every regression solver promises."""

import numpy as np
import pytest

from repro import InputError, solvers
from repro.problems import gaussian_regression, random_support

# Each takes the units of A and of y, so that its parameter can follow them.
SOLVERS = {
    "bpdn": lambda A, y, a=1, b=1, **o: solvers.bpdn(A, y, 0.05 * b, **o),
    "clash": lambda A, y, a=1, b=1, **o: solvers.clash(A, y, 10, 2 * b / a, **o),
    "constrained_lasso": lambda A, y, a=1, b=1, **o: solvers.constrained_lasso(
        A, y, 2.5 * b / a, **o
    ),
    "lasso": lambda A, y, a=1, b=1, **o: solvers.lasso(A, y, 0.01 * a * b, **o),
    "nesterov_lasso": lambda A, y, a=1, b=1, **o: solvers.nesterov_lasso(A, y, 2 * b / a, **o),
    "subspace_pursuit": lambda A, y, a=1, b=1, **o: solvers.subspace_pursuit(A, y, 10, **o),
}
pytestmark = pytest.mark.parametrize("solver", SOLVERS.values(), ids=SOLVERS)


@pytest.fixture
def problem(rng):
    A, _, y = gaussian_regression(rng, 50, 300, random_support(rng, 300, 12), noise=0.05)
    A.flags.writeable = y.flags.writeable = False  # a solver that modifies its input raises
    return A, y


def test_history_has_a_row_an_iteration(solver, problem):
    result = solver(*problem, monitor=lambda x: {"norm": np.linalg.norm(x)})
    assert result.status == "converged"
    lengths = {name: len(values) for name, values in result.history.items()}
    assert lengths == dict.fromkeys(
        ["objective", "criterion", "seconds", "norm"], result.iterations
    )
    assert result.history["norm"][-1] == np.linalg.norm(result.x)


def test_the_cap_is_reported(solver, problem):
    result = solver(*problem, max_iterations=1)
    assert (result.status, result.iterations) == ("max_iterations", 1)


def test_the_clock_stands_still_for_the_monitor(solver, problem, monkeypatch):
    clock = [0.0]

    def monitor(x):
        clock[0] += 1
        return {}

    monkeypatch.setattr("repro.solvers._driver.perf_counter", lambda: clock[0])
    assert not solver(*problem, monitor=monitor).history["seconds"].any()


@pytest.mark.parametrize(("a", "b"), [(1e-12, 1), (1, 1e-12), (1e9, 1e-9), (1e15, 1e15)])
def test_units_do_not_matter(solver, problem, a, b):
    A, y = problem
    np.testing.assert_allclose(solver(a * A, b * y, a, b).x * a / b, solver(A, y).x, atol=1e-7)


def test_zero_data_gives_zero(solver, problem):
    A, y = problem
    assert solver(A, 0 * y).converged
    assert not solver(A, 0 * y).x.any()
    assert not solver(0 * A, y).x.any()


def test_bad_input(solver, problem):
    A, y = problem
    for arguments, options, message in [
        ((A, y[:-1]), {}, "49 entries, but A has 50 rows"),
        ((np.where(A > 0.4, np.nan, A), y), {}, "A contains NaN"),
        ((A, np.r_[np.inf, y[1:]]), {}, "y contains NaN or infinity"),
        ((A[0], y), {}, "matrix"),
        ((A, y), {"tol": -1}, "tol"),
        ((A, y), {"max_iterations": 0}, "max_iterations"),
    ]:
        with pytest.raises(InputError, match=message):
            solver(*arguments, **options)
