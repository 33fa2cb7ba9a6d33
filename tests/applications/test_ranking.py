import json
from pathlib import Path

import cvxpy as cp
import numpy as np
import pandas as pd
import pytest
from scipy import sparse, stats
from sklearn.datasets import dump_svmlight_file
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score
from sklearn.preprocessing import StandardScaler

from repro.applications import ranking_measures as measures
from repro.applications.ranking import logistic
from repro.applications.ranking_model import RankingModel
from repro.applications.ranking_selection import chosen_method, chosen_ridge, standardised_logistic
from repro.problems import pos_at_top

BRIEF = "experiment=ranking", "experiment.repeats=1"
APPLY = "experiment=ranking", "experiment.model=outputs/ranking", "experiment.predict=new"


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
    assert "auc/Logistic regression" in output("metrics.json")
    assert RankingModel.load(Path("outputs/ranking/model.npz")).method != "Logistic regression"


def test_classes_that_stand_apart_need_no_fallback(run, rng):
    save(rng, [3, 3, 3, 0])
    assert "w = 0" not in run("experiment=ranking", "data=data.csv").out
    assert not failed()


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


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
def test_the_rival_is_that_of_scikit_learn_on_standardised_features(rng, form):
    X, labels = rng.normal(1, 1, (80, 3)) * [1, 30, 0.01], rng.random(80) < 0.4
    scaler = StandardScaler().fit(X)
    fit = LogisticRegression(C=1 / (0.1 * 80), tol=1e-10).fit(scaler.transform(X), labels)
    found = standardised_logistic(form(X), labels, 0.1)
    np.testing.assert_allclose(found * scaler.scale_, fit.coef_[0], atol=1e-5)


def test_a_method_for_the_top_is_chosen_where_it_is_better(run, rng):
    """The first feature parts most rows, but a few negatives lie above all on it."""
    label = np.arange(900) < 400
    X = rng.normal(np.outer(label, [3, 0]), 0.5)
    X[-40:, 0] += 8
    X[:200, 1] += 3
    pd.DataFrame(X).add_prefix("f").assign(label=label).to_csv("data.csv", index=False)
    run("experiment=ranking", "data=data.csv", "experiment.logistic_ridges=[1e-4,0.01,1]")
    metrics, found = output("metrics.json"), {m["name"]: m for m in output("measurements.json")}
    assert metrics["pos_at_top"] > metrics["pos_at_top/Logistic regression"]
    gain = found["Pos@Top of rank_top (ours) minus that of Logistic regression"]["value"]
    assert gain == metrics["pos_at_top/rank_top (ours)"] - metrics["pos_at_top/Logistic regression"]
    assert found["Held-out AUC of TopPush"]["value"] == pytest.approx(metrics["auc/TopPush"])


def test_only_a_clear_lead_in_validation_changes_the_choice(rng):
    noise, level = np.tile([3.0, -3, 0], 5), np.full(15, 0.9)
    tops, areas = np.array([20 + 0 * noise, 21 + noise]), np.array([level, level])
    assert chosen_method(tops, areas, 3) == 0
    assert chosen_method(tops + np.c_[[0, 4]], areas, 3) == 1
    assert chosen_method(tops, areas + np.c_[[0, 0.05]], 3) == 1
    assert chosen_ridge(tops, areas + np.c_[[0.01, 0]], 3) == 0
    assert chosen_ridge(tops + np.c_[[0, 4]], areas + np.c_[[0.01, 0]], 3) == 1


