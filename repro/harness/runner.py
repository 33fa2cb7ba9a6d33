"""One run from end to end."""

import shlex
import sys
from collections.abc import Mapping
from dataclasses import asdict, replace
from functools import partial
from itertools import islice
from pathlib import Path
from time import perf_counter
from typing import Any

from pydantic import ValidationError

from repro import _backend
from repro._errors import InputError, unknown
from repro.data import data_folders
from repro.harness import (
    earlier_runs,
    engine,
    mlflow_log,
    provenance,
    run_folder,
    style,
    summary,
    verdicts,
)
from repro.harness.agreement import Overlay
from repro.harness.captions import scale_notices
from repro.harness.config import Run, flatten
from repro.harness.forecast import forecast
from repro.harness.methods import Method, resolve
from repro.harness.mlflow_process import RunLogger
from repro.harness.store import open_store
from repro.harness.study import Context, Study
from repro.harness.sweep import Engine, Sweep, sweep
from repro.harness.trials import Trial
from repro.harness.user_results import Views, views_of

_MOST_TRIALS = 500_000


def load_study(run: Run) -> Study:
    settings = dict(run.config["experiment"])
    kind = resolve(str(settings.pop("study", None)))
    if not (isinstance(kind, type) and issubclass(kind, Study)):
        raise InputError("experiment.study must name a subclass of Study")
    if (folder := run.config["data_dir"]) and not data_folders(folder)[0].is_dir():
        raise InputError(f"data_dir={folder}: no such folder")
    data = run.config["data"]
    if data is not None and not kind.reads_user_data:
        raise InputError(f"{run.id} takes no data=; the applications in `list` do")
    context = Context(
        data_file=None if data is None else Path(str(data)).expanduser(),
        data_folders=data_folders(run.config["data_dir"]),
    )
    try:
        study = kind.model_validate(
            {"context": context, **settings}, context={"device": run.config["device"]}
        )
    except ValidationError as error:
        raise _bad_setting(error.errors()[0], kind) from None
    return study.specialised()


def _bad_setting(problem: Any, kind: type[Study]) -> InputError:
    key = ".".join(["experiment", *map(str, problem["loc"])])
    if problem["type"] == "extra_forbidden":
        return unknown("key", key, (f"experiment.{name}" for name in kind.model_fields))
    if problem["type"] == "value_error":
        return InputError(f"{key}: {problem['ctx']['error']}")
    if problem["type"] == "missing":
        return InputError(f"{key} is missing")
    return InputError(f"{key}={problem['input']}: {problem['msg'].lower()}")


def workload(study: Study) -> str:
    """The size of a run, as YAML comments."""
    lines = [f"{len(_grid(study))} trials", *study.context.notes]
    return "\n".join(f"# {line}" for line in lines)


def dry_run(run: Run, study: Study, budget: float) -> str:
    """What the run would cost. Nothing is written."""
    seed, grid = run.config["seed"], _grid(study)
    trials = {trial.key(seed): trial for trial in grid}
    missing = list(trials.values())
    if run.store.exists():
        with open_store(run.store) as store:
            missing = [trial for key, trial in trials.items() if key not in store]
    counts = f"{run.id}: {len(trials):,} trials, {len(trials) - len(missing):,} in the store"
    if not missing:
        return counts
    return f"{counts}\n{forecast(missing, seed, run.jobs, budget).text(run.jobs)}"


def run_study(run: Run, study: Study, log: RunLogger) -> None:
    started = perf_counter()
    grid = _grid(study)  # reads the data, so bad input stops here
    _check_device(run, study, grid)
    for name in set(run.added) - {trial.labels.get("method") for trial in grid}:
        hint = f"; experiment.method={name} chooses it" if hasattr(study, "method") else ""
        raise InputError(f"with these settings, {run.id} would not run {name}{hint}")
    swept = Sweep([], 0, 0.0)
    if study.has_trials:
        swept = sweep(grid, run.store, run.config["seed"], _engine(run), run.id)
    _publish(run, views_of(study, swept.done, run.added), swept, perf_counter() - started, log)


