import os
import subprocess
import sys
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

RUN = """
import repro.experiments.simplex
from repro.harness.cli import main
assert main(["experiment=fig1_6", "profile=smoke", "jobs=1", "tracking=false"]) == 0
assert main(["report"]) == 0
print(*repro.experiments.simplex.__path__)
"""


def test_the_wheel_runs_from_another_directory(root, tmp_path):
    (wheel,) = WheelBuilder(str(root)).build(directory="dist", versions=["standard"])
    site = tmp_path / "site"
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)
    assert [path.name for path in site.iterdir() if path.suffix != ".dist-info"] == ["repro"]
    for folder, pattern in (("conf", "*.yaml"), ("experiments", "*.py")):
        for path in (root / folder).rglob(pattern):
            assert (site / "repro" / path.relative_to(root)).is_file()

    environment = os.environ | {"PYTHONPATH": str(site)}
    command = [sys.executable, "-c", RUN]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert Path(done.stdout.splitlines()[-1]) == site / "repro/experiments/simplex"
    assert 'id="fig1_6"' in Path("outputs/report.html").read_text("utf-8")
