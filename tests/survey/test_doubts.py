"""Doubts on their way from a sheet to the Survey, its notes and the command."""

import pytest

from fishstats import SurveyError, read_survey
from fishstats.cli import main
from fishstats.survey.doubts import COLUMN, Doubt, Doubted, doubts_in
from fishstats.survey.reading.files import kept_apart, open_questions, read_file, survey_of
from fishstats.survey.reading.options import answers_from
from fishstats.survey.reading.outcome import Answers
from fishstats.survey.reading.sources import read_bytes

WHERE = Doubt(COLUMN, "Where", "Is 'Where' the lake?", "column 'Where' may split the sample", ("lake", "none"))


def doubted(name, text, *doubts):
    file = read_file(name, read_bytes(name, text.encode()), {}, Answers())
    file.readings[0].doubts[:] = doubts
    return file


def test_a_sheets_doubt_follows_its_rows_and_touches_no_others():
    survey = survey_of(
        [
            doubted("a.csv", "lake,year,species,length_mm\nHeron,2020,Bluegill,150\nOtter,2020,Walleye,400"),
            doubted("b.csv", "lake,year,species,length_mm\nHERON,2020,Walleye,410\nOtter,2021,Walleye,420", WHERE),
        ]
    )
    assert dict(doubts_in(kept_apart(survey, {"Otter"}, "2"))) == {
        Doubted("Heron", 2020, "Walleye"): WHERE._replace(origin="b.csv"),
        Doubted("Otter (2)", 2021, "Walleye"): WHERE._replace(origin="b.csv"),
    }


def test_an_open_question_is_given_once_with_its_option():
    files = [doubted(f"{lake}.csv", "year,length_mm\n2020,400\n2021,410", WHERE) for lake in ("Heron", "Otter")]
    (line,) = open_questions(survey_of([*files, doubted("c.csv", "length_mm\n1", WHERE._replace(answer="none"))]))
    assert line.startswith("Heron.csv (and 1 more like it): Is 'Where' the lake?")
    assert '--column "Where=lake|none"' in line


def test_options_become_answers():
    given = answers_from(columns={"Where": "Lake", "Grp": "none"}, aged_sample="by-length")
    assert (given.headers, given.sampling) == ({"Where": "lake", "Grp": "none"}, {"aged_sample": "by-length"})


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"Where": "lakee"}, "no such role. Did you mean lake"),
        ({"Wher": "lake"}, "no file has it. Did you mean 'Where'"),
    ],
)
def test_a_slip_in_a_column_option_is_named(columns, message, tmp_path, capsys):
    path = tmp_path / "fish.csv"
    path.write_text("Where,length_mm\nHeron,400")
    with pytest.raises(SurveyError, match=message):
        read_survey(path, columns=columns)
    assert main(["estimates", str(path), "--column", "=".join(*columns.items())]) == 2
    assert message in capsys.readouterr().err


def test_notes_of_one_kind_are_one_line_with_a_count(read):
    files = {f"day {n}.csv": f"lake,year,length_mm\nHeron,2020,{400 + n}" for n in range(30)}
    (pooled,) = (note for note in read(files).notes if "Pooled" in note)
    assert (pooled.warning, len(pooled.details), pooled.endswith("(28 more like this.)")) == (True, 29, True)
    namesakes = "\n".join(f"Lake {n // 2},{n + 1},400" for n in range(24))
    (named,) = (note for note in read("lake,lake_id,length_mm\n" + namesakes).notes if "told apart" in note)
    assert (named.warning, len(named.details)) == (False, 12)


def test_a_subsample_that_joins_no_catch_says_so(read):
    aged, catch = "length_mm,age\n400,3\n450,4", "length_mm\n400\n410\n450"
    joined = read({"aged.csv": aged, "heron.csv": catch})
    assert (set(joined["aged_fish"].lake), any(note.warning for note in joined.notes)) == ({"heron"}, False)
    (warning,) = (
        note for note in read({"aged.csv": aged, "heron.csv": catch, "otter.csv": catch}).notes if note.warning
    )
    assert "not of which lake" in warning
