import numpy as np
import pytest
from scipy.stats import multivariate_normal, norm

from repro import InputError, baselines
from repro.problems import five_gaussians
from repro.solvers import KernelDensity, density_objective, sparse_density


def test_the_density_is_a_gaussian_mixture(rng):
    centres, points = rng.standard_normal((2, 2)), rng.standard_normal((9, 2))
    estimate = KernelDensity(centres, np.array([0.3, 0.7]), np.array([0.5, 2]))
    first, second = (multivariate_normal(centre, [0.25, 4]).pdf(points) for centre in centres)
    np.testing.assert_allclose(estimate(points), 0.3 * first + 0.7 * second)


def test_the_objective_is_the_cross_validated_squared_error(rng):
    samples, x = rng.standard_normal(12), rng.dirichlet(np.ones(12))
    grid = np.linspace(-12, 12, 2001)
    square = np.trapezoid((norm.pdf(grid[:, None], samples, 0.7) @ x) ** 2, grid)
    left_out = [norm.pdf(np.delete(samples, i), samples[i], 0.7).mean() for i in range(12)]
    assert density_objective(samples, 0.7).evaluate(x)[0] == pytest.approx(
        square - 2 * x @ left_out
    )
    estimate = KernelDensity(samples[:, None], x, np.array([0.7]))
    assert estimate.risk([0.0]) == pytest.approx(square - 2 * norm.pdf(0, samples, 0.7) @ x)


@pytest.mark.parametrize("width", [0.1, 1, 5])
def test_the_unlimited_fit_agrees_with_cvxpy(rng, width):
    samples = five_gaussians().sample(rng, 150)
    objective = density_objective(samples, width)
    optimum = baselines.portfolio(objective.Q, objective.c, 1).history["objective"][-1]
    assert sparse_density(samples, 150, width).history["objective"][-1] == pytest.approx(
        optimum, abs=1e-8
    )


@pytest.mark.parametrize("unit", [1, 1e-9, 1e9])
def test_separate_modes_are_found_among_few_candidates(rng, unit):
    modes = np.array([[-6, 0], [0, 8], [7, 1]])
    samples = modes[rng.choice(3, 4000, p=[0.2, 0.3, 0.5])] + rng.standard_normal((4000, 2))
    estimate = sparse_density(unit * samples, 3, unit, candidates=300).x
    order = estimate.weights.argsort()
    np.testing.assert_allclose(estimate.centres[order] / unit, modes, atol=0.4)
    np.testing.assert_allclose(estimate.weights[order], [0.2, 0.3, 0.5], atol=0.04)


def test_tied_samples_share_a_kernel():
    estimate = sparse_density([0] * 30 + [10] * 10, 5, 1).x
    np.testing.assert_allclose(estimate.centres.ravel(), [0, 10])


@pytest.mark.parametrize(
    ("samples", "k", "width", "message"),
    [
        ([1, 2], 3, 1, "from 1 to 2"),
        ([1, 2], 1, 0, "positive"),
        ([1, 2], 1, [1, 1], "width has 2"),
        ([1, np.nan], 1, 1, "NaN"),
        ([1], 1, 1, "at least 2"),
    ],
)
def test_bad_input(samples, k, width, message):
    with pytest.raises(InputError, match=message):
        sparse_density(samples, k, width)


@pytest.mark.parametrize("size", [200, 3000])
def test_kernels_that_do_not_overlap_share_the_weight_in_many_coordinates(rng, size):
    """The objective is 2^(−size/2) of a kernel's peak, so the peak's rounding must stay out."""
    estimate = sparse_density(rng.standard_normal((23, size)), 5, 0.7).x
    np.testing.assert_allclose(estimate.weights, np.full(5, 0.2))


def test_an_isolated_sample_gains_nothing_from_its_own_kernel(rng):
    samples = rng.standard_normal((7, 200))
    kernels = [multivariate_normal(sample).pdf(samples) for sample in samples]
    left_out = [np.delete(row, i).mean() for i, row in enumerate(kernels)]
    np.testing.assert_allclose(density_objective(samples, 1).c, 2 * np.array(left_out))


def test_the_logarithm_holds_where_the_density_underflows():
    estimate = KernelDensity(np.array([[0.0], [1]]), np.array([0.3, 0.7]), np.array([0.5]))
    points = np.array([0.2, 100])
    parts = np.log([[0.3], [0.7]]) + norm.logpdf(points, [[0], [1]], 0.5)
    np.testing.assert_allclose(estimate.log(points), np.logaddexp(*parts))


def test_reflected_kernels_keep_their_mass_above_the_bound(rng):
    samples, points = 3 + rng.exponential(1, 40), np.linspace(3, 20, 20001)
    estimate = KernelDensity.parzen(samples, 0.5, lower=3)
    mirrored = 2 * KernelDensity.parzen(np.r_[samples, 6 - samples], 0.5)(points)
    np.testing.assert_allclose(estimate(points), mirrored, atol=1e-14)
    assert np.trapezoid(estimate(points), points) == pytest.approx(1)
    assert np.trapezoid(mirrored**2, points) == pytest.approx(estimate.integral_of_square())
    assert estimate([2.9]) == 0
    assert estimate.log([2.9]) == -np.inf


def test_one_reflected_kernel_is_the_best_by_enumeration(rng):
    samples = np.c_[rng.exponential(1, 30), rng.standard_normal(30)]
    lower = np.array([0, -np.inf])
    risks = [
        KernelDensity.parzen(centre[None], 1, lower=lower).risk(np.delete(samples, i, axis=0))
        for i, centre in enumerate(samples)
    ]
    result = sparse_density(samples, 1, 1, lower=lower)
    np.testing.assert_array_equal(result.x.centres, samples[[np.argmin(risks)]])


@pytest.mark.parametrize("lower", [1.5, np.nan, [0, 0]])
def test_a_bound_must_suit_the_samples(lower):
    with pytest.raises(InputError, match="lower must be"):
        sparse_density([1.0, 2, 3], 2, 1, lower=lower)
