"""The keys that all kinds of statement share."""

import math

import pytest

from repro.harness import config, runner
from repro.harness.statements import accepted_range


def statement(name, key, *overrides):
    (run,) = config.compose_runs([f"experiment={name}", "profile=smoke", *overrides])
    return runner.load_study(run).statements[key]


@pytest.mark.parametrize(
    ("accept", "low", "high", "text"),
    [
        ({"at_least": -1}, -1, math.inf, "≥ -1"),
        ({"below": 1}, -math.inf, math.nextafter(1, 0), "< 1"),
        ({"above": 1, "at_most": 2}, math.nextafter(1, 2), 2, "> 1 and ≤ 2"),
        ({"within": 0.25}, 0.75, 1.25, "within 1 ± 0.25"),
        ({"factor": 4}, 0.25, 4, "between 1/4 and 4"),
    ],
)
def test_each_relation_gives_its_range(accept, low, high, text):
    accepted = accepted_range(accept)
    assert (accepted.low, accepted.high, accepted.text) == (low, high, text)


@pytest.mark.parametrize("key", ["rivals", "against"])
@pytest.mark.parametrize(
    ("name", "rest"),
    [
        ("wei_tab5_4", "methods:[ASD],measure:seconds,accept:{below:1}"),
        ("wei_fig3_1", "methods:[FIHT],accept:{above:0}"),
        ("wei_fig4_1", "methods:[FIHT],accept:{above:0}"),
        ("tab5_2", "method:FwLS,measure:products"),
    ],
)
def test_every_kind_takes_its_rivals_under_either_key(name, rest, key):
    added = f"+experiment.statements.mine={{says:It wins,{key}:[Other],{rest}}}"
    assert statement(name, "mine", added).rivals == ["Other"]


def test_an_override_of_against_changes_the_rivals():
    change = "experiment.statements.iterations.against=[ASD]"
    assert statement("wei_tab5_4", "iterations").rivals == "printed"
    assert statement("wei_tab5_4", "iterations", change).rivals == ["ASD"]


def test_both_keys_at_once_are_refused(run):
    both = "+experiment.statements.iterations.rivals=[ASD]"
    assert "give only one" in run("experiment=wei_tab5_4", both, expect=2).err
