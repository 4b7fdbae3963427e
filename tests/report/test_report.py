import io
import re
from dataclasses import replace

import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from fishstats.report import glance
from fishstats.report.document import build_report
from fishstats.simulation.lake import simulate_lake
from fishstats.study.decisions import Decisions, Scope
from fishstats.study.study import study_of
from fishstats.survey.units import UNITS
from tests.support import BLACK, LEELANAU, key_survey_csv


def said(study, scope):
    return {answer.topic: answer.sentence for answer in glance.answers(study, study.stock(scope), UNITS["in"])}


def body(study, place):
    return build_report(study, study.lake_years[place], UNITS["in"]).html().split("</head>")[1]


def test_answers_are_rounded_to_what_is_known(michigan):
    black = said(michigan, BLACK)
    assert "about 14,000 legal-size walleye, likely between 8,000 and 26,000" in black["How many"]
    assert "41 survive, 12 are taken by anglers and 47 die otherwise" in black["100 fish"]
    assert "report has 51 surviving" in black["100 fish"]
    assert "385" not in said(michigan, LEELANAU)["How many"]


def test_shaky_figures_are_called_shaky_and_questions_without_data_left_out(michigan):
    pike = said(michigan, Scope("Crooked and Pickerel Lakes", 2001, "", "Northern pike"))
    assert "too shaky" in pike["How many"]
    assert "legal" not in pike["100 fish"]  # its curve is of sublegal ages
    assert not re.search(r"\d", said(michigan, Scope("Lake Charlevoix", 2006, "", "Walleye"))["100 fish"])
    assert list(said(michigan, LEELANAU._replace(species="Bowfin"))) == ["How big", "Fishing"]


def test_answers_have_no_symbols_or_jargon(michigan):
    for scope in (each for each in michigan.scopes("Walleye") if not each.section):
        assert not re.search(
            r"[%±=∞²]|\b(Z|CV|PSD|mortality|exploitation|nan|should)\b", " ".join(said(michigan, scope).values())
        )


def test_a_report_is_in_order_with_numbered_figures_cautions_and_sources(michigan):
    html = body(michigan, LEELANAU[:2])
    assert re.findall(r"<h2.*?\d+\. (.*?)</h2>", html) == [
        "Summary",
        "Size structure",
        "Growth",
        "Mortality and recruitment",
        "Abundance",
        "Harvest and tags",
        "Angler survey",
        "Size limits",
        "Fish community",
        "Comparison with other lakes",
        "Methods",
    ]
    for kind in ("Figure", "Table"):
        numbers = [int(number) for number in re.findall(rf"<b>{kind} (\d+)\.", html)]
        assert numbers == list(range(1, len(numbers) + 1)) != []
    for text in ("only 2 recaptures", "regression on ages 6 to 12", "Special Report 42", "fishstats 1."):
        assert text in html
    assert not re.search(r"\b(src|href)=\"(?!#)|\bnan\b", html)


def test_sections_without_data_are_left_out_and_names_stay_text(read):
    name = "</script><b>x</b>"
    html = body(study_of(read(key_survey_csv(name))), (name, 2020))
    assert "Angler survey" not in html
    assert name not in html
    assert "&lt;/script&gt;&lt;b&gt;x&lt;/b&gt; 2020" in html


def test_a_simulated_report_says_so_and_its_tables_are_a_workbook():
    study, done = study_of(simulate_lake().survey), []
    report = build_report(
        study, next(iter(study.lake_years.values())), UNITS["mm"], lambda share, _: done.append(share)
    )
    assert "This lake does not exist" in report.html()
    assert done == pytest.approx([step / len(report.written) for step in range(len(report.written))])
    sheets = CalamineWorkbook.from_filelike(io.BytesIO(report.workbook())).sheet_names
    assert len(sheets) == report.html().count("<b>Table ") + 2


def test_the_workbooks_numbers_are_numbers(michigan):
    proposal = Decisions(settings={(BLACK, "proposal_1"): "keep 18- in"})
    study = replace(michigan, decisions=michigan.decisions | proposal)
    report = build_report(study, study.lake_years[BLACK[:2]], UNITS["in"])
    sheets = pd.read_excel(io.BytesIO(report.workbook()), None, engine="calamine", dtype=object)
    texts = {cell for table in sheets.values() for cell in table.to_numpy().flat if isinstance(cell, str)}
    ages = {cell for table in sheets.values() for cell in table.get("Ages", ())}
    details = set(sheets["Estimates"]["detail"])  # which name an age or a gear
    assert {text for text in texts - ages - details if re.match(r"[-+−<\d][^A-Za-z]*( to .*| in)?$", text)} == set()
    contents = sheets["Contents"].set_index("Black Lake 2005")["Sheet"]
    assert "Outcomes of each rule, walleye." in contents
    harvest = sheets[contents["Fish harvested, by month."]].set_index("Species")
    assert harvest.loc["Walleye", ["Total", "Total, 2 SE"]].tolist() == [1896, 533]


def test_a_tables_numbers_are_aligned_right_and_its_years_have_no_comma(michigan):
    html = body(michigan, BLACK[:2])
    assert '<td class="number brief">2002</td>' in html
    assert '<td class="number brief">1,102</td>' in html
    assert '<td class="brief">Walleye</td>' in html


def test_notes_are_given_once_and_warnings_with_every_figure_that_they_touch(michigan):
    html = body(michigan, BLACK[:2])
    for note in ("Proportional size distribution (PSD) is", "never a prediction from lake area", "Large marks are"):
        assert html.count(note) == 1
    assert len(re.findall("For every species.</b> Lengths are in classes", html)) == 1
    assert html.count("those cut-offs are used") == 3  # each species has its own
    assert html.count('"warning">Single census. Unreliable') == 2  # legal pike, and adult pike


def test_a_heading_is_never_in_a_group_of_its_own(michigan):
    for section in build_report(michigan, michigan.lake_years[BLACK[:2]], UNITS["in"]).sections:
        assert [part.text for group in section.groups for part in group] == [part.text for part in section.parts]
        assert all(group[-1].kind != "heading" for group in section.groups)
