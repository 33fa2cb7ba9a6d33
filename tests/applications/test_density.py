"""The density application tells measurements from labels, codes and ties."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from repro.harness.cli import main

HEIGHTS = np.random.default_rng(0).normal(170, 8, 90).round(0)


def run(frame, *settings):
    frame.to_csv("samples.csv")
    usual = "experiment=density data=samples.csv profile=smoke jobs=1 tracking=false"
    assert main([*usual.split(), *settings]) == 0
    checks = json.loads(Path("outputs/density/checks.json").read_text())
    failed = [check for check in checks if check["id"] == "continuous"]
    return pd.read_csv("outputs/density/kernels.csv"), failed


def test_labels_and_codes_are_not_fitted():
    heights = np.where(np.arange(90) % 9, HEIGHTS, -999)
    frame = pd.DataFrame({"height": heights, "subject_id": np.arange(90) // 3 + 100})
    kernels, failed = run(frame.sort_values("height"))
    assert list(kernels) == ["weight", "centre of height", "width of height"]
    assert kernels["centre of height"].min() > 140
    assert not failed


@pytest.mark.parametrize(
    ("column", "words"),
    [([1, 2] * 45, "only 2 values"), (np.where(np.arange(90) % 3, HEIGHTS, 0), "0 in 30 of 90")],
)
def test_a_column_without_a_density_fails_a_check(column, words):
    _, (check,) = run(pd.DataFrame({"height": HEIGHTS, "other": column}))
    assert check["outcome"] == "failed"
    assert words in check["measured"]


def test_the_users_code_removes_the_heap():
    frame = pd.DataFrame({"height": np.where(np.arange(90) % 3, HEIGHTS, 0)})
    kernels, failed = run(frame, "experiment.missing=0")
    assert kernels["centre of height"].min() > 140
    assert not failed
