"""Imports point one way, and the public API stays what was released."""

import ast
import subprocess
import sys

import pytest

import fishstats
from fishstats.locations import ROOT

MAY_IMPORT = {
    "methods": set(),
    "survey": {"methods"},
    "study": {"methods", "survey"},
    "display": {"methods", "survey", "study"},
    "subjects": {"methods", "survey", "study", "display"},
    "comparing": {"methods", "survey", "study", "display", "subjects"},
    "simulation": {"methods", "survey", "study", "display", "subjects"},
    "report": {"methods", "survey", "study", "display", "subjects", "comparing", "plotly"},
    "ui": {"methods", "survey", "study", "display", "subjects", "comparing", "simulation", "streamlit", "plotly"},
}


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        names += [f"{node.module}.{alias.name}" for alias in node.names] if isinstance(node, ast.ImportFrom) else []
        yield from (name.removeprefix("fishstats.").partition(".")[0] for name in names)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_point_one_way(layer):
    used = {name for path in (ROOT / "fishstats" / layer).rglob("*.py") for name in imported(path)}
    assert used & {*MAY_IMPORT, "streamlit", "plotly", "cli"} <= MAY_IMPORT[layer] | {layer}


@pytest.mark.parametrize("page", sorted((ROOT / "pages").glob("*.py")), ids=lambda path: path.stem)
def test_pages_do_no_arithmetic(page):
    operators = {
        type(node.op) for node in ast.walk(ast.parse(page.read_text(encoding="utf-8"))) if isinstance(node, ast.BinOp)
    }
    assert operators <= {ast.Add, ast.BitOr}  # which join lists, text and dictionaries
    assert not {"numpy", "scipy", "math", "pandas"} & set(imported(page))


def test_importing_the_library_loads_neither_streamlit_nor_plotly():
    program = (
        "import sys, fishstats.commands; from fishstats import *; "
        "print([name for name in ('streamlit', 'plotly') if name in sys.modules])"
    )
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, cwd=ROOT).stdout == "[]\n"


def test_the_public_api():
    assert set(fishstats.__all__) == {
        "Estimate",
        "Survey",
        "SurveyError",
        "age_length_key",
        "catch_curve",
        "chapman_petersen",
        "estimates",
        "load_example",
        "per_recruit",
        "read_survey",
        "reader_agreement",
        "schumacher_eschmeyer",
        "von_bertalanffy",
        "write_survey",
    }
