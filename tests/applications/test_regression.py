import json
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.io import savemat
from sklearn.datasets import load_diabetes
from sklearn.linear_model import Lasso, LassoCV, OrthogonalMatchingPursuitCV

from repro.applications.regression_selection import (
    ALL_ROWS,
    LassoChoice,
    SparseChoice,
    splits,
    trial,
)
from repro.harness.tables import Table
from repro.harness.trials import Method

OUT = Path("outputs/regression")
OURS = SparseChoice(Method(solver="repro.solvers.recover_sparse", tol=1e-12), None, 500)


@pytest.fixture
def fit(run, monkeypatch):
    """The summary of a run that draws no figure."""
    monkeypatch.setattr("repro.applications.regression.regression_figure", lambda _: Table([], []))

    def command(file, *settings, **options):
        arguments = [f"data={file}"] if file else []
        arguments += [each if "solver=" in each else f"experiment.{each}" for each in settings]
        output = run("experiment=regression", *arguments, **options)
        return output.out + output.err

    return command


@pytest.fixture
def houses(rng):
    n = 90
    table = pd.DataFrame({"house_id": [f"H{i}" for i in range(n)], "area": rng.normal(120, 30, n)})
    table["town"], table["junk"] = rng.choice(["Ayr", "Bath", "Cork"], n), rng.random(n)
    table["tiny"], table["huge"] = rng.normal(0, 1e-7, n), rng.normal(5e12, 1e11, n)
    signal = 20 * table.area + 400 * (table.town == "Cork") + 1e9 * table.tiny + 1e-9 * table.huge
    return table.assign(price=signal + rng.normal(0, 1, n))


def coefficients():
    table = pd.read_csv(OUT / "coefficients.csv", dtype={"name": str})
    assert list(table) == ["name", "coefficient"]
    return table.set_index("name").coefficient


def sparse_vector(rng, size, k):
    x = np.zeros(size)
    x[rng.choice(size, k, replace=False)] = rng.choice([-1, 1], k) * rng.uniform(0.5, 2, k)
    return x


def one_trial(X, y, choice=OURS, test_fold=ALL_ROWS, intercept=True):
    rng, groups = np.random.default_rng(0), np.arange(len(y))
    return next(trial(rng, test_fold, 5, 5, (X, y), groups, False, intercept, choice))


def test_the_example_is_the_best_subset_of_its_size(run, holds):
    summary = run("experiment=regression", "experiment.k=4").out
    X, y = load_diabetes(return_X_y=True, scaled=False)
    X = np.c_[X, np.ones(len(y))]
    fits = {s: np.linalg.lstsq(X[:, [*s, 10]], y) for s in combinations(range(10), 4)}
    best = min(fits, key=lambda subset: fits[subset][1][0])
    found = coefficients()
    assert list(np.flatnonzero(found)) == [*best, 10]
    assert found.index[-1] == "(intercept)"
    np.testing.assert_allclose(found[found != 0], fits[best][0])
    assert f"{found.bmi:.6g}  chosen in 3 of 3 folds" in summary
    assert all(holds("regression").values())
    assert (OUT / "figure.png").exists()


def test_sparse_truths_are_found_and_predicted_as_well_as_by_scikit_learn(rng):
    errors, found = [], []
    for _ in range(4):
        X, x = rng.standard_normal((70, 120)), sparse_vector(rng, 120, 4)
        y = X @ x + 0.3 * rng.standard_normal(70)
        ours = one_trial(X, y)["coefficients"]
        rivals = LassoCV(alphas=30, eps=0.01).fit(X, y), OrthogonalMatchingPursuitCV().fit(X, y)
        errors.append([np.sum((each - x) ** 2) for each in (ours, *(r.coef_ for r in rivals))])
        found.append(np.array_equal(ours != 0, x != 0))
    ours, lasso, omp = np.mean(errors, axis=0)
    assert ours < lasso
    assert ours <= omp * (1 + 1e-9)
    assert sum(found) >= 3


@pytest.mark.parametrize(("rows", "strength"), [(60, 1), (40_000, 0.02)])
def test_the_lasso_is_that_of_scikit_learn_at_a_good_penalty(rng, rows, strength):
    X = rng.standard_normal((rows, 8))
    X = (X - X.mean(axis=0)) / X.std(axis=0)
    y = strength * (X[:, 0] - X[:, 1]) + rng.standard_normal(rows)
    row = one_trial(X, y, LassoChoice())
    alpha = row["setting"] * np.abs(X.T @ y).max() / rows
    expected = Lasso(alpha, tol=1e-10).fit(X, y).coef_
    np.testing.assert_allclose(row["coefficients"], expected, atol=1e-3 * strength)
    assert expected[:2].all()
    assert row["curve_settings"][np.argmin(row["curve_errors"])] == row["setting"]


