"""Each hard-thresholding method against a plain transcription of its printed box."""

from functools import partial
from itertools import islice

import numpy as np
import pytest
from scipy.sparse.linalg import aslinearoperator, cg

from repro import InputError, solvers
from repro.operators import Counted
from repro.problems import gaussian_regression, random_support
from repro.projections import hard_threshold

K = 14


def iterates_of(solver, *arguments, **options):
    iterates = []
    solver(*arguments, monitor=lambda x: iterates.append(x) or {}, **options)
    return iterates


def top(v, k=K):
    return hard_threshold(v, k) != 0


def fit(A, y, support):
    x = np.zeros(A.shape[1], y.dtype)
    x[support] = np.linalg.lstsq(A[:, support], y)[0]
    return x


def dot(u, v):
    return np.vdot(u, v).real


def step(A, v):
    return dot(v, v) / dot(A @ v, A @ v)


def descent(A, y, x):
    return A.conj().T @ (y - A @ x)


def line_search(A, y, x, direction):
    return dot(y - A @ x, A @ direction) / dot(A @ direction, A @ direction)


def iht(A, y):
    x = hard_threshold(A.conj().T @ y, K)
    while True:
        yield (x := hard_threshold(x + 0.3 * descent(A, y, x), K))


def niht(A, y):
    x = hard_threshold(A.conj().T @ y, K)
    while True:
        r = descent(A, y, x)
        yield (x := hard_threshold(x + step(A, r * (x != 0)) * r, K))


def short_niht(A, y):
    x = np.zeros(A.shape[1])
    while True:
        r = descent(A, y, x)
        yield (x := hard_threshold(x + step(A, r * top(r)) * r, K))


def guarded(A, y, x, short=False):
    r = descent(A, y, x)
    support = x != 0 if x.any() else top(r)
    mu = step(A, r * (top(r) if short else support))
    while True:
        new = hard_threshold(x + mu * r, K)
        if ((new != 0) == support).all() or mu <= 0.99 * step(A, new - x):
            return new
        mu /= 2 * 0.99


def guarded_niht(A, y):
    x = np.zeros(A.shape[1])
    while True:
        yield (x := guarded(A, y, x))


def aiht(A, y, short=False):
    earlier = [np.zeros(A.shape[1])]
    while True:
        x = relaxed = guarded(A, y, earlier[0], short)
        for old in earlier[:2]:
            relaxed = relaxed + line_search(A, y, relaxed, relaxed - old) * (relaxed - old)
        x = min(x, hard_threshold(relaxed, K), key=lambda v: np.linalg.norm(y - A @ v))
        earlier.insert(0, x)
        yield x


def htp(A, y):
    """With two CG steps a fit, so that the printed step is defined."""
    x = hard_threshold(A.conj().T @ y, K)
    while True:
        r = descent(A, y, x)
        x = hard_threshold(x + step(A, r * (x != 0)) * r, K)
        B = A[:, x != 0]
        x[x != 0] = cg(B.conj().T @ B, B.conj().T @ y, x[x != 0], rtol=0, maxiter=2)[0]
        yield x


def fiht(A, y, widen=False):
    x = previous = hard_threshold(A.conj().T @ y, K)
    while True:
        v = x if x is previous else x + line_search(A, y, x, x - previous) * (x - previous)
        r, support = descent(A, y, v), v != 0
        support |= top(r * ~support) if widen else False
        previous, x = x, hard_threshold(v + step(A, r * support) * r, K)
        r = descent(A, y, x) * (x != 0)
        yield (x := x + step(A, r) * r)


def cgiht(A, y, restarted=False):
    x = hard_threshold(A.conj().T @ y, K)
    p = old_r = old_support = None
    while True:
        r, S = descent(A, y, x), x != 0
        if p is None or (restarted and (old_support != S).any()):
            p = r
        elif restarted:
            p = r + dot(r * S, r) / dot(old_r * S, old_r) * p
        else:
            p = r - dot(A @ (r * S), A @ (p * S)) / dot(A @ (p * S), A @ (p * S)) * p
        alpha = dot(r * S, r if restarted else p) / dot(A @ (p * S), A @ (p * S))
        x, old_r, old_support = hard_threshold(x + alpha * p, K), r, S
        yield x


