import json
from pathlib import Path

import pytest

from repro.harness import mlflow_log


def runs_in(database):
    from mlflow import MlflowClient

    client = MlflowClient(f"sqlite:///{Path(database).resolve()}")
    return client, client.search_runs([client.get_experiment_by_name("fig1_8").experiment_id])


def test_two_first_runs_at_once_are_both_logged_whole(spawn):
    processes = [spawn("experiment=fig1_8", "profile=smoke", "jobs=1", f"seed={n}") for n in (0, 1)]
    for process in processes:
        assert "MLflow run" in process.communicate(timeout=600)[0]

    client, runs = runs_in("mlflow.db")
    assert [run.info.status for run in runs] == ["FINISHED", "FINISHED"]
    for run in runs:  # they shared one folder, and each logged its own files
        logged = client.download_artifacts(run.info.run_id, "run.json", ".")
        assert (
            str(json.loads(Path(logged).read_text())["config"]["seed"]) == run.data.params["seed"]
        )
    last = json.loads(Path("outputs/fig1_8/run.json").read_text())["config"]["seed"]
    (run,) = [run for run in runs if run.data.params["seed"] == str(last)]
    assert run.data.params["experiment.samples"] == "100"
    assert run.data.tags["verdict/stays sparse"] == "untested"
    for name, value in json.loads(Path("outputs/fig1_8/metrics.json").read_text()).items():
        assert run.data.metrics[name] == pytest.approx(value)
    abscissa = client.get_metric_history(run.info.run_id, "x/squared_error")
    assert [point.value for point in abscissa] == [3, 8, 10, 15]
    logged = client.download_artifacts(run.info.run_id, "figure.png", ".")
    assert Path(logged).read_bytes() == Path("outputs/fig1_8/figure.png").read_bytes()


def test_the_tracking_uri_is_honoured(run, monkeypatch, tmp_path):
    monkeypatch.setenv("MLFLOW_TRACKING_URI", f"sqlite:///{tmp_path}/other.db")
    run("experiment=fig1_8", "tracking=true")
    assert len(runs_in("other.db")[1]) == 1
    assert not Path("mlflow.db").exists()


def test_a_tracking_failure_warns_and_loses_nothing(run):
    Path("mlflow.db").write_text("not a database, whatever its name" * 9)
    assert "warning: not logged to MLflow" in run("experiment=fig1_6", "tracking=true").err
    assert Path("outputs/fig1_6/figure.png").exists()


def test_a_damaged_copy_of_the_empty_database_is_made_again(monkeypatch, tmp_path):
    monkeypatch.setattr(mlflow_log, "user_cache_path", lambda name: tmp_path / name)
    mlflow_log.load()
    made = mlflow_log._empty_database(tmp_path / "first.db")
    assert mlflow_log._empty_database(tmp_path / "second.db") == made
    assert not Path("second.db").exists()
    (kept,) = Path("repro").iterdir()
    kept.write_bytes(kept.read_bytes()[:-100])
    assert len(mlflow_log._empty_database(tmp_path / "third.db")) == len(made)
    assert Path("third.db").exists()
