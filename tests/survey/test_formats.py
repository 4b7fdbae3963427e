"""Kinds of file other than plain text, and files that would take too much memory."""

import datetime
import io
import struct
import zipfile

import numpy as np
import pandas as pd
import pytest
import xlsxwriter

from fishstats import Survey, SurveyError, estimates, read_survey
from fishstats.survey.reading import workbooks
from fishstats.survey.reading.files import read_file
from fishstats.survey.reading.outcome import Answers
from fishstats.survey.reading.sources import read_bytes
from tests.support import row


def zipped(files):
    target = io.BytesIO()
    with zipfile.ZipFile(target, "w") as archive:
        for name, contents in files.items():
            archive.writestr(name, contents)
    return target.getvalue()


def cells(name, data):
    (sheet,) = read_bytes(name, data)[0].sheets
    return sheet.head(10)


def dbase(fields, records, code_page=0):
    header = struct.pack("<4BIHH", 3, 99, 1, 1, len(records), 33 + 32 * len(fields), len(records[0]))
    described = b"".join(struct.pack("<11sc4xB15x", *field) for field in fields)
    return header + struct.pack("<17xB2x", code_page) + described + b"\r" + b"".join(records) + b"\x1a"


FISHNET = dbase(
    [(b"LAKE", b"C", 6), (b"LENGTH_MM", b"N", 6), (b"DATE", b"D", 8)],
    [b" \x90cho   410.020200515", b"*\x90cho   999.020200515", b" \x90cho   430.5        "],
)


@pytest.mark.parametrize("files", [{"FN125.DBF": FISHNET}, {"project.zip": zipped({"DATA/FN125.DBF": FISHNET})}])
def test_dbase_alone_or_zipped_without_its_deleted_records(read, files):
    fish = read(files)["fish"]
    assert (fish.lake.tolist(), fish.length.tolist()) == (["Écho"] * 2, [410, 430.5])
    assert fish.date[0] == datetime.datetime(2020, 5, 15)


def test_a_maps_dbase_file_and_one_that_cannot_be_read_do_not_join_or_sink_a_project(read):
    other = dbase([(b"LENGTH_MM", b"C", 4)], [b" long", b" tiny"])
    files = {"FN125.DBF": FISHNET, "FN999.DBF": other, "shore.dbf": FISHNET.replace(b"410", b"111"), "shore.shp": ""}
    assert read({"project.zip": zipped(files)})["fish"].length.tolist() == [410, 430.5]


def test_foxpro_binary_fields_and_a_stated_code_page():
    fields = [(b"A", b"I", 4), (b"B", b"B", 8), (b"C", b"Y", 8), (b"D", b"T", 8), (b"E", b"L", 1), (b"F", b"C", 1)]
    record = b" " + struct.pack("<idqii", 7, 1.5, 25_000, 2_451_545, 0) + b"T\xc9"
    assert cells("a.dbf", dbase(fields, [record], 0x03))[1] == ["7", "1.5", "2.5", "2000-01-01", "yes", "É"]


def test_a_dbase_table_that_is_cut_short_is_refused(read):
    with pytest.raises(SurveyError, match="cut short"):
        read({"a.dbf": FISHNET[:-10]})


def test_a_web_table_saved_as_xls(read):
    page = """<html><style>td {color: red}</style><table><tr><td><table><tr><th colspan=2>Spring netting
        <tr><th>Lake<th>Length<br>(mm)<tr><td rowspan=2>Lac &Eacute;cho</td><td><b>410</b>&nbsp;<tr><td>430
        </table></td></tr></table></html>"""
    fish = read({"export.xls": page})["fish"]
    assert (fish.lake.tolist(), fish.length.tolist(), fish.length_unit[0]) == (["Lac Écho"] * 2, [410, 430], "mm")
    with pytest.raises(SurveyError, match="web page with no table"):
        read({"export.xls": "<!DOCTYPE html><p>Please log in"})


def test_excel_2003_xml_keeps_cells_in_their_columns():
    book = """<?xml version="1.0"?><Workbook><Worksheet ss:Name="Fish"><Table><Row><Cell><Data>a</Data></Cell></Row>
        <Row ss:Index="3"><Cell ss:Index="2"><Data>2020-05-15T00:00:00.000</Data></Cell></Row></Table></Worksheet>"""
    assert cells("export.xls", book.encode()) == [["a", ""], ["", ""], ["", "2020-05-15"]]


def xlsx(change):
    target = io.BytesIO()
    with xlsxwriter.Workbook(target) as book:
        sheet = book.add_worksheet("Data")
        sheet.write_column("B2", ["length_mm", 400, 410, 420])
        change(book, sheet)
    return target.getvalue()


def ods(*rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    table = f'<table:table table:name="A">{"".join(rows)}</table:table>'
    body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:document-content {spaces}>{body}</office:document-content>",
        }
    )


def ods_row(*parts, repeated=1):
    text = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    inside = "".join(part if part.startswith("<") else text.format(part) for part in parts)
    return f'<table:table-row table:number-rows-repeated="{repeated}">{inside}</table:table-row>'


def ods_gap(columns):
    return f'<table:table-cell table:number-columns-repeated="{columns}"/>'


