"""What a benchmark's ``measure()`` yields: rows of the page's tables, and why any is missing."""

from typing import NamedTuple


class Layout(NamedTuple):
    """The columns after the benchmark's name. ``labels`` tell its rows apart."""

    labels: tuple[str, ...]
    figures: tuple[str, ...]


UNTUNED_SEED = 2  # of each problem's second instance, which also has another size

TABLES = {
    "peers": Layout(("Problem", "Peer"), ("Peer's time", "Ours", "Ratio", "Target")),
    "accuracy": Layout(("Problem", "Measure", "Peer"), ("Peer's", "Ours", "Target")),
    "threads": Layout(("Solver", "Problem"), ("One thread", "Two", "Ratio", "Target")),
    "waiting": Layout(("Wait",), ("Release", "Now", "Ratio", "Target")),
    "printed": Layout(("Problem",), ("Printed", "Ours", "Target")),
    "tenfold": Layout(("Solver", "Problem"), ("Time", "Peak memory", "Check")),
    "growth": Layout(("Problem",), ("Iterations", "Time", "Peak memory")),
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
    problem: str,
    peer: str,
    ours: float,
    theirs: float,
    target: float | None,
    *,
    capped: bool = False,
) -> TableRow:
    """Times are in seconds. A ``capped`` peer was stopped unfinished, so the ratio is a bound."""
    return TableRow("peers", (problem, peer, *_race(theirs, ours, target, capped)))


def in_accuracy(
    problem: str, measure: str, peer: str, ours: str, theirs: str, target: str, *, met: bool
) -> TableRow:
    return TableRow("accuracy", (problem, measure, peer, theirs, ours, _verdict(target, met)))


def beside_release(wait: str, now: float, release: float, target: float | None) -> TableRow:
    return TableRow("waiting", (wait, *_race(release, now, target)))


def on_two_threads(solver: str, problem: str, one: float, two: float) -> TableRow:
    """The target is a tie. A solver that uses one thread either way repeats to about 5%."""
    return TableRow("threads", (f"`{solver}`", problem, *_race(one, two, 0.95)))


def beside_printed(problem: str, printed: str, seconds: float, target: float) -> TableRow:
    goal = _verdict(duration(target), seconds <= target)
    return TableRow("printed", (problem, printed, duration(seconds), goal))


def duration(seconds: float) -> str:
    if seconds < 0.9995e-3:
        return f"{1e6 * seconds:.3g} µs"
    if seconds < 0.9995:
        return f"{1e3 * seconds:.3g} ms"
    return f"{seconds:.3g} s" if seconds < 100 else f"{seconds:.0f} s"


def _race(
    theirs: float, ours: float, target: float | None, capped: bool = False
) -> tuple[str, str, str, str]:
    ratio, over = theirs / ours, "> " if capped else ""
    decimals = 2 if ratio < 2 else 1 if ratio < 100 else 0
    goal = "" if target is None else _verdict(f"{target:g}×", ratio >= target)
    return over + duration(theirs), duration(ours), f"{over}{ratio:.{decimals}f}×", goal


def _verdict(target: str, met: bool) -> str:
    return target if met else f"{target}, missed"
