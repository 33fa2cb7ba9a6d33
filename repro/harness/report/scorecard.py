"""The scorecard, in Markdown: the findings, the counts, and every claim."""

from collections import defaultdict
from collections.abc import Iterator

from repro.harness.agreement import Agreement
from repro.harness.claims import Claim
from repro.harness.report.gather import GatheredRuns, Group
from repro.harness.report.record import DATA_KINDS, Record
from repro.harness.report.standing import Standing, standing
from repro.harness.tables import Table, as_markdown

_LEAD = """\
Written by `python -m repro report`. A finding is a claim that fails when it is tested as in its
document, or that the document's own numbers contradict. Brackets hold 95% intervals."""
_COUNTS = """\
Only a claim that is tested as in the document gets a verdict: it is *reproduced* if the whole
interval of its measurement meets the criterion, *differs* if none of it does, and is otherwise
*undecided*. A test at another size, on other data, by our clock or with a setting of ours gives no
verdict: it *agrees*, *disagrees* or is *unclear* in our setting. The last column counts the printed
series that were scored at the document's size. Rows below "All documents" are not in its counts."""
_TIMES = """\
Core-seconds are those of the trials, counted in each run that uses them, even from the store. Wall
time is the sum over the runs, without start-up and drawing."""


def scorecard(results: GatheredRuns) -> str:
    findings = [
        f"**{as_markdown(each.place)}.** {as_markdown(each.text)} To check: `{each.command}`."
        for each in results.all_documents.findings
    ]
    blocks = [
        "# Scorecard",
        _LEAD,
        "## Findings",
        *(findings or ["None."]),
        "## Counts",
        _summary(results),
        _COUNTS,
        "## The runs",
        _conditions(results),
        _TIMES,
        "## Data sets",
        *_data_sets(results),
        *(block for group in results.groups for block in _experiments(group)),
    ]
    return "\n\n".join(block.rstrip() for block in blocks) + "\n"


def _summary(results: GatheredRuns) -> str:
    rows = [
        [
            group.name,
            group.coverage,
            *(str(group.counts[each]) for each in Standing),
            group.agreement,
        ]
        for group in (*results.documents, results.all_documents, *results.others)
    ]
    columns = [each.words.capitalize() for each in Standing]
    return Table(["Source", "Experiments", *columns, "Series that agree"], rows).markdown()


def _conditions(results: GatheredRuns) -> str:
    runs = results.runs
    wall = sum(run.wall_seconds for run in runs)
    trials, reused = sum(run.trials for run in runs), sum(run.reused for run in runs)
    facts = {
        "Profile": results.used("profile"),
        "Seed": results.used("seed"),
        "Changed settings": ", ".join(run.folder for run in runs if run.changed),
        "Trials": f"{trials:,}, of which {reused:,} came from the store",
        "Core-seconds": f"{sum(run.core_seconds for run in runs):,.0f}",
        "Wall time": f"{wall:,.0f} s ({wall / 60:,.1f} min)",
        "Workers": results.used("jobs"),
        "Processor": results.used("processor"),
        "Code": results.used("code"),
        "Last run": f"{max(run.finished for run in runs):%Y-%m-%d}",
        "Left out as unreadable": ", ".join(results.damaged),
    }
    return "\n".join(f"- {name}: {as_markdown(fact)}" for name, fact in facts.items() if fact)


def _data_sets(results: GatheredRuns) -> list[str]:
    users: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)  # ordered sets
    for run in results.runs:
        for use in run.data:
            users[DATA_KINDS[use.kind], use.description][run.folder] = None
    if not users:
        return ["None: all data was simulated."]
    rows = [[*data, ", ".join(folders)] for data, folders in sorted(users.items())]
    table = Table(["Kind", "Data", "Used by"], rows, text_columns=3)
    return [table.markdown(), "Any other run simulates its data."]


def _experiments(group: Group) -> Iterator[str]:
    yield f"## {group.name}"
    if group.absent:
        yield f"Not run: {as_markdown(', '.join(group.absent))}."
    for run in group.runs:
        yield from _run(run)


def _run(run: Record) -> Iterator[str]:
    yield f"### {as_markdown(f'{run.folder}: {run.title}')}"
    cost = f"{run.profile} profile, {run.data_kinds} data, {run.core_seconds:,.0f} core-seconds."
    failed = [f"A check failed: {each.check}" for each in run.checks if each.outcome == "failed"]
    yield as_markdown(" ".join([f"{run.source};", cost, *run.scale, *failed]))
    if run.claims:
        # Many claims of a run have one reason, which is given once.
        notes = list(dict.fromkeys(claim.cause for claim in run.claims if claim.cause))
        header = ["Standing", "Where", "Claim", "Criterion", "Measured", "Note"]
        rows = [_claim(claim, notes) for claim in run.claims]
        yield Table(header, rows, text_columns=len(header)).markdown()
        if notes:
            yield "\n".join(f"{n}. {as_markdown(note)}" for n, note in enumerate(notes, 1))
    if run.agreement:
        yield from _series(run.agreement)


def _claim(claim: Claim, notes: list[str]) -> list[str]:
    departures = f" ({', '.join(claim.departures)})" if claim.departures else ""
    note = str(notes.index(claim.cause) + 1) if claim.cause else ""
    result = standing(claim).words + departures
    return [result, claim.where, claim.claim, claim.criterion, claim.measured, note]


def _series(scores: list[Agreement]) -> Iterator[str]:
    agreeing, by_note = sum(bool(score.agrees) for score in scores), defaultdict(list)
    scored = sum(score.agrees is not None for score in scores)
    yield f"Printed series: {len(scores)}, of which {scored} are scored and {agreeing} agree."
    for score in scores:
        if score.agrees is False:
            gap = f"gap {score.gap:.3g}, tolerance {score.tolerance:g}"
            by_note[score.note].append(f"{score.panel}, {score.series} ({gap})")
    if by_note:
        lines = (f"{'; '.join(names)}. {note}" for note, names in by_note.items())
        yield "\n".join(f"- {as_markdown(line)}" for line in lines)
