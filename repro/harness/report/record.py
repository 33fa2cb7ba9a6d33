"""One run as the report sees it, read from its folder and checked."""

import io
import shlex
from collections import Counter, defaultdict
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from PIL import Image
from pydantic import AliasPath, AwareDatetime, BaseModel, Field, ValidationError

from repro._errors import InputError
from repro.data import DataUse
from repro.harness import captions, run_folder
from repro.harness.agreement import Agreement
from repro.harness.claims import IN_WORDS, Check, Claim, Departure, Verdict
from repro.harness.report.standing import Standing, standing
from repro.harness.tables import Table

DATA_KINDS = {"original": "real", "substitute": "substitute", "example": "example", "user": "yours"}
_SCALE_NOTICES = (captions.SMALLER, captions.THINNED, captions.CHANGED, "Below paper scale")
_LARGEST_PICTURE = (2000, 16383)  # the height is WebP's limit


class Picture(NamedTuple):
    webp: bytes
    width: int
    height: int


class Finding(NamedTuple):
    """Claims of one run that differ for one cause."""

    run: "Record"
    claims: list[Claim]

    @property
    def place(self) -> str:
        places = dict.fromkeys(claim.where for claim in self.claims)
        return f"{self.run.source.partition(', ')[0]}, {'; '.join(places)}"

    @property
    def command(self) -> str:
        """Without the keys that change no number."""
        seed = f" seed={self.run.seed}" if self.run.seed else ""
        return f"python -m repro experiment={self.run.id} profile={self.run.profile}{seed}"

    @property
    def text(self) -> str:
        said = " ".join(f"“{claim.claim}”" for claim in self.claims)
        tests = " ".join(map(_test, self.claims))
        return f"In our words, the document says: {said} {self.claims[0].cause or ''} {tests}"


def _test(claim: Claim) -> str:
    printed = "" if claim.printed == IN_WORDS else f"Printed: {claim.printed}. "
    return f"{printed}Criterion: {claim.criterion}. Result: {claim.measured}."


class Measured(BaseModel):
    text: str


class Record(BaseModel):
    format_version: int
    folder: str  # below `out`, and so the run's name in the report
    id: str
    title: str
    source: str
    command: str
    profile: str
    notices: list[str]
    notes: list[str]
    data: list[DataUse]
    claims: list[Claim]
    checks: list[Check]
    measurements: list[Measured]
    agreement: list[Agreement]
    table: Table | None = None
    picture: Picture | None = None
    finished: AwareDatetime
    jobs: int
    wall_seconds: float = Field(validation_alias="seconds")
    core_seconds: float = Field(validation_alias=AliasPath("trials", "seconds"))
    trials: int = Field(validation_alias=AliasPath("trials", "total"))
    reused: int = Field(validation_alias=AliasPath("trials", "reused"))
    seed: int = Field(validation_alias=AliasPath("config", "seed"))
    processor: str = Field(validation_alias=AliasPath("hardware", "processor"))
    version: str = Field(validation_alias=AliasPath("code", "version"))
    commit: str | None = Field(validation_alias=AliasPath("code", "commit"))

    @cached_property
    def counts(self) -> Counter[Standing]:
        return Counter(map(standing, self.claims))

    @property
    def findings(self) -> list[Finding]:
        by_cause = defaultdict(list)
        for claim in self.claims:
            if claim.verdict is Verdict.DIFFERS:
                by_cause[claim.cause].append(claim)
        return [Finding(self, claims) for claims in by_cause.values()]

    @property
    def series(self) -> list[Agreement]:
        """Those that were scored at the document's size."""
        scored = (each for each in self.agreement if each.agrees is not None)
        return [each for each in scored if Departure.SIZE not in each.departures]

    @cached_property
    def overrides(self) -> dict[str, str]:
        return dict(word.split("=", 1) for word in shlex.split(self.command) if "=" in word)

    @property
    def changed(self) -> bool:
        """Whether the command set any of the experiment's own settings."""
        return any(key.lstrip("+~").startswith("experiment.") for key in self.overrides)

    @property
    def data_kinds(self) -> str:
        """A run that reads no data set makes its own instances."""
        return ", ".join(sorted({DATA_KINDS[use.kind] for use in self.data})) or "simulated"

    @property
    def scale(self) -> list[str]:
        return [text for text in self.notices if text.startswith(_SCALE_NOTICES)]

    @property
    def remarks(self) -> list[str]:
        """The notices that are of neither scale nor data, and the notes."""
        elsewhere = {*self.scale, *(use.notice for use in self.data)}
        return [text for text in self.notices if text not in elsewhere] + self.notes

    @property
    def code(self) -> str:
        return f"repro {self.version}" + (f" at {self.commit}" if self.commit else "")


def read_record(folder: Path, out: Path) -> Record:
    fields = run_folder.read(folder) | {"folder": folder.relative_to(out).as_posix()}
    try:
        picture = None if "table" in fields else _picture(folder / "figure.png")
        return Record.model_validate(fields | {"picture": picture})
    except ValidationError as error:
        problem = error.errors()[0]
        reason = f"{'.'.join(map(str, problem['loc']))}: {problem['msg'].lower()}"
    except (OSError, SyntaxError, Image.DecompressionBombError) as error:  # all Pillow's
        reason = str(error)
    raise InputError(f"cannot read the run in {folder}: {reason}")


def _picture(path: Path) -> Picture:
    """WebP takes about a quarter of the room of the PNG."""
    with Image.open(path) as png:
        image = png.convert("RGB")
    image.thumbnail(_LARGEST_PICTURE)
    image.save(webp := io.BytesIO(), "WEBP", quality=80, method=2)
    return Picture(webp.getvalue(), *image.size)
