import cvxpy as cp
import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator

from repro import InputError
from repro.projections import Ball, Clustered, GroupBall, GroupSparse, hard_threshold
from repro.projections._ball_shapes import BALLS
from repro.solvers import LeastSquares, Status, clash, normed_pursuit, subspace_pursuit
from repro.solvers.quadratic._balls import minimise_in_box
from repro.solvers.quadratic._variation_ball import minimise_in_variation_ball
from repro.solvers.regression._subproblem import subproblems
from repro.solvers.sparse._normed import fit_in_ball

N, K = 60, 12
GROUPS = np.arange(N) // 4
ALL = BALLS | {"group": GroupBall(GROUPS)}
STATED = {
    "l1": cp.norm1,
    "l2": cp.norm2,
    "linf": cp.norm_inf,
    "tv": cp.tv,
    "group": lambda x: cp.sum(cp.norm(cp.reshape(x, (N // 4, 4), order="C"), axis=1)),
}


def instance(rng, m=40, noise=0.0, unit=1):
    A = (rng.standard_normal((m, N)) + unit * rng.standard_normal((m, N))) / np.sqrt(2 * m)
    x = np.repeat([1, 0, -1.5 * unit, 0], [4, 20, 8, 28]) * rng.uniform(0.9, 1.1, N)
    return A, x, A @ x + noise * rng.standard_normal(m)


def best_fit(A, y, name, radius, support):
    x = cp.Variable(N, complex=np.iscomplexobj(A))
    constraints = [STATED[name](x) <= radius, cp.multiply(~np.isin(range(N), support), x) == 0]
    problem = cp.Problem(cp.Minimize(cp.sum_squares(y - A @ x)), constraints)
    problem.solve(cp.CLARABEL, tol_gap_abs=1e-9, tol_gap_rel=1e-9, tol_feas=1e-9)
    return x.value, problem.value


@pytest.mark.parametrize("size", [1, 12, 30, 50, N])  # from 50, the columns are dependent
@pytest.mark.parametrize("name", ALL)
def test_fits_agree_with_cvxpy(rng, name, size):
    for share in (0.02, 0.6, 1.5):
        A, x, y = instance(rng, noise=0.2)
        support, radius = np.sort(rng.choice(N, size, replace=False)), share * ALL[name].norm(x)
        part, found = subproblems(LeastSquares(A, y))(support), np.zeros(N)
        found[support] = fit_in_ball(ALL[name], radius, N, part, rng.standard_normal(size))
        assert ALL[name].norm(found) <= radius * (1 + 1e-11)
        least = best_fit(A, y, name, radius, support)[1]
        assert np.sum((y - A @ found) ** 2) == pytest.approx(least, rel=1e-6, abs=1e-7)


def test_the_direct_fits_are_optimal_to_rounding(rng):
    """A minimiser is a fixed point of the projected gradient step. Neither may give up here."""
    for _ in range(300):
        support = np.flatnonzero(rng.permutation(N) < rng.integers(1, N))
        A = rng.standard_normal((rng.integers(10, 80), support.size))
        if hollow := rng.random() < 0.2:
            A[:, rng.integers(support.size)] = 0
        G, b = A.T @ A / len(A), A.T @ rng.standard_normal(len(A)) / len(A)
        radius, start = 10 ** rng.uniform(-3, 1), rng.integers(-1, 2, support.size) / 10
        project = BALLS["tv"].projection(radius, support, N)
        x = minimise_in_variation_ball(G, b, radius, project.pinned, start)
        np.testing.assert_allclose(project(x + b - G @ x), x, atol=1e-10)
        if len(A) > support.size and not hollow:
            x = minimise_in_box(G, b, radius, start)
            np.testing.assert_allclose(np.clip(x + b - G @ x, -radius, radius), x, atol=1e-12)


@pytest.mark.parametrize("name", ["l2", "group"])  # the other balls give ties, which cvxpy blurs
def test_the_iterates_are_those_of_the_printed_box(rng, name):
    A, truth, y = instance(rng, m=30, noise=0.1)
    radius, x = ALL[name].norm(truth), np.zeros(N)
    for iterations in (1, 2, 3):
        added = hard_threshold(np.where(x == 0, A.T @ (y - A @ x), 0), K)
        v, _ = best_fit(A, y, name, radius, np.flatnonzero((x != 0) | (added != 0)))
        x = hard_threshold(best_fit(A, y, name, radius, hard_threshold(v, K).nonzero())[0], K)
        run = normed_pursuit(A, y, K, radius, ALL[name], max_iterations=iterations)
        np.testing.assert_allclose(run.x, x, atol=1e-3)


@pytest.mark.parametrize("wrap", [np.asarray, sparse.csr_array, aslinearoperator])
@pytest.mark.parametrize(
    ("name", "unit"), [(n, unit) for n in ALL for unit in (1, 1j) if (n, unit) != ("tv", 1j)]
)
def test_recovery_and_a_binding_ball(rng, name, unit, wrap):
    A, x, y = instance(rng, unit=unit)
    A.flags.writeable = y.flags.writeable = False
    radius = ALL[name].norm(x)
    np.testing.assert_allclose(normed_pursuit(wrap(A), y, K, radius, ALL[name]).x, x, atol=1e-7)
    found = normed_pursuit(wrap(A), y, K, 0.7 * radius, ALL[name]).x
    assert np.count_nonzero(found) <= K
    assert ALL[name].norm(found) == pytest.approx(0.7 * radius)
    np.testing.assert_allclose(
        found, best_fit(A, y, name, 0.7 * radius, found.nonzero())[0], atol=1e-3
    )


def test_models(rng):
    A, x, y = instance(rng, m=24)
    for model, ball in ((GroupSparse(GROUPS, 3), ALL["group"]), (Clustered(K, 2), ALL["tv"])):
        np.testing.assert_allclose(normed_pursuit(A, y, model, ball.norm(x), ball).x, x, atol=1e-7)
        found = normed_pursuit(A, rng.standard_normal(24), model, 1, ball).x
        assert np.array_equal(model.project(found), found)


def test_the_limits_are_clash_and_subspace_pursuit(rng):
    A, _, y = instance(rng, m=30, noise=0.3)
    assert np.array_equal(normed_pursuit(A, y, K, 10).x, clash(A, y, K, 10).x)
    for norm in ALL.values():
        for radius in (1e6, np.inf):
            found = normed_pursuit(A, y, K, radius, norm).x
            np.testing.assert_allclose(found, subspace_pursuit(A, y, K).x, atol=1e-10)


def test_a_norm_of_ones_own(rng):
    class Halved(Ball):
        def norm(self, x):
            return np.linalg.norm(x) / 2

        def projection(self, radius, support, size):
            return lambda x: x * radius / max(self.norm(x), radius)

    A, _, y = instance(rng, noise=0.1)
    expected = normed_pursuit(A, y, K, 3, "l2").x
    np.testing.assert_allclose(normed_pursuit(A, y, K, 1.5, Halved()).x, expected, atol=1e-9)


@pytest.mark.parametrize("scale", [1e-8, 1e8])
@pytest.mark.parametrize("name", ALL)
def test_units_do_not_matter(rng, name, scale):
    for m in (20, 25, 30, 40):
        A, x, y = instance(rng, m, noise=0.1)
        norm, radius = ALL[name], 0.8 * ALL[name].norm(x)
        x = normed_pursuit(A, y, K, radius, norm).x
        both = normed_pursuit(scale * A, scale * y, K, radius, norm).x
        one = normed_pursuit(A, scale * y, K, scale * radius, norm).x
        np.testing.assert_allclose([both, one / scale], [x, x], atol=1e-8)


@pytest.mark.parametrize("name", ALL)
def test_degenerate_data(rng, name):
    A, x, y = instance(rng)
    for data, radius in (((A, 0 * y), 1), ((0 * A, y), 1), ((A, y), 0)):
        run = normed_pursuit(*data, K, radius, ALL[name])
        assert run.converged
        assert not run.x.any()
    A[:, 10] = 0
    radius = ALL[name].norm(x)
    np.testing.assert_allclose(normed_pursuit(A, y, K, radius, ALL[name]).x, x, atol=1e-7)
    capped = normed_pursuit(A, y, K, radius, ALL[name], max_iterations=1)
    assert capped.status is Status.MAX_ITERATIONS


@pytest.mark.parametrize(
    ("unit", "radius", "norm", "message"),
    [
        (1, 1, "TV", "did you mean 'tv'"),
        (1, 1, [2], "unknown norm"),
        (1, -1, "l2", "radius must be at least 0"),
        (1, 1, GroupBall([0, 1]), "groups has 2 entries"),
        (1j, 1, "tv", "needs real data"),
    ],
)
def test_bad_input(rng, unit, radius, norm, message):
    A, _, y = instance(rng, unit=unit)
    with pytest.raises(InputError, match=message):
        normed_pursuit(A, y, K, radius, norm)
