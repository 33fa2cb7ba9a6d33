import json
from pathlib import Path

import numpy as np
import pytest
from repro.experiments.sparse.sparse_updates import CoupledQuadratic

# From a separate implementation of the set-up. Garber (2025) prints no counts.
REFERENCE = {
    ("Sparse updates", "1e-06"): (304, 854, 1377),
    ("Sparse updates", "1e-10"): (486, 1405, 2295),
    ("V-FISTA", "1e-06"): (955, 898, 871),
    ("V-FISTA", "1e-10"): (1425, 1369, 1344),
}


def read(file):
    return json.loads(Path("outputs/garber_fig1", file).read_text())


def test_iteration_counts_at_the_papers_size(run):
    run("experiment=garber_fig1", "profile=paper", "experiment.trials=1", "~experiment.theorem")
    metrics = read("metrics.json")
    for (method, level), counts in REFERENCE.items():
        measured = [metrics[f"s{s}/{method}/iterations_to_{level}"] for s in (10, 30, 50)]
        assert measured == pytest.approx(counts, rel=0.05)


def test_the_objective_has_the_papers_constants():
    f = CoupledQuadratic(np.zeros(50), 3)
    hessian = np.array([f.evaluate(unit)[1] for unit in np.eye(50)])
    growth, *_, lipschitz = np.linalg.eigvalsh(hessian)
    assert (growth, hessian.max(), lipschitz) == pytest.approx((1, 4, f.lipschitz))
    assert CoupledQuadratic(np.zeros(3000), 3).lipschitz == 9001


def test_the_lead_needs_an_ill_conditioned_objective(run, holds):
    arguments = ["experiment=garber_fig1", "experiment.trials=10", "experiment.sparsities=[3]"]
    arguments.append("~experiment.theorem")
    run(*arguments)
    assert holds("garber_fig1") == {"ahead": True}
    run(*arguments, "experiment.problem.coupling=0.01")
    assert holds("garber_fig1") == {"ahead": False}
    run(*arguments, "experiment.iterations=20")
    assert holds("garber_fig1") == {"ahead": None}
    assert not any("iterations_to" in name for name in read("metrics.json"))


def test_the_rate_holds_for_the_theorems_step_and_not_for_a_shorter_one(run, holds, refutes):
    run("experiment=garber_fig1", "experiment.iterations=50")
    assert holds("garber_fig1")["rate"]
    refutes("garber_fig1", "rate", "iterations=50", "+experiment.theorem.growth=0.1")
