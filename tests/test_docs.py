"""The pages under docs/ link to what exists, and the reference is that of today's code."""

import re
import runpy
from functools import cache

from markdown_it import MarkdownIt

from repro import baselines, data, estimators, operators, problems, projections, solvers


@cache
def parsed(page):
    return MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))


@cache
def anchors(page):
    """As GitHub makes them from the headings."""
    tokens = parsed(page)
    titles = (tokens[i + 1] for i, token in enumerate(tokens) if token.type == "heading_open")
    return {re.sub(r"[^\w\- ]", "", title.content.lower()).replace(" ", "-") for title in titles}


def local_links(page):
    for token in parsed(page):
        for child in token.children or []:
            link = child.attrs.get("href") or child.attrs.get("src")
            if link and "://" not in link:
                yield link


def leads_somewhere(page, link):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


def pages(root):
    return [*root.glob("*.md"), *root.glob("docs/**/*.md"), *root.glob("conf/**/*.md")]


def test_every_link_and_anchor_exists(root):
    links = [(page, link) for page in pages(root) for link in local_links(page)]
    assert len(links) > 100
    assert [(page.name, link) for page, link in links if not leads_somewhere(page, link)] == []


def test_every_page_is_reached_from_an_index(root):
    indexes = [root / "README.md", *root.glob("docs/**/index.md")]
    reached = {
        (page.parent / link.partition("#")[0]).resolve()
        for page in indexes
        for link in local_links(page)
    }
    assert set(root.glob("docs/**/*.md")) - reached == set()


def test_every_path_that_the_docs_or_the_source_name_exists(root):
    sources = [file for top in ("repro", "experiments") for file in root.glob(f"{top}/**/*.py")]
    path = re.compile(r"(?<![\w/.])(?:docs|conf|repro|experiments|tests)/[\w/]+\.(?:md|py|yaml)")
    named = {
        found
        for file in [*pages(root), *sources, *root.glob("conf/**/*.yaml")]
        for found in path.findall(file.read_text(encoding="utf-8"))
    }
    assert len(named) > 10
    assert [name for name in named if not (root / name).exists()] == []


def test_the_reference_is_current_and_has_every_public_name(root):
    written = {page.name: page.read_text("utf-8") for page in root.glob("docs/reference/*.md")}
    assert written == runpy.run_path(str(root / "docs/reference.py"))["pages"](), "make reference"
    text = "".join(written.values())
    for package in baselines, data, estimators, operators, problems, projections, solvers:
        names = [name for name in package.__all__ if callable(getattr(package, name))]
        assert [name for name in names if f"`{package.__name__}.{name}" not in text] == []
    assert "`repro.harness.study.Study`" in text
