import io
import zipfile
from pathlib import Path

import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from fishstats import Survey, SurveyError, estimates, load_example, read_survey, write_survey
from fishstats.simulation.lake import simulate_lake
from fishstats.survey import export, templates
from fishstats.survey.doubts import questions_in
from fishstats.survey.reading.outcome import Answers
from fishstats.survey.reading.sheets import read_sheet
from fishstats.survey.reading.sources import read_bytes
from fishstats.survey.saving import saved_bytes
from fishstats.survey.tables import TABLES
from tests.support import key_survey_csv, row, survey, workbook

VERSION_1 = Path(__file__).parents[1] / "fixtures" / "saved_version_1.xlsx"
NAMES = ["=1+1", "<b>x</b>", "![](x)", "$5 and $6", "a*b*c", "NA", "007", "<r>x</r>", "_x0041_", "@home", "1e5"]


def reopened(original, tmp_path):
    write_survey(original, tmp_path / "saved.xlsx")
    return read_survey(tmp_path / "saved.xlsx")


@pytest.mark.parametrize(
    "make", [lambda: load_example("michigan"), lambda: simulate_lake().survey], ids=["michigan", "simulated"]
)
def test_a_saved_survey_gives_exactly_the_same_estimates(make, tmp_path):
    assert estimates(reopened(make(), tmp_path)).equals(estimates(make()))


def test_mixed_units_long_floats_and_open_doubts_survive(read, tmp_path):
    original = read(
        {
            "a.csv": "lake,length_in,weight,date\nHeron,15.123456789012344,1.5,3/4/2020",
            "b.csv": "lake,length_cm\nHeron,30.000000000000004",
        }
    )
    again = reopened(original, tmp_path)["fish"]
    assert again.astype(str).equals(original["fish"].astype(str))
    assert (again.length[1], again.unread_date[0], again.weight_unit[0]) == (30.000000000000004, "3/4/2020", "")


def test_a_table_too_long_for_a_sheet_is_saved_whole(read, tmp_path, monkeypatch):
    monkeypatch.setattr(export, "ROWS_PER_SHEET", 100)
    assert len(reopened(read(key_survey_csv()), tmp_path)["fish"]) == 310
    assert CalamineWorkbook.from_path(tmp_path / "saved.xlsx").sheet_names[-1] == "fish (4)"


def test_version_1_still_opens():
    """Never rewrite the fixture. It has 160, 80, 40, 20 and 10 fish, ages 4 to 7 without 5, and a 19-in limit."""
    table = estimates(read_survey(VERSION_1))
    z = row(table, "z")
    assert (z.method, z.value, z.n) == ("weighted_regression", pytest.approx(0.693147), 110)
    assert (row(table, "legal_fraction").value, row(table, "mean_length").unit) == (pytest.approx(70 / 310), "mm")


def test_version_2_still_opens():
    """Never rewrite the fixture. It has the same walleye with 0 for unaged, and bowfin with a column in doubt."""
    path = VERSION_1.with_name("saved_version_2.xlsx")
    saved = read_survey(path)
    answers = {doubt.column or doubt.topic: doubt.answer for doubt in questions_in(saved)}
    assert answers == {"Grp": "", "age_zero": "unaged"}
    assert (saved["descriptions"].value.tolist(), saved["fish"].age.count()) == (["Alger"], 25)
    assert row(estimates(saved), "z", species="Walleye").method == "mixed_model"
    assert "Unreliable:" in row(estimates(saved), "mean_length", species="Bowfin").cautions
    pond = estimates(read_survey(path, columns={"Grp": "lake"}), units="mm").query("lake == 'Simulated A'")
    found = row(pond, "mean_length"), row(pond, "psd", detail="quality"), row(pond, "relative_weight")
    assert [each.value for each in found] == pytest.approx([320, 5 / 15, 100])
    assert "Unreliable:" not in found[0].cautions


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"fishstats": [["name", "value"], ["format_version", 3]]}, "newer version.*Upgrade"),
        (
            {"fishstats": [["name", "value"], ["format_version", 1]], "fish": [["length_mm"], ["long"]]},
            "column 'length_mm'.*'long'",
        ),
        (
            {"fishstats": [["name", "value"], ["format_version", 1]], "fish": [["colour"], ["red"]]},
            "'colour' is not a column",
        ),
    ],
)
def test_a_newer_or_edited_file_is_declined_clearly(read, sheets, message):
    with pytest.raises(SurveyError, match=message):
        read({"saved.xlsx": workbook(sheets)})


