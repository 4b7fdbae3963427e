import io
import socket
import subprocess
import sys
import zipfile

import pandas as pd
import pytest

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
