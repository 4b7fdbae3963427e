"""Any clean table reads back the same in any form, and no bytes give a traceback."""

import contextlib
import csv
import io

from hypothesis import given, settings
from hypothesis import strategies as st

from fishstats import SurveyError, estimates
from fishstats.survey import reference
from fishstats.survey.reading.files import read_file, survey_of
from fishstats.survey.reading.outcome import Answers
from fishstats.survey.reading.sources import read_bytes
from tests.support import key_survey_csv, workbook

FISH = st.lists(
    st.tuples(
        st.sampled_from(["Lac Écho", "Long, Lake", "O'Neil; Pond"]),
        st.sampled_from(["Walleye", "Northern pike"]),
        st.integers(1000, 9000).map(lambda tenths: tenths / 10),
        st.none() | st.integers(0, 15),
        st.integers(1, 5000),
    ),
    min_size=1,
    max_size=8,
)
HEADERS = st.tuples(
    *map(
        st.sampled_from,
        (
            ["lake", "Waterbody Name"],
            ["species", "SPP"],
            ["length_mm", "TL (mm)"],
            ["age", "Est.Age"],
            ["count", "Number of Fish"],
        ),
    )
)


def survey_from(name, data):
    file = read_file(name, read_bytes(name, data), {}, Answers())
    if file.failure():
        raise SurveyError(file.failure())
    return survey_of([file])


@settings(max_examples=120)
@given(
    FISH,
    HEADERS,
    st.permutations(range(5)),
    st.sampled_from([",", ";", "\t", "xlsx"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from(["", "NA", "."]),
    st.booleans(),
    st.booleans(),
)
def test_a_clean_table_reads_back_the_same_in_any_form(fish, headers, order, form, encoding, missing, titled, grouped):
    def spelled(value):
        if form == "xlsx" or value is None or isinstance(value, str):
            return missing if value is None else value
        text = f"{value:,}" if grouped else str(value)
        return text.translate(str.maketrans(",.", " ,")) if form == ";" else text

    grid = [[spelled(line[column]) for column in order] for line in (headers, *fish)]
    grid = [["Spring netting"], [], *grid, []] if titled else grid
    text = io.StringIO()
    if form != "xlsx":
        csv.writer(text, delimiter=form).writerows(grid)
    table = survey_from("a", workbook({"A": grid}) if form == "xlsx" else text.getvalue().encode(encoding))["fish"]
    found = table[["lake", "species", "length", "age", "count"]].astype(object)
    assert [tuple(line) for line in found.where(found.notna(), None).values] == fish


WORDS = (
    ["Inch group", "Age 4", "Fyke net", "Page 2", "#"]
    + [row["role"] for row in reference.records("headers")]
    + [
        "length_in",
        "weight_g",
        "Walleye",
        "Males",
        "Total",
        "3+",
        "10-10.9",
        "2019",
        "5/6/19",
        "0",
        "1",
        "7",
        "400",
        "1e400",
        "-3",
        "1,010",
        '"',
        "",
        "",
        "²",
        "٣",
    ]
)
JUMBLES = st.lists(st.lists(st.sampled_from(WORDS), max_size=5).map(",".join), max_size=6).map("\n".join)
SEEDS = [key_survey_csv().encode()[:400], workbook({"A": [["age", "count"], [1, 9], [2, 4], [3, 1]]})]
DAMAGED = st.builds(
    lambda seed, at, new: seed[: at % len(seed)] + new + seed[at % len(seed) + len(new) :],
    st.sampled_from(SEEDS),
    st.integers(0, 6000),
    st.binary(max_size=6),
)


@settings(max_examples=300)
@given(
    st.binary(max_size=200)
    | DAMAGED
    | JUMBLES.map(str.encode)
    | JUMBLES.map(lambda text: f"length_in,age,count,date\n{text}".encode())
)
def test_any_bytes_give_a_survey_or_a_clear_error(data):
    with contextlib.suppress(SurveyError):
        table = estimates(survey_from("a.csv", data))
        assert (table.value.notna() | (table.cautions != "")).all()
