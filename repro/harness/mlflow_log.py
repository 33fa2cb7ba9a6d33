"""MLflow: one run for each of ours, in an MLflow experiment named by the id."""

import importlib
import logging
import math
import os
import re
import sys
import tempfile
import time
import unicodedata
import zlib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from filelock import FileLock
from platformdirs import user_cache_path

FORMAT_VERSION = 1
_DATABASE = "mlflow.db"  # in the working directory, where a bare `mlflow ui` looks
_LONGEST_PARAMETER = 500  # run.json, an artifact, has them whole
_OPTIONAL = ("numpy", "pandas", "pyarrow", "scipy")  # to MLflow, which imports them if it can
_DEFAULTS = {
    "MLFLOW_DISABLE_TELEMETRY": "true",
    "MLFLOW_HTTP_REQUEST_MAX_RETRIES": "1",  # an absent server must not hold a run for minutes
    "MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT": "true",
}


Curves = Mapping[str, list[tuple[float, float]]]


class LoggedRun(NamedTuple):
    """A finished run, in built-in types."""

    record: Mapping[str, Any]  # the body of run.json
    parameters: Mapping[str, Any]
    verdicts: Mapping[str, str]
    metrics: Mapping[str, float]
    curves: Curves
    files: list[Path]


def load() -> None:
    """Import MLflow, but only after its telemetry is off."""
    for name, value in _DEFAULTS.items():
        os.environ.setdefault(name, value)
    importlib.import_module("mlflow.store.tracking.sqlalchemy_store")
    logging.getLogger("mlflow").setLevel(logging.ERROR)


def load_lightly() -> None:
    """For a process that only logs: without the packages that serve MLflow's models and data."""
    # A server may need a plugin, which may need them.
    hidden = [] if os.environ.get("MLFLOW_TRACKING_URI") else set(_OPTIONAL) - set(sys.modules)
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        load()
    finally:
        for name in hidden:
            del sys.modules[name]


def log(entry: LoggedRun) -> str:
    """Log a run, and return its MLflow id."""
    load()
    from mlflow.entities import Param

    record = entry.record
    client, experiment = _connect(record["id"])
    tags = {
        "repro.format_version": str(FORMAT_VERSION),
        "mlflow.source.name": record["command"],
        "mlflow.note.content": f"{record['source']}: {record['title']}",
        **{_name(f"verdict/{claim}"): verdict for claim, verdict in entry.verdicts.items()},
    }
    started = int(1000 * (time.time() - record["seconds"]))
    title = f"{record['id']}, {record['profile']}, seed {record['config']['seed']}"
    run = client.create_run(experiment, started, tags, title).info.run_id
    status = "FAILED"
    try:
        parameters = {
            _name(key): str(value)[:_LONGEST_PARAMETER] for key, value in entry.parameters.items()
        }
        client.log_batch(run, params=[Param(*item) for item in parameters.items()])
        client.log_batch(run, metrics=_metrics(entry.metrics, entry.curves))
        for file in entry.files:
            client.log_artifact(run, str(file))
        status = "FINISHED"
    finally:
        client.set_terminated(run, status)
    return run


def _connect(name: str) -> tuple[Any, str]:
    from mlflow import MlflowClient

    if uri := os.environ.get("MLFLOW_TRACKING_URI"):
        client = MlflowClient(uri)
        return client, _experiment(client, name, None)
    database = Path(_DATABASE).resolve()
    with FileLock(f"{database}.lock"):  # two processes that create the tables at once ruin them
        if not database.exists():
            _create(database)
        client = MlflowClient(f"sqlite:///{database.as_posix()}")
        return client, _experiment(client, name, (database.parent / "mlruns" / name).as_uri())


def _create(database: Path) -> None:
    """Aside, since MLflow never opens a database whose creation a full disk or Ctrl-C cut short."""
    with tempfile.TemporaryDirectory(
        prefix=".mlflow-", dir=database.parent, ignore_cleanup_errors=True
    ) as folder:
        (copy := Path(folder, "copy.db")).write_bytes(_empty_database(Path(folder, "draft.db")))
        copy.replace(database)


def _empty_database(draft: Path) -> bytes:
    """MLflow replays all its migrations to make one, so the user's cache keeps the result."""
    import mlflow

    kept = user_cache_path("repro") / f"empty-mlflow-{mlflow.__version__}.zlib"
    with suppress(OSError, zlib.error):  # absent, or failing its checksum
        return zlib.decompress(kept.read_bytes())
    mlflow.MlflowClient(f"sqlite:///{draft.as_posix()}")
    content = draft.read_bytes()
    with suppress(OSError):
        kept.parent.mkdir(parents=True, exist_ok=True)
        kept.write_bytes(zlib.compress(content))
    return content


def _experiment(client: Any, name: str, artifacts: str | None) -> str:
    experiment = client.get_experiment_by_name(name)
    if experiment is None:
        return client.create_experiment(name, artifacts)
    if experiment.lifecycle_stage == "deleted":  # MLflow keeps its name reserved
        raise RuntimeError(f"the experiment {name} was deleted: restore it, or run `mlflow gc`")
    return experiment.experiment_id


def _metrics(metrics: Mapping[str, float], curves: Curves) -> list[Any]:
    """Steps are whole numbers, so a curve's abscissa is logged beside it, under x/."""
    from mlflow.entities import Metric

    points = [(name, value, 0) for name, value in metrics.items()]
    for name, curve in curves.items():
        for step, (x, y) in enumerate(curve):
            points += [(f"curve/{name}", y, step), (f"x/{name}", x, step)]
    now = int(1000 * time.time())
    return [Metric(_name(n), float(v), now, step) for n, v, step in points if math.isfinite(v)]


def _name(text: str) -> str:
    return re.sub(r"[^\w./ -]", "_", unicodedata.normalize("NFKC", text))[:250]
