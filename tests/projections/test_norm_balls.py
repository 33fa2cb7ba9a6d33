from itertools import combinations

import cvxpy as cp
import numpy as np
import pytest

from repro import InputError
from repro.projections import (
    GroupBall,
    GroupSparse,
    group_ball,
    l2_ball,
    linf_ball,
    tv_ball,
    tv_prox,
)
from repro.projections._ball_shapes import BALLS
from repro.projections._variation import VariationProjection, unpinned

GROUPS = np.array([7, 0, 0, 3, 7, 3, 3, 9, 0, 12, 12, 7])
CASES = {
    "l2": (l2_ball, BALLS["l2"], cp.norm2),
    "linf": (linf_ball, BALLS["linf"], cp.norm_inf),
    "group": (
        lambda y, radius: group_ball(y, GROUPS, radius),
        GroupBall(GROUPS),
        lambda x: sum(cp.norm2(x[np.equal(GROUPS, g)]) for g in set(GROUPS)),
    ),
    "tv": (tv_ball, BALLS["tv"], lambda x: cp.norm1(cp.diff(x))),
}


def nearest(y, constraints, penalty=lambda x: 0):
    x = cp.Variable(y.size, complex=np.iscomplexobj(y))
    problem = cp.Problem(cp.Minimize(cp.sum_squares(x - y) / 2 + penalty(x)), constraints(x))
    problem.solve(cp.CLARABEL, tol_gap_abs=1e-10, tol_gap_rel=1e-10, tol_feas=1e-10)
    return x.value


def variation(x):
    return np.abs(np.diff(x)).sum()


def awkward_signals(rng):
    yield rng.standard_normal(2000)
    yield rng.standard_normal(2000).cumsum()
    yield np.repeat(np.arange(20) / 10, 100)  # the dual sits on its bound along whole plateaus
    yield np.linspace(0, 1, 2000) ** 2
    yield np.resize([1.0, -1.0], 101)
    yield np.array([0.0, 0, 5, 0])
    for size in rng.integers(2, 12, 200):
        if np.ptp(y := rng.integers(-2, 3, size) / 3):
            yield y


def assert_denoised(y, x, penalty):
    """The optimality conditions: the running sum of x − y is a subgradient at each jump."""
    dual, jumps = np.cumsum(x - y), np.diff(x)
    rounding = 1e-13 * np.abs(y).sum()
    assert abs(dual[-1]) <= rounding
    assert np.abs(dual).max() <= penalty + rounding
    clear = np.abs(jumps) > rounding
    np.testing.assert_allclose(dual[:-1][clear], penalty * np.sign(jumps[clear]), 0, rounding)


@pytest.mark.parametrize("share", [0.05, 0.5, 0.95])
@pytest.mark.parametrize(
    ("name", "unit"), [(name, unit) for name in CASES for unit in (1, 1j)][:-1]
)
def test_balls_agree_with_cvxpy(rng, name, unit, share):
    project, ball, stated = CASES[name]
    y = rng.standard_normal(12) + unit * rng.standard_normal(12)
    assert ball.norm(y) == pytest.approx(stated(cp.Constant(y)).value)
    radius = share * ball.norm(y)
    x = project(y, radius)
    assert ball.norm(x) == pytest.approx(radius, rel=1e-13)
    np.testing.assert_allclose(x, nearest(y, lambda x: [stated(x) <= radius]), atol=5e-5)


@pytest.mark.parametrize("name", CASES)
def test_the_ends_of_the_range_of_radii(rng, name):
    project, ball, _ = CASES[name]
    y = rng.standard_normal(12)
    y.flags.writeable = False
    for radius in (1.001 * ball.norm(y), np.inf):
        assert np.array_equal(x := project(y, radius), y)
        assert not np.shares_memory(x, y)
    np.testing.assert_allclose(project(y, 0), y.mean() if name == "tv" else 0, atol=1e-14)
    assert ball.norm(project(y, 0)) == 0
    assert not project(np.zeros(12), 1).any()


@pytest.mark.parametrize("scale", [1e-200, 1e-8, 1e8, 1e200])
@pytest.mark.parametrize("name", CASES)
def test_units_do_not_matter(rng, name, scale):
    project, y = CASES[name][0], rng.standard_normal(12)
    np.testing.assert_allclose(project(scale * y, scale) / scale, project(y, 1), atol=1e-13)


@pytest.mark.parametrize("share", [1e-9, 1e-3, 0.3, 0.9, 1.5])
def test_tv_prox_is_optimal(rng, share):
    for y in awkward_signals(rng):
        penalty = share * np.abs(np.cumsum(y - y.mean())).max()
        assert_denoised(y, tv_prox(y, penalty), penalty)


