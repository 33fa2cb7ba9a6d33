"""Run the benchmarks, and rewrite their rows in docs/benchmarks.md."""

import argparse
import os
import platform
import re
import sys
from collections.abc import Iterator, Sequence
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from time import perf_counter

from benchmarks.isolation import isolated
from benchmarks.page import line, read_table, with_rows
from benchmarks.rows import TABLES, Finding, Missing, TableRow
from benchmarks.worker import ENVIRONMENTS
from repro.harness.provenance import hardware
from repro.harness.tables import as_markdown

PAGE = Path(__file__).resolve().parents[1] / "docs" / "benchmarks.md"
BENCHMARKS = {  # each module, and the packages that it is measured beside
    "clash": (),
    "projections": ("POT",),
    "recovery": ("scikit-learn", "skglm"),
    "subsets": ("l0learn",),
    "lasso": ("scikit-learn", "skglm", "celer", "glmnet"),
    "dispersive": ("SciPy",),
    "portfolio": ("cvxpy", "PySCIPOpt"),
    "frontier": ("cvxcla", "piqp"),
    "completion": ("scikit-surprise", "recosystem"),
    "ranking": ("cvxpy", "Clarabel"),
    "graphs": ("scikit-learn", "skglm", "glassoFast"),
    "threads": (),
    "waiting": (),
    "robust": (),
    "variation": ("condat-tv", "PyProximal"),
    "trees": (),
    "imaging": (),
    "tomography": (),
    "tenfold": (),
    "netflix": (),
    "ranking_growth": (),
    "ratings": ("recosystem",),
}


def main(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"of {', '.join(BENCHMARKS)}; by default all")
    parser.add_argument("--page", type=Path, default=PAGE, help="a copy to rewrite in its place")
    options = parser.parse_args(arguments)
    for name in options.names:
        if name not in BENCHMARKS:
            parser.error(f"there is no benchmark '{name}': choose from {', '.join(BENCHMARKS)}")
    try:
        for table in TABLES:
            read_table(options.page.read_text("utf-8"), table)
    except (OSError, ValueError) as error:
        parser.error(f"{options.page}: {error}")
    for variable in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):  # they hold it to an old kernel
        os.environ.pop(variable, None)

    incomplete = [name for name in options.names or BENCHMARKS if not _run(name, options.page)]
    if incomplete:
        print(f"Not measured in full: {', '.join(incomplete)}", file=sys.stderr)
    return int(bool(incomplete))


def _run(name: str, path: Path) -> bool:
    """Whether all was measured. The page is written at once, so that a later stop loses nothing."""
    print(name, flush=True)
    rows, reasons, started = [], [], perf_counter()
    for finding in _findings(name):
        if isinstance(finding, Missing):
            reasons.append(finding.reason)
            print(f"{name}: {finding.reason}", file=sys.stderr)
        else:
            rows.append(finding)
            print(line(finding.cells), flush=True)

    page = path.read_text("utf-8")
    if rows:
        machine, versions, took = _machine(), _versions(name), f"{perf_counter() - started:.0f} s"
    else:  # the figures that stay keep their origin
        earlier = (row[1:] for row in read_table(page, "runs") if row[0] == f"`{name}`")
        machine, versions, _, took = next(earlier, ("",) * 4)
    rows.append(TableRow("runs", (machine, versions, as_markdown("; ".join(reasons)), took)))
    draft = path.with_suffix(".tmp")
    draft.write_text(with_rows(page, name, rows, list(BENCHMARKS), complete=not reasons), "utf-8")
    draft.replace(path)
    return not reasons


def _findings(name: str) -> Iterator[Finding]:
    try:
        _versions(name)
    except PackageNotFoundError as error:
        yield Missing(f"{error.name} is not installed: run make peers")
    else:
        yield from isolated(f"benchmarks.{name}", "measure")


def _machine() -> str:
    return "{processor}, {cores} cores, {system}".format(**hardware())


def _versions(name: str) -> str:
    packages = (f"{each} {_version(each)}" for each in ("NumPy", "Numba", *BENCHMARKS[name]))
    return ", ".join([f"Python {platform.python_version()}", *packages])


def _version(package: str) -> str:
    """For a peer with an environment of its own, the one version that its file allows."""
    if not (file := ENVIRONMENTS / f"{package}.yml").exists():
        return version(package)
    return re.findall(rf"{package}=+([\d.]+)", file.read_text("utf-8"), re.IGNORECASE)[0]


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("Interrupted. The benchmarks that had ended are on the page.")