@pytest.mark.parametrize("choice", [OURS, LassoChoice()])
def test_held_out_rows_choose_nothing(rng, choice):
    X = rng.standard_normal((40, 12))
    y = X[:, 0] + rng.standard_normal(40)
    first = one_trial(X, y, choice, test_fold=2)
    y[first["tested"]] = 100 * X[first["tested"], 5]
    np.testing.assert_array_equal(one_trial(X, y, choice, 2)["predicted"], first["predicted"])


@pytest.mark.parametrize("kind", ["units", "binary", "fourier", "single", "offset", "large sparse"])
def test_noiseless_measurements_give_the_exact_x(rng, kind):
    A, x = rng.standard_normal((50, 100)), sparse_vector(rng, 100, 7)
    A = {
        "units": A * np.logspace(-4, 4, 100),
        "binary": (A > 0).astype(float),
        "fourier": np.fft.fft(np.eye(100))[rng.choice(np.arange(1, 100), 50, replace=False), ::-1],
        "large sparse": sparse.csr_array(A * (rng.random(A.shape) < 0.4)),
    }.get(kind, A)
    y = (A @ x).astype(np.float32).astype(float) if kind == "single" else A @ x
    offset = 5 if kind == "offset" else 0
    row = one_trial(A, y + offset, intercept=False if kind == "fourier" else None)
    assert np.array_equal(row["coefficients"] != 0, x != 0)
    np.testing.assert_allclose(row["coefficients"], x, rtol=1e-6)
    assert row["intercept"][0] == pytest.approx(offset, abs=0)


def test_an_uncertain_intercept_is_kept(rng):
    X = rng.normal(100, 1, (40, 3))
    y = X[:, 0] + 20 + rng.standard_normal(40)
    kept, tested = (one_trial(X, y, intercept=each)["coefficients"] for each in (True, None))
    np.testing.assert_array_equal(tested, kept)


@pytest.mark.parametrize("form", ["mat", "sparse mat", "csc parts", "transposed", "complex"])
def test_array_files_are_fitted_and_applied_by_position(fit, rng, form):
    A, x = rng.standard_normal((30, 30)) * (rng.random((30, 30)) < 0.7), sparse_vector(rng, 30, 2)
    A[:, 0], x[0] = 1, 3  # a constant column keeps its coefficient
    A = A[:24] if form == "transposed" else A * (1 + 1j) if form == "complex" else A
    y, parts, file = A @ x, sparse.csc_array(A), "a.mat" if "mat" in form else "a.npz"
    arrays = {
        "mat": {"A": A, "x": x, "y": y},
        "sparse mat": {"S": parts, "b": y[:, None]},
        "csc parts": {name: getattr(parts, name) for name in ("data", "indices", "indptr", "shape")}
        | {"format": "csc", "y": y},
        "transposed": {"Phi": A.T, "y": y},
        "complex": {"Phi": A, "y": y},
    }[form]
    savemat(file, arrays) if "mat" in form else np.savez(file, **arrays)
    assert "The fit is exact" in fit(file, f"predict={file}")
    np.testing.assert_allclose(list(map(complex, coefficients())), x, atol=1e-9)
    predicted = pd.read_csv(OUT / "predictions.csv").prediction
    np.testing.assert_allclose(list(map(complex, predicted)), y, atol=1e-9)


def test_a_table_as_it_comes(fit, houses):
    houses = houses.assign(feet=houses.area * 10.76, thousands=houses.price / 1000, one=1.0)
    houses.loc[[3, 9], "junk"] = houses.loc[5, ["price", "thousands"]] = np.nan
    houses.to_csv("h.csv", index=False)
    summary = fit("h.csv", "target=price")
    expected = {"area": 20, "tiny": 1e9, "huge": 1e-9, "town = Cork": 400}
    assert coefficients()[list(expected)].to_dict() == pytest.approx(expected, rel=0.01)
    assert not coefficients()[["feet", "thousands", "one"]].any()
    for fragment in "'feet' repeats 'area'", "'thousands', which is the target", "use: 'one'":
        assert fragment in summary
    fitted = pd.read_csv(OUT / "fitted.csv")
    assert fitted.fitted.notna().all()
    assert list(fitted.held_out.isna()) == list(houses.price.isna())
    error = np.sqrt(np.mean((fitted.held_out - fitted.actual) ** 2))
    assert json.loads((OUT / "metrics.json").read_text())["rmse"] == pytest.approx(error)


