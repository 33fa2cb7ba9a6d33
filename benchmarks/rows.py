"""What a benchmark's ``measure()`` yields: rows of the page's tables, and why any is missing."""

from typing import NamedTuple


class Layout(NamedTuple):
    """The columns after the benchmark's name. ``labels`` tell its rows apart."""

    labels: tuple[str, ...]
    figures: tuple[str, ...]


TABLES = {
    "peers": Layout(("Problem", "Peer"), ("Peer's time", "Ours", "Ratio", "Target")),
    "printed": Layout(("Problem",), ("Printed", "Ours", "Target")),
    "tenfold": Layout(("Solver", "Problem"), ("Time", "Peak memory", "Check")),
    "growth": Layout(("Problem",), ("Iterations", "Time", "Peak memory")),
    "ratings": Layout(("Data", "Method"), ("Held-out RMSE", "Search", "Final fit")),
    "runs": Layout(("Machine", "Versions", "Not measured"), ("Took",)),
}


class TableRow(NamedTuple):
    table: str
    cells: tuple[str, ...]


class Missing(NamedTuple):
    reason: str


Finding = TableRow | Missing


def absent(name: str, dataset: str) -> Missing:
    return Missing(f"{name} is absent: python -m repro fetch {dataset}")


def beside_peer(
    problem: str, peer: str, ours: float, theirs: float, target: float, *, capped: bool = False
) -> TableRow:
    """Times are in seconds. A ``capped`` peer was stopped unfinished, so the ratio is a bound."""
    ratio, over = theirs / ours, "> " if capped else ""
    decimals = 1 if ratio < 100 else 0
    times = over + duration(theirs), duration(ours)
    goal = _verdict(f"{target:g}×", ratio >= target)
    return TableRow("peers", (problem, peer, *times, f"{over}{ratio:.{decimals}f}×", goal))


def beside_printed(problem: str, printed: str, seconds: float, target: float) -> TableRow:
    goal = _verdict(duration(target), seconds <= target)
    return TableRow("printed", (problem, printed, duration(seconds), goal))


def duration(seconds: float) -> str:
    if seconds < 0.9995:
        return f"{1e3 * seconds:.3g} ms"
    return f"{seconds:.3g} s" if seconds < 100 else f"{seconds:.0f} s"


def _verdict(target: str, met: bool) -> str:
    return target if met else f"{target}, missed"
