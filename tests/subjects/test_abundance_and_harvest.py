"""Censuses and exploitation, from records and from counts."""

import math

import pytest

from fishstats import estimates
from fishstats.study import tag_records
from fishstats.study.censuses import daily_counts, single_counts
from fishstats.study.movements import places, returns_by_month
from fishstats.study.tag_counts import tag_counts
from fishstats.subjects.harvest.blocks import letters_table
from fishstats.subjects.harvest.results import exploitation, tag_loss, what_if
from fishstats.survey.units import UNITS
from tests.support import row, stock, survey, table

NAN = math.nan


def tagged_lake():
    """40 legal fish tagged in April, and a creel sample. Fish just under the limit grow 0.4 in a month."""
    spring = [("2020-04-20", 18, f"T{n}", "reward" if n < 20 else "", 1, "male", "", 1) for n in range(40)]
    later = [
        ("2020-04-20", 13, "", "", 1, "male", "", 10),  # mature and sublegal
        ("2020-04-20", 9, "", "", 0, "", "", 7),
        *(("2020-06-10", 18.5, f"T{n}", "", 1, "", "recapture", 1) for n in range(3)),
        ("2020-06-10", 18.5, "", "", 1, "", "recapture", 1),  # lost its tag
        ("2020-06-10", 15.7, "", "", 0, "", "recapture", 2),  # two months' growth is 0.8 in
        ("2020-05-10", 15.7, "", "", 0, "", "recapture", 5),
        ("2021-01-10", 17.3, "", "", 0, "", "recapture", 1),  # six months' is 2.4 in
        ("2021-01-10", 17.4, "", "", 0, "", "recapture", 10),
    ]
    returns = table(
        "tag date fate reported_by location",
        ("T0", "2020-06-10", "harvested", "clerk", "Bay"),
        ("T0", "2020-06-10", "harvested", "angler", "Bay"),
        ("T1", "2020-06-10", "harvested", "clerk", "Bay"),
        ("T4", "2021-02-01", "harvested", "angler", "River"),
        ("T5", "2020-07-01", "released", "angler", "Bay"),
        ("T6", "2021-06-01", "harvested", "angler", "Bay"),
        ("T7", "2020-03-01", "harvested", "angler", "Bay"),
        ("T30", "2020-08-01", "harvested", "angler", "Bay"),
        ("X9", "2020-08-01", "harvested", "angler", "Bay"),
    )
    growth = {"age": [2, 3, 4, 5], "mean_length_in": [11.0, 13.4, 15.8, 18.2]}
    return {
        "fish": table("date length_in tag tag_type clipped sex sample count", *spring, *later),
        "tag_returns": returns,
        "length_at_age": growth,
    }


def test_the_single_census_from_records():
    found = stock(**tagged_lake())
    counts = single_counts(found.sample, found.limit)
    assert (counts.marked, counts.examined, counts.recaptured, counts.recruited, counts.lost_tags) == (40, 22, 4, 3, 1)
    results = estimates(survey(**tagged_lake()))
    assert row(results, "legal_abundance", method="chapman_petersen").value == pytest.approx(41 * 20 / 5)
    assert row(results, "adult_abundance", method="chapman_petersen").value == pytest.approx(41 * 20 / 5 * 50 / 40)


def test_returns_count_once_within_a_year_and_are_checked():
    found = stock(**tagged_lake())
    counts = tag_counts(found.sample, found.limit)
    assert (counts.reward.harvested, counts.reward.unreported, counts.reward.released, counts.nonreward.harvested) == (
        2,
        1,
        1,
        1,
    )
    assert exploitation(found)["tag_returns"].value == pytest.approx(3 / 20 / 0.75)
    assert what_if(found, 0.5, 0.6).value == pytest.approx(3 / 20 / 0.5 / 0.6)
    assert tag_records.record_problems(found.lake_year).Tag.tolist() == ["X9", "T7"]
    assert returns_by_month(found.sample) == {2: 1, 6: 2, 7: 1, 8: 1}
    assert places(found.sample).loc["Heron"].to_dict() == {"Bay": 5, "River": 1}
    letter = letters_table(found.lake_year, UNITS["in"]).iloc[0]
    assert (letter["Length at tagging (in)"], letter["Sex"], letter["Reward"], str(letter["Tagged on"])) == (
        18,
        "male",
        "yes",
        "2020-04-20",
    )


def test_tags_lost_in_the_nets_are_not_tag_loss():
    fish = table("date length_in tag clipped recapture", ("2020-04-20", 18, "A", 1, 0), ("2020-04-21", 18, "", 1, 1))
    loss = tag_loss(stock(fish=fish, tag_returns={"tag": ["A"], "fate": "harvested"}))
    assert (loss.value, "assumed" in loss.cautions[0]) == (0.05, True)


def test_the_multiple_census_from_records_equals_that_from_a_summary():
    days = table(
        "date caught recaptured marked",
        ("2020-04-20", 30, NAN, 30),
        ("2020-04-21", 25, 3, 22),
        ("2020-04-22", 20, 4, NAN),
    )
    fish = table(
        "date length_in clipped recapture count",
        ("2020-04-20", 18, 1, 0, 30),
        ("2020-04-21", 18, 1, 0, 22),
        ("2020-04-21", 18, 1, 1, 3),
        ("2020-04-22", 18, 0, 0, 16),
        ("2020-04-22", 18, 1, 1, 4),
        ("2020-04-22", 9, 0, 0, 50),
    )
    for tables in ({"daily_marking": days}, {"fish": fish}):
        found = row(estimates(survey(**tables)), "legal_abundance", method="schumacher_eschmeyer")
        assert found.value == pytest.approx((25 * 30**2 + 20 * 52**2) / (3 * 30 + 4 * 52))


