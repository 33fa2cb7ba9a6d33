"""A `Method` binds by signature, so it must know a parameter by its earlier name too."""

import numpy as np
import pytest

from repro import InputError
from repro.harness.trials import Method, heats, method_groups
from repro.solvers import graphical_lasso

S = np.array([[1.0, 0.6], [0.6, 1.0]])


@pytest.mark.parametrize(
    ("settings", "offers"),
    [
        ({}, {"penalty": 0.2}),
        ({}, {"rho": 0.2}),
        ({}, {"rho": 0.2, "penalty": 0.5}),
        ({"rho": 0.2}, {"rho": 0.5, "penalty": 0.5}),
        ({"penalty": 0.2}, {"rho": 0.5, "penalty": 0.5}),
        ({"inputs": {"rho": "weight"}}, {"weight": 0.2, "penalty": 0.5}),
        ({"inputs": {"penalty": "weight"}}, {"weight": 0.2, "rho": 0.5}),
    ],
)
def test_either_name_reaches_the_solver_and_a_setting_beats_an_offer(settings, offers):
    method = Method(solver="repro.solvers.graphical_lasso", **settings)
    np.testing.assert_array_equal(method(S=S, **offers), graphical_lasso(S, 0.2).x)


def test_a_setting_under_both_names_is_refused():
    with pytest.raises(InputError, match="give only one"):
        Method(solver="repro.solvers.graphical_lasso", rho=0.2, penalty=0.5)(S=S)


@pytest.mark.parametrize("separator", ".:")
def test_a_solver_is_found_at_its_released_path(separator):
    method = Method(solver=f"repro.experiments.core.allocation{separator}equal_weights")
    assert method(mean=np.zeros(4)).tolist() == [0.25] * 4
    assert not method.is_guest and heats is method_groups
