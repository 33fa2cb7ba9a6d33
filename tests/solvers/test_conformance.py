"""What every solver promises. A new solver needs a row in one of the two tables.

Those of observed entries have their own suite, in lowrank/test_conformance.py.
"""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import get_args, get_type_hints

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, aslinearoperator

from repro import InputError, solvers
from repro._checks import Array
from repro.operators import LowRank
from repro.projections import GroupBall, L1Norm, TotalVariation, l1_ball
from repro.solvers import LeastSquares, SquaredResidual

M, N, K = 80, 121, 6
IMAGE = (11, 11)
GROUPS = np.arange(N) // 2


def run(solver, *arguments, **options):
    """The solver's result, whose x must have the type in its ``Result[...]`` annotation."""
    result = solver(*arguments, **options)
    (annotated,) = get_args(get_type_hints(getattr(solver, "func", solver))["return"])
    assert isinstance(result.x, np.ndarray if annotated == Array else annotated)
    return result


def spikes(rng):
    return rng.permutation(np.r_[rng.choice([-1, 1], K) * rng.uniform(1, 2, K), np.zeros(N - K)])


def plateau(rng):
    return np.roll(np.repeat([rng.uniform(1, 2), 0], [K, N - K]), rng.integers(1, N - K))


def two_tones(rng):
    return np.repeat(rng.uniform(1, 2) * np.array([1, -1]), [44, N - 44])


def rank_one(rng):
    factor = rng.standard_normal(11)
    return np.outer(factor, factor).ravel()


@dataclass(frozen=True)
class Told:
    """What a solver's parameters are made from. They follow the data's units."""

    x: np.ndarray
    curvature: float = 1  # the squared length of a column

    def norm(self, order):
        return np.linalg.norm(self.x, order)

    @property
    def variation(self):
        return np.abs(np.diff(self.x)).sum()

    @property
    def penalty(self):
        return 0.01 * self.curvature * self.norm(np.inf)


@dataclass(frozen=True)
class Case:
    solver: Callable
    arguments: Callable = lambda A, y, told: (A, y, K)
    options: Callable = lambda told: {}
    error: float = 1e-4  # relative, of the recovery of a noiseless signal
    signal: Callable = spikes
    real: bool = False

    def __call__(self, A, y, told, **options):
        result = run(self.solver, *self.arguments(A, y, told), **self.options(told) | options)
        return replace(result, x=result.x.ravel())

    def draw(self, rng, unit=0):
        A = (rng.standard_normal((M, N)) + unit * rng.standard_normal((M, N))) / np.sqrt(M)
        x = self.signal(rng) * (1 if self.signal in (rank_one, two_tones) else 1 + unit)
        y = A @ x
        A.flags.writeable = y.flags.writeable = False  # a solver that modifies its input raises
        return A, y, Told(x)

    def assert_recovers(self, A, y, told):
        result = self(A, y, told)
        assert result.converged
        assert np.linalg.norm(result.x - told.x) <= self.error * told.norm(2)


def variant(solver, **options):
    return Case(solver, options=lambda told: options)


def penalised(solver, **fields):
    """The penalty is a hundredth of the largest entry, and shrinks each entry by about that."""
    return Case(solver, lambda A, y, told: (A, y, told.penalty), error=0.03, **fields)


def in_ball(solver, *radii, **fields):
    return Case(solver, lambda A, y, told: (A, y, *(radius(told) for radius in radii)), **fields)


def on_objective(solver, rest, **fields):
    return Case(solver, lambda A, y, told: (LeastSquares(A, y), *rest(told)), **fields)


def normed(norm, radius, **fields):
    return in_ball(solvers.normed_pursuit, sparsity, radius, lambda told: norm, **fields)


def sparsity(told):
    return K


def l1(told):
    return told.norm(1)


def variation(told):
    return told.variation


def on_image(solver, *sizes, **options):
    def arguments(A, y, told):
        return A, y, IMAGE, *(size(told) for size in sizes)

    options = {"tol": 1e-8, "max_iterations": 20_000} | options
    return Case(solver, arguments, lambda told: options, signal=two_tones)


def image_variation(told):
    return TotalVariation(IMAGE).value(told.x)


def halves(told):
    return [L1Norm(told.penalty / 2)] * 2


def constants(told):
    return {"smoothness": 4 * told.curvature, "growth": told.curvature / 4}


