"""The command line. Each command imports what it needs, to keep the others quick."""

import os
import re
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

from repro import __version__
from repro._errors import InputError, unknown
from repro.harness.subprocesses import end_imports

if TYPE_CHECKING:
    from repro.harness.config import Run
    from repro.harness.mlflow_process import RunLogger

_HELP = ("-h", "--help", "help")
USAGE = """\
usage: python -m repro experiment=<id> [key=value ...]   run an experiment
       python -m repro experiment=<file>.yaml ...        run one of your own
       python -m repro experiment=<id> --help            list its settings
       python -m repro list                              name the experiments
       python -m repro report [out=outputs]              write report.html and scorecard.md
       python -m repro fetch [name ...] [data_dir=DIR] [mirror=URL]    download data sets

keys:  profile=smoke|quick|reference|paper  seed=0  out=outputs  jobs=N  tracking=true|false
       solver=MODULE.FUNCTION (yours, beside the others)  data=FILE (applications)
       engine=local|dask|slurm  data_dir=DIR  device=cpu|gpu  experiment.<setting>=VALUE

  -m, --multirun   run every combination of comma-separated values, as in seed=0,1,2
  --cfg            print the settings and the number of trials, and run nothing
  --dry-run[=30]   time a few trials for so many seconds, and estimate the core-hours
  --version
"""


def main(arguments: Sequence[str]) -> int:
    """Carry out a command, and return the exit code."""
    if hasattr(sys.stdout, "reconfigure"):  # a narrow console must not fail on λ
        sys.stdout.reconfigure(errors="replace")
    try:
        _dispatch(list(arguments))
    except BrokenPipeError:  # as in `list | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (InputError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except MemoryError as error:
        print(f"error: this does not fit in memory. {error}".strip(), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("interrupted: the same command resumes from the stored trials", file=sys.stderr)
        return 130
    return 0


def _dispatch(arguments: list[str]) -> None:
    commands = {"list": _list, "report": _report, "fetch": _fetch}
    if not arguments or set(_HELP) & set(arguments):
        _help([word for word in arguments if "=" in word and not word.startswith("-")])
    elif arguments == ["--version"]:
        print(__version__)
    elif arguments[0] in commands:
        commands[arguments[0]](arguments[1:])
    else:
        _run(arguments, list(commands))


def _help(overrides: list[str]) -> None:
    if not any(word.startswith("experiment=") for word in overrides):
        print(USAGE, end="")
        return
    from repro.harness import config, settings_help

    runs = {run.id: run for run in config.compose_runs(overrides, multirun=True)}
    print(*map(settings_help.text, runs.values()), sep="\n\n")


def _run(arguments: list[str], commands: list[str]) -> None:
    from repro.harness import catalogue

    flags = dict(word.partition("=")[::2] for word in arguments if word.startswith("-"))
    overrides = [word for word in arguments if not word.startswith("-")]
    for flag in flags.keys() - set(known := ("-m", "--multirun", "--cfg", "--dry-run")):
        raise unknown("option", flag, known)
    if not re.fullmatch(r"\d*\.?\d*[1-9]\d*|", budget := flags.get("--dry-run", "")):
        raise InputError(f"--dry-run={budget}: give a positive number of seconds")
    for word in overrides:
        if "=" not in word and not word.startswith("~"):
            experiments = [f"experiment={name}" for name in catalogue.ids()]
            raise unknown("command", word, commands + experiments)

    from repro.harness import config, mlflow_process

    runs = config.compose_runs(overrides, multirun=bool(flags.keys() & {"-m", "--multirun"}))
    logs = any(run.config["tracking"] for run in runs) and not flags.keys() & {"--cfg", "--dry-run"}
    with mlflow_process.run_logger(logs) as log:
        _run_each(runs, flags, log)


def _run_each(runs: "list[Run]", flags: dict[str, str], log: "RunLogger") -> None:
    from repro.harness import memory, runner

    studies = [runner.load_study(run) for run in runs]  # so that a typo stops the sweep at once
    end_imports()
    for index, (run, study) in enumerate(zip(runs, studies, strict=True)):
        with memory.ceiling(memory.total()):
            if "--cfg" in flags:
                separator = "---\n" if index else ""
                print(separator + run.as_yaml() + runner.workload(study))
            elif "--dry-run" in flags:
                print(runner.dry_run(run, study, float(flags["--dry-run"] or 30)), flush=True)
            else:
                runner.run_study(run, study, log)


def _list(arguments: list[str]) -> None:
    from repro.harness import catalogue

    _options(arguments)
    entries = catalogue.entries()
    id_width, source_width = (max(len(entry[i]) for entry in entries) for i in (0, 1))
    for entry in entries:
        print(f"{entry.id:{id_width}}  {entry.source:{source_width}}  {entry.title}")


def _report(arguments: list[str]) -> None:
    from pathlib import Path

    from repro.harness.report import write_report

    end_imports()
    out = Path(_options(arguments, out="outputs")["out"]).expanduser()
    print(*write_report(out), sep="\n")


def _fetch(arguments: list[str]) -> None:
    from repro.data import data_folders, fetch

    end_imports()
    names = [word for word in arguments if "=" not in word]
    options = _options([word for word in arguments if "=" in word], data_dir="", mirror="")
    fetch(names, data_folders(options["data_dir"])[0], mirror=options["mirror"])


def _options(arguments: list[str], **defaults: str) -> dict[str, str]:
    for word in arguments:
        key, _, value = word.partition("=")
        if not defaults:
            raise InputError(f"this command takes no arguments, but got '{word}'")
        if key not in defaults or not value:
            raise unknown("argument", word, [f"{name}=..." for name in defaults])
        defaults[key] = value
    return defaults
