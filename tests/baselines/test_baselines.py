"""The baselines' own interface. Their optima are compared in the tests of the solvers."""

import numpy as np
import pytest

from repro import InputError, baselines

S = np.diag([1.0, 3.0])


@pytest.mark.parametrize("name", ["penalty", "rho"])
def test_the_graphical_lasso_takes_its_penalty_by_either_name(name):
    x = baselines.graphical_lasso(S, **{name: 1.0}).x
    np.testing.assert_allclose(x, np.diag([1 / 2, 1 / 4]), atol=1e-4)
    np.testing.assert_array_equal(x, baselines.graphical_lasso(S, 1.0).x)


def test_both_names_at_once_are_refused():
    with pytest.raises(InputError, match="rho is another name for penalty"):
        baselines.graphical_lasso(S, penalty=1.0, rho=1.0)


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
@pytest.mark.parametrize(
    ("options", "status"),
    [({}, "converged"), ({"max_iterations": 1}, "max_iterations"), ({"tol": 1e-30}, "stalled")],
)
def test_the_status_says_why_clarabel_stopped(rng, options, status):
    result = baselines.lasso(rng.standard_normal((10, 20)), rng.standard_normal(10), 0.1, **options)
    assert result.status == status
    assert {name: each.size for name, each in result.history.items()} == {
        "objective": 1,
        "seconds": 1,
    }