@pytest.mark.parametrize("address", ["CM1048576", "XFD1048576", "XFD3", "A70000"])
@pytest.mark.parametrize("on_its_own_sheet", [False, True])
def test_a_stray_cell_is_left_out_with_a_note(read, address, on_its_own_sheet):
    data = xlsx(lambda book, sheet: (book.add_worksheet() if on_its_own_sheet else sheet).write(address, 500))
    survey = read({"a.xlsx": data})
    assert survey["fish"].length.tolist() == [400, 410, 420]
    assert f"left out: {address}." in " ".join(survey.notes)


def test_a_stray_cell_in_opendocument_is_left_out_and_repeated_fish_are_not(read):
    rows = ods_row("length_mm"), ods_row("400", repeated=6000), ods_row(ods_gap(1024), repeated=1_000_000)
    survey = read({"a.ods": ods(*rows, ods_row(ods_gap(1000), "x"))})
    assert (len(survey["fish"]), "Stray cells" in " ".join(survey.notes)) == (6000, True)


def test_far_cells_that_are_too_many_to_be_strays_are_refused(read):
    with pytest.raises(SurveyError, match=r"a\.xlsx.*past the limit"):
        read({"a.xlsx": xlsx(lambda _, sheet: sheet.write_column("XFD1048500", range(50)))})
    with pytest.raises(SurveyError, match="16,384 columns"):
        read({"a.xlsx": xlsx(lambda _, sheet: sheet.write_column("XFD1", range(50)))})


def test_running_out_of_memory_is_a_message(read, monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(workbooks, "as_text", exhausted)
    with pytest.raises(SurveyError, match=r"a\.xlsx: there is not enough memory"):
        read({"a.xlsx": xlsx(lambda *_: None)})


def test_a_hidden_sheet_is_left_out_unless_its_table_is_named(read):
    def add_old_copy(book, _):
        old = book.add_worksheet("Old")
        old.write_column("A1", ["length_mm", 900])
        old.hide()

    data = xlsx(add_old_copy)
    survey = read({"a.xlsx": data})
    assert (len(survey["fish"]), "'Old': skipped, as it is hidden" in " ".join(survey.notes)) == (3, True)
    chosen = read_file("a.xlsx", read_bytes("a.xlsx", data), {"a.xlsx, sheet 'Old'": Answers(table="fish")}, Answers())
    assert [reading.rows_used for reading in chosen.readings] == [3, 1]


def test_merged_cells_are_known_in_xlsx_and_opendocument():
    (sheet,) = read_bytes("a.xlsx", xlsx(lambda _, sheet: sheet.merge_range("C3:C4", 7)))[0].sheets
    assert sheet.unmerged(2, fill=True).at(slice(None)) == ["", "", "7", "7", ""]
    assert sheet.unmerged(2, fill=False).at(slice(None)) == ["", "", "7", "", ""]
    heron = '<table:table-cell table:number-rows-spanned="2" office:value-type="string"><text:p>Heron</text:p>'
    merged = ods(ods_row("1", heron + "</table:table-cell>"), ods_row("2", "<table:covered-table-cell/>"), ods_row("3"))
    assert cells("a.ods", merged) == [["1", "Heron"], ["2", "Heron"], ["3", ""]]


def test_a_dataframe_is_read_like_a_file():
    frame = pd.DataFrame(
        {
            "Lake": pd.Categorical(["Heron", "Heron", "Otter"]),
            "Date": pd.to_datetime(["2020-05-03", "2020-05-04", None]),
            "Species": "WAE",
            "Length (in)": np.array([12.3, np.nan, 15], np.float32),
            "Age": pd.array([3, None, 4], dtype="Int64"),
        }
    )
    fish = read_survey(frame)["fish"]
    assert (fish.length[0], fish.age[2], fish.year[1], fish.species[0]) == (12.3, 4, 2020, "Walleye")
    assert fish.length.isna().tolist() == [False, True, False]


def test_a_dict_of_dataframes_names_its_tables_and_a_named_index_is_data():
    counts = pd.DataFrame({"count": [80, 40, 20, 10]}, pd.Index([2, 3, 4, 5], name="age"))
    assert read_survey({"catch_at_age": counts})["catch_at_age"].age.tolist() == [2, 3, 4, 5]
    with pytest.raises(ValueError, match="a DataFrame"):
        read_survey({"fish": [1, 2]})


def test_a_survey_made_from_a_frame_gives_estimates_or_says_why_not():
    assert row(estimates(Survey({"fish": pd.DataFrame({"length_mm": [300, 400]})})), "mean_length").value == 350
    for columns, message in (({"length": [300]}, "no unit for length"), ({"TL": [300]}, "'TL' but no length")):
        with pytest.warns(UserWarning, match=f"{message}.*read_survey"):
            Survey({"fish": pd.DataFrame(columns)})


@pytest.mark.parametrize("last_row", ["", "\nx"], ids=["regular", "ragged"])
def test_free_text_in_a_very_large_file_is_not_loaded(read, monkeypatch, last_row):
    monkeypatch.setattr("fishstats.survey.reading.text_files._LARGE_BYTES", 1000)
    text = "diary,tag,length_mm\n" + "\n".join(f"entry {n},T{n},{300 + n}" for n in range(100)) + last_row
    survey = read(text)
    assert (survey["fish"].length.sum(), survey["fish"].tag[99]) == (sum(range(300, 400)), "T99")
    assert "not read past their first rows: 1." in " ".join(survey.notes)
