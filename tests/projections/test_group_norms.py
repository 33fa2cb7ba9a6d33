import cvxpy as cp
import numpy as np
import pytest

from repro import InputError
from repro.operators import Wavelet
from repro.projections import GroupNorm, HierarchicalNorm, LatentGroupNorm
from repro.solvers import fista, primal_dual

PARENT = np.array([4, 4, 0, 0, -1, 1, 1, 2, 2, -1, 7, 7])
N = PARENT.size
LABELS = np.arange(N) % 4 * 2
WEIGHTS = np.linspace(0, 1.1, N)
OVERLAPPING = [[0, 1, 2, 3], [2, 3, 4], [4, 5, 6, 7, 0], [7, 8, 9, 10, 11], [3], [1, 11]]


def ancestors(node):
    return [] if PARENT[node] < 0 else [PARENT[node], *ancestors(PARENT[node])]


def summed(groups, weights):
    return lambda x: (sum(w * cp.norm2(x[g]) for g, w in zip(groups, weights, strict=True)), [])


def latent(groups, weights):
    def expression(x):
        parts = [cp.Variable(len(group), complex=x.is_complex()) for group in groups]
        total = sum(np.eye(N)[:, group] @ v for group, v in zip(groups, parts, strict=True))
        return sum(w * cp.norm2(v) for v, w in zip(parts, weights, strict=True)), [total == x]

    return expression


def by_depth(groups, power):
    return latent(groups, [len(ancestors(group[0])) ** power for group in groups])


PAIRS = [[PARENT[v], v] for v in range(N) if PARENT[v] >= 0] + [[9]]
FAMILIES = [[v, *np.flatnonzero(v == PARENT)] for v in (0, 1, 2, 4, 7, 9)]
SUBTREES = [[u for u in range(N) if v in [u, *ancestors(u)]] for v in range(N)]
CASES = {
    "group": (
        GroupNorm(LABELS, 2, group_weights=[0.5, 1, 2, 3]),
        summed([np.arange(first, N, 4) for first in range(4)], [1, 2, 4, 6]),
    ),
    "hierarchical": (
        HierarchicalNorm(PARENT, 2, group_weights=WEIGHTS),
        summed(SUBTREES, 2 * WEIGHTS),
    ),
    "latent": (
        LatentGroupNorm(OVERLAPPING, 2, group_weights=WEIGHTS[-6:]),
        latent(OVERLAPPING, 2 * WEIGHTS[-6:]),
    ),
    "parent-child": (LatentGroupNorm.parent_child(PARENT), by_depth(PAIRS, 2)),
    "equal pairs": (LatentGroupNorm.parent_child(PARENT, power=0), by_depth(PAIRS, 0)),
    "family": (LatentGroupNorm.family(PARENT), by_depth(FAMILIES, 2)),
}


def minimum(name, x, smooth=0, constraints=()):
    cost, ties = CASES[name][1](x)
    return cp.Problem(cp.Minimize(cost + smooth), [*ties, *constraints]).solve(cp.CLARABEL)


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize(("step", "phase"), [(0.05, 0), (0.7, 0), (0.3, 1j)])
def test_prox_and_value_agree_with_cvxpy(name, step, phase, rng):
    penalty, x = CASES[name][0], cp.Variable(N, complex=bool(phase))
    y = rng.standard_normal((N, 2)) @ [1, phase]
    assert penalty.value(y) == pytest.approx(minimum(name, x, constraints=[x == y]), rel=1e-6)
    best = minimum(name, x, cp.sum_squares(x - y) / (2 * step))
    ours = penalty.prox(y, step)
    np.testing.assert_allclose(ours, x.value, atol=5e-4)
    distance = np.linalg.norm(ours - y) ** 2
    assert penalty.value(ours) + distance / (2 * step) == pytest.approx(best, rel=1e-6)
    np.testing.assert_allclose(penalty.prox(1e80 * y, 1e80 * step) / 1e80, ours, atol=1e-9)


@pytest.mark.parametrize("name", CASES)
def test_solvers_agree_with_cvxpy(name, rng):
    penalty, x = CASES[name][0], cp.Variable(N)
    A, y = rng.standard_normal((8, N)), rng.standard_normal(8)
    seen = []
    result = primal_dual(A, y, penalty, tol=1e-8, monitor=lambda x: seen.append(x) or {})
    assert result.converged and (seen[-1] == result.x).all()
    np.testing.assert_allclose(A @ result.x, y, atol=1e-6)
    assert penalty.value(result.x) == pytest.approx(minimum(name, x, 0, [A @ x == y]), rel=1e-6)

    result = fista(A, y, penalty, restart=True)
    assert result.converged
    best = minimum(name, x, cp.sum_squares(A @ x - y) / 2)
    assert result.history["objective"][-1] == pytest.approx(best, rel=1e-6)


def test_the_duplicated_sizes_are_those_of_kyrillidis():
    parent, n = Wavelet((16, 16)).parents(), 256
    assert LatentGroupNorm.parent_child(parent).duplicated(n)[0].size == 2 * (n - 1)
    assert LatentGroupNorm.family(parent).duplicated(n)[0].size == 5 * n // 4 - 1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: GroupNorm([0, 1], group_weights=[1, 0]), "must be positive"),
        (lambda: GroupNorm([0, 1], group_weights=[1]), "2 are needed"),
        (lambda: GroupNorm([0, 1]).value(np.ones(3)), "the vector has 3"),
        (lambda: HierarchicalNorm([-1, 0], group_weights=[1, -1]), "not be negative"),
        (lambda: HierarchicalNorm([-1, 0]).prox(np.ones(3), 1), "the vector has 3"),
        (lambda: HierarchicalNorm([-1, 0]).value(np.ones((1, 2))), "needs a vector"),
        (lambda: LatentGroupNorm([[0], [2, 3]]), "index 1 is in no group"),
        (lambda: LatentGroupNorm([]), "non-empty list"),
        (lambda: LatentGroupNorm([0, 0, 1]), "each group"),
        (lambda: primal_dual(np.eye(3), np.ones(3), LatentGroupNorm([[0, 1]])), "cover 2"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