def cgiht_projected(A, y):
    x = hard_threshold(A.conj().T @ y, K)
    p = r = descent(A, y, x)
    while True:
        S = x != 0
        restart = dot(r - p * S, r - p * S) > 6 * dot(r * S, r)
        direction = r if restart else p * S
        image = A @ (direction * S)
        x = hard_threshold(x + dot(r * S, r) / dot(image, image) * direction, K)
        S, old_r, r = x != 0, r, descent(A, y, x)
        p = r if restart else r + dot(r * S, r) / dot(old_r * S, old_r) * p * S
        yield x


def alps(A, y, memory, variant, momentum="exact", q=0):
    x = u = np.zeros(A.shape[1])
    alpha, steps = 0.5, []
    while True:
        r = descent(A, y, u)
        T = (u != 0) | top(r * (u == 0))
        moved = fit(A, y, T) if variant == 4 else u + step(A, r * T) * r * T
        previous, x = x, fit(A, y, top(moved)) if variant else hard_threshold(moved, K)
        yield x
        steps.append(step(A, r * T))
        if momentum in ("nesterov", "step_ratio"):
            q = q if momentum == "nesterov" else min(steps) / max(steps)
            alpha, old = np.roots([1, alpha**2 - q, -(alpha**2)]).max(), alpha
            tau = old * (1 - old) / (old**2 + alpha)
        else:
            tau = line_search(A, y, x, x - previous) if momentum == "exact" else momentum
        u = x + memory * tau * (x - previous)


def cosamp(A, y, added):
    x = np.zeros(A.shape[1])
    while True:
        yield (x := hard_threshold(fit(A, y, (x != 0) | top(descent(A, y, x), added)), K))


def omp(A, y):
    x = np.zeros(A.shape[1])
    while True:
        yield (x := fit(A, y, (x != 0) | top(descent(A, y, x) / np.linalg.norm(A, axis=0), 1)))


def wei(solver, **options):
    return partial(solver, start="threshold", **options)


BOXES = {
    "IHT": (wei(solvers.iht, step=0.3), iht),
    "NIHT": (wei(solvers.niht), niht),
    "guarded NIHT": (partial(solvers.niht, safeguard=True), guarded_niht),
    "AIHT": (solvers.aiht, aiht),
    "short NIHT": (partial(solvers.niht, step_on="gradient"), short_niht),
    "short AIHT": (partial(solvers.aiht, step_on="gradient"), partial(aiht, short=True)),
    "HTP": (wei(solvers.htp, fit_steps=2), htp),
    "FIHT": (wei(solvers.fiht), fiht),
    "Wei's 1-ALPS(2)": (wei(solvers.alps, debias="gradient"), partial(fiht, widen=True)),
    "CGIHT": (wei(solvers.cgiht), cgiht),
    "CGIHT restarted": (wei(solvers.cgiht, variant="restarted"), partial(cgiht, restarted=True)),
    "CGIHT projected": (wei(solvers.cgiht, variant="projected"), cgiht_projected),
    "CoSaMP": (solvers.cosamp, partial(cosamp, added=2 * K)),
    "CSMPSP": (solvers.csmpsp, partial(cosamp, added=K)),
    "OMP": (solvers.omp, omp),
} | {
    str(options): (partial(solvers.alps, **options), partial(alps, **options))
    for options in [
        *({"memory": memory, "variant": variant} for memory in (0, 1) for variant in (0, 2, 4)),
        {"memory": 1, "variant": 0, "momentum": "nesterov", "q": 0.1},
        {"memory": 1, "variant": 2, "momentum": "nesterov"},
        {"memory": 1, "variant": 0, "momentum": "step_ratio"},
        {"memory": 1, "variant": 0, "momentum": 0.4},
    ]
}


@pytest.mark.parametrize("unit", [0, 1j])
@pytest.mark.parametrize(("solver", "box"), BOXES.values(), ids=BOXES)
def test_iterates_are_those_of_the_box(rng, solver, box, unit):
    compared = 0
    for _ in range(3):
        A, _, y = gaussian_regression(rng, 60, 150, random_support(rng, 150, K), noise=0.05)
        A, y = A + unit * rng.standard_normal(A.shape) / 16, y * (1 + unit)
        # Nearer to rest, the step comes from a slope so small that rounding sways it.
        ours = iterates_of(solver, A, y, K, tol=1e-4, max_iterations=K)
        np.testing.assert_allclose(ours, list(islice(box(A, y), len(ours))), atol=1e-7)
        compared += len(ours)
    assert compared >= 9


