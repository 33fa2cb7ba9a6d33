"""The runs in a folder, grouped by the document that they rebuild."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from repro._errors import InputError
from repro.harness import catalogue, own_files
from repro.harness.claims import Departure
from repro.harness.report.record import Finding, Record, read_record
from repro.harness.report.standing import Standing

_APPLICATIONS, _MULTIRUNS, _OWN = "Applications", "Multiruns", "Own experiments"
_SMOKE, _CHANGED, _OLD = "Smoke runs", "Changed settings", "Judged by an earlier rule"


@dataclass(eq=False)
class Group:
    """A row of the summary."""

    name: str
    citation: str = ""
    not_computed: str = ""
    ids: list[str] = field(default_factory=list)  # of the shipped experiments that belong here
    runs: list[Record] = field(default_factory=list)

    @property
    def counts(self) -> Counter[Standing]:
        return sum((run.counts for run in self.runs), Counter())

    @property
    def absent(self) -> list[str]:
        present = {run.id for run in self.runs}
        return [id for id in self.ids if id not in present]

    @property
    def coverage(self) -> str:
        if not self.ids:
            return str(len(self.runs))
        return f"{len(self.ids) - len(self.absent)} of {len(self.ids)}"

    @property
    def findings(self) -> list[Finding]:
        return [finding for run in self.runs for finding in run.findings]

    @property
    def agreement(self) -> str:
        """How many printed series agree, if any were scored."""
        scored = [series for run in self.runs for series in run.series]
        if not scored:
            return ""
        agreeing = [series for series in scored if series.agrees]
        share = f"{len(agreeing)} of {len(scored)} ({len(agreeing) / len(scored):.0%})"
        fitted = sum(Departure.SETTING in series.departures for series in agreeing)
        return f"{share}, {fitted} of them with a fitted setting" if fitted else share


@dataclass
class GatheredRuns:
    documents: list[Group]
    others: list[Group]  # whose claims are not the documents', or would count twice
    damaged: dict[str, str]  # why each such folder was left out

    @property
    def groups(self) -> list[Group]:
        return self.documents + self.others

    @property
    def runs(self) -> list[Record]:
        return [run for group in self.groups for run in group.runs]

    @property
    def all_documents(self) -> Group:
        ids = [id for group in self.documents for id in group.ids]
        runs = [run for group in self.documents for run in group.runs]
        return Group("All documents", ids=ids, runs=runs)

    def used(self, setting: str) -> str:
        """What the runs had for a setting: "quick", or "quick (3 runs), paper (1 run)"."""
        counts = Counter(str(getattr(run, setting)) for run in self.runs)
        if len(counts) == 1:
            return next(iter(counts))
        return ", ".join(
            f"{value} ({n} runs)" if n > 1 else f"{value} (1 run)"
            for value, n in counts.most_common()
        )


def gather(out: Path) -> GatheredRuns:
    documents = [Group(**document) for document in catalogue.documents()]
    others = {
        name: Group(name) for name in (_APPLICATIONS, _SMOKE, _CHANGED, _OLD, _MULTIRUNS, _OWN)
    }
    homes = {}
    for entry in catalogue.entries():
        cited = (group for group in documents if entry.source.startswith(group.name))
        homes[entry.id] = next(cited, others[_APPLICATIONS if entry.is_application else _OWN])
        homes[entry.id].ids.append(entry.id)

    damaged = {}
    files = [*out.glob("[!.]*/run.json"), *out.glob("multirun/*/[!.]*/run.json")]
    for file in sorted(files, key=lambda file: catalogue.natural_order(file.as_posix())):
        try:
            run = read_record(file.parent, out)
        except InputError as error:
            damaged[file.parent.relative_to(out).as_posix()] = str(error)
            continue
        apart = _apart(run, homes)
        (others[apart] if apart else homes[run.id]).runs.append(run)
    return GatheredRuns(documents, [g for g in others.values() if g.runs or g.ids], damaged)


def _apart(run: Record, homes: dict[str, Group]) -> str | None:
    """The group of a run that does not count where its id belongs."""
    # A user's file may inherit a document's source, and even bear one of its ids.
    if run.id not in homes or own_files.is_file(run.overrides.get("experiment", "")):
        return _OWN
    if run.folder.startswith("multirun/"):
        return _MULTIRUNS
    if homes[run.id].name == _APPLICATIONS:
        return None
    if run.format_version == 1:  # its verdicts ignore departures
        return _OLD
    if run.profile == "smoke":
        return _SMOKE
    return _CHANGED if run.changed else None
