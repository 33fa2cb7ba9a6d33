import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from repro.applications.rating_models import RatingSample, tune


def output(name):
    return pd.read_csv(Path("outputs/completion", name), dtype={"user": str, "item": str})


@pytest.fixture
def truth(rng):
    """Biases and two tastes, of which 60% are in ratings.dat."""
    table = 3 + rng.normal(size=(80, 1)) + rng.normal(size=40)
    table += rng.normal(size=(80, 2)) @ rng.normal(size=(2, 40))
    truth = pd.DataFrame(table, [f"{i:03}" for i in range(80)], [f"film {j}" for j in range(40)])
    truth = truth.rename_axis(index="user", columns="item").stack().to_frame("rating")
    truth["seen"] = rng.random(len(truth)) < 0.6
    rated = truth.rating[truth.seen] + rng.normal(0, 0.1, truth.seen.sum())
    lines = [f"{user}::{item}::{rating}\n" for (user, item), rating in rated.items()]
    Path("ratings.dat").write_text("".join([*lines, lines[0]]))
    return truth


def test_recommendations_are_the_best_unrated_items(run, truth):
    run("experiment=completion", "data=ratings.dat", "experiment.ranks=[1,2,8]", "experiment.top=3")
    metrics = json.loads(Path("outputs/completion/metrics.json").read_text())
    assert 0.1 < metrics["rmse/Biases + low rank"] < 0.15
    assert 1 < metrics["rmse/Biases"] < metrics["rmse/Mean"]

    found = output("recommendations.csv").join(truth, on=["user", "item"])
    assert len(found) == 3 * 80 and not found.seen.any()
    best = truth.rating[~truth.seen].groupby("user").nlargest(3)
    np.testing.assert_allclose(found.rating, best, atol=0.3)
    assert len(output("duplicates.csv")) == 2


def test_inferred_penalties_compete_unless_one_is_given(rng):
    table = rng.normal(size=(300, 3)) * [3, 1, 0.5] @ rng.normal(size=(3, 40))
    places = np.nonzero(rng.random(table.shape) < 0.5)
    ratings = RatingSample(*places, rng.normal(table[places]), table.shape)
    parts = ratings.split(rng, 0.3)
    errors = tune(*parts, [10], None)
    assert min(errors, key=errors.get).inferred
    assert not any(choice.inferred for choice in tune(*parts, [10], 5))


def test_strangers_get_the_baseline(run, truth):
    Path("pairs.csv").write_text("item,user\nfilm 1,new\nnew,007\nnew,new\n")
    run("experiment=completion", "data=ratings.dat", "experiment.predict=pairs.csv")
    found, seen = output("predictions.csv"), truth.rating[truth.seen]
    assert list(found.known_user) == [False, True, False]
    assert found.prediction[2] == pytest.approx(seen.mean(), abs=0.01)
    means = [truth.rating[:, "film 1"].mean(), truth.rating["007"].mean()]
    np.testing.assert_allclose(found.prediction[:2], means, atol=0.4)


def test_a_user_who_rated_everything_gets_no_recommendation(run, rng):
    table = rng.integers(1, 6, (9, 5)).astype(float)
    table[1:, 0] = np.nan
    pd.DataFrame(table, list("abcdefghi"), list("VWXYZ")).to_csv("wide.csv")
    run("experiment=completion", "data=wide.csv")
    found = output("recommendations.csv")
    assert (list(found.user), set(found["item"])) == (list("bcdefghi"), {"V"})


def test_too_few_ratings(run):
    Path("few.csv").write_text("user,item,rating\na,b,3\n")
    assert "20 are needed" in run("experiment=completion", "data=few.csv", expect=2).err


def outcomes():
    checks = json.loads(Path("outputs/completion/checks.json").read_text())
    return {check["id"]: check["outcome"] for check in checks}


@pytest.fixture
def predicted(run, rng):
    """Predicts some pairs from users 1 to 20 and items 1e5 to 1e6, which pandas wrote as floats."""
    users, items = np.nonzero(rng.random((20, 10)) < 0.7)
    ratings = {"user": users + 1.0, "item": 1e5 * (items + 1), "rating": 1 + users % 3 + items % 2}
    pd.DataFrame(ratings).to_csv("ratings.csv", index=False)

    def predict(pairs):
        Path("pairs.csv").write_text(pairs, "utf-8")
        settings = "data=ratings.csv", "experiment.predict=pairs.csv", "experiment.methods={}"
        summary = run("experiment=completion", *settings).out
        return output("predictions.csv"), summary

    return predict


@pytest.mark.parametrize(
    "pairs",
    [
        "user,item\n1,200000\n3,100000\n",
        "\ufeff1.0, 2e+05\n 3.0 ,1e+05\n",
        ",who,what\n0,1,200000\n1,3,100000\n",
        "Id,movieId,when,userId\n1,200000,2020,1\n2,100000,2021,3\n",
        "200000,1\n100000,3\n",
    ],
)
def test_pairs_find_their_ids(predicted, pairs):
    found, summary = predicted(pairs)
    assert found.known_user.all() and found.known_item.all() and "All 2 have a known" in summary
    np.testing.assert_allclose(found.prediction, [2, 3], atol=0.1)
    assert outcomes()["pairs known"] == outcomes()["beats Mean"] == "passed"


def test_ids_that_are_written_otherwise_fail_a_check(predicted):
    found, summary = predicted("user,item\n007,100000\n008,100000\n9,100000\n")
    assert list(found.known_user) == [False, False, True]
    assert "2 of 3 have an unknown" in summary and "'007' does from '7'" in summary
    assert outcomes()["pairs known"] == "failed"


def test_noise_fails_the_checks(run, rng):
    table = pd.DataFrame(rng.integers(1, 6, (40, 20))).mask(rng.random((40, 20)) < 0.5)
    table.to_csv("noise.csv")
    summary = run("experiment=completion", "data=noise.csv").out
    assert outcomes()["beats Mean"] == outcomes()["beats Biases"] == "failed"
    assert "No gain over the mean rating" in summary
