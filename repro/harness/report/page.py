"""The HTML page. Its style, script and pictures are inside it."""

import base64
import hashlib
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from repro.harness.report import standing
from repro.harness.report.gather import GatheredRuns
from repro.harness.report.record import DATA_KINDS

_HERE = Path(__file__).parent


def page(results: GatheredRuns) -> str:
    environment = Environment(
        loader=FileSystemLoader(_HERE), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    environment.filters["base64"] = lambda content: base64.b64encode(content).decode()
    script = (_HERE / "filters.js").read_text(encoding="utf-8")
    return environment.get_template("page.html.jinja").render(
        results=results,
        standings=list(standing.Standing),
        standing=standing.standing,
        kinds={
            "Tested as in the document": standing.AS_IN_THE_DOCUMENT,
            "In our setting": standing.IN_OUR_SETTING,
        },
        data_kinds=DATA_KINDS,
        script=script,
        script_digest=hashlib.sha256(script.encode()).digest(),  # the browser runs no other
    )
