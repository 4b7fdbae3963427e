"""Tagging, angling, catch rates and acoustics from small records, against hand arithmetic."""

import math

import numpy as np
import pandas as pd
import pytest

from fishstats import estimates
from fishstats.analysis import censuses, community, harvest, movement, tag_records
from fishstats.analysis.angling import creel_of
from fishstats.analysis.display import fishery_tables
from fishstats.survey.units import UNITS
from tests.support import row, rows, stock, survey

NAN = math.nan


def table(header, *lines):
    return pd.DataFrame(lines, columns=header.split())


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
    counts = censuses.single_counts(found.sample, found.limit)
    assert (counts.marked, counts.examined, counts.recaptured, counts.recruited, counts.lost_tags) == (40, 22, 4, 3, 1)
    results = estimates(survey(**tagged_lake()))
    assert row(results, "legal_abundance", method="chapman_petersen").value == pytest.approx(41 * 20 / 5)
    assert row(results, "adult_abundance", method="chapman_petersen").value == pytest.approx(41 * 20 / 5 * 50 / 40)


def test_returns_count_once_within_a_year_and_are_checked():
    found = stock(**tagged_lake())
    counts = harvest.tag_counts(found.sample, found.limit)
    assert (counts.reward.harvested, counts.reward.unreported, counts.reward.released, counts.nonreward.harvested) == (
        2,
        1,
        1,
        1,
    )
    assert harvest.exploitation(found)["tag_returns"].value == pytest.approx(3 / 20 / 0.75)
    assert harvest.what_if(found, 0.5, 0.6).value == pytest.approx(3 / 20 / 0.5 / 0.6)
    assert tag_records.record_problems(found.lake_year).Tag.tolist() == ["X9", "T7"]
    assert movement.returns_by_month(found.sample) == {2: 1, 6: 2, 7: 1, 8: 1}
    assert movement.places(found.sample).loc["Heron"].to_dict() == {"Bay": 5, "River": 1}
    letter = fishery_tables.letters_table(found.lake_year, UNITS["in"]).iloc[0]
    assert (letter["Length at tagging (in)"], letter["Sex"], letter["Reward"], str(letter["Tagged on"])) == (
        18,
        "male",
        "yes",
        "2020-04-20",
    )


def test_tags_lost_in_the_nets_are_not_tag_loss():
    fish = table("date length_in tag clipped recapture", ("2020-04-20", 18, "A", 1, 0), ("2020-04-21", 18, "", 1, 1))
    loss = harvest.tag_loss(stock(fish=fish, tag_returns={"tag": ["A"], "fate": "harvested"}))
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


WEEK = {"start": ["2020-06-01"], "end": ["2020-06-07"], "hours_per_day": 10}  # Monday to Sunday


def creel(counts, interviews, **more):
    return creel_of(
        stock(
            creel_periods=WEEK,
            creel_counts=table("date mode count", *counts),
            creel_interviews=table("date mode party party_size hours completed species harvested", *interviews),
            **more,
        )
    )


def angler(hours, completed, fish, date="2020-06-02", mode="shore", party="", size=NAN):
    return date, mode, party, size, hours, completed, "Walleye" if fish else "", fish


WEEKDAY_COUNTS = [("2020-06-01", "shore", 2), ("2020-06-01", "shore", 4), ("2020-06-02", "shore", 5)]  # days of 3 and 5


def test_a_stratum_with_mostly_complete_trips():
    anglers = [
        angler(2, 1, 1),
        angler(4, 1, 0),
        angler(0.5, 1, 1),
        angler(2.5, 1, 2),
        angler(1, 0, 1),
        angler(0.9, 0, 7),
    ]
    weekday = creel(WEEKDAY_COUNTS, anglers).strata[0]
    assert (weekday.days, weekday.estimator, weekday.dropped_short, weekday.trip_hours_from) == (
        5,
        "ratio_of_means",
        1,
        "whole_mode",
    )
    assert weekday.hours == pytest.approx((200, 2500))  # 50 hours times a mean of 4, whose variance is 1
    rate_variance = (0 + 2**2 + 0.75**2 + 0.75**2 + 0.5**2) / (5 * 4 * 2**2)
    assert weekday.rates["harvested", "Walleye"] == pytest.approx((0.5, rate_variance))
    assert weekday.catches["harvested", "Walleye"] == pytest.approx(
        (100, 200**2 * rate_variance + 0.25 * 2500 - 2500 * rate_variance)
    )
    assert weekday.trips.value == pytest.approx(200 / 2.25)


