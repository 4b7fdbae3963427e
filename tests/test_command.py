import io
import re
import socket
import subprocess
import sys
import time
import zipfile

import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from fishstats import progress
from fishstats.cli import main
from fishstats.locations import ROOT
from tests.support import key_survey_csv, row


@pytest.fixture
def heron(tmp_path):
    (tmp_path / "heron.csv").write_text(key_survey_csv("Lac Écho"), encoding="utf-8")
    return str(tmp_path / "heron.csv")


def test_estimates_go_to_stdout_and_notes_to_stderr(heron, capsys):
    assert main(["estimates", "--units", "mm", heron, "--method", "weighted_regression"]) == 0
    out, notes = capsys.readouterr()
    table = pd.read_csv(io.StringIO(out), keep_default_na=False)
    assert out.startswith(
        "lake,year,section,species,sex,quantity,method,detail,value,se,lower,upper,n,unit,source,cautions\nLac "
        "Écho,2020,"
    )
    assert float(row(table, "z", method="weighted_regression").value) == pytest.approx(0.693147)
    assert "310 rows read, 310 used" in notes


@pytest.mark.parametrize("command", [["estimates"], ["report"], []])
def test_a_file_that_cannot_be_read_gives_one_message_and_status_2(command, tmp_path, capsys):
    (tmp_path / "pike.csv").write_text("species,length\nNorthern pike,22")
    assert main([*command, str(tmp_path / "pike.csv")]) == 2
    out, message = capsys.readouterr()
    assert (out, message.count("\n")) == ("", 1)
    assert "pike.csv" in message and "--length-unit" in message


def test_a_report_for_one_lake(heron, tmp_path, capsys):
    assert main(["report", heron, "-o", str(tmp_path / "r.html"), "--tables", str(tmp_path / "r.xlsx")]) == 0
    assert "<h1>Lac Écho 2020</h1>" in (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "Lake Leelanau 2002" in (tmp_path / "r.html").read_text(encoding="utf-8")  # in the comparison
    assert zipfile.is_zipfile(tmp_path / "r.xlsx")
    assert main(["report", "--lake", "Manistique"]) == 2
    assert "Big Manistique Lake, North" in capsys.readouterr().err


def test_a_port_in_use_is_said(capsys):
    with socket.create_server(("localhost", 0)) as taken:
        assert main(["--port", str(taken.getsockname()[1])]) == 2
    assert "--port" in capsys.readouterr().err


def test_the_wheel_works_outside_the_checkout(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT],
        check=True,
        capture_output=True,
    )
    wheel = zipfile.ZipFile(next(tmp_path.glob("*.whl")))
    carried = (
        "_app/app.py",
        "_app/pages/catch_curve.py",
        "_app/.streamlit/config.toml",
        "ui/styles/base.css",
        "report/templates/report.html",
    )
    assert {f"fishstats/{name}" for name in carried} <= set(wheel.namelist())
    wheel.extractall(tmp_path)
    program = (
        "import fishstats.locations as at; print(at.ROOT, len(fishstats.load_example('michigan')['catch_at_age']))"
    )
    done = subprocess.run(
        [sys.executable, "-c", f"import fishstats; {program}"], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.stdout.strip() == f"{tmp_path.resolve() / 'fishstats' / '_app'} 402"


def test_estimates_go_to_a_csv_for_excel_or_a_workbook_of_numbers(heron, tmp_path, capsys):
    for name in ("out.csv", "out.xlsx"):
        assert main(["estimates", heron, "-o", str(tmp_path / name)]) == 0
    assert capsys.readouterr().out == ""
    assert (tmp_path / "out.csv").read_bytes().startswith(b"\xef\xbb\xbflake,")
    text, book = pd.read_csv(tmp_path / "out.csv"), pd.read_excel(tmp_path / "out.xlsx", engine="calamine")
    assert (text.lake[0], book.value.tolist()) == ("Lac Écho", pytest.approx(text.value.tolist(), nan_ok=True))
    assert numbers_stored_as_text(tmp_path / "out.xlsx") == []


def numbers_stored_as_text(path):
    workbook = CalamineWorkbook.from_path(path)
    rows = (cells for name in workbook.sheet_names for cells in workbook.get_sheet_by_name(name).to_python()[1:])
    return [cell for cells in rows for cell in cells if isinstance(cell, str) and re.fullmatch(r"-?\d+\.\d{9,}", cell)]


def test_the_reports_workbook_stores_numbers_as_numbers(tmp_path):
    assert (
        main(["report", "--lake", "Black", "-o", str(tmp_path / "r.html"), "--tables", str(tmp_path / "r.xlsx")]) == 0
    )
    assert numbers_stored_as_text(tmp_path / "r.xlsx") == []


def test_an_output_never_overwrites_an_input(heron, capsys):
    assert main(["estimates", heron, "-o", heron]) == 2
    assert "would be overwritten" in capsys.readouterr().err


def test_a_pattern_is_expanded_where_the_shell_does_not(tmp_path, capsys):
    (folder := tmp_path / "lakes [2020]").mkdir()
    for lake in ("Heron", "Otter"):
        (folder / f"{lake}.csv").write_text("length_mm\n400")
    assert main(["estimates", str(folder / "*.csv")]) == 0
    assert set(pd.read_csv(io.StringIO(capsys.readouterr().out)).lake) == {"Heron", "Otter"}
    assert main(["estimates", str(folder / "*.xlsx")]) == 2
    assert "no file matches" in capsys.readouterr().err


@pytest.mark.parametrize(("terminal", "seconds", "shown"), [(True, 3, True), (True, -60, False), (False, 3, False)])
def test_progress_shows_only_on_a_terminal_after_two_seconds(terminal, seconds, shown, monkeypatch):
    screen = io.StringIO()
    screen.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(progress, "_REDRAW", 0.001)
    with progress.progress_bar("Estimating", time.monotonic() - seconds) as tell:
        tell(0.5)
        for _ in range(500 if shown else 3):
            time.sleep(0.01 * ("50%" not in screen.getvalue()))
    assert ("Estimating [############            ]  50%" in screen.getvalue()) == shown


def test_the_mixed_model_is_recommended_only_for_a_catch_curve_with_no_method_chosen(heron, tmp_path, capsys):
    (tmp_path / "lengths.csv").write_text("length_mm\n400")
    for words, times in (([heron], 1), ([heron, "--method", "regression"], 0), ([str(tmp_path / "lengths.csv")], 0)):
        assert main(["estimates", *words]) == 0
        assert capsys.readouterr().err.count("mixed_model is recommended") == times
