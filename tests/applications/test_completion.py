import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest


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