THRESHOLDING = "iht niht aiht htp fiht cgiht alps cosamp csmpsp subspace_pursuit omp recover_sparse"
PENALISED = "lasso ist fista fpc twist sparsa admm salsa yall1"
REGRESSION = {
    **{name: Case(getattr(solvers, name)) for name in THRESHOLDING.split()},
    "guarded niht": variant(solvers.niht, safeguard=True),
    **{
        f"cgiht {kind}": variant(solvers.cgiht, variant=kind) for kind in ("restarted", "projected")
    },
    **{
        f"{memory}-alps({kind})": variant(solvers.alps, memory=memory, variant=kind)
        for memory, kind in [(0, 0), (0, 2), (0, 4), (1, 0), (1, 4)]
    },
    **{f"alps {rule}": variant(solvers.alps, momentum=rule) for rule in ("nesterov", 0.25)},
    "clash": in_ball(solvers.clash, sparsity, l1),
    "l2 pursuit": normed("l2", lambda told: told.norm(2)),
    "linf pursuit": normed("linf", lambda told: told.norm(np.inf)),
    "tv pursuit": normed("tv", lambda told: 2 * told.variation, signal=plateau, real=True),
    "group pursuit": normed(GroupBall(GROUPS), lambda told: GroupBall(GROUPS).norm(told.x)),
    **{name: penalised(getattr(solvers, name)) for name in PENALISED.split()},
    "lasso_path": Case(solvers.lasso_path, lambda A, y, told: (A, y, [told.penalty]), error=0.03),
    "gpsr": penalised(solvers.gpsr, real=True),
    "nesta": penalised(solvers.nesta, options=lambda told: {"tol": 1e-3}),
    "augmented_lagrangian": in_ball(solvers.augmented_lagrangian),
    "bpdn": in_ball(solvers.bpdn, lambda told: told.penalty / told.curvature**0.5, error=0.01),
    "constrained_lasso": in_ball(solvers.constrained_lasso, lambda t: 0.99 * l1(t), error=0.03),
    "nesterov_lasso": in_ball(solvers.nesterov_lasso, l1),
    "tv_lasso": in_ball(solvers.tv_lasso, variation, signal=plateau, real=True),
    "fused_lasso": in_ball(solvers.fused_lasso, l1, variation, signal=plateau, real=True),
    "primal_dual": in_ball(solvers.primal_dual),
    "tvdn": on_image(solvers.tvdn),
    "tv_lasso_2d": on_image(solvers.tv_lasso_2d, image_variation),
    "tv_pursuit": on_image(
        solvers.tv_pursuit, lambda told: 40, image_variation, wavelet="haar", fit_tol=1e-8, tol=1e-4
    ),
    "projected_gradient": on_objective(
        solvers.projected_gradient, lambda told: (partial(l1_ball, radius=l1(told)), np.zeros(N))
    ),
    "v_fista": on_objective(
        solvers.v_fista,
        lambda told: (L1Norm(told.penalty), np.zeros(N), told.curvature / 10),
        error=0.03,
    ),
    "generalised_forward_backward": on_objective(
        solvers.generalised_forward_backward, lambda told: (halves(told), np.zeros(N)), error=0.03
    ),
    "consensus_admm": Case(
        solvers.consensus_admm,
        lambda A, y, told: ([SquaredResidual(A, y), *halves(told)], np.zeros(N)),
        error=0.03,
    ),
    "sparse_updates": on_objective(
        solvers.sparse_updates, lambda told: (K, l1(told)), options=constants
    ),
    "low_rank_updates": on_objective(
        solvers.low_rank_updates,
        lambda told: (1, told.norm(2)),
        options=constants,
        signal=rank_one,
    ),
}


def portfolio(rng, unit=1, **options):
    returns = unit * (rng.standard_normal((60, 40)) + rng.standard_normal((60, 1)))
    covariance, mean = np.cov(returns.T), returns.mean(axis=0)
    return run(solvers.sparse_portfolio, covariance, mean, 5, unit, **options)


def portfolio_update(rng, unit=1, **options):
    returns = unit * (rng.standard_normal((60, 40)) + rng.standard_normal((60, 1)))
    market = np.cov(returns.T), returns.mean(axis=0), rng.dirichlet(np.ones(40))
    return run(solvers.update_portfolio, *market, 5, unit, **options)


