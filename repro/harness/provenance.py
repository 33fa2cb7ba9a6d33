"""The code, packages and hardware that a run used."""

import hashlib
import os
import platform
import subprocess
from collections.abc import Iterable
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from repro import __version__
from repro.harness.fingerprint import NUMERICAL_PACKAGES, package_versions
from repro.harness.reach import source_digest, users_sources
from repro.harness.trials import Trial


def describe(trials: Iterable[Trial] = ()) -> dict[str, Any]:
    packages = (*NUMERICAL_PACKAGES, "matplotlib", "hydra-core")
    return {
        "finished": datetime.now(UTC).isoformat(timespec="seconds"),
        "code": {
            "version": __version__,
            "commit": _commit(),
            "solvers_digest": source_digest(
                "repro.solvers", "repro.projections", "repro.operators"
            ),
            "own_digest": _own_digest(trials),
        },
        "packages": {"python": platform.python_version(), **package_versions(packages)},
        "hardware": hardware(),
    }


def hardware() -> dict[str, Any]:
    processor = platform.processor() or platform.machine()
    if (cpuinfo := Path("/proc/cpuinfo")).exists():
        names = (line for line in cpuinfo.read_text().splitlines() if line.startswith("model name"))
        processor = next(names, f": {processor}").partition(": ")[2]
    return {"processor": processor, "cores": os.cpu_count(), "system": platform.system()}


def _own_digest(trials: Iterable[Trial]) -> str | None:
    """Of the user's own files that the trials ran, if they ran any."""
    sources = users_sources({trial.code for trial in trials})
    content = b"".join(sources[name] for name in sorted(sources))
    return hashlib.sha256(content).hexdigest() if sources else None


def _commit() -> str | None:
    checkout = Path(__file__).resolve().parents[2]
    if not (checkout / ".git").exists():
        return None
    command = ["git", "-C", str(checkout), "describe", "--always", "--dirty", "--abbrev=12"]
    try:
        return subprocess.run(command, capture_output=True, text=True).stdout.strip() or None
    except OSError:
        return None