@pytest.mark.parametrize(
    ("completed", "estimator", "rate"),
    [
        ((0, 0, 0, 0, 1), "mean_of_ratios", (1 + 0 + 1 + 0.25 + 0) / 5),
        ((1, 1, 0, 0, 0), "weighted", (2 * (1 / 4) + 3 * (1.25 / 3)) / 5),
    ],
)
def test_the_eighty_percent_rule(completed, estimator, rate):
    anglers = [angler(*each) for each in zip((1, 3, 2, 4, 5), completed, (1, 0, 2, 1, 0), strict=True)]
    weekday = creel(WEEKDAY_COUNTS, anglers).strata[0]
    assert (weekday.estimator, weekday.rates["harvested", "Walleye"].value) == (estimator, pytest.approx(rate))


def test_boats_are_expanded_by_party_size_once_a_party():
    counts = [(date, "boat", count) for date, _, count in WEEKDAY_COUNTS]
    anglers = [angler(2, 1, 1, mode="boat", party=party, size=size) for party, size in (("a", 3), ("a", 3), ("b", 1))]
    assert creel(counts, anglers).strata[0].hours == pytest.approx((400, 200**2 * 1 + 2**2 * 2500 - 2500 * 1))


def test_a_stratum_without_data_is_unknown_and_its_total_partial():
    anglers = [angler(2, 1, 1), angler(2, 1, 1)]
    uncounted = creel(WEEKDAY_COUNTS, anglers)
    assert not uncounted.strata[1].hours.known
    assert "Partial" in " ".join(uncounted.total("angler_hours").cautions)
    unmet = creel([*WEEKDAY_COUNTS, ("2020-06-06", "shore", 9)], anglers)
    assert (unmet.total("angler_hours").value, unmet.total("angler_hours").se) == pytest.approx(
        (380, math.hypot(50, 180))
    )
    assert "Partial" in " ".join(unmet.total("harvested", "Walleye").cautions)
    assert unmet.per_hour(["harvested"], "Walleye").value == pytest.approx(0.5)  # over the hours whose catch is known
    nobody = creel([*WEEKDAY_COUNTS, ("2020-06-06", "shore", 0), ("2020-06-07", "shore", 0)], anglers)
    assert (nobody.total("harvested").value, "Partial" in " ".join(nobody.total("harvested").cautions)) == (100, False)


def test_a_holiday_is_a_weekend_day():
    strata = creel(WEEKDAY_COUNTS, [angler(2, 1, 1)], settings={"name": ["holidays"], "value": "2020-06-01"}).strata
    assert [(each.days, each.hours.value) for each in strata] == [(4, 4 * 10 * 5), (3, 3 * 10 * 3)]


def test_a_tables_totals_are_never_added_twice():
    estimated = table(
        "season period species value",
        ("summer", "Jun", "Walleye", 10),
        ("summer", "Jul", "Walleye", 20),
        ("summer", "", "Walleye", 31),
        ("summer", "Jun", "Cisco", 5),
        ("summer", "", "All species", 36),
        ("winter", "Jan", "Walleye", 4),
        ("winter", "Feb", "Cisco", 3),
    )
    found = creel_of(stock(creel_estimates=estimated.assign(quantity="harvested", se=2.0)))
    assert [found.total("harvested", species).value for species in ("Walleye", "Cisco", "")] == [35, 8, 43]
    assert found.total("harvested", "Walleye").se == pytest.approx(math.sqrt(8))


