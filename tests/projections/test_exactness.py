"""Every projection against an enumeration of supports, on vectors with and without ties."""

from itertools import combinations, product

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

from repro import InputError
from repro import projections as p
from repro.projections._selection import largest


def cases(seed, longest=7):
    rng = np.random.default_rng(seed)
    for n in range(1, longest + 1):
        for y in (rng.standard_normal(n) * 2, rng.integers(-2, 3, n) / 2, np.full(n, rng.normal())):
            for k in range(1, n + 1):
                yield y, k


def subsets(n, k):
    return (list(s) for size in range(1, k + 1) for s in combinations(range(n), size))


def least_distance(y, supports, project):
    """`project` gives the nearest point on one support, or None if it has none."""
    distances = []
    for support in supports:
        if (values := project(y[support])) is not None:
            x = np.zeros_like(y)
            x[support] = values
            distances.append(np.sum(np.abs(x - y) ** 2))
    return min(distances)


def assert_nearest(x, y, k, project):
    assert np.count_nonzero(x) <= k
    expected = least_distance(y, subsets(y.size, k), project)
    assert np.sum(np.abs(x - y) ** 2) == pytest.approx(expected, abs=1e-12)


def shifted(total, signed):
    def project(v):
        x = v - (v.sum() - total) / v.size
        return x if signed or x.min() >= 0 else None

    return project


@pytest.mark.parametrize("seed", range(4))
class TestAgainstEnumeration:
    def test_hard_threshold(self, seed):
        for y, k in cases(seed):
            for vector in (y, y + 1j * y[::-1]):
                assert_nearest(p.hard_threshold(vector, k), vector, k, lambda v: v)

    def test_sparse_sphere(self, seed):
        def project(v):
            return 1.5 * (v / np.linalg.norm(v) if v.any() else np.eye(v.size)[0])

        for y, k in cases(seed):
            x = p.sparse_sphere(y, k, 1.5)
            assert np.linalg.norm(x) == pytest.approx(1.5)
            assert_nearest(x, y, k, project)

    def test_sparse_box(self, seed):
        for y, k in cases(seed):
            x = p.sparse_box(y, k, 0.7)
            assert np.abs(x).max() <= 0.7
            assert_nearest(x, y, k, lambda v: v.clip(-0.7, 0.7))

    @pytest.mark.parametrize("total", [0, 0.5, 1, 9])
    def test_simplices(self, seed, total):
        for y, k in cases(seed):
            x = p.sparse_simplex(y, k, total) if k < y.size else p.simplex(y, total)
            assert x.min() >= 0
            assert x.sum() == pytest.approx(total)
            assert_nearest(x, y, k, shifted(total, signed=False))

    @pytest.mark.parametrize("total", [-3, -0.5, 0, 1, 9])
    def test_hyperplanes(self, seed, total):
        for y, k in cases(seed):
            x = p.sparse_hyperplane(y, k, total)
            assert x.sum() == pytest.approx(total, abs=1e-12)
            assert_nearest(x, y, k, shifted(total, signed=True))
            if k == y.size:
                np.testing.assert_allclose(p.hyperplane(y, total), x, atol=1e-12)

    def test_l1_ball(self, seed):
        def project(v):
            magnitudes = np.abs(v) if np.abs(v).sum() <= 1 else shifted(1, False)(np.abs(v))
            return None if magnitudes is None else np.sign(v) * magnitudes

        for y, k in cases(seed):
            for vector in (y, y + 1j * y[::-1]) if k == y.size else ():
                x = p.l1_ball(vector, 1)
                assert np.abs(x).sum() <= 1 + 1e-12
                assert_nearest(x, vector, k, project)

    @pytest.mark.parametrize("clusters", [1, 2, 3])
    def test_clustered(self, seed, clusters):
        def runs(support):
            return 1 + np.count_nonzero(np.diff(support) > 1)

        for y, k in cases(seed, longest=9):
            allowed = [s for s in subsets(y.size, k) if runs(s) <= clusters]
            assert_best_of(p.Clustered(k, clusters).project(y), y, allowed)

    def test_block_budget(self, seed):
        rng = np.random.default_rng(seed)
        for y, k in cases(seed):
            blocks = rng.integers(3, size=y.size)
            budgets = rng.integers(3, size=blocks.max() + 1)
            budgets[blocks[0]] += 1
            allowed = [
                s
                for s in subsets(y.size, k)
                if (np.bincount(blocks[s], minlength=budgets.size) <= budgets).all()
            ]
            assert_best_of(p.BlockBudget(blocks, budgets, k).project(y), y, allowed)


