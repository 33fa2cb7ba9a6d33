import numpy as np
import pytest

from repro.operators import Counted
from repro.solvers import fiht
from repro.solvers.sparse._compiled import CompiledFiht, _select_near
from repro.solvers.sparse._point import SparseProblem


def iterates(A, y, k, **options):
    seen = []
    fiht(A, y, k, monitor=lambda x: seen.append(x) or {}, tol=1e-7, **options)
    return np.array(seen)


@pytest.mark.parametrize("start", ["zero", "threshold", np.arange(512.0)])
@pytest.mark.parametrize(("k", "noise"), [(1, 0), (3, 0.1), (25, 0), (38, 0.05), (70, 0)])
@pytest.mark.parametrize("order", "CF")
def test_the_iterates_are_those_of_the_plain_stages(start, k, noise, order):
    rng = np.random.default_rng(k)
    A = np.array(rng.standard_normal((147, 512)) / 12, order=order)
    y = A[:, :k] @ rng.standard_normal(k) + noise * rng.standard_normal(147)
    assert CompiledFiht.suits(SparseProblem(A, y, k))
    assert not CompiledFiht.suits(SparseProblem(Counted(A), y, k))
    ours, plain = (iterates(B, y, k, start=start, max_iterations=12) for B in (A, Counted(A)))
    np.testing.assert_allclose(ours, plain, atol=1e-8)


@pytest.mark.parametrize("y", [[0.0, 0, 0, 0], [1.0, 1, 1, 1], [0.0, 2, 0, 0]])
def test_ties_and_vanishing_steps_are_settled_alike(y):
    A = np.c_[np.eye(4), np.eye(4)]
    np.testing.assert_array_equal(iterates(A, y, 3), iterates(Counted(A), y, 3))


def test_a_selection_near_the_last_support_is_that_of_a_stable_sort():
    rng, settled = np.random.default_rng(0), 0
    for _ in range(200):
        target = rng.integers(-9, 10, 60).astype(float)
        support = rng.permutation(60) < rng.integers(8, 13)
        chosen = np.empty(60, np.intp)
        if _select_near(target, support, 10, chosen, np.empty(60)):
            settled += 1
            assert set(chosen[:10]) == set(np.argsort(-np.abs(target), kind="stable")[:10])
    assert settled > 10