def test_a_saved_model_predicts_as_its_run_did(fit, houses):
    houses.loc[2, "area"] = np.nan
    houses.to_csv("h.csv", index=False)
    fit("h.csv", "target=price", "k=4")
    fitted, saved = pd.read_csv(OUT / "fitted.csv"), (OUT / "model.npz").read_bytes()
    houses.iloc[:4, ::-1].drop(columns=["junk", "price"]).to_csv("new.csv", index=False)
    assert "Filled blanks" in fit(None, f"model={OUT}", "predict=new.csv")
    predictions = pd.read_csv(OUT / "predictions.csv")
    assert list(predictions.id) == list(houses.house_id[:4])
    assert list(predictions.prediction) == list(fitted.fitted[:4])

    houses.drop(columns="area").to_csv("new.csv", index=False)
    assert "column 'area'" in fit(None, f"model={OUT}", "predict=new.csv", expect=2)
    Path("cut.npz").write_bytes(saved[:-200])
    assert "damaged" in fit(None, "model=cut.npz", "predict=h.csv", expect=2)
    assert (OUT / "model.npz").read_bytes() == saved


def test_unrelated_random_walks_are_not_trusted(fit, holds, rng):
    walks = pd.DataFrame(rng.standard_normal((200, 5)).cumsum(axis=0), columns=[*"abcdy"])
    walks.to_csv("w.csv", index=False)
    fit("w.csv")
    assert holds("regression")["independent rows"] is False

    walks.assign(date=pd.date_range("2001", periods=200))[::-1].to_csv("w.csv", index=False)
    assert "repeating the previous value" in fit("w.csv")
    assert list(pd.read_csv(OUT / "fitted.csv").held_out.notna()) == [True] * 100 + [False] * 100


def test_a_split_in_time_learns_from_earlier_rows_only(rng):
    times = rng.integers(0, 30, 200)
    for fitted, predicted in splits(times, 4, in_time=True):
        assert times[fitted].max() < times[predicted].min()


def test_repeated_rows_of_noise_do_not_predict_themselves(fit, holds, rng):
    noise = pd.DataFrame(rng.standard_normal((20, 30))).add_prefix("x")
    pd.concat([noise] * 4).sample(frac=1, random_state=0).to_csv("n.csv", index=False)
    assert "held out with it: 60" in fit("n.csv", "target=x0", "k=8")
    assert holds("regression")["better than the mean"] is False


def test_a_better_lasso_is_named_and_can_be_saved(fit, rng):
    X = rng.standard_normal((80, 10))
    np.savez("a.npz", X=X, y=X.sum(axis=1) + 0.1 * rng.standard_normal(80))
    assert "The Lasso predicts clearly better" in fit("a.npz", "k=2")
    fit("a.npz", "k=2", "method=Lasso")
    np.testing.assert_allclose(coefficients()[:10], 1, atol=0.1)


def test_a_users_solver_is_measured(fit, monkeypatch):
    Path("regressors.py").write_text(
        "import numpy as np\ndef plain(A, y):\n    return np.linalg.lstsq(A, y)[0]\n"
    )
    monkeypatch.syspath_prepend(".")
    assert "RMSE of plain minus the Lasso's" in fit(None, "k=2", "solver=regressors.plain")
    X, y = load_diabetes(return_X_y=True, scaled=False)
    expected = np.linalg.lstsq(np.c_[X, np.ones(len(y))], y)[0][:10]
    np.testing.assert_allclose(pd.read_csv(OUT / "features.csv").plain, expected)


@pytest.mark.parametrize(
    ("content", "settings", "message"),
    [
        ("a,b\n" + "1.5,2\n2.5,7\n" * 5, [], "experiment.target=NAME"),
        ("a,y\n" + "1.5,2\n2.5,2\n" * 5, [], "is 2 in every row"),
        ("a,y\n" + "1.5,2\n1.5,7\n" * 5, [], "no feature varies"),
        ("a,y\n1.5,2\n2.5,7\n", [], "at least 6"),
        ("a,y\n" + "1.5,2\n2.5,7\n" * 5, ["k=2"], "too large for 1 features"),
        ({"A": np.eye(8, 9), "x": np.ones(9)}, [], "no target"),
        ({"A": np.eye(8, 9), "y": np.ones(7)}, [], "a value for each row"),
        ({"B": np.eye(8), "C": np.eye(8), "y": np.ones(8)}, [], "experiment.matrix=NAME"),
        ({"A": np.full((8, 9), np.inf), "y": np.arange(8)}, [], "infinite"),
        ({"A": sparse.eye_array(8).tocsr(), "y": np.arange(8)}, [], "savemat"),
    ],
)
def test_bad_input(fit, content, settings, message):
    file = "a.csv" if isinstance(content, str) else "a.npz"
    Path(file).write_text(content) if isinstance(content, str) else np.savez(file, **content)
    assert message in fit(file, *settings, expect=2)
    assert not Path("outputs").exists()
