import bz2
import json
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from repro.experiments.ranking.table_claims import COMPARISONS, PrintedRanking, as_printed
from scipy import sparse
from scipy.optimize import linprog
from sklearn.datasets import dump_svmlight_file

from repro.applications.ranking_protocol import LabelledSample, has_zero_optimum
from repro.data._classified import classified


def output(name):
    path = Path("outputs", name)
    return pd.read_csv(path) if path.suffix == ".csv" else json.loads(path.read_text())


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
def test_scaling_sees_the_training_rows_only(rng, form):
    X, positive = rng.standard_normal((30, 3)) * [1, 50, 0], np.arange(30) < 9
    held_out = LabelledSample(X, positive).folds(rng, 3) == 0
    X[held_out] = 1e6
    training, test = LabelledSample(form(X), positive).parted(held_out)
    assert (test.positive.sum(), test.positive.size) == (3, 10)
    np.testing.assert_allclose(abs(sparse.csr_array(training.X).toarray()).max(axis=0), [1, 1, 0])


def test_absent_sets_leave_the_list_of_claims_alone(run, holds, rng):
    run("experiment=kad_tab3_1")
    without = holds("kad_tab3_1")
    assert set(without.values()) == {None}

    Path("data/libsvm").mkdir(parents=True)
    labels = np.arange(683) < 239
    dump_svmlight_file(rng.random((683, 4)) + labels[:, None], labels, "data/libsvm/breast-cancer")
    run("experiment=kad_tab3_1", "data_dir=data", "experiment.splits={breast-cancer:2,cod-rna:1}")
    assert list(holds("kad_tab3_1")) == list(without)
    assert holds("kad_tab3_1")["top/TopPush"] is False  # all 80 are on top
    claims = {claim["id"]: claim for claim in output("kad_tab3_1/claims.json")}
    assert "fetch cod-rna" in claims["lead/cod-rna"]["cause"]
    assert "| not run | 797 ± 152 |" in Path("outputs/kad_tab3_1/table.md").read_text()


def test_no_row_passes_with_no_positive_on_top(root):
    table = yaml.safe_load((root / "conf/experiment/kad_tab3_1.yaml").read_text())["printed"]
    printed = {name: PrintedRanking(**row) for name, row in table.items()}
    for name, row in printed.items():
        runs = pd.DataFrame(product(range(3), row.runs), columns=["split", "method"])
        nothing = {name: runs.assign(at_top=0)}
        right = {name: runs.assign(at_top=[row.runs[method][0] for method in runs.method])}
        for method in row.runs:
            assert as_printed(method, nothing, printed).verdict == "differs"
            assert as_printed(method, right, printed).verdict == "reproduced"
        assert COMPARISONS[0].claim(nothing).verdict == "differs"


def test_the_optimum_is_zero_if_the_negatives_surround_the_mean_positive(rng):
    found = set()
    for shift in (0, 0.5, 1, 2, 3):
        positive = np.arange(60) < 20
        X = rng.standard_normal((60, 3)) + shift * positive[:, None]
        mixture = np.c_[X[~positive], np.ones(40)].T
        inside = linprog(np.zeros(40), A_eq=mixture, b_eq=[*X[positive].mean(axis=0), 1]).success
        assert has_zero_optimum(LabelledSample(X, positive)) == inside
        found.add(inside)
    assert found == {True, False}


@pytest.mark.parametrize("file", ["ijcnn1.bz2", "ijcnn1.trn.bz2"])
def test_either_copy_of_ijcnn1_is_read(file):
    Path(file).write_bytes(bz2.compress(b"-1.0 1:1 2:0.5\n1.0 2:-2\n"))
    X, positive, _ = classified("ijcnn1", [Path()])
    assert (X.tolist(), positive.tolist()) == ([[1, 0.5], [0, -2]], [False, True])


@pytest.mark.parametrize(
    ("name", "claim", "settings"),
    [
        ("kad_fig3_1", "faster", "methods.A2DM2.variant=plain"),
        (
            "kad_fig3_1",
            "bound",
            "methods.A2DM2.variant=plain methods.A2DM2.max_iterations=300 shape=[64,128]",
        ),
        ("kad_fig3_2", "faster", "methods.A2DM2.variant=plain"),
        ("kad_fig3_3", "settles/TopPush", "splits=6"),
    ],
)
def test_claims_can_fail(refutes, name, claim, settings):
    refutes(name, claim, settings)


def test_the_application_scores_every_row(run, rng):
    truth = rng.random(120) < 0.4
    table = pd.DataFrame({"dose": 1e4 * (rng.random(120) + 2 * truth), "noise": rng.random(120)})
    table.loc[5, "noise"] = np.nan
    labels = np.where(np.arange(120) < 10, "", np.where(truth, "yes", "no"))
    table.assign(cured=labels).to_csv("trial.csv", index=False)
    run("experiment=ranking", "data=trial.csv")

    scores, model = output("ranking/scores.csv"), output("ranking/weights.csv")
    assert list(scores.line) == list(range(2, 122)) and set(scores.part[:10]) == {"unlabelled"}
    np.testing.assert_array_equal(scores.place <= truth.sum(), truth)
    expected = (table - model.centre.to_numpy()).fillna(0) @ model.weight.to_numpy()
    np.testing.assert_allclose(scores.score, expected, atol=1e-9)
    on_top = (truth & (scores.part == "held out")).sum()
    assert output("ranking/metrics.json")["pos_at_top"] == on_top
    assert output("ranking/roc.csv").query("false_positive_rate == 0").true_positive_rate.max() == 1


def test_too_few_of_a_class(run):
    Path("few").write_text("1 1:1\n" * 9 + "-1 1:2\n" * 4)
    assert "5 of each are needed" in run("experiment=ranking", "data=few", expect=2).err
