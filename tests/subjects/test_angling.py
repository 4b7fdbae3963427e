"""Angler surveys, from records and from tables."""

import math

import pytest

from fishstats import estimates
from fishstats.study.creel import creel_of
from tests.support import row, stock, survey, table

NAN = math.nan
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
    assert weekday.hours[:2] == pytest.approx((200, 2500))  # 50 hours times a mean of 4, whose variance is 1
    rate_variance = (0 + 2**2 + 0.75**2 + 0.75**2 + 0.5**2) / (5 * 4 * 2**2)
    assert weekday.rates["harvested", "Walleye"][:2] == pytest.approx((0.5, rate_variance))
    assert weekday.catches["harvested", "Walleye"][:2] == pytest.approx(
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
    assert creel(counts, anglers).strata[0].hours[:2] == pytest.approx((400, 200**2 * 1 + 2**2 * 2500 - 2500 * 1))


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


def test_a_week_of_angling_is_not_passed_off_as_a_year():
    tables = {
        "creel_periods": WEEK,
        "creel_counts": table("date mode count", *WEEKDAY_COUNTS),
        "lakes": {"area_acres": [10]},
    }
    found = row(estimates(survey(**tables)), "angler_hours_per_acre")
    assert "covers only 7 days" in found.cautions
