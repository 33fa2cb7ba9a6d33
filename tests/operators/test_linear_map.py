import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, aslinearoperator

from repro import InputError
from repro.operators import as_linear_map


@pytest.mark.parametrize(
    "form", [np.asarray, sparse.csr_matrix, sparse.coo_array, aslinearoperator]
)
@pytest.mark.parametrize("unit", [0, 1j])
def test_every_form_is_the_same_map(rng, form, unit):
    matrix = rng.standard_normal((12, 30)) + unit * rng.standard_normal((12, 30))
    columns = np.array([1, 4, 29])
    whole = as_linear_map(form(matrix))
    for A, expected in ((whole, matrix), (whole.restrict(columns), matrix[:, columns])):
        x, y = rng.standard_normal(A.shape[1]) * (1 + unit), rng.standard_normal(12) * (1 - unit)
        np.testing.assert_allclose(A.forward(x), expected @ x)
        assert np.vdot(y, A.forward(x)) == pytest.approx(np.vdot(A.adjoint(y), x))
        assert 1 - 1e-12 <= A.squared_norm / np.linalg.norm(expected, 2) ** 2 <= 1.001


def test_norms_of_degenerate_maps():
    assert as_linear_map(np.zeros((3, 4))).squared_norm == 0
    assert as_linear_map([[2.0]]).squared_norm == pytest.approx(4)
    assert as_linear_map(np.eye(50)).squared_norm == pytest.approx(1)


def test_bad_maps():
    with pytest.raises(InputError, match="NaN"):
        as_linear_map(sparse.csr_array([[np.nan]]))
    with pytest.raises(InputError, match="adjoint"):
        as_linear_map(LinearOperator((2, 2), lambda x: x)).adjoint(np.ones(2))
