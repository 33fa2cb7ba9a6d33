import json
from pathlib import Path

import cvxpy as cp
import numpy as np
import pandas as pd
import pytest

from repro.applications.ranking import logistic


def output(name):
    path = Path("outputs/ranking", name)
    return pd.read_csv(path) if path.suffix == ".csv" else json.loads(path.read_text())


def failed():
    return {check["id"] for check in output("checks.json") if check["outcome"] == "failed"}


def save(rng, shift, **more):
    """Normal classes whose means differ by the shift, which is thus the best direction."""
    label = rng.random(900) < 0.4
    table = pd.DataFrame(rng.normal(np.outer(label, shift))).add_prefix("f")
    table.assign(label=label, **more).to_csv("data.csv", index=False)


def test_overlapping_classes_get_the_best_direction(run, rng):
    save(rng, shift := np.array([0.9, -0.9, 0, 0]))
    assert (
        "optimum of ranking at the top is w = 0" in run("experiment=ranking", "data=data.csv").out
    )
    w = output("weights.csv").weight.to_numpy()
    assert w @ shift > 0.95 * np.linalg.norm(w) * np.linalg.norm(shift) > 0.1
    assert output("metrics.json")["auc"] > 0.75 and not failed()


def test_without_the_fallback_a_zero_optimum_fails_a_check(run, rng):
    save(rng, [0.9, -0.9, 0, 0])
    run("experiment=ranking", "data=data.csv", "experiment.fallback=false")
    assert "not zero" in failed()


def test_classes_that_stand_apart_need_no_fallback(run, rng):
    save(rng, [3, 3, 3, 0])
    run("experiment=ranking", "data=data.csv")
    assert "Logistic regression" not in set(output("results.csv").method) and not failed()


@pytest.mark.parametrize("constant", [False, True])
def test_features_that_say_nothing_fail_a_check(run, rng, constant):
    save(rng, [0, 0], **({"f0": 1.5, "f1": 2.5} if constant else {}))
    assert "not shown to be better" in run("experiment=ranking", "data=data.csv").out
    assert "better than chance" in failed()


def test_the_row_numbers_of_a_sorted_file_rank_nothing(run, rng):
    save(rng, [0, 0])
    pd.read_csv("data.csv").sort_values("label", ignore_index=True).to_csv("data.csv", header=False)
    run("experiment=ranking", "data=data.csv")
    assert output("metrics.json")["auc"] < 0.6 and "better than chance" in failed()


def test_a_feature_that_the_label_was_made_from_is_named(run, rng):
    table = pd.DataFrame({"acid": rng.random(90), "quality": rng.integers(3, 9, 90)})
    table.assign(good=table.quality > 6).to_csv("data.csv", index=False)
    assert "'quality' alone separates" in run("experiment=ranking", "data=data.csv").out
    run("experiment=ranking", "data=data.csv", "experiment.columns=[acid]")
    assert list(output("weights.csv").feature) == ["acid"]


def test_diabetes_is_not_ranked_upside_down(run, real_data):
    run("experiment=ranking", f"data={real_data}/libsvm/diabetes", "profile=quick")
    assert output("metrics.json")["auc"] > 0.8


def test_logistic_minimises_its_objective(rng):
    X, labels = rng.normal(size=(50, 3)), rng.random(50) < 0.4
    w, b = cp.Variable(3), cp.Variable()
    loss = cp.sum(cp.logistic(cp.multiply(1 - 2.0 * labels, X @ w + b))) / 50
    cp.Problem(cp.Minimize(0.1 / 2 * cp.sum_squares(w) + loss)).solve()
    np.testing.assert_allclose(logistic(X, labels, 0.1), w.value, atol=1e-4)
