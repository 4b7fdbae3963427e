"""Rows that are not fish, fish that are on two sheets, and effort that is not one lift's."""

import numpy as np
import pytest

from fishstats import estimates
from fishstats.survey.doubts import EFFORT, questions_in
from tests.support import row, workbook
from tests.survey.reading.support import asked, mean, scattered, sheet

FISH = [("a", 2, 280), ("b", 5, 490), ("c", 3, 370), ("d", 1, 190), ("e", 4, 420)]
ANNULI = [(name, age, length, ring, length * ring // age) for name, age, length in FISH for ring in range(1, age + 1)]


@pytest.mark.parametrize(
    ("header", "order"),
    [
        ("Specimen,age,length_mm,ring,bc", None),
        ("Specimen,age,length_mm,V4,V5", lambda line: line[3]),
        ("Comments,age,length_mm,V4,V5", None),
        ("fish,agecap,lencap mm,age,len", None),
    ],
)
def test_a_row_for_each_annulus_is_one_fish(read, header, order):
    survey = read(sheet(header, sorted(ANNULI, key=order)))
    assert (mean(survey), survey["fish"].age.tolist(), asked(survey)) == ((350, 5), [2, 5, 3, 1, 4], [])


def test_growth_histories_keep_each_fishs_last_row_and_ask(read):
    survey = read(sheet("id,age,length_mm", [(name, ring, length) for name, _, _, ring, length in ANNULI]))
    assert (mean(survey), asked(survey)) == ((350, 5), ["id"])


def test_fish_measured_again_are_a_doubt(read):
    text = sheet(
        "Fish ID,length_mm",
        [(f"F{fish}", length - loss) for loss in (0, 4, 3) for fish, length in enumerate(scattered(8))],
    )
    assert asked(read(text)) == ["Fish ID"]
    assert mean(read(text, columns={"Fish ID": "fish_id"})) == (np.mean(scattered(8)), 8)


def test_numbers_that_start_again_in_each_net_name_no_fish(read):
    survey = read(sheet("Fish number,length_mm", zip([1, 2, 3, 4, 5, 6] * 5, scattered(30), strict=True)))
    assert (mean(survey)[1], asked(survey)) == (30, [])


def test_a_row_for_each_reading_gives_the_readers_ages(read):
    lines = [(name, length, age - (name == "b") * turn) for name, age, length in FISH for turn in (0, 2)]
    assert row(estimates(read(sheet("fish id,length_mm,age", lines))), "reader_agreement").value == 0.8


def test_back_calculated_rows_are_left_out(read):
    assert mean(read("age,length_mm,backCalculated\n1,100,TRUE\n2,200,TRUE\n3,300,FALSE\n4,400,FALSE")) == (350, 2)


def test_a_table_of_sites_is_not_taken_for_fish_without_a_question(read):
    assert asked(read(sheet("SiteID,length", enumerate(scattered(8))))) == ["length"]


def test_words_among_tags_are_not_recaptures(read):
    tags = [101, "No tag", 102, "No tag", 103, 104]
    assert mean(read(sheet("length_mm,tag", zip(scattered(6), tags, strict=True))))[1] == 6


def test_a_sheet_copied_from_a_larger_one_is_left_out(read):
    lines = [["Heron", length] for length in scattered(30)]
    files = {"a.xlsx": workbook({"All": [["lake", "length_mm"], *lines], "Some": [["lake", "length_mm"], *lines[:12]]})}
    assert mean(read(files))[1] == 30


@pytest.mark.parametrize(("counted", "catch", "doubts"), [(10, 10, []), (2, 5, ["catch"])])
def test_counts_beside_measured_fish_of_the_same_survey(read, counted, catch, doubts):
    sheets = {
        "Nets": [["species", "catch"], ["WAE", counted]],
        "Lengths": [["species", "length_mm"], *[["WAE", 400]] * 3],
    }
    survey = read({"heron.xlsx": workbook(sheets)})
    assert (row(estimates(survey), "total_catch").value, asked(survey)) == (catch, doubts)


def test_a_pivot_beside_the_fish_is_left_out(read):
    sheets = {
        "Pivot": [["gear", "Total catch", "Site"], ["fyke", 1, "north"], ["fyke", 1, "south"]],
        "Fish": [["species", "length_mm"], *[["WAE", 400]] * 2],
    }
    assert read({"heron.xlsx": workbook(sheets)})["fish"]["count"].sum() == 2


def test_ages_beside_measured_fish_add_nothing_to_the_catch(read):
    sheets = {
        "Fish": [["length_mm", "age"], [400, 3], [420, 3], [440, 4]],
        "Reads": [["reader 1", "reader 2"], [3, 3], [3, 4]],
    }
    assert row(estimates(read({"heron.xlsx": workbook(sheets)})), "total_catch").value == 3


def netted(header, effort, lifts=(1, 2, 3, 4)):
    """Twenty fish in four lifts."""
    return sheet(
        f"lake,{header},length_mm",
        [("A", lifts[turn // 5], effort, length) for turn, length in enumerate(scattered(20))],
    )


@pytest.mark.parametrize(
    ("header", "effort", "rate", "doubts"),
    [
        ("Run,Effort (min)", 10, 0.5, []),
        ("Sample no,effort", 10, 0.5, []),
        ("Site,effort", 10, 0.5, []),
        ("net,Total net nights", 8, 2.5, []),
        ("net,Number of nets", 4, 5, []),
        ("net,Total effort", 2.5, 8, ["Total effort"]),
        ("net,effort", 4, 1.25, ["effort"]),
        ("V2,effort", 10, 2, ["V2"]),
    ],
)
def test_each_lift_has_its_effort_once(read, header, effort, rate, doubts):
    survey = read(netted(header, effort))
    assert (row(estimates(survey), "cpue").value, asked(survey)) == (rate, doubts)
    assert all(doubt.touches == (EFFORT,) for doubt in questions_in(survey))


@pytest.mark.parametrize(("role", "rate"), [("total_effort", 5), ("effort", 1.25)])
def test_the_user_says_whose_effort_it_is(read, role, rate):
    survey = read(netted("net,effort", 4), columns={"effort": role})
    assert (row(estimates(survey), "cpue").value, asked(survey)) == (rate, [])


def test_a_row_is_one_fish_while_its_count_is_in_doubt(read):
    text = sheet("Frequency,length_mm", [(150, length) for length in scattered(8) * 2])
    survey = read(text)
    assert (asked(survey), survey["fish"]["count"].sum()) == (["Frequency"], 16)
    assert read(text, columns={"Frequency": "count"})["fish"]["count"].sum() == 16 * 150
    radio = read(text.replace("150,", "150.4,"))
    assert (asked(radio), radio["fish"]["count"].sum()) == ([], 16)


@pytest.mark.parametrize("stacked", [False, True])
@pytest.mark.parametrize(
    "columns", ["fish,length_mm,structure,age", "length_mm,structure,age", "fish,structure,age", "length_mm,how,age"]
)
def test_a_row_for_each_structure_is_one_fish_with_the_otoliths_age(read, columns, stacked):
    fish = [*FISH, ("f", 6, 490), ("g", 2, 300)]
    lines = [
        {"fish": name, "length_mm": length, "structure": structure, "how": structure, "age": min(age, oldest)}
        for name, age, length in fish
        for structure, oldest in (("Scale", 3), ("Spine", 4), ("Otolith", 9))
        if (name, structure) != ("d", "Otolith")
    ]
    lines = sorted(lines, key=lambda line: line["structure"]) if stacked else lines
    survey = read(sheet(columns, [[line[name] for name in columns.split(",")] for line in lines]))
    assert (sorted(survey["fish"]["age"]), asked(survey)) == (sorted(age for _, age, _ in fish), [])
    assert row(estimates(survey), "reader_agreement").n == 7


def test_fish_of_like_lengths_aged_by_different_structures_stay_apart(read):
    rng = np.random.default_rng(1)
    lines = zip(rng.integers(10, 25, 200), rng.choice(["scale", "spine"], 200), rng.integers(2, 9, 200), strict=True)
    assert len(read(sheet("length_in,structure,age", lines))["fish"]) == 200


@pytest.mark.parametrize("number", ["Survey Seq No", "Visit Fish Seq No"])
def test_a_surveys_number_does_not_make_fish_of_one_length_one_fish(read, number):
    lengths = [200 + 10 * (turn % 7) for turn in range(60)]
    lines = [
        (901 + turn // 30, length, *((3, "scale" if turn % 4 else "spine") if turn < 25 else ("", "")))
        for turn, length in enumerate(lengths)
    ]
    assert mean(read(sheet(f"{number},length_mm,age,structure", lines))) == (np.mean(lengths), 60)


@pytest.mark.parametrize(("growth", "years"), [(0, {2019: 10}), (15, {2019: 10, 2020: 10})])
def test_a_tracked_fish_counts_again_only_in_a_year_when_it_was_measured_again(read, growth, years):
    lines = [
        (fish, year, length + growth * (year - 2019))
        for year in (2020, 2020, 2019, 2019)
        for fish, length in enumerate(scattered(10), 1)
    ]
    assert read(sheet("fish_id,year,length_mm", lines))["fish"]["year"].value_counts().to_dict() == years
