"""The manual's examples run, its links lead somewhere, and its generated pages are current."""

import doctest
import re

import pytest

from fishstats.display.quantities import QUANTITIES
from fishstats.locations import ROOT
from tests import generated_docs

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md")), *sorted((ROOT / "data").rglob("*.md"))]


@pytest.mark.parametrize("name", ["README.md", "docs/tutorial.md", "docs/library.md"])
def test_the_python_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = "\n\n".join(re.findall(r"```pycon\n(.*?)```", (ROOT / name).read_text(encoding="utf-8"), re.DOTALL))
    parsed = doctest.DocTestParser().get_doctest(examples, {}, name, name, 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE).run(parsed)
    assert result.attempted
    assert not result.failed


@pytest.mark.parametrize("name", generated_docs.PAGES)
def test_the_generated_pages_are_current(name):
    assert (ROOT / "docs" / name).read_text(encoding="utf-8") == generated_docs.PAGES[name](), "run `make docs`"


def test_links_lead_somewhere():
    links = [
        (page, target)
        for page in PAGES
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8"))
    ]
    assert [(page.name, target) for page, target in links if not (page.parent / target).exists()] == []


def test_every_quantity_is_documented():
    text = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")
    assert [name for name in QUANTITIES if f"`{name}`" not in text] == []
