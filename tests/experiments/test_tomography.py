from itertools import product

import numpy as np
import pandas as pd
import pytest
from repro.experiments.lowrank.tomography import trials

from repro.harness import config, runner


def study_of(name):
    (run,) = config.compose_runs([f"experiment={name}", "profile=smoke"])
    return runner.load_study(run)


@pytest.mark.parametrize(
    ("name", "claim", "settings"),
    [
        (
            "fig4_13",
            "negative",
            "trials=6 method.max_iterations=2 powers=[0] ranks=[6] oversamplings=[0]",
        ),
        ("fig4_14", "poor", "trials=4 methods.RSVP.max_iterations=1"),
        ("fig4_15", "error", "trials=4 method.max_iterations=1 adaptive=null"),
        ("cevher_video_rpca", "alike", "methods.GoDec.max_iterations=1"),
    ],
)
def test_a_claim_can_fail(refutes, name, claim, settings):
    refutes(name, claim, settings)


def test_a_step_that_is_not_the_theorems_breaks_its_invariant(refutes):
    refutes(
        "fig4_13", "invariant", "trials=1 powers=[0]", "+experiment.invariant.method.step=0.001"
    )


@pytest.mark.parametrize(("delay", "verdict"), [(1, "differs"), (2, "reproduced")])
def test_a_rough_sketch_must_be_slower_and_a_good_one_must_not(delay, verdict):
    delays = {"Exact": 1, "q = 1, ρ = 0": 3 - delay, "q = 0, ρ = 20": delay}
    rows = pd.DataFrame(product(range(6), delays), columns=["repeat", "method"])
    rows["errors"] = [0.5 ** (np.arange(40) / delays[name]) for name in rows.method]
    untimed = dict.fromkeys(["memory", "projection", "qubits", "alone"], np.nan)
    claims = study_of("fig4_11").claims(rows.assign(**untimed))
    assert [each.verdict for each in claims] == [verdict, verdict, "untested"]


@pytest.mark.parametrize(
    ("growth", "slowdown", "verdict"), [(4, 0.5, "reproduced"), (8, 2, "differs")]
)
def test_the_claims_on_an_iterations_time_follow_the_clock(rng, growth, slowdown, verdict):
    costs = {"lanczos": 1, "randomized": slowdown}
    runs = pd.DataFrame(
        product(range(5), (4, 5), costs), columns=["repeat", "qubits", "projection"]
    )
    times = runs.projection.map(costs) * growth**runs.qubits * rng.uniform(0.98, 1.02, len(runs))
    claims = study_of("fig4_12").claims(runs.assign(memory="low", iteration=times))
    assert {each.id: each.verdict for each in claims} == {
        "iteration/low": verdict,
        "growth": verdict,
    }


def test_the_nested_sketches_match_whole_ones(rng):
    spectrum, ranks, oversamplings = rng.standard_normal(12), np.array([1, 3]), np.array([0, 2])
    found = trials._excesses(np.random.default_rng(1), spectrum, ranks, oversamplings, 1)
    W, gaussian = np.diag(spectrum), np.random.default_rng(1).standard_normal((12, 5))
    for (i, rank), (j, oversampling) in product(enumerate(ranks), enumerate(oversamplings)):
        sketch = W @ W @ gaussian[:, : rank + oversampling]
        P, least = sketch @ np.linalg.pinv(sketch), np.sort(spectrum**2)[:-rank].sum()
        errors = [np.sum((W - each) ** 2) for each in (P @ W @ P, P @ W)]
        np.testing.assert_allclose(found[:, i, j], np.array(errors) / least - 1)


def test_an_impurity_has_the_norm_that_it_is_given(rng):
    observed, state = trials.Source(qubits=3, oversampling=8, impurity=0.1).draw(rng)
    measured = observed.A.adjoint(observed.y).reshape(8, 8)  # all 64 observables
    assert np.linalg.norm(measured - state.to_dense()) == pytest.approx(0.1)