@pytest.mark.parametrize("variant", ["plain", "restarted", "projected"])
def test_cgiht_on_a_fixed_support_is_cg(rng, variant):
    A, y, expected = rng.standard_normal((30, 12)), rng.standard_normal(30), []
    cg(A.T @ A, A.T @ y, rtol=0, maxiter=10, callback=lambda x: expected.append(x.copy()))
    ours = iterates_of(solvers.cgiht, A, y, 12, variant=variant, tol=0, max_iterations=10)
    np.testing.assert_allclose(ours, expected, atol=1e-10)


@pytest.mark.parametrize("solver", [partial(solvers.niht, safeguard=True), solvers.aiht])
def test_the_safeguard_keeps_the_residual_from_rising(rng, solver):
    rises = 0
    for _ in range(10):
        A, _, y = gaussian_regression(rng, 30, 150, random_support(rng, 150, K))
        assert np.diff(solver(A, y, K).history["objective"]).max() <= 1e-15
        rises += np.diff(solvers.niht(A, y, K, max_iterations=50).history["objective"]).max() > 1e-6
    assert rises


def test_htp_with_exact_fits_does_not_depend_on_rounding(rng):
    A, _, y = gaussian_regression(rng, 60, 150, random_support(rng, 150, 22))
    by_cholesky = iterates_of(solvers.htp, A, y, 22)
    assert len(by_cholesky) > 3
    by_cg = iterates_of(solvers.htp, aslinearoperator(A), y, 22)
    np.testing.assert_allclose(by_cg, by_cholesky, atol=1e-8)


def test_momentum_reaches_a_tight_tolerance_on_noisy_data(rng):
    A, _, y = gaussian_regression(rng, 60, 150, random_support(rng, 150, 6), noise=0.1)
    for solver in (solvers.fiht, solvers.aiht, partial(solvers.alps, variant=0)):
        result = solver(A, y, 6, tol=1e-13)
        assert result.converged
        np.testing.assert_allclose(result.x, fit(A, y, result.x != 0), atol=1e-11)


def test_the_residual_rule(rng):
    A, x, y = gaussian_regression(rng, 60, 150, random_support(rng, 150, 6), noise=0.1)
    clean = solvers.cgiht(A, A @ x, 6, stop="residual", tol=1e-5)
    assert clean.converged
    relative = np.linalg.norm(A @ (clean.x - x)) / np.linalg.norm(A @ x)
    assert clean.history["criterion"][-1] == pytest.approx(relative, rel=1e-6)
    noisy = solvers.cgiht(A, y, 6, stop="residual")
    assert (noisy.status, noisy.iterations < 100) == ("stalled", True)
    crawling = solvers.iht(A, A @ x, 6, step=1e-4, stop="residual")
    assert (crawling.status, crawling.iterations) == ("stalled", 751)


@pytest.mark.parametrize("stop", ["change", "residual"])
def test_too_long_a_step_diverges(rng, stop):
    A, _, y = gaussian_regression(rng, 60, 150, random_support(rng, 150, 6))
    assert solvers.iht(A, y, 6, step=5, stop=stop).status == "diverged"


def test_fit_steps_caps_the_products(rng):
    matrix, _, y = gaussian_regression(rng, 60, 150, random_support(rng, 150, K))
    A = Counted(matrix)
    result = solvers.csmpsp(A, y, K, fit_steps=3, max_iterations=4)
    assert result.iterations == 4
    # Each iteration: a correlation, three images, two slopes; and a residual, but for the first.
    assert A.applications == 4 * 6 + 3


@pytest.mark.parametrize(
    ("solver", "options", "message"),
    [
        (solvers.iht, {"step": 0}, "step must be positive"),
        (solvers.niht, {"stop": "residue"}, "did you mean 'residual'"),
        (solvers.htp, {"fit_steps": 0}, "fit_steps"),
        (solvers.cgiht, {"variant": "restart"}, "did you mean 'restarted'"),
        (solvers.cgiht, {"theta": 2}, "theta belongs"),
        (solvers.alps, {"variant": 1}, "0, 2 or 4"),
        (solvers.aiht, {"step_on": "gradiant"}, "did you mean 'gradient'"),
        (solvers.alps, {"variant": 4, "momentum": "step_ratio"}, "variant 0 or 2"),
        (solvers.alps, {"memory": 2}, "memory"),
        (solvers.alps, {"q": 0.5}, "belongs to momentum"),
        (solvers.alps, {"momentum": "heavy"}, "unknown momentum"),
    ],
)
def test_bad_options(solver, options, message):
    with pytest.raises(InputError, match=message):
        solver(np.eye(3), np.ones(3), 1, **options)
