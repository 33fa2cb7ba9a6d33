import json
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy.io import loadmat

from repro import InputError
from repro.applications.graph_refit import refitted
from repro.harness import config, runner
from repro.problems import banded_covariance, gaussian_samples
from repro.solvers import graphical_lasso

NAMES = list("abcdefgh")
CHAIN = set(pairwise(NAMES))


def output(name):
    return pd.read_csv(Path("outputs/graph", name))


def chain(rng, kind, count=2000):
    truth = banded_covariance(8) if kind == "covariance" else np.linalg.inv(banded_covariance(8))
    return pd.DataFrame(gaussian_samples(rng, truth, count) * np.logspace(-3, 3, 8), columns=NAMES)


@pytest.mark.parametrize("kind", ["precision", "covariance"])
@pytest.mark.parametrize("select", ["refit", "ebic", "cv"])
def test_the_strongest_edges_are_the_true_ones(run, rng, kind, select):
    chain(rng, kind).assign(room=21.5).to_csv("samples.csv", index=False)
    summary = run(
        "experiment=graph",
        "data=samples.csv",
        f"experiment.kind={kind}",
        f"experiment.select={select}",
    )
    edges = output("edges.csv")
    assert "'room': it is constant" in summary.out
    assert set(zip(edges["first"][:7], edges.second[:7], strict=True)) == CHAIN
    np.testing.assert_allclose(edges.iloc[:7, 2], 0.4 if kind == "covariance" else -0.4, atol=0.11)
    assert (edges.iloc[7:, 2].abs() < 0.07).all()


@pytest.mark.parametrize("form", ["samples", "matrix", "triangle", "array"])
def test_a_given_penalty_gives_the_solvers_matrix(run, rng, form):
    samples = chain(rng, "precision", 30)
    S, scales = samples.cov(ddof=0), np.outer(*[samples.std(ddof=0)] * 2)
    if form == "array":
        np.save(file := "input.npy", S)
    else:
        tables = {"samples": samples, "matrix": S, "triangle": S.where(np.tri(8, dtype=bool))}
        tables[form].to_csv(file := "input.csv")
    run("experiment=graph", f"data={file}", "experiment.rho=0.2")
    expected = graphical_lasso(samples.corr(), 0.2, penalize_diagonal=False).x
    np.testing.assert_allclose(output("precision.csv").iloc[:, 1:] * scales, expected, atol=1e-6)


def test_a_matrix_without_its_sample_count(run, rng):
    chain(rng, "precision", 30).corr().to_csv("matrix.csv")
    assert "experiment.samples=N" in run("experiment=graph", "data=matrix.csv").out
    assert 10 <= json.loads(Path("outputs/graph/metrics.json").read_text())["edges"] <= 18
    assert (
        "needs samples"
        in run("experiment=graph", "data=matrix.csv", "experiment.select=cv", expect=2).err
    )


def test_too_little_that_varies(run):
    Path("flat.csv").write_text("height,room\n1.5,2\n2.5,2\n1.25,2\n4.5,2\n")
    assert "'room' is constant" in run("experiment=graph", "data=flat.csv", expect=2).err


def test_a_heavy_penalty_leaves_a_portfolio_only_the_variances(run, rng):
    returns = (rng.standard_normal((60, 3)) + rng.standard_normal((60, 1))) * [0.01, 0.02, 0.04]
    pd.DataFrame(returns, columns=NAMES[:3]).to_csv("returns.csv", index=False)
    settings = "covariance=sparse", "penalty=1", "tau=0", "values=fractions"
    run("experiment=portfolio", "data=returns.csv", *(f"experiment.{each}" for each in settings))
    weights, inverse = pd.read_csv("outputs/portfolio/weights.csv"), 1 / returns.var(axis=0)
    np.testing.assert_allclose(weights["No limit"], inverse / inverse.sum(), atol=1e-6)


def graph(table, *settings, index=False):
    """The edges as pairs of names and as a table, the ids of the failed checks, and the notes."""
    if isinstance(table, pd.DataFrame):
        table.to_csv(name := "table.csv", index=index)
    else:
        np.save(name := "table.npy", table)
    words = ["experiment=graph", f"data={name}", *(f"experiment.{each}" for each in settings)]
    study = runner.load_study(*config.compose_runs(words, multirun=False))
    rows = pd.DataFrame([row for trial in study.grid() for row in trial.run(0)])
    failed = {check.id for check in study.checks(rows) if check.verdict == "differs"}
    edges = study.files(rows)["edges.csv"]
    pairs = {tuple(sorted(pair)) for pair in zip(edges["first"], edges.second, strict=True)}
    return SimpleNamespace(
        pairs=pairs, failed=failed, notes=" ".join(study.context.notes), edges=edges
    )


def refitted_graph(table, *settings, **options):
    """It has hardly any false edge, so an edge that the input's faults make stands out."""
    return graph(table, "select=refit", *settings, **options)