def test_impossible_counts_give_a_reason():
    found = row(estimates(survey(mark_recapture={"marked": [100], "examined": 5, "recaptured": 9})), "legal_abundance")
    assert math.isnan(found.value)
    assert "more recaptures" in found.cautions


@pytest.mark.parametrize(
    ("lengths", "returned", "reason"),
    [(range(16, 20), 19, None), (range(10, 14), 19, "sublegal"), (range(16, 20), 60, "exceeds")],
)
def test_the_mortality_split_is_withheld_when_it_cannot_hold(lengths, returned, reason):
    tables = {
        "catch_at_age": {"age": range(4, 8), "count": [80, 40, 20, 10]},
        "length_at_age": {"age": range(4, 8), "mean_length_in": lengths},
        "tag_summary": {"tag_type": ["reward"], "tagged": 100, "harvested": returned},
    }
    results = estimates(survey(**tables))
    fishing = row(results, "fishing_mortality")
    assert fishing.value == pytest.approx(NAN if reason else 0.2 * math.log(2) / 0.5, nan_ok=True)
    assert (reason or "") in fishing.cautions
    assert ("above total mortality" in row(results, "exploitation").cautions) == (returned == 60)


def census(*fish, **more):
    found = stock(fish=table("date length_in tag clipped sample count", *fish), **more)
    return single_counts(found.sample, found.limit), found


SPRING = ("2020-04-10", 18, "", 1, "", 500)
CREEL = [
    ("2020-08-10", 18, "", 1, "recapture", 10),
    ("2020-08-10", 18, "", 0, "recapture", 50),
    ("2020-08-10", 15.5, "", 0, "recapture", 40),
]
GROWTH = {"age": [2, 3, 4], "mean_length_in": [12, 14.4, 16.8]}


def test_marks_given_in_the_fall_do_not_stretch_the_spring():
    counts, _ = census(SPRING, *CREEL, ("2020-10-01", 18, "", 1, "", 100), length_at_age=GROWTH)
    assert (counts.marked, counts.eligible, counts.recaptured) == (500, 60, 10)
    assert "100 fish count as unmarked" in " ".join(counts.cautions)


def test_unmeasured_marked_fish_count_like_the_measured_ones():
    counts, _ = census(
        ("2020-04-10", 18, "", 1, "", 75),
        ("2020-04-10", 13, "", 1, "", 25),
        ("2020-04-10", NAN, "", 1, "", 400),
        *CREEL,
    )
    assert counts.marked == 375


def test_a_clipped_sublegal_fish_that_grew_is_not_a_recapture():
    counts, _ = census(
        SPRING,
        ("2020-04-10", 14, "", 1, "", 500),
        *CREEL,
        ("2020-08-10", 15.5, "", 1, "recapture", 10),
        length_at_age=GROWTH,
    )
    assert (counts.eligible, counts.recaptured) == (60, 10)


def test_fish_that_never_had_a_tag_are_not_tag_loss_and_other_surveys_tags_are_not_recaptures():
    later = [("2020-08-10", 18, tag, 0, "recapture", 1) for tag in ("A", "last year's")]
    counts, found = census(SPRING, ("2020-04-10", 18, "A", 1, "", 1), *CREEL, *later)
    assert (counts.examined, counts.recaptured) == (101, 11)
    assert "assumed" in tag_loss(found).cautions[0]


def test_returns_that_match_no_tag_make_exploitation_unreliable():
    fish = [("2020-04-10", 18, f"T{number}", 1, "", 1) for number in range(50)]
    _, found = census(*fish, tag_returns={"tag": ["5", "6"], "fate": "harvested"})
    assert not exploitation(found)["tag_returns"].reliable


def test_a_reused_tag_number_returns_to_its_latest_survey(read):
    files = {
        "heron.csv": "date,length_in,tag\n2020-04-20,18,A\n2023-04-20,18,A",
        "back.csv": "tag,date,fate\nA,2021-01-15,released\nA,2024-01-15,kept",
    }
    assert read(files)["tag_returns"].year.tolist() == [2020, 2023]


@pytest.mark.parametrize(("lost", "rate", "is_assumed"), [(math.nan, 0.05, True), (0, 0.05, True), (2, 0.1, False)])
def test_tag_loss_is_measured_only_where_lost_tags_are_counted(lost, rate, is_assumed):
    census = {"marked": [500], "examined": [200], "recaptured": [20], "lost_tags": [lost]}
    tags = {"tag_type": ["reward"], "tagged": [500], "harvested": [50], "tag_loss": [0.05]}
    loss = tag_loss(stock(mark_recapture=census, tag_summary=tags))
    assert (loss.value, any("assumed" in caution for caution in loss.cautions)) == (rate, is_assumed)


def test_a_tagged_fish_that_an_angler_took_leaves_the_marks_from_the_next_netting_day():
    days = ["2020-04-20"] * 3 + ["2020-04-22", "2020-04-24", "2020-04-26"]
    fish = {"length_in": 18, "tag": [*"ABC", *"BBB"], "date": days}
    found = stock(fish=fish, tag_returns={"tag": ["A"], "date": ["2020-04-23"], "fate": "harvested"})
    assert daily_counts(found.sample, found.limit, "legal").at_large.tolist() == [0, 3, 2, 2]
