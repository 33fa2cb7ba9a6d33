"""Run folders, trial stores and MLflow databases that a release wrote still open whole."""

import json
import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path

import pytest

from repro.harness import run_folder
from repro.harness.store import open_store

STORE = Path("outputs/trials.sqlite")


@pytest.fixture(
    params=sorted(Path(__file__).parent.glob("*/stored.zip")), ids=lambda p: p.parent.name
)
def ids(request, recorder):
    """Those of the release's runs, which now lie in the working folder."""
    with zipfile.ZipFile(request.param) as stored:
        stored.extractall()
    dump = Path("mlflow.sql").read_text(encoding="utf-8").replace(recorder.FOLDER, str(Path.cwd()))
    with closing(sqlite3.connect("mlflow.db")) as database:
        database.executescript(f"PRAGMA synchronous = OFF; {dump}")
    found = sorted(path.parent.name for path in Path("outputs").glob("*/run.json"))
    assert len(found) >= 2
    return found


def query(database, text, *values):
    with closing(sqlite3.connect(database)) as connection:
        return connection.execute(text, values).fetchall()


def read_json(*parts):
    return json.loads(Path("outputs", *parts).read_text(encoding="utf-8"))


def test_a_run_folder_is_read_whole_and_reported(ids, spawn):
    before = {path: path.read_bytes() for path in Path("outputs").glob("*/*")}
    report = spawn("report")
    assert report.communicate(timeout=300)[1] == "" and report.returncode == 0
    card = Path("outputs/scorecard.md").read_text(encoding="utf-8")
    assert "unreadable" not in card
    for id in ids:
        record, claims = run_folder.read(Path("outputs", id)), read_json(id, "claims.json")
        assert record.items() >= read_json(id, "run.json").items()
        assert claims and record["claims"] == claims
        assert record["title"] in card
    assert {path: path.read_bytes() for path in before} == before


def test_a_store_keeps_every_trial_through_a_new_run(ids, run):
    written = dict(query(STORE, "SELECT key, rows FROM trials"))
    assert written
    run(f"experiment={ids[0]}")
    with open_store(STORE) as store:
        for key, text in written.items():
            for row, stored in zip(json.loads(text), store.get(key).rows, strict=True):
                assert row.keys() == stored.keys()
                plain = [name for name, value in row.items() if not isinstance(value, dict)]
                assert repr([stored[name] for name in plain]) == repr([row[name] for name in plain])
                assert all(stored[name].size for name in row.keys() - plain)
        assert store.damaged == 0


def test_an_mlflow_database_keeps_its_runs_beside_a_new_one(ids, run):
    from mlflow import MlflowClient

    released = [id for (id,) in query("mlflow.db", "SELECT run_uuid FROM runs")]
    metrics = {id: read_json(id, "metrics.json") for id in ids}
    assert "MLflow run" in run(f"experiment={ids[0]}", "tracking=true").out

    client = MlflowClient(f"sqlite:///{Path('mlflow.db').resolve()}")
    experiments = {each.experiment_id: each.name for each in client.search_experiments()}
    assert len(client.search_runs(list(experiments))) == len(released) + 1 == len(ids) + 1
    for old in map(client.get_run, released):
        id = experiments[old.info.experiment_id]
        assert old.data.tags["repro.format_version"] and old.data.params["seed"] == "0"
        assert old.data.metrics["claims/untested"] == metrics[id]["claims/untested"]
        assert "run.json" in [file.path for file in client.list_artifacts(old.info.run_id)]