def markov(rng, count, variables=8, correlation=0.7):
    """Each variable depends on the one before it."""
    truth = correlation ** np.abs(np.subtract.outer(*[np.arange(variables)] * 2))
    names = NAMES if variables == 8 else [f"v{j:03}" for j in range(variables)]
    return pd.DataFrame(gaussian_samples(rng, truth, count), columns=names)


def unrelated(rng, count=200):
    return pd.DataFrame(rng.standard_normal((count, 8)), columns=NAMES)


def is_chain(result):
    """All true edges and no failed check, allowing for one edge that chance adds."""
    return result.pairs >= CHAIN and len(result.pairs) <= len(CHAIN) + 1 and not result.failed


@pytest.mark.parametrize(
    ("count", "variables", "missed", "false"), [(500, 20, 0, 1), (60, 100, 15, 8)]
)
def test_the_refit_finds_a_chain_and_little_else(rng, count, variables, missed, false):
    samples = markov(rng, count, variables)
    result, truth = refitted_graph(samples), set(pairwise(samples))
    assert len(truth - result.pairs) <= missed and len(result.pairs - truth) <= false
    assert not result.failed


def test_the_refit_has_the_greatest_likelihood_on_its_edges(rng):
    S = markov(rng, 50).cov().to_numpy()
    edges = np.triu(rng.random((8, 8)) < 0.4, 1)
    x, _, converged = refitted(S, edges := edges | edges.T)
    free = edges | np.eye(8, dtype=bool)
    assert converged and not x[~free].any()
    np.testing.assert_allclose(np.linalg.inv(x)[free], S[free], atol=1e-5)


@pytest.mark.parametrize("kind", ["precision", "covariance"])
@pytest.mark.parametrize("noise", [0.05, 0])
def test_near_copies_are_linked_beside_a_common_factor(rng, kind, noise):
    values = rng.standard_normal((40, 30)) + rng.standard_normal((40, 1))
    values[:, 1] = values[:, 0] + noise * rng.standard_normal(40)
    result = graph(values, f"kind={kind}")
    assert result.edges.iloc[0, :2].tolist() == ["1", "2"] and not result.failed
    assert graph(values, f"kind={kind}", "rho=2").failed == {"connected"}


def test_real_genes_have_edges(real_data):
    S = loadmat(real_data / "gene_expression" / "ER_692.mat")["S"][:100, :100]
    result = graph(S, "samples=158")
    assert len(result.pairs) > 50 and not result.failed


@pytest.mark.parametrize(("code", "stored"), [(-99.99, pd.DataFrame), (-9999, np.array)])
def test_a_code_for_missing_makes_no_edge(rng, code, stored):
    samples = unrelated(rng)
    samples.iloc[:60, :2] = code
    result = graph(stored(samples))
    assert (result.edges.partial_correlation.abs() < 0.3).all() and str(code) in result.notes


def test_blanks_do_not_link_a_variables_neighbours(rng):
    samples = markov(rng, 2000)
    samples.loc[rng.random(2000) < 0.5, "d"] = np.nan
    result = refitted_graph(samples.assign(rare=[1, 2, 4] + [np.nan] * 1997))
    assert is_chain(result) and ("c", "e") not in result.pairs
    assert "'rare': it has only 3 values" in result.notes


def test_blanks_that_were_filled_beforehand(rng):
    samples = markov(rng, 2000)
    samples.loc[rng.random(2000) < 0.5, "d"] = np.nan
    result = refitted_graph(samples.fillna(samples.mean()).round(3))
    assert is_chain(result) and ("c", "e") not in result.pairs
    samples = 8 + unrelated(rng)
    samples.iloc[::9, :2] = -1
    assert refitted_graph(samples).failed == {"no fillers"}
    assert ("a", "b") not in refitted_graph(samples, "missing=-1").pairs


def test_a_total_and_too_few_samples_fail_a_check(rng):
    samples = markov(rng, 200)
    assert graph(samples.assign(all=samples.sum(axis=1))).failed == {"no totals"}
    assert not graph(samples.assign(copy=samples.a)).failed
    assert "enough samples" in graph(samples[:60].to_numpy().T).failed


def test_a_covariances_labels_may_be_spelt_as_by_r(rng):
    S = markov(rng, 500).cov()
    S = S.rename(index="10 {}".format, columns="X10.{}".format)
    expected = graph(S, "samples=500", index=True).pairs
    assert len(expected) >= 7 and graph(S[::-1], "samples=500", index=True).pairs == expected
    with pytest.raises(InputError, match=r"'X10\.h' is not both a row and a column"):
        graph(S[:-1], index=True)
    with pytest.raises(InputError, match="mirror image"):
        graph(S.to_numpy()[::-1])