def _publish(run: Run, views: Views, swept: Sweep, seconds: float, log: RunLogger) -> None:
    (study, rows), judged, everything, failures = views
    measured = list(judged.study.claims(judged.rows))
    # An application's checks are of the result that it saves, which may be a user's solver's.
    tested = study.checks(rows) if study.reads_user_data else judged.study.checks(judged.rows)
    checks = [verdicts.explained(check, study).as_check() for check in tested]
    measurements = list(study.measured_values(rows))
    conditions = verdicts.Conditions.of(run, study)
    claims = [verdicts.judged(claim, study, conditions) for claim in measured]
    overlay = None
    if study.printed_plot:
        overlay = Overlay(study.printed_plot, study.measured_series(rows), conditions)
    metrics = summary.counts(claims, checks, overlay) | dict(study.metrics(rows))
    record = _record(run, study, conditions, swept, failures, seconds)
    outcome = run_folder.FinishedRun(
        record, everything, claims, checks, overlay, metrics, measurements
    )

    # MLflow takes its files from the folder, which another run of this id must not yet replace.
    with run_folder.held(run.folder), style.featuring(run.added):
        files, aside, used = study.files(rows), run.out / earlier_runs.FOLDER, study.adds_to()
        if used and used.resolve() == run.folder.resolve():
            written = run_folder.add(run.folder, outcome, files, aside)
        else:
            present = partial(study.present, rows)
            written = run_folder.write(run.folder, outcome, present, files, aside)
        print(summary.text(outcome, written, _own_methods(study)), flush=True)
        if run.config["tracking"]:
            _track(log, outcome, study.curves(rows), written.paths)


def _own_methods(study: Study) -> list[str]:
    methods = getattr(study, "methods", None)
    named = methods.items() if isinstance(methods, Mapping) else ()
    return [name for name, method in named if isinstance(method, Method) and method.is_users]


def _grid(study: Study) -> list[Trial]:
    grid = list(islice(study.grid(), _MOST_TRIALS + 1))
    if len(grid) > _MOST_TRIALS:
        raise InputError(
            f"these settings make over {_MOST_TRIALS:,} trials, whose rows may not fit in memory: "
            "split them among runs, as by seed"
        )
    return grid


def _engine(run: Run) -> Engine:
    if run.config["engine"]["name"] == "local":
        return partial(engine.execute, jobs=run.jobs)
    from repro.harness import cluster  # Dask takes a second to import

    return partial(cluster.execute, jobs=run.jobs, engine=run.config["engine"])


def _track(
    log: RunLogger, outcome: run_folder.FinishedRun, curves: Mapping[str, Any], files: list[Path]
) -> None:
    reply = log(
        mlflow_log.LoggedRun(
            outcome.record,
            dict(flatten(outcome.record["config"])),
            {claim.id: claim.verdict.value for claim in outcome.claims},
            {name: float(value) for name, value in outcome.metrics.items()},
            {name: [(float(x), float(y)) for x, y in ys.items()] for name, ys in curves.items()},
            files,
        )
    )
    if reply.failure:
        print(f"warning: not logged to MLflow: {reply.failure}", file=sys.stderr)
    else:
        print(f"  MLflow run {reply.run}")


def _check_device(run: Run, study: Study, grid: list[Trial]) -> None:
    methods = [method for trial in grid for method in trial.methods]
    if any(method.device == "gpu" for method in methods):
        _backend.gpu()
        if on_cpu := sorted({method.solver for method in methods if method.device == "cpu"}):
            study.context.notes.append(f"On the CPU: {', '.join(on_cpu)}.")
    elif run.config["device"] == "gpu":
        raise InputError(f"device=gpu: no solver of {run.id} runs on a GPU")


def _record(
    run: Run,
    study: Study,
    conditions: verdicts.Conditions,
    swept: Sweep,
    failures: list[str],
    seconds: float,
) -> dict[str, Any]:
    def at_paper() -> Study:
        return load_study(replace(run, config=run.config | {"experiment": run.at_paper}))

    used = study.context.data_used
    scale = scale_notices(study, conditions, at_paper)
    printed = f"Printed values: {study.printed_plot.source}." if study.printed_plot else ""
    notices = [study.remark, printed, *scale, *(use.notice for use in used)]
    return {
        "id": run.id,
        "title": study.title,
        "source": study.source,
        "command": shlex.join(["python", "-m", "repro", *run.overrides]),
        "profile": run.config["profile"]["name"],
        "notices": [text for text in dict.fromkeys(notices + failures) if text],
        "notes": study.context.notes,
        "config": run.config,
        "data": [asdict(use) for use in used],
        "trials": {
            "total": len(swept.done),
            "reused": swept.reused,
            "seconds": swept.trial_seconds,
        },
        "seconds": seconds,
        "jobs": run.jobs,
        **provenance.describe(trial for trial, _ in swept.done),
    }