def assert_best_of(x, y, allowed):
    assert any(set(np.flatnonzero(x)) <= set(support) for support in allowed)
    assert np.sum((x - y) ** 2) == pytest.approx(least_distance(y, allowed, lambda v: v))


def test_block_budget_solves_the_linear_program_of_kyrillidis(rng):
    y, blocks = rng.standard_normal(200), np.arange(200) // 10
    rows = np.vstack([blocks == np.arange(20)[:, None], np.ones(200)])
    relaxation = milp(
        -(y**2), constraints=LinearConstraint(rows, ub=[3] * 20 + [45]), bounds=(0, 1)
    )
    np.testing.assert_allclose(p.BlockBudget(blocks, 3, k=45).project(y), y * relaxation.x)


@pytest.mark.parametrize("k", [1, 2, 7, 60, 500, 2000])
def test_selection_equals_a_stable_sort(rng, k):
    ramp = np.arange(2000.0)
    for values in (rng.standard_normal(2000), rng.integers(5, size=2000) * 1.0, ramp, -ramp):
        expected = np.sort(np.argsort(-values, kind="stable")[:k])
        np.testing.assert_array_equal(largest(values, k), expected)


@pytest.mark.parametrize(("scale", "total"), list(product([1e-9, 1, 1e18], [1e-6, 1, 1e4])))
def test_long_simplex_projections_are_optimal(rng, scale, total):
    uniform = rng.random(50_000)
    for y in scale * np.array(
        [rng.standard_normal(50_000), uniform, np.sort(uniform), uniform > 0.5]
    ):
        x = p.simplex(y, total)
        assert x.min() >= 0
        assert x.sum() == pytest.approx(total, rel=1e-9)
        threshold, rounding = (y - x)[x > 0], 1e-12 * (scale + total)
        assert np.ptp(threshold) <= rounding
        assert y[x == 0].max(initial=-np.inf) <= threshold.min() + rounding


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_supports_do_not_depend_on_units(rng, scale):
    y = rng.standard_normal(30)
    for model in (p.Sparse(6), p.Clustered(6, 2), p.BlockBudget(np.arange(30) % 3, 2)):
        np.testing.assert_array_equal(model.project(scale * y), scale * model.project(y))
    np.testing.assert_allclose(p.sparse_sphere(scale * y, 6), p.sparse_sphere(y, 6))


@pytest.mark.parametrize(
    "project",
    [p.hard_threshold, p.sparse_box, p.sparse_hyperplane, p.sparse_simplex, p.sparse_sphere],
)
@pytest.mark.parametrize(
    ("y", "k", "message"),
    [
        ([1, 2], 0, "from 1 to 2"),
        ([1, 2], 3, "from 1 to 2"),
        ([1, 2], 1.5, "whole number"),
        ([1, np.nan], 1, "NaN"),
        ([1, -np.inf], 1, "infinity"),
        ([], 1, "non-empty"),
        ([[1, 2], [2, 1]], 1, "shape"),
        (["a"], 1, "numbers"),
    ],
)
def test_bad_input(project, y, k, message):
    with pytest.raises(InputError, match=message):
        project(y, k)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: p.simplex([1, 2], -1), "at least 0"),
        (lambda: p.simplex([1j, 2]), "real"),
        (lambda: p.l1_ball([1, 2], np.nan), "number"),
        (lambda: p.Clustered(3, 1).project([1, 2]), "from 1 to 2"),
        (lambda: p.BlockBudget([0, 1], [1]), "2 blocks"),
        (lambda: p.BlockBudget([0, 1], 1).project([1, 2, 3]), "2 entries"),
    ],
)
def test_bad_sets(call, message):
    with pytest.raises(InputError, match=message):
        call()
