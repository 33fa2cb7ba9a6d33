import json
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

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
@pytest.mark.parametrize("select", ["ebic", "cv"])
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