def density(rng, unit=1, **options):
    return run(solvers.sparse_density, unit * rng.standard_normal(200), 5, 0.3 * unit, **options)


def ranker(solver):
    def solve(rng, unit=1, **options):
        labels = np.arange(60) % 2
        X = unit * (rng.standard_normal((60, 4)) + 2 * labels[:, None])
        result = run(solver, X, labels, unit**2, **options)
        return replace(result, x=unit * result.x)

    return solve


def demixer(solver, shape):
    def solve(rng, unit=1, **options):
        result = run(solver, unit * rng.standard_normal(shape), unit, unit, **options)
        return replace(result, x=result.x.local / unit)

    return solve


def elastic_net(rng, **options):
    """The sum of a norm and its square fixes the units."""
    A, y = rng.standard_normal((8, 20)), rng.standard_normal(8)
    result = run(solvers.elastic_net_admm, A, y, **options)
    return replace(result, x=result.x.x)


class Square(solvers.Block):
    def value(self, x):
        return x @ x / 2

    def nearest(self, target, step):
        return target * step / (1 + step)


def two_blocks(rng, unit=1, **options):
    result = run(solvers.two_block_admm, Square(), Square(), unit * rng.random(5), 0.2, **options)
    return replace(result, x=result.x.x / unit)


def of_covariance(solver, power, *weights):
    """The answer and each weight have these powers of the covariance's units."""

    def solve(rng, unit=1, **options):
        S = unit * np.cov(rng.standard_normal((9, 20)) + rng.standard_normal(20))
        result = run(solver, S, *(0.1 * unit**each for each in weights), **options)
        return replace(result, x=result.x / unit**power)

    return solve


def poisson(rng, unit=1, **options):
    A, counts = unit * rng.random((30, 5)), rng.poisson(9, 30)
    result = run(solvers.poisson_imaging, A, counts, unit, **options)
    return replace(result, x=unit * result.x)


def barrier(rng, unit=1, **options):
    A, y = rng.standard_normal((5, 9)), unit * rng.standard_normal(5)
    result = run(solvers.barrier_bpdn, A, y, unit / 2, unit / 2, **options)
    return replace(result, x=result.x / unit)


class Logarithm(solvers.SelfConcordant):
    def smooth(self, x):
        return -np.log(x[0]) if x[0] > 0 else np.inf

    def model(self, x):
        return -1 / x, lambda move: move / x**2


def newton(rng, unit=1, **options):
    problem = Logarithm()
    problem.penalty = L1Norm(unit)
    result = run(solvers.proximal_newton, problem, [0.1 / unit], **options)
    return replace(result, x=unit * result.x)


def robust(solver, *sizes):
    def solve(rng, unit=1, **options):
        data = np.outer(*rng.standard_normal((2, 20))) + 5 * (rng.random((20, 20)) < 0.05)
        result = run(solver, unit * data, *sizes, **options)
        return replace(result, x=result.x.sparse / unit)

    return solve


def descent(solver):
    def solve(rng, unit=1, **options):
        S, start = unit * np.cov(rng.standard_normal((6, 9))), unit**0.5 * rng.random((6, 2))

        def loss(X):
            return np.sum((X.to_dense() - S) ** 2) / 2, X.to_dense() - S

        arguments = {
            solvers.sparse_pca: (S, 2, 0.1 * unit**1.5),
            solvers.psd_descent: (loss, start),
            solvers.bilinear_descent: (loss, LowRank(start, start[::-1])),
        }
        result = run(solver, *arguments[solver], **options)
        return replace(result, x=result.x.to_dense() / unit)

    return solve


DESCENTS = solvers.sparse_pca, solvers.psd_descent, solvers.bilinear_descent
GRAPHS = "graphical_lasso dpngs graph_newton quic proxgrad1"
COVARIANCES = {
    **dict.fromkeys((getattr(solvers, name) for name in GRAPHS.split()), (-1, 1)),
    solvers.sparse_covariance: (1, 1, 2),
    solvers.rothman_covariance: (1, 1, 2),
    partial(solvers.admm_covariance, floor=0.5): (1, 1),
    solvers.wang_covariance: (1, -1),
}