def test_catch_per_effort_counts_empty_lifts_and_recaptures_and_skips_bad_lifts():
    lifts = table(
        "lift gear effort effort_unit fished_well",
        ("a", "net", 1, "net nights", 1),
        ("b", "net", 2, "net nights", NAN),
        ("c", "net", 1, "net nights", 1),
        ("d", "net", 1, "net nights", 0),
        ("e", "boat", 0.5, "hours", 1),
    )
    fish = table(
        "lift length_in count recapture age",
        ("a", 16, 3, 0, NAN),
        ("a", 16, 1, 1, NAN),
        ("b", 12, 8, 0, NAN),
        ("d", 16, 50, 0, NAN),
        ("e", 6.2, 1, 0, 0),
        ("e", 6.6, 9, 0, NAN),
        ("e", 11, 2, 0, 1),
    )
    results = estimates(survey(fish=fish, lifts=lifts))
    net, boat = row(results, "cpue", detail="net"), row(results, "cpue", detail="boat")
    assert (net.value, net.n, net.unit, boat.value, boat.unit) == (3, 3, "fish per net night", 24, "fish per hour")
    assert net.se == pytest.approx(math.sqrt((1 + 4 + 9) / (3 * 2 * (4 / 3) ** 2)))
    sample = stock(fish=fish, lifts=lifts).sample
    by_gear = [
        {each.key.detail: each.estimate.value for each in community.catch_rates(sample, subset)}
        for subset in (community.Subset(381), community.Subset(age=0))
    ]
    assert (by_gear[0]["net"], by_gear[1]["boat"]) == (1, 20)


def test_effort_repeated_on_fish_rows_counts_once_a_lift(read):
    text = (
        "Sample Date,Net Number,Species,TL_mm,EFFORT\n"
        + "2020-04-20,1,WAE,400,2\n" * 5
        + "2020-04-21,1,WAE,410,1\n2020-04-21,2,NO FISH,,1"
    )
    assert row(estimates(read(text)), "cpue", species="Walleye").value == 6 / 4


def test_guilds_can_be_reassigned_and_show_the_unassigned():
    fish = {"species": ["Walleye", "Yellow perch", "Lake sturgeon"], "length_in": 12, "count": [5, 3, 2]}
    shares = estimates(survey(fish=fish, guilds={"species": ["Yellow perch"], "guild": "piscivore"})).query(
        "quantity == 'guild_fraction'"
    )
    assert dict(zip(shares.detail, shares.value, strict=True)) == pytest.approx(
        {"piscivore": 0.8, "planktivore-insectivore": 0, "benthivore": 0, "unassigned": 0.2}
    )


def test_acoustic_density_by_hand():
    cells = table(
        "section segment layer_top_m abc mean_ts_db",
        ("north", "1", 0, 1e-6, -40),
        ("north", "1", 10, 0, NAN),
        ("north", "2", 0, 1e-6, -50),
        ("north", "3", 0, 1.1e-6, NAN),
        ("south", "1", 0, 2e-6, -40),
        ("south", "1", 10, 1e-6, NAN),
        ("south", "2", 0, 3e-6, -40),
    )
    results = estimates(
        survey(acoustic_cells=cells, lakes={"section": ["north", "south", "bay"], "area_ha": [300, 100, 50]}),
        units="mm",
    )
    north = np.array(
        [100, 1000, 1.1e-2 / 5.5e-5]
    )  # a missing target strength is the mean cross-section, not the mean dB
    assert row(results, "hydroacoustic_density", section="north").value == pytest.approx(north.mean())
    lake = row(results, "hydroacoustic_density")
    assert lake.value == pytest.approx(
        0.75 * north.mean() + 0.25 * 300
    )  # south's first segment has no strength to go by
    assert lake.se == pytest.approx(math.sqrt(0.75**2 * north.var(ddof=1) / 3 + 0.25**2 * 300**2))
    assert "Partial" in lake.cautions
    assert rows(results, "hydroacoustic_density", detail="layer from 10 m").value.item() == 0


def census(*fish, **more):
    found = stock(fish=table("date length_in tag clipped sample count", *fish), **more)
    return censuses.single_counts(found.sample, found.limit), found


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
    assert "assumed" in harvest.tag_loss(found).cautions[0]


def test_returns_that_match_no_tag_make_exploitation_unreliable():
    fish = [("2020-04-10", 18, f"T{number}", 1, "", 1) for number in range(50)]
    _, found = census(*fish, tag_returns={"tag": ["5", "6"], "fate": "harvested"})
    assert not harvest.exploitation(found)["tag_returns"].reliable


