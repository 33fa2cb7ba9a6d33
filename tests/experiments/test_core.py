import json
from pathlib import Path

import pytest


def read(name, file):
    return json.loads(Path("outputs", name, file).read_text())


def verdicts(name):
    return {claim["id"]: claim["verdict"] for claim in read(name, "claims.json")}


def test_a_crippled_clash_loses_its_claims(run):
    arguments = ["experiment=fig2_7", "experiment.only=[noiseless]"]
    arguments += [
        "experiment.panels.noiseless.trials=30",
        "experiment.panels.noiseless.signal.m=40",
    ]
    run(*arguments)
    names = ["noiseless/exact", "noiseless/CLASH tends to SP"]
    assert {verdicts("fig2_7")[name] for name in names} == {"reproduced"}
    run(*arguments, "+experiment.methods.CLASH.max_iterations=1")
    assert {verdicts("fig2_7")[name] for name in [*names, "noiseless/more often"]} == {"differs"}


def test_short_positions_leave_the_frontier(run):
    run("experiment=fig1_4")
    assert verdicts("fig1_4")["l1 on the frontier"] == "reproduced"
    run(
        "experiment=fig1_4",
        "+experiment.penalised.long_only=false",
        "experiment.penalised.penalty=0",
    )
    assert verdicts("fig1_4")["l1 on the frontier"] == "differs"


def test_table_1_1_on_substitute_data_decides_nothing(run):
    run("experiment=tab1_1")
    assert set(verdicts("tab1_1").values()) == {"untested"}
    assert "Substitute data" in Path("outputs/tab1_1/table.md").read_text()


def test_table_1_1_on_the_industries(run, real_data):
    run("experiment=tab1_1", f"data_dir={real_data}")
    metrics = read("tab1_1", "metrics.json")
    assert metrics["QP/mu"] == pytest.approx(11.82, rel=0.15)
    assert metrics["QP/sharpe"] == pytest.approx(0.28, abs=0.05)
    assert metrics["Equal/sharpe"] == pytest.approx(0.21, abs=0.05)
    assert verdicts("tab1_1")["1/n by period"] == "differs"


def test_the_printed_equal_weights_are_42_months_early(run, real_data):
    run(
        "experiment=tab1_1", f"data_dir={real_data}", "experiment.shift=-42", "experiment.factor=10"
    )
    assert read("tab1_1", "metrics.json")["Equal/mu"] == pytest.approx(10.1, abs=0.1)
    assert verdicts("tab1_1")["1/n by period"] == "reproduced"
