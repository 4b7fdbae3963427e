"""Numbers, units, dates and codes, as people type them."""

import datetime

import pytest

from fishstats import SurveyError, estimates
from tests.support import row
from tests.survey.reading.support import PLAIN, mean, reading


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", ";").replace(".", ","),
        "sep=,\r\n" + PLAIN.replace("\n", "\r\n"),
    ],
)
def test_encodings_and_delimiters(read, text, encoding):
    assert mean(read(text.encode(encoding)), lake="Lac Écho") == (450, 2)


@pytest.mark.parametrize(
    ("text", "grams"),
    [
        ('length_mm,weight_g\n480,"1,010"\n400,600', [1010, 600]),
        ("length_mm;weight_g\n480,5;1.010\n400;600", [1010, 600]),
        ("length_mm;weight_g\n480;1 010,5\n400;600", [1010.5, 600]),
        ("length_mm\tweight_g\n480\t1,010\n400\t600", [1010, 600]),
        ("length_mm;weight_kg\n480;1,010\n400;0,6", [1.01, 0.6]),
        ("length_mm,weight_kg\n480,1.010\n500,1.250", [1.01, 1.25]),
    ],
)
def test_decimal_marks_and_thousands(read, text, grams):
    assert read(text)["fish"].weight.tolist() == grams


def test_a_number_that_reads_two_ways_is_asked_about(read):
    text = "length_mm\tweight_kg\n480\t1,010\n500\t1,250"
    with pytest.raises(SurveyError, match="--decimal-mark"):
        read(text)
    assert read(text, decimal_mark="comma")["fish"].weight.tolist() == [1.01, 1.25]


@pytest.mark.parametrize("lengths", ["22\n27\n34", "15\n17\n19\n190", "45\n52\n61"])
def test_a_unit_that_could_be_two_things_is_asked_about(read, lengths):
    text = "species,length\n" + "\n".join(f"Walleye,{length}" for length in lengths.split())
    with pytest.raises(SurveyError, match="--length-unit"):
        read(text)
    assert set(read(text, length_unit="cm")["fish"].length_unit) == {"cm"}


def test_an_option_never_overrules_a_stated_unit(read):
    assert mean(read(PLAIN, length_unit="in")) == (450, 2)


def test_doubt_about_an_optional_column_holds_back_only_what_needs_it(read):
    text = "species,length_mm,weight,date,recap\nWAE,500,1.3,3/4/2020,\nWAE,520,1.4,4/4/2020,y\nWAE,540,1.5,5/4/2020,"
    survey = read(text)
    table = estimates(survey)
    assert row(table, "mean_length", year=2020).value == 520
    assert "--weight-unit" in row(table, "relative_weight").cautions
    assert "--date-order" in row(table, "legal_abundance").cautions
    assert "--date-order" in " ".join(survey.notes)
    settled = read(text, weight_unit="kg", date_order="dmy")
    assert settled["fish"].date.dt.month.tolist() == [4, 4, 4]
    assert 80 < row(estimates(settled), "relative_weight").value < 100


@pytest.mark.parametrize(
    "cell",
    [
        "2021-08-14",
        "14-Aug-21",
        "8/14/21",
        "14.08.2021",
        "Aug 14, 2021",
        "20210814",
        "44422",
        "2021-08-14 13:05:00",
        "8/14/2021 1:05 PM",
    ],
)
def test_date_spellings(read, cell):
    assert read(f'length_mm,Sample Date\n400,"{cell}"')["fish"].date[0].date() == datetime.date(2021, 8, 14)


def test_a_date_from_its_parts(read):
    assert read("Month,Day,Year,length_mm\nAug,14,2021,400")["fish"].date[0].date() == datetime.date(2021, 8, 14)


def test_species_names_and_codes(read):
    names = ["YELLOWPERCH", "yellow perches", "X15", "Perca flavescens", "tullibee", "316", "Blobfish"]
    text = "species,length_mm\n" + "\n".join(f"{name},200" for name in names)
    assert read(text)["fish"].species.tolist() == ["Yellow perch"] * 4 + ["Cisco", "316", "Blobfish"]
    assert read(text, species_codes="ontario")["fish"].species[5] == "Smallmouth bass"
    assert reading(text, species_names={"Blobfish": "Burbot"}).frame.species[6] == "Burbot"


def test_missing_values_and_ages(read):
    fish = read(
        "species,length_mm,age\nYEP,210,3+\nYEP,.,NA\nYEP,0,-\nYEP,#NUM!,??\nYEP,80,0\nYEP,200,3?\nYEP,200,5or6"
    )["fish"]
    assert fish.length.dropna().tolist() == [210, 80, 200, 200]
    assert fish.age.dropna().tolist() == [3, 0]


def test_the_user_decides_on_an_implausible_value(read):
    text = "species,length_mm\nBCR,200\nBCR,2445\nBCR,220"
    assert mean(read(text)) == (210, 2)
    assert mean(read(text, keep_implausible=True))[1] == 3
    assert reading(text, keep_cells=frozenset({(3, "length_mm")})).frame.length[1] == 2445


def test_a_lake_in_another_unit_is_flagged(read):
    survey = read("Lake,Species,Length\nA,WAE,400\nA,WAE,420\nA,WAE,440\nB,WAE,15.5\nB,WAE,16.2")
    assert survey["fish"].length.count() == 3
    assert "another unit" in " ".join(survey.notes)


@pytest.mark.parametrize(
    ("text", "options", "column", "expected"),
    [
        ("length_in,Mark Found|15,NC|16,LV|17,Unclipped", {}, "recapture", [0, 1, 0]),
        ("length_in,Weight (lb),Weight (oz)|20,2,12|12,,8", {}, "weight", [2.75, 0.5]),
        ("Length (in),age|10-11,2|12-13,3|14-15,4", {}, "class_width", [2, 2, 2]),
        ("length_in,date|15,19-05-20|15,19-05-21|15,19-05-22", {}, "year", [2019] * 3),
        ("length_in,date|15,24APR2019:00:00:00|15,52019", {}, "year", [2019, 2019]),
        ("length_in,age|15,IV|4,YOY", {}, "age", [4, 0]),
        ("length_in,sex|15,1|15,2", {"species_codes": "ontario"}, "sex", ["male", "female"]),
    ],
)
def test_other_habits(read, text, options, column, expected):
    found = read(text.replace("|", "\n"), **options)["fish"][column]
    assert (found if column == "sex" else found.fillna(0)).tolist() == expected


def test_a_windows_row_pasted_into_utf8_spoils_no_other(read):
    data = (PLAIN + "Lac Écho,Walleye,450\n").encode() + "Lac Écho,Walleye,450\n".encode("cp1252")
    assert mean(read(data), lake="Lac Écho") == (450, 4)