# These take no sensing map. Each gives its answer in a form that has no units.
OTHERS = {
    solvers.sparse_portfolio: portfolio,
    solvers.update_portfolio: portfolio_update,
    solvers.sparse_density: density,
    **{each: robust(each, 1, 30) for each in (solvers.robust_alps, solvers.godec)},
    solvers.principal_component_pursuit: robust(solvers.principal_component_pursuit),
    **{each: descent(each) for each in DESCENTS},
    solvers.poisson_imaging: poisson,
    solvers.barrier_bpdn: barrier,
    solvers.proximal_newton: newton,
    **{
        getattr(each, "func", each): of_covariance(each, *COVARIANCES[each]) for each in COVARIANCES
    },
    solvers.two_block_admm: two_blocks,
    solvers.elastic_net_admm: elastic_net,
    solvers.group_demixing: demixer(solvers.group_demixing, (3, 6, 6)),
    solvers.marr_demixing: demixer(solvers.marr_demixing, (8, 8)),
    **{each: ranker(each) for each in (solvers.rank_top, solvers.toppush, solvers.ranking_admm)},
}


@pytest.fixture(params=REGRESSION.values(), ids=REGRESSION)
def case(request):
    return request.param


@pytest.fixture(params=[*REGRESSION, *OTHERS], ids=lambda key: getattr(key, "__name__", key))
def solve(request, rng):
    """Any solver, on a problem that takes it several iterations."""
    if request.param in OTHERS:
        return partial(OTHERS[request.param], rng)
    case = REGRESSION[request.param]
    A, y, told = case.draw(rng)
    return partial(case, A, y + rng.standard_normal(M), Told(4 * told.x), max_iterations=20)


def test_no_solver_is_left_out():
    public = {getattr(solvers, name) for name in solvers.__all__}
    returning = {
        function
        for function in filter(inspect.isfunction, public)
        if "max_iterations" in (parameters := inspect.signature(function).parameters)
        and "observed" not in parameters
    }
    assert returning == {case.solver for case in REGRESSION.values()} | set(OTHERS)


def test_a_wrong_annotation_is_caught():
    def mislabelled() -> solvers.Result[LowRank]:
        return solvers.lasso(np.eye(2), np.ones(2), 0.5)

    with pytest.raises(AssertionError):
        run(mislabelled)


def test_recovery_over_many_seeds(case):
    for seed in range(20):
        case.assert_recovers(*case.draw(np.random.default_rng(seed)))


def test_complex_data(case, rng):
    if case.real:
        with pytest.raises(InputError, match="real"):
            case(*case.draw(rng, 1j))
    else:
        case.assert_recovers(*case.draw(rng, 1j))


@pytest.mark.parametrize("form", [aslinearoperator, sparse.csr_array, np.asfortranarray])
def test_any_form_of_map(case, rng, form):
    A, y, told = case.draw(rng)
    case.assert_recovers(form(A), y, told)


def test_a_zero_column(case, rng):
    A, _, told = case.draw(rng)
    A = A * (np.arange(N) != np.argmin(np.abs(told.x)))
    case.assert_recovers(A, A @ told.x, told)


@pytest.mark.parametrize(("a", "b"), [(1e8, 1), (1e-8, 1), (1, 1e8), (1, 1e-8), (1e15, 1e15)])
def test_units_do_not_matter(case, rng, a, b):
    A, y, told = case.draw(rng)
    expected, result = case(A, y, told), case(a * A, b * y, Told(told.x * b / a, a**2))
    assert result.converged
    np.testing.assert_allclose(result.x * a / b, expected.x, atol=1e-6)


@pytest.mark.parametrize("other", [each for each in OTHERS.values() if each is not elastic_net])
@pytest.mark.parametrize("unit", [1e-8, 1e8])
def test_weights_have_no_units(other, unit):
    plain, scaled = (other(np.random.default_rng(0), factor).x for factor in (1, unit))
    np.testing.assert_allclose(*(getattr(x, "weights", x) for x in (plain, scaled)), atol=1e-7)


@pytest.mark.parametrize("form", [np.asarray, sparse.csc_array, aslinearoperator])
def test_columns_of_all_scales(form):
    scales = np.logspace(-3, 3, N)
    for seed in range(10):
        A, y, told = Case(None).draw(np.random.default_rng(seed))
        A, x = A * scales, told.x / scales
        np.testing.assert_allclose(solvers.recover_sparse(form(A), y, K).x, x, rtol=1e-5, atol=1e-4)

        result = solvers.lasso(form(A), y, 0.05, tol=1e-8)
        slope, held = (y - A @ result.x) @ A / 0.05, result.x != 0
        assert result.converged and np.abs(slope).max() < 1 + 1e-4
        np.testing.assert_allclose(slope[held], np.sign(result.x[held]), atol=1e-4)


