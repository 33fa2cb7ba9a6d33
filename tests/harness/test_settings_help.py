import re
from pathlib import Path

import pytest

from repro.harness import catalogue, config


def test_a_setting_comes_with_its_value_and_comment(run):
    Path("mine.yaml").write_text(
        "defaults: [fig1_5]\n# Über\n# two lines.\nk: 3\n\n# A heading.\nn: 50  # its own\n",
        "utf-16",
    )
    text = run("experiment=mine.yaml", "--help", "experiment.k=4").out
    assert "  experiment.k=4\n      Über two lines.\n" in text
    assert "\nA heading.\n  experiment.n=50\n      its own\n" in text
    assert "experiment.trials=" in text and "experiment.title" not in text
    assert not Path("outputs").exists()


@pytest.mark.parametrize("name", [e.id for e in catalogue.entries() if e.is_application])
def test_every_setting_of_an_application_is_explained_and_can_be_typed_back(run, name):
    text = run(f"experiment={name}", "-h").out
    typed = re.findall(r"^  (experiment\.\w+=.*)\n(.*)", text, re.MULTILINE)
    assert [line for line, comment in typed if not comment.startswith(" " * 6)] == []
    start = [f"experiment={name}", "profile=smoke"]
    (usual,), (again,) = (config.compose_runs(start + more) for more in ([], [*dict(typed)]))
    assert len(typed) > 5 and again.config == usual.config


def test_an_unknown_experiment_has_no_help(run):
    assert "did you mean 'fig2_7'" in run("experiment=fig27", "--help", expect=2).err
