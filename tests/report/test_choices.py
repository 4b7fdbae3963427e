"""What the user chooses and writes is in the report, is saved, and stays text."""

import html
import re

from streamlit.testing.v1 import AppTest

from fishstats import read_survey, write_survey
from fishstats.cli import main
from fishstats.locations import ROOT
from fishstats.report import choices
from fishstats.report.choices import choices_of
from fishstats.study.decisions import Scope
from fishstats.study.study import study_of
from fishstats.ui import kept
from fishstats.ui.workspace import Workspace
from tests.support import key_survey_csv

BLACK_LAKE, HERON = Scope("Black Lake", 2005), Scope("Heron", 2020)
MARKUP = "=1+1 <script>alert(1)</script> {{ 7 * 7 }} **bold** & Écho"
LONG = " ".join(f"well-kept{number}" for number in range(600))  # three cells' worth


def headings(page, level):
    return re.findall(rf"<h{level}[^>]*>(?:\d+\. )?(.*?)</h{level}>", page.split("</head>")[1])


def labelled(widgets, label):
    return next(each for each in widgets if each.label == label)


def test_the_page_shows_the_report_as_it_is_chosen_and_written():
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    app.session_state["survey"] = "Black Lake 2005"
    app.switch_page("pages/report.py").run()
    labelled(app.multiselect, "Species").set_value(["Northern pike"]).run()
    labelled(app.pills, "Sections").set_value(["Summary", "Growth"]).run()
    labelled(app.text_input, "Title").set_value("Pike <i>of</i> Black Lake").run()
    labelled(app.text_area, "Your paragraphs").set_value("One.\n\n Two. ").run()
    labelled(app.selectbox, "Write under").select("Growth").run()
    assert labelled(app.text_area, "Your paragraphs").value == ""
    labelled(app.text_area, "Your paragraphs").set_value("On growth.").run()
    shown = app.get("iframe")[-1].proto.srcdoc
    assert headings(shown, 1) == ["Pike &lt;i&gt;of&lt;/i&gt; Black Lake"]
    assert headings(shown, 2) == ["Introduction", "Summary", "Growth"]
    assert set(headings(shown, 3)) == {"Northern pike"}
    assert re.findall('"own">(.*?)<', shown) == ["One.", "Two.", "On growth."]
    app.selectbox(key="survey").select("Long Lake 2004").run()
    assert labelled(app.text_input, "Title").value == ""


def test_the_command_follows_a_saved_analysis_whose_words_come_back_whole(tmp_path):
    workspace, written = Workspace(), choices.paragraphs(f"{MARKUP}\n{LONG}\n007\nNA\nNA")
    assert written == [MARKUP, LONG, "007", "NA", "NA"]
    parts = {"title": [MARKUP], "author": ["0042"], "species": ["Northern pike"], "left_out": ["Growth"]}
    for part, texts in (parts | {"Discussion": written}).items():
        workspace.set_report(BLACK_LAKE, part, texts)
    write_survey(workspace.as_saved("Black Lake", "in"), saved := tmp_path / "saved.xlsx")
    assert study_of(read_survey(saved)).decisions.report == workspace.study.decisions.report
    report, handout = tmp_path / "r.html", tmp_path / "h.html"
    assert main(["report", str(saved), "-o", str(report), "--handout", str(handout)]) == 0
    page = report.read_text(encoding="utf-8")
    assert [html.unescape(each) for each in headings(page, 1)] == [MARKUP]
    assert [html.unescape(each) for each in re.findall('"own">(.*?)</p>', page)] == written
    assert "<script>alert" not in page
    assert headings(page, 2)[-2:] == ["Discussion", "Methods"]
    assert "Growth" not in headings(page, 2)
    assert "Walleye" not in headings(page, 3)
    assert "Northern pike · 0042" in handout.read_text(encoding="utf-8")


def test_words_that_were_deleted_stay_deleted_after_a_restart(tmp_path):
    first = Workspace()
    first.add("heron.csv", key_survey_csv().encode())
    first.set_report(HERON, "title", ["Old"])
    write_survey(first.as_saved("Heron", "in"), tmp_path / "saved.xlsx")
    second = Workspace()
    second.add("saved.xlsx", (tmp_path / "saved.xlsx").read_bytes())
    assert choices_of(second.study, second.study.lake_years[HERON[:2]]).title == "Old"
    second.set_report(HERON, "title", [])
    kept.write(tmp_path / "work", second, {})
    study = kept.read(tmp_path / "work")[0].study
    assert choices_of(study, study.lake_years[HERON[:2]]).title == ""


def test_species_that_are_gone_give_way_to_the_usual_ones_but_none_means_none():
    workspace = Workspace()
    lake_year = workspace.study.lake_years[BLACK_LAKE[:2]]
    workspace.set_report(BLACK_LAKE, "species", ["Coelacanth"])
    assert choices_of(workspace.study, lake_year).species == ("Walleye", "Northern pike", "Smallmouth bass")
    workspace.set_report(BLACK_LAKE, "species", [])
    assert choices_of(workspace.study, lake_year).species == ()