def test_names_stay_text_in_workbooks_and_csv(tmp_path):
    original = survey(fish={"lake": NAMES, "length_in": 15})
    assert reopened(original, tmp_path)["fish"].lake.tolist() == NAMES
    assert b"<f>" not in zipfile.ZipFile(tmp_path / "saved.xlsx").read("xl/worksheets/sheet2.xml")
    data = export.csv_bytes(pd.DataFrame({"=name": ["=1+1", "-x", "-1.5", "É"], "value": -2}))
    assert data.decode() == "\ufeff'=name,value\n'=1+1,-2\n'-x,-2\n-1.5,-2\nÉ,-2\n"
    assert export.file_name("../<b>Lac Écho", "report", extension="html") == "b_lac_écho_report.html"


@pytest.mark.parametrize("units", ["in", "mm"])
def test_every_header_of_the_template_is_read_as_its_own_column(units):
    guide, *sheets = read_bytes("template.xlsx", templates.workbook_template(units))[0].sheets
    assert read_sheet(guide, Answers()).skipped
    for sheet, table in zip(sheets, TABLES.values(), strict=True):
        reading = read_sheet(sheet, Answers())
        assert (reading.table, [use.role for use in reading.columns]) == (
            table.name,
            [column.name for column in table.declared],
        )
    assert list(pd.read_csv(io.BytesIO(templates.csv_template("catch_at_age", units))))[4:7] == ["sex", "age", "count"]


def test_an_unknown_example_or_table_is_named():
    with pytest.raises(ValueError, match="michigan"):
        load_example("ohio")
    with pytest.raises(ValueError, match="fishes"):
        Survey({"fishes": pd.DataFrame()})


def version_of(original):
    cover = CalamineWorkbook.from_filelike(io.BytesIO(saved_bytes(original))).get_sheet_by_index(0)
    return dict(cover.to_python())["format_version"]


def test_version_1_is_written_whenever_it_would_do(read):
    for original in (load_example("michigan"), simulate_lake().survey, read(key_survey_csv()), read_survey(VERSION_1)):
        assert version_of(original) == 1
    assert version_of(survey(settings={"name": ["method"], "value": "Chapman-Robson"})) == 1


@pytest.mark.parametrize(
    "tables",
    [
        {"descriptions": {"name": ["county"], "value": "Alger"}},
        {"fish": {"length_mm": [400], "age": 3, "age_fraction": 0.5}},
        {"fish": {"length_mm": [400], "structure": "vertebra"}},
        {"settings": {"name": ["method"], "value": "mixed_model"}},
        {"settings": {"name": ["a_later_setting"], "value": "1"}},
    ],
    ids=["table", "column", "code", "setting's value", "setting"],
)
def test_version_2_is_written_for_whatever_version_1_lacks(tables):
    assert version_of(survey(**tables)) == 2


def two_groups(header, values, rest="species", common="Walleye"):
    rows = (f"{common},{name},{base + 3 * n}" for name, base in zip(values, (250, 500), strict=True) for n in range(15))
    return f"{rest},{header},length_mm\n" + "\n".join(rows)


@pytest.mark.parametrize(
    ("text", "header", "role"),
    [
        *((two_groups("Grp", "AB"), "Grp", role) for role in ("lake", "section", "none")),
        (two_groups("Grp", "AB", "county", "Alger"), "Grp", "lake"),
        (two_groups("Grp", "AB", "lake", "Heron"), "Grp", "species"),
        *((two_groups("Site", ("North", "South")), "Site", role) for role in ("lake", "section", "none")),
    ],
)
def test_a_column_in_doubt_is_answered_after_saving_as_it_would_have_been_before(read, tmp_path, text, header, role):
    original = reopened(read(text), tmp_path)
    assert [(doubt.column, doubt.answer) for doubt in questions_in(original)] == [(header, "")]
    assert estimates(original).equals(estimates(read(text)))
    late, early = read_survey(tmp_path / "saved.xlsx", columns={header: role}), read(text, columns={header: role})
    assert estimates(late).equals(estimates(early))
    assert late["descriptions"].astype(str).equals(early["descriptions"].astype(str))
    assert [doubt.answer for doubt in questions_in(reopened(late, tmp_path))] == [role]


def test_an_answer_that_needs_the_original_file_says_so_and_leaves_the_question_open(read, tmp_path):
    reopened(read(two_groups("Grp", "AB")), tmp_path)
    again = read_survey(tmp_path / "saved.xlsx", columns={"Grp": "year"})
    assert "Open the original file, heron.csv" in again.notes[0]
    assert [doubt.answer for doubt in questions_in(again)] == [""]