def unequal_columns(A, x, rng):
    scales = rng.permutation(np.logspace(-6, 6, N))
    return A * scales


def one_huge_column(A, x, rng):
    return A * np.where(np.arange(N) == np.argmax(x), 1e6, 1)


def one_huge_entry(A, x, rng):
    return A + 1e6 * np.outer(np.arange(M) == 0, np.arange(N) == np.argmax(x))


def one_huge_row(A, x, rng):
    return A * np.where(np.arange(M) == 0, 1e6, 1)[:, None]


def a_large_offset(A, x, rng):
    return A + 1e4


SCALINGS = unequal_columns, one_huge_column, one_huge_entry, one_huge_row, a_large_offset


@pytest.mark.filterwarnings("ignore:A is badly scaled")
@pytest.mark.parametrize("scaled", SCALINGS)
def test_right_or_not_converged_on_a_bad_scale(case, rng, scaled):
    """The planted x is the judge, on the columns long enough for a penalty to leave alone."""
    A, _, told = case.draw(rng)
    A = scaled(A, told.x, rng)
    limit = 3 if case.solver in (solvers.tv_pursuit, solvers.augmented_lagrangian) else 60
    result = case(A, A @ told.x, told, max_iterations=limit)
    error = (result.x - told.x)[np.linalg.norm(A, axis=0) > 0.5]
    assert not result.converged or np.linalg.norm(error) <= 0.05 * told.norm(2)


def test_a_wrong_adjoint_is_refused(case, rng):
    A, y, told = case.draw(rng)
    with pytest.raises(InputError, match="adjoint"):
        case(LinearOperator(A.shape, A.dot, (A.T / M).dot), y, told)


def test_single_precision_costs_no_more_than_double(case, rng):
    A, y, told = case.draw(rng)

    def solved(dtype):
        products = []

        def times(matrix):
            return lambda v: products.append(1) or matrix @ v.astype(dtype)

        rounded = A.astype(dtype)
        operator = LinearOperator(A.shape, times(rounded), times(rounded.T), dtype=dtype)
        return case(operator, y, told), len(products)

    (expected, usual), (result, products) = solved(np.float64), solved(np.float32)
    assert result.status in ("converged", "stalled")
    assert products <= 2 * usual
    assert np.linalg.norm(result.x - expected.x) <= 1e-4 * told.norm(2)


def test_zero_data_gives_zero(case, rng):
    A, y, told = case.draw(rng)
    result = case(A, 0 * y, told)
    assert result.converged and not result.x.any()
    assert not case(0 * A, y, told).x.any()


def test_the_cap_is_reported(solve):
    result = solve(max_iterations=1)
    assert result.iterations == 1
    assert result.status == "max_iterations"


def test_history_has_a_row_per_iteration(solve):
    seen = []
    result = solve(monitor=lambda x: {"calls": seen.append(x) or len(seen)})
    assert set(result.history) >= {"objective", "criterion", "seconds", "calls"}
    assert {len(values) for values in result.history.values()} == {result.iterations}
    assert result.history["calls"][-1] == result.iterations


def test_the_monitor_sees_the_answer_with_the_clock_stopped(case, rng, monkeypatch):
    seen = []
    monkeypatch.setattr("repro.solvers._driver.perf_counter", lambda: len(seen))
    result = case(*case.draw(rng), monitor=lambda x: seen.append(x) or {})
    assert not result.history["seconds"].any()
    np.testing.assert_array_equal(seen[-1].ravel(), result.x)


def test_bad_limits(solve):
    for name, value in [("tol", -1), ("max_iterations", 0)]:
        with pytest.raises(InputError, match=name):
            solve(**{name: value})


def test_bad_data(case, rng):
    A, y, told = case.draw(rng)
    for data, message in [
        ((A, y[:-1]), "79 entries, but A has 80 rows"),
        ((np.where(A > 0.3, np.nan, A), y), "A contains NaN"),
        ((A, np.r_[np.inf, y[1:]]), "y contains NaN or infinity"),
        ((A[0], y), "matrix"),
    ]:
        with pytest.raises(InputError, match=message):
            case(*data, told)