def test_the_intervals_cover_a_known_truth(rng, monkeypatch):
    monkeypatch.setattr(measures, "_DRAWS", 100)
    positive, hits, widths = np.arange(150) < 50, [], []
    area, rivals = stats.norm.cdf(2 / np.sqrt([2, 2.5]))

    def sample():
        scores = rng.normal(2.0 * positive)
        return scores, scores + rng.normal(0, 0.5, 150)

    for _ in range(150):
        (scores, rival), tops = sample(), [pos_at_top(each, positive) for each in sample()]
        found = [
            (measures.auc_estimate(scores, positive), area),
            (measures.auc_difference(scores, rival, positive), area - rivals),
            (measures.top_estimate(scores, positive), tops[0]),
            (measures.top_estimate(scores, positive, rival), tops[0] - tops[1]),
        ]
        hits.append([each.low <= truth <= each.high for each, truth in found])
        widths.append([(each.high - each.low, each.value) for each, _ in found])
    assert np.mean(hits, axis=0).min() > 0.89  # three standard errors below 95%
    width, value = np.transpose(widths, (2, 0, 1))
    assert (width.mean(axis=0) < 2 * 3.92 * value.std(axis=0)).all()


def test_the_auc_counts_ties_by_half_and_is_never_certain(rng):
    scores, positive = rng.integers(0, 4, 60), np.arange(60) < 20
    assert measures.area_under_roc(scores, positive) == pytest.approx(
        roc_auc_score(positive, scores)
    )
    perfect = measures.auc_estimate(1.0 * positive, positive)
    assert perfect.low < 0.9 < perfect.value == perfect.high == 1


def patients(rng):
    ill = rng.random(150) < 0.4
    table = pd.DataFrame(rng.normal(np.outer(ill, [2, 1, 0])) * [1, 1e4, 1]).add_prefix("f")
    table.iloc[:3, 0] = np.nan, -999, np.nan
    ids = [f"{n:04}" for n in rng.permutation(900)[:150]]
    return table.assign(
        id=ids, ward=rng.choice(["a", "b", "007"], 150), label=np.where(ill, "yes", "no")
    )


def as_text(name):
    return pd.read_csv(f"outputs/ranking/{name}", dtype=str)


def test_a_saved_model_scores_exactly_as_its_run(run, rng):
    (table := patients(rng)).to_csv("new", index=False)
    run(*BRIEF, "data=new")
    scores = as_text("scores.csv")
    assert "AUC on new" in run(*APPLY).out
    found = as_text("predictions.csv")
    assert list(found) == ["line", "id", "prediction", "score", "place"]
    assert found.prediction.equals(scores.score)
    assert found.drop(columns="prediction").equals(scores.drop(columns=["label", "part"]))

    table.drop(columns="label").iloc[[1], ::-1].to_csv("new", index=False, sep=";", decimal=",")
    assert "medians fill the blanks" in run(*APPLY).out
    assert as_text("predictions.csv").prediction.tolist() == [scores.score[1]]

    table.assign(f2=table.f2 + 50).to_csv("new", index=False)
    assert "The new file may have other units" in run(*APPLY).out


@pytest.mark.parametrize("density", [0.1, 0.8])
def test_a_libsvm_model_scores_a_part_of_its_file_exactly(run, rng, density):
    X = rng.random((120, 30)) * (rng.random((120, 30)) < density)
    labels = X[:, :15].sum(axis=1) > X[:, 15:].sum(axis=1)
    dump_svmlight_file(X, labels, "data")
    dump_svmlight_file(X[5:7], labels[5:7], "new")
    run(*BRIEF, "data=data", "experiment.predict=new")
    assert list(as_text("predictions.csv").prediction) == list(as_text("scores.csv").score[5:7])


def test_a_missing_column_or_a_damaged_model_loses_nothing(run, rng):
    (table := patients(rng)).to_csv("data.csv", index=False)
    run(*BRIEF, "data=data.csv")
    before = {path: path.read_bytes() for path in Path("outputs/ranking").iterdir()}
    table.drop(columns="f1").to_csv("new", index=False)
    assert "lacks the model's column 'f1'" in run(*APPLY, expect=2).err
    model = RankingModel.load(Path("outputs/ranking/model.npz"))
    Path("short.npz").write_bytes(model.model_copy(update={"weights": np.ones(2)}).as_bytes())
    refusal = run(APPLY[0], "experiment.model=short.npz", APPLY[2], expect=2).err
    assert "is damaged" in refusal and "one finite weight" in refusal
    assert before == {path: path.read_bytes() for path in Path("outputs/ranking").iterdir()}