def test_ids_and_times_are_no_variables(rng):
    labels = {
        "PatientID": rng.permutation(300) + 1000,
        "x": 0.25 * np.arange(300),
        "visit": np.tile(np.arange(30), 10),
        "time (s)": np.cumsum(rng.exponential(size=300)),
    }
    samples = markov(rng, 300).assign(**labels)
    result = refitted_graph(samples)
    assert is_chain(result) and "300 samples of 8 variables" in result.notes
    assert "4 variables" in refitted_graph(samples, "columns=[a,b,visit,PatientID]").notes
    assert "Left out" not in refitted_graph(markov(rng, 300).sort_values("a")).notes


def test_prices_are_taken_as_changes(rng):
    prices = 50 * np.exp(0.01 * markov(rng, 500).cumsum())
    assert is_chain(result := refitted_graph(prices)) and "changes=false" in result.notes
    assert "independent rows" in refitted_graph(prices, "changes=false").failed


def test_two_trends_are_doubted(rng):
    samples = unrelated(rng)
    samples[["a", "b"]] += np.linspace(0, 4, 200)[:, None]
    assert graph(samples).failed == {"independent rows"}


def test_outliers_make_no_edge_in_silence(rng):
    samples = unrelated(rng)
    samples.loc[17, ["a", "b"]] = 500
    result = graph(samples)
    assert ("a", "b") not in result.pairs and "500 in sample 18 of 'a'" in result.notes
    assert graph(samples, "outliers=true").failed == {"no outliers"}
    samples.loc[17, ["a", "b"]] = 15
    assert graph(samples).failed == {"no outliers"}


def test_rows_may_be_the_variables(rng):
    samples = markov(rng, 300) + 30 * np.arange(8)
    for names in (pd.date_range("2020", periods=300), [f"Sample_{i}" for i in range(300)]):
        assert is_chain(refitted_graph(samples.set_axis(names).T, index=True))
    turned = samples.set_axis([f"m{i}" for i in range(300)]).T
    assert is_chain(refitted_graph(turned, "variables=rows", index=True))
    result = refitted_graph(turned.iloc[:, :40], index=True)
    assert "distinct" in result.failed and "experiment.variables=rows" in result.notes


@pytest.mark.parametrize("names", [NAMES, [str(7200 + 13 * j) for j in range(8)]])
def test_a_covariance_is_aligned_by_its_labels(rng, names):
    S = markov(rng, 500).set_axis(names, axis=1).cov()
    expected = refitted_graph(S, "samples=500", index=True).pairs
    assert expected >= set(pairwise(names))
    assert refitted_graph(S.iloc[rng.permutation(8)], "samples=500", index=True).pairs == expected
    for filler in (0, -9999):
        triangle = S.where(np.tri(8, dtype=bool), filler)
        assert refitted_graph(triangle, "samples=500", index=True).pairs == expected
    some = refitted_graph(S, "samples=500", f"columns=[{','.join(names[:3])}]", index=True)
    assert some.pairs == set(pairwise(names[:3]))


@pytest.mark.parametrize(
    ("upper", "lower", "message"),
    [(-9999, -9999, "has no value"), (0.1, 0.6, "mirror image"), (1.5, 1.5, "beyond ±1")],
)
def test_an_impossible_entry_of_a_covariance_is_named(rng, upper, lower, message):
    S = markov(rng, 500).corr().to_numpy(copy=True)
    S[1, 4], S[4, 1] = upper, lower
    with pytest.raises(InputError, match=f"'2' and '5'.* {message}"):
        graph(S)


def test_an_indefinite_matrix_passes_only_if_it_was_rounded(rng):
    result = graph(markov(rng, 15, 30).corr().round(2), "samples=15")
    assert "not positive semidefinite" in result.notes and not result.failed
    impossible = np.array([[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]])
    assert "semidefinite" in graph(impossible, "samples=100").failed


@pytest.mark.parametrize(("count", "variables", "like"), [(500, 20, "ebic"), (60, 100, "refit")])
def test_the_default_refits_only_where_the_bic_leaves_variables_apart(rng, count, variables, like):
    samples = markov(rng, count, variables)
    default, chosen = graph(samples), graph(samples, f"select={like}")
    pd.testing.assert_frame_equal(default.edges, chosen.edges)
    assert len(default.pairs & set(pairwise(samples))) > 0.8 * variables
    assert ("left correlated variables apart" in default.notes) == (like == "refit")


def test_a_french_library_file_gives_the_graph_of_its_first_block(run, rng):
    months = pd.period_range("1990-01", periods=300, freq="M").strftime("%Y%m")
    first, second = (
        each.set_axis(months).round(2) for each in (markov(rng, 300), unrelated(rng, 300))
    )
    blocks = f"  Value Weighted\n{first.to_csv()}\n  Equal Weighted\n{second.to_csv()}"
    Path("french.csv").write_text(f"This file was created using a database.\n\n{blocks}")
    assert "read block 1, Value Weighted" in run("experiment=graph", "data=french.csv").out
    edges = pd.read_csv("outputs/graph/edges.csv")
    assert set(zip(edges["first"], edges.second, strict=True)) >= CHAIN
