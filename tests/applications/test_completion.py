import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from repro.applications.completion_model import SavedRatings, rmse_difference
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
    assert outcomes() == {"beats Mean": "failed"}
    assert "No gain over the mean rating" in summary and "No personal tastes" in summary


def measured():
    entries = json.loads(Path("outputs/completion/measurements.json").read_text())
    return {entry["name"]: entry for entry in entries}


def test_ratings_without_tastes_say_so_and_fail_no_check(run, rng):
    table = rng.normal(size=(60, 1)) + rng.normal(size=30) + rng.normal(0, 0.5, (60, 30))
    pd.DataFrame(table).mask(rng.random(table.shape) < 0.5).to_csv("biases.csv")
    summary = run("experiment=completion", "data=biases.csv").out
    assert outcomes() == {"beats Mean": "passed"} and "No personal tastes are shown" in summary
    ours, rival = (measured()[f"Held-out RMSE of {name}"] for name in ("Biases + low rank", "SVP"))
    difference = measured()[f"{ours['name']} minus that of SVP"]
    assert ours["low"] < 0.55 < ours["high"]
    assert difference["value"] == pytest.approx(ours["value"] - rival["value"], rel=1e-5)


def test_the_interval_of_a_difference_covers_the_truth(rng):
    shared, own = rng.normal(size=(2, 400, 300))
    found = np.array(list(map(rmse_difference, shared**2, (shared + own / 2) ** 2)))
    truth = 1 - 1.25**0.5
    assert 0.92 < np.mean((found[:, 1] < truth) & (truth < found[:, 2])) < 0.98


@pytest.mark.parametrize("unit", [1, 20])
def test_an_item_with_eight_top_ratings_does_not_lead(run, rng, unit):
    quality = np.linspace(2.5, 4.3, 20)
    table = np.c_[rng.normal(quality, 1, (300, 20)).round().clip(1, 5), np.full(300, 5)]
    table[:, :20][rng.random((300, 20)) < 0.5] = table[8:, 20] = np.nan
    names = [f"film {j}" for j in range(20)] + ["rare"]
    pd.DataFrame(unit * table, columns=names).to_csv("wide.csv")
    settings = "experiment=completion", "data=wide.csv", "experiment.methods={}", "experiment.top=1"
    run(*settings, "experiment.caution=0")
    assert (output("recommendations.csv")["item"] == "rare").mean() > 0.9
    run(*settings)
    found = output("recommendations.csv")
    has_rated_the_best = np.isfinite(table[:, 18:20]).all(axis=1)
    assert has_rated_the_best[found.user[found["item"] == "rare"].astype(int)].all()
    assert found["item"].isin(names[18:20]).mean() > 0.6  # of the 0.75 who lack one of them
    counts = pd.Series(np.isfinite(table).sum(axis=0), names)
    assert list(found.item_ratings) == list(counts[found["item"]])


def test_no_film_with_few_ratings_is_recommended(run, real_data):
    lines = (real_data / "movietweetings/ratings.dat").read_text().splitlines(keepends=True)
    Path("crop.dat").write_text("".join(lines[:20_000]))
    run("experiment=completion", "data=crop.dat", "experiment.methods={}")
    found = output("recommendations.csv")
    assert found.item_ratings[found.place == 1].quantile(0.01) > 20


@pytest.fixture
def applied(run, truth, rng):
    """Fits a file whose names and order are no usual ones, and applies its model to some text."""
    seen = truth[truth.seen].reset_index()
    table = {"what": seen["item"], "mark": rng.normal(seen.rating, 0.1), "who": seen.user}
    pd.DataFrame(table).to_csv("marks.csv", index=False)
    Path("own.csv").write_text("what,who\nfilm 3,007\nfilm 3,7.0\nnew,008\nfilm 3,007\n")
    fit = "data=marks.csv", "experiment.columns=[who,what,mark]", "experiment.predict=own.csv"
    summary = run("experiment=completion", *fit, "experiment.methods={}", "out=fit").out
    assert "Personal tastes are shown" in summary

    def apply(text, *settings, expect=0):
        Path("new.csv").write_text(text)
        saved = "experiment.model=fit/completion", "experiment.predict=new.csv"
        return run("experiment=completion", *saved, *settings, expect=expect)

    return apply


def test_a_saved_model_predicts_as_its_run_did(applied):
    summary = applied(Path("own.csv").read_text()).out
    own = Path("fit/completion/predictions.csv").read_text()
    assert Path("outputs/completion/predictions.csv").read_text() == own
    found = output("predictions.csv")
    assert list(found) == ["user", "item", "prediction", "known_user", "known_item"]
    assert list(found.user) == ["007", "7.0", "008", "007"]
    assert "2 of 4 have an unknown" in summary and "RMSE" not in summary

    best = output("../../fit/completion/recommendations.csv")
    pairs = best.rename(columns={"user": "WHO", "item": "what"}).assign(user="x", item="y")
    applied(pairs.iloc[:, ::-1].to_csv(index=False))
    assert output("predictions.csv").prediction.equals(best.prediction)


def test_new_ratings_measure_the_error(applied, truth):
    new = truth[~truth.seen].reset_index().set_axis(["who", "what", "mark", "seen"], axis=1)
    summary = applied(new.to_csv(index=False) + "001,film 1,99,\n001,film 2,later,\n").out
    errors = output("predictions.csv").prediction[:-2] - new.mark
    found = measured()["RMSE on new.csv of the model"]
    assert found["value"] == pytest.approx(np.sqrt(np.mean(errors**2))) and found["high"] < 0.3
    assert "such as 99" in summary and "such as 'later'" in summary
    assert "were in the fit" not in summary and outcomes() == {"pairs known": "passed"}

    old = pd.read_csv("marks.csv", dtype={"who": str})
    assert "were in the fit" in applied(old.assign(mark=6 - old.mark).to_csv(index=False)).out
    assert outcomes()["no worse"] == "failed"


def test_a_missing_or_doubled_column_is_refused(applied):
    applied("userId,movieId\n007,film 1\n")
    earlier = output("predictions.csv")
    for text, message in {
        "who,mark\n007,3\n": "lacks the item column 'what'",
        "who,title\n007,Alien\n": "lacks the item column 'what'",
        "person who,what\n007,film 1\n": "lacks the user column 'who'",
        "who,what,who\n007,film 1,008\n": "2 columns named 'who'",
        "who,what\n": "holds no pair",
    }.items():
        assert message in applied(text, expect=2).err
    assert output("predictions.csv").equals(earlier)

    model = SavedRatings.load(file := Path("fit/completion/model.npz"))
    file.write_bytes(model.model_copy(update={"items": model.items[1:]}).as_bytes())
    assert "do not match the ids" in applied("who,what\n007,film 1\n", expect=2).err


def test_a_rating_is_not_taken_for_the_item(run, rng):
    table = np.c_[np.argwhere(np.ones((9, 9))) + 1, rng.integers(1, 6, 81)]
    np.savetxt("ratings.txt", table[:, [1, 2, 0]], "%d")
    fit = "experiment=completion", "data=ratings.txt", "experiment.columns=[3,1,2]"
    Path("pairs.csv").write_text("user,rating\n1,2\n")
    assert "beside any rating" in run(*fit, "experiment.predict=pairs.csv", expect=2).err
    run(*fit, "experiment.predict=ratings.txt", "experiment.methods={}")
    np.testing.assert_array_equal(output("predictions.csv").iloc[:, :2].astype(int), table[:, :2])