@pytest.mark.parametrize("share", [1e-9, 1e-3, 0.3, 0.9, 1 - 1e-9])
def test_tv_ball_is_optimal(rng, share):
    for y in awkward_signals(rng):
        x = tv_ball(y, share * variation(y))
        assert variation(x) == pytest.approx(share * variation(y), abs=1e-12 * variation(y))
        assert_denoised(y, x, np.abs(np.cumsum(x - y)).max())


@pytest.mark.parametrize("unit", [1e-200, 1, 1e200])
@pytest.mark.parametrize("offset", [0, 1e6])
def test_tv_prox_in_any_units(rng, unit, offset):
    y = rng.standard_normal(300).cumsum()
    for penalty in (1e-3, 2, 100):
        x = tv_prox(unit * (y + offset), unit * penalty) / unit - offset
        np.testing.assert_allclose(x, tv_prox(y, penalty), rtol=0, atol=1e-13 * (offset + 100))


@pytest.mark.parametrize("penalty", [50, 1e4, 1e300, np.inf])
def test_a_heavy_penalty_gives_the_mean(rng, penalty):
    y = rng.standard_normal(50)
    np.testing.assert_allclose(tv_prox(y, penalty), y.mean(), rtol=0, atol=1e-14)


def test_tv_prox_of_a_long_ramp():
    """A method that scans again after each jump would take some 10¹⁰ steps."""
    y = np.linspace(0, 1, 200_000)
    assert_denoised(y, tv_prox(y, 1000), 1000)


def test_tv_prox_agrees_with_cvxpy(rng):
    y = rng.standard_normal(40)
    expected = nearest(y, lambda x: [], lambda x: 0.7 * cp.tv(x))
    np.testing.assert_allclose(tv_prox(y, 0.7), expected, atol=1e-5)
    assert np.array_equal(tv_prox(y, 0), y)
    assert tv_prox([3.0], 1) == tv_ball([3.0], 0) == 3


@pytest.mark.parametrize("name", CASES)
def test_projections_on_a_support_measure_the_whole_vector(rng, name):
    _, ball, stated = CASES[name]
    for _ in range(25 if name == "tv" else 3):
        held = rng.permutation(12) < rng.integers(1, 11)
        y = np.where(held, 0, rng.standard_normal(12) + 1)
        radius = rng.uniform(0.02, 1) * ball.norm(y)
        expected = nearest(y, lambda x, r=radius, held=held: [stated(x) <= r, x[held] == 0])
        project = ball.projection(radius, np.flatnonzero(~held), 12)
        project(rng.uniform(0, 30) * rng.standard_normal(12)[~held])  # an earlier call is harmless
        np.testing.assert_allclose(project(y[~held]), expected[~held], atol=5e-5)


def test_the_projection_onto_both_balls_agrees_with_cvxpy(rng):
    for _ in range(30):
        y = np.repeat(rng.standard_normal(6), 5) + 0.3 * rng.standard_normal(30)
        tv, l1 = rng.uniform(0.1, 1, 2) ** 2 * [variation(y), np.abs(y).sum()]
        expected = nearest(y, lambda x, tv=tv, l1=l1: [cp.tv(x) <= tv, cp.norm1(x) <= l1])
        np.testing.assert_allclose(
            VariationProjection(tv, unpinned(30), l1)(y), expected, atol=5e-5
        )


@pytest.mark.parametrize("active", [1, 2, 5])
def test_group_sparsity_agrees_with_enumeration(rng, active):
    model, choices = GroupSparse(GROUPS, active), list(combinations(set(GROUPS), active))
    assert model.k == max(np.isin(GROUPS, chosen).sum() for chosen in choices)
    for _ in range(20):
        y = rng.standard_normal(12) + 1j * rng.standard_normal(12)
        best = max((y * np.isin(GROUPS, chosen) for chosen in choices), key=np.linalg.norm)
        assert np.array_equal(model.project(y), best)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tv_ball([1j, 2], 1), "y must be real"),
        (lambda: tv_prox([1j, 2], 1), "y must be real"),
        (lambda: tv_prox([1, 2], -1), "penalty must be at least 0"),
        (lambda: l2_ball([1, np.nan], 1), "NaN"),
        (lambda: linf_ball([1, 2], -1), "radius must be at least 0"),
        (lambda: group_ball([1, 2], [0, 0, 1], 1), "groups has 3 entries"),
        (lambda: group_ball([1, 2], [0, 0.5], 1), "whole numbers"),
        (lambda: GroupSparse([0, 0, 1], 3), "active must be a whole number from 1 to 2"),
        (lambda: GroupSparse([0, 0, 1], 1).project([1, 2]), "groups has 3 entries"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
