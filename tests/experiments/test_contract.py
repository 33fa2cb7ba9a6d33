"""Every experiment runs at smoke scale, and writes the files of the contract."""

import fnmatch
import json
from pathlib import Path

import pandas as pd
import pytest

from repro.harness import catalogue, config, runner, style
from repro.harness.verdicts import Conditions, best_match


@pytest.mark.parametrize("name", catalogue.ids())
def test_files(run, monkeypatch, root, name):
    monkeypatch.setitem(style.RC, "savefig.dpi", 30)
    run(f"experiment={name}")
    folder = Path("outputs", name)
    record = json.loads((folder / "run.json").read_text())
    figure_or_table = ["table.md", "table.tex"] if "tab" in name else ["figure.png", "figure.pdf"]
    assert {*figure_or_table, "results.csv", "claims.json", "metrics.json"} <= set(record["files"])
    assert all((folder / file).stat().st_size for file in record["files"])
    assert record.keys() >= {"format_version", "config", "data", "code", "packages", "hardware"}
    assert len(pd.read_csv(folder / "results.csv"))

    claims, checks = (json.loads((folder / f"{f}.json").read_text()) for f in ("claims", "checks"))
    ids = [each["id"] for each in claims + checks]
    assert len(set(ids)) == len(ids)
    assert all(claim["claim"] and claim["printed"] and claim["measured"] for claim in claims)
    settings = record["config"]["experiment"]
    assert all(best_match(settings["claimed_in"], claim["id"]) for claim in claims)
    if settings["source"] == "Application":  # some of its checks arise only on faulty data
        sources = "".join(file.read_text("utf-8") for file in root.glob("repro/applications/*.py"))
        ids += [key for key in settings.get("causes", {}) if f'"{key.strip(" *")}"' in sources]
    for key in [*settings.get("causes", {}), *settings.get("departures", {})]:
        assert key in ids or fnmatch.filter(ids, key) or (key == "*" and not claims)
    metrics = json.loads((folder / "metrics.json").read_text())
    assert sum(metrics[f"claims/{v}"] for v in ("reproduced", "differs", "untested")) == len(claims)

    has_plot = (catalogue.CONF / "printed" / f"{name}.csv").exists()
    assert (folder / "agreement.csv").exists() == has_plot


@pytest.mark.parametrize("name", catalogue.ids())
def test_profiles_grow_and_the_reference_has_the_documents_size(name):
    profiles = f"profile={','.join(config.PROFILES)}"
    runs = config.compose_runs([f"experiment={name}", profiles], multirun=True)
    studies = [runner.load_study(run) for run in runs]
    counts = [len(list(study.grid())) for study in studies]
    assert counts[0] and counts == sorted(counts)
    assert not Conditions.of(runs[2], studies[2]).settings