def test_a_reused_tag_number_returns_to_its_latest_survey(read):
    files = {
        "heron.csv": "date,length_in,tag\n2020-04-20,18,A\n2023-04-20,18,A",
        "back.csv": "tag,date,fate\nA,2021-01-15,released\nA,2024-01-15,kept",
    }
    assert read(files)["tag_returns"].year.tolist() == [2020, 2023]


def test_a_creel_of_one_basin_is_partial_and_uses_that_basins_area():
    tables = {
        "lakes": {"section": ["north", "south"], "area_acres": [100, 900]},
        "creel_estimates": {"section": ["north"], "species": "", "quantity": "harvested", "value": 350},
    }
    found = row(estimates(survey(**tables)), "harvest_per_acre")
    assert (found.value, "does not cover south" in found.cautions) == (pytest.approx(3.5), True)


def test_a_total_covers_only_its_own_place_and_time():
    def summarised(*lines):
        return creel_of(stock(creel_estimates=table("section season period species quantity value", *lines)))

    by_month = summarised(
        ("", "", "Jun", "", "harvested", 150),
        ("", "", "Jun", "Walleye", "harvested", 100),
        ("", "", "Jul", "Walleye", "harvested", 300),
        ("", "", "Jun", "", "angler_hours", 1000),
    )
    assert by_month.total("harvested").value == 450
    assert not by_month.per_hour(["harvested"]).known
    by_basin = summarised(
        ("", "summer", "", "", "harvested", 100),
        ("north", "winter", "", "", "harvested", 200),
        ("south", "winter", "", "", "harvested", 300),
    )
    assert by_basin.total("harvested").value == 600
    unmet = summarised(
        ("north", "", "", "", "harvested", 100),
        ("north", "", "", "", "angler_hours", 1000),
        ("south", "", "", "", "angler_hours", 3000),
    )
    assert unmet.per_hour(["harvested"]).value == 0.1
    assert "Partial" in unmet.per_hour(["harvested"]).cautions[0]


def test_interview_numbers_may_restart_in_each_party_and_a_catch_needs_no_species():
    interviews = {
        "date": "2020-06-02",
        "mode": "shore",
        "interview": "1",
        "party": ["a", "b", "c"],
        "hours": [1, 2, 3],
        "completed": 1,
        "harvested": 1,
        "species": ["Walleye", "", ""],
    }
    found = creel_of(
        stock(creel_periods=WEEK, creel_counts=table("date mode count", *WEEKDAY_COUNTS), creel_interviews=interviews)
    )
    assert found.total("harvested").value == pytest.approx(200 * 3 / 6)


def test_fish_go_to_their_own_lift():
    lifts = {"lift": ["1", "2"], "gear": "fyke", "effort": 1}
    fish = table(
        "lift gear length_in count sample",
        ("1", "fyke", 16, 10, ""),
        ("2", "fyke", 16, 10, "recapture"),
        ("1", "shocker", 16, 50, ""),
    )
    assert row(estimates(survey(fish=fish, lifts=lifts)), "cpue", detail="fyke").value == 10
    unnamed = table(
        "date effort length_in count", ("2020-04-20", 1, 16, 10), ("2020-04-20", 3, 16, 30), ("2020-04-21", 2, 16, 20)
    )
    assert row(estimates(survey(fish=unnamed)), "cpue").value == 10


@pytest.mark.parametrize(("lost", "rate", "is_assumed"), [(math.nan, 0.05, True), (0, 0.05, True), (2, 0.1, False)])
def test_tag_loss_is_measured_only_where_lost_tags_are_counted(lost, rate, is_assumed):
    census = {"marked": [500], "examined": [200], "recaptured": [20], "lost_tags": [lost]}
    tags = {"tag_type": ["reward"], "tagged": [500], "harvested": [50], "tag_loss": [0.05]}
    loss = harvest.tag_loss(stock(mark_recapture=census, tag_summary=tags))
    assert (loss.value, any("assumed" in caution for caution in loss.cautions)) == (rate, is_assumed)


def test_a_week_of_angling_is_not_passed_off_as_a_year():
    tables = {
        "creel_periods": WEEK,
        "creel_counts": table("date mode count", *WEEKDAY_COUNTS),
        "lakes": {"area_acres": [10]},
    }
    found = row(estimates(survey(**tables)), "angler_hours_per_acre")
    assert "covers only 7 days" in found.cautions
