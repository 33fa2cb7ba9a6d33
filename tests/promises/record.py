"""Records what a release promises, for the tests beside this file.

python tests/promises/record.py <commit>
"""

import importlib
import inspect
import io
import json
import os
import re
import sqlite3
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from contextlib import closing, redirect_stdout
from pathlib import Path

import yaml

HERE = Path(__file__).resolve().parent
STORED_RUNS = ("fig1_6", "tab4_1")  # a figure and a table, both on simulated data
FOLDER = "{folder}"  # stands for the working folder, which MLflow stores as an absolute path


def parameters(member):
    """Each as "kind name=default"."""
    try:
        found = inspect.signature(member).parameters.values()
    except (TypeError, ValueError):
        return []
    return [
        f"{each.kind.name} {each.name}"
        + ("" if each.default is each.empty else re.sub(r" at 0x\w+", "", f"={each.default!r}"))
        for each in found
    ]


def public_names(root):
    """The parameters of each name in an `__all__`, and of its public attributes."""
    names = {}
    for file in sorted(root.glob("repro/**/*.py")):
        if "__all__" not in file.read_text(encoding="utf-8"):
            continue
        dotted = ".".join(file.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
        module = importlib.import_module(dotted)
        for name in getattr(module, "__all__", []):
            member = getattr(module, name)
            names[f"{dotted}:{name}"] = parameters(member)
            for attribute in own_attributes(member):
                names[f"{dotted}:{name}.{attribute}"] = parameters(getattr(member, attribute))
    return names


def own_attributes(member):
    ours = [kind for kind in getattr(member, "__mro__", []) if kind.__module__.startswith("repro")]
    found = {name for kind in ours for name in vars(kind) if not name.startswith(("_", "model_"))}
    return sorted(name for name in found if hasattr(member, name))


def command(*arguments):
    from repro.harness.cli import main

    with redirect_stdout(io.StringIO()) as output:
        assert main(arguments) == 0, arguments
    return output.getvalue()


def configs():
    ids = [line.split()[0] for line in command("list").splitlines()]
    return {id: yaml.safe_load(command(f"experiment={id}", "profile=smoke", "--cfg")) for id in ids}


def store_runs(archive):
    for id in STORED_RUNS:
        command(f"experiment={id}", "profile=smoke", "jobs=1")
    with closing(sqlite3.connect("mlflow.db")) as database:
        dump = "\n".join(database.iterdump()).replace(str(Path.cwd()), FOLDER)
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_LZMA) as stored:
        stored.writestr("mlflow.sql", dump)
        for file in sorted([*Path("outputs").rglob("*"), *Path("mlruns").rglob("*")]):
            if file.is_file() and ".locks" not in file.parts:
                stored.write(file)


def write_lines(path, entries):
    lines = (
        f"{json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in entries
    )
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def record(commit):
    (target := HERE / commit).mkdir(exist_ok=True)
    source = subprocess.run(["git", "archive", commit], capture_output=True, check=True).stdout
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder).resolve()
        with tarfile.open(fileobj=io.BytesIO(source)) as archive:
            archive.extractall(root, filter="data")
        os.chdir(root)
        os.environ["REPRO_DATA"] = str(root / "no data")
        sys.path.insert(0, str(root))
        write_lines(target / "names.json", public_names(root).items())
        write_lines(target / "configs.json", configs().items())
        store_runs(target / "stored.zip")


if __name__ == "__main__":
    record(sys.argv[1])
