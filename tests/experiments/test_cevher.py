import numpy as np
import pandas as pd
import pytest
from repro.experiments.sparse.lasso_problems import GradedSpectrum, ThreeBases

from repro import InputError
from repro.solvers import lasso


def test_the_planted_vector_is_the_minimiser(rng):
    A, y, penalty, truth = ThreeBases(kind="three bases", m=128, k=30, penalty=0.1).draw(rng)
    assert np.count_nonzero(truth) == 30
    np.testing.assert_allclose(lasso(A, y, penalty).x, truth, atol=1e-9)
    with pytest.raises(InputError, match="too many"):
        ThreeBases(kind="three bases", m=16, k=17, penalty=0.1).draw(rng)


def test_the_spectrum_and_the_noise_are_as_stated(rng):
    problem = GradedSpectrum(kind="spectrum", m=3, n=9, k=2, condition=100, noise=0.1, share=0.5)
    A, y, _, truth = problem.draw(rng)
    np.testing.assert_allclose(np.linalg.svd(A.entries, compute_uv=False), [1, 0.1, 0.01])
    clean = A.forward(truth)
    assert np.linalg.norm(y - clean) == pytest.approx(0.1 * np.linalg.norm(clean))


@pytest.mark.parametrize(
    ("change", "ordering", "approach"),
    [
        ("experiment.trials=6", True, True),
        ("+experiment.methods.FISTA.step=1e-4", False, False),
        ("experiment.budget.max_iterations=3", None, False),  # neither finishes
        ("+experiment.reference.tol=1", None, True),  # nor is f* known
    ],
)
def test_checks_can_fail(run, holds, change, ordering, approach):
    sizes = ["experiment.trials=6", "experiment.cases.planted.problem.m=64"]
    others = [f"~experiment.methods.{name}" for name in ("GPSR", "YALL1", "NESTA", "FPC")]
    run("experiment=cevher_lorenz_speed", *sizes, *others, change)
    found = holds("cevher_lorenz_speed")
    assert found["planted/FISTA beats IST in products"] is ordering
    assert found["planted/FISTA approaches the minimiser"] is approach


def test_continuation_must_earn_its_claim(refutes):
    swapped = "methods.FPC.solver=repro.solvers.ist methods.IST.solver=repro.solvers.fpc"
    refutes("cevher_continuation", "small/FPC beats IST in products", f"trials=6 {swapped}")


def test_salsa_solves_by_the_fft_and_pays_for_it(run):
    run("experiment=cevher_salsa_deblur")
    rows = pd.read_csv("outputs/cevher_salsa_deblur/results.csv", index_col="method")
    assert rows.products["SALSA"] == 1 + 4 * rows.iterations["SALSA"]
    assert rows.products["FISTA"] == 1 + 2 * rows.iterations["FISTA"]
