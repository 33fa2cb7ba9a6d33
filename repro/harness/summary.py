"""A run in brief: its counts, and the text that the command prints."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from repro.harness.agreement import Overlay
from repro.harness.claims import Check, Claim, Indication, Verdict
from repro.harness.method_metrics import beside_the_others
from repro.harness.run_folder import FinishedRun, Written


def counts(claims: list[Claim], checks: list[Check], overlay: Overlay | None) -> dict[str, float]:
    """For metrics.json. The claims with an indication are among the untested."""
    tally = Counter(each for claim in claims for each in (claim.verdict, claim.indication))
    found: dict[str, float] = {f"claims/{verdict}": tally[verdict] for verdict in Verdict}
    found |= {f"indications/{indication}": tally[indication] for indication in Indication}
    if checks:
        found["checks/failed"] = sum(check.outcome == "failed" for check in checks)
    if overlay:
        scored = [score.agrees for score in overlay.scores if score.agrees is not None]
        found |= {"series/scored": len(scored), "series/agree": sum(scored)}
    return found


def text(outcome: FinishedRun, written: Written, own: Iterable[str]) -> str:
    record, trials = outcome.record, outcome.record["trials"]
    stored = f"{trials['total']} trials, {trials['reused']} from the store"
    lines = [
        f"{stored}, {record['seconds']:.1f} s" if trials["total"] else f"{record['seconds']:.1f} s",
        *record["notices"],
        *record["notes"],
        "",
        *_measurements(outcome),
        *_results(outcome),
        *_own_solvers(outcome, own),
        *_totals(outcome),
        *map(str, written.paths),
        *filter(None, [written.notice]),
    ]
    heading = f"{record['id']}: {record['title']} ({record['source']})"
    return "\n".join([heading, *(f"  {line}".rstrip() for line in lines)])


def _measurements(outcome: FinishedRun) -> list[str]:
    if not outcome.measurements:
        return []
    sampled = any(each.estimate.low != each.estimate.high for each in outcome.measurements)
    heading = "Measured, with 95% intervals:" if sampled else "Measured:"
    return [heading, *(f"  {each}" for each in outcome.measurements), ""]


def _results(outcome: FinishedRun) -> Iterator[str]:
    for claim in outcome.claims:
        yield f"{claim.verdict:10}  {claim.claim}"
        yield f"{'':10}    {claim.criterion}: {claim.measured}"
        if claim.departures:
            shown = claim.indication or "undecided"
            yield f"{'':10}    {shown} in our setting; departures: {', '.join(claim.departures)}"
    for check in outcome.checks:
        yield f"{check.outcome:10}  Check: {check.check}"
        yield f"{'':10}    {check.criterion}: {check.measured}"
        if check.outcome == "failed" and check.cause:
            yield f"{'':10}    {check.cause}"
    if outcome.claims or outcome.checks:
        yield ""


def _own_solvers(outcome: FinishedRun, names: Iterable[str]) -> Iterator[str]:
    """The numbers of each of a user's solvers that no measurement names."""
    for name in names:
        word = re.compile(rf"(?<!\w){re.escape(name)}(?!\w)")
        if any(word.search(each.name) for each in outcome.measurements):
            continue
        if lines := list(beside_the_others(name, outcome.metrics)):
            yield from (*lines, "")


def _totals(outcome: FinishedRun) -> Iterator[str]:
    metrics = outcome.metrics
    if outcome.claims:
        line = ", ".join(f"{metrics[f'claims/{verdict}']} {verdict}" for verdict in Verdict)
        agree, disagree = (metrics[f"indications/{each}"] for each in Indication)
        ours = f" (in our setting, {agree} agree and {disagree} disagree)"
        yield line + ours if agree or disagree else line
    if metrics.get("series/scored"):
        yield f"{metrics['series/agree']} of {metrics['series/scored']} printed series agree"
