"""How a sample was drawn changes what it says, and an open doubt travels with every number that it touches."""

import math

import numpy as np
import pytest

from fishstats import Survey, estimates
from fishstats.report import glance
from fishstats.simulation.lake import NAME, simulate_lake
from fishstats.study.study import study_of
from fishstats.survey import doubts
from fishstats.survey.doubts import Doubt, Doubted, doubts_table
from fishstats.survey.units import UNITS
from tests.support import row, rows, survey

NAN, LN2 = math.nan, math.log(2)
WHERE = Doubt(doubts.COLUMN, "Where", "Is it the lake?", "column 'Where' may split the sample", ("lake", "none"))
RESTING_ON = {
    doubts.CATCH: {"total_catch", "cpue", "guild_fraction"},
    doubts.EFFORT: {"cpue"},
    doubts.LENGTHS: {"mean_length", "legal_fraction", "psd", "sex_ratio"},
    doubts.WEIGHTS: {"relative_weight", "weight_length_slope"},
    doubts.AGES: {"z", "annual_mortality", "catch_curve_r2", "fishing_mortality", "natural_mortality"},
    doubts.GROWTH: {
        *("mean_length_at_age", "l_infinity", "growth_k", "growth_t0", "growth_index", "age_at_size_limit"),
        *("reader_agreement", "reader_acv", "reader_ape"),
    },
}


@pytest.fixture(scope="module")
def lake():
    return simulate_lake().survey


def in_doubt(found, doubt, place):
    return Survey({**found.tables, "doubts": doubts_table([(place, doubt)])})


def marked(table):
    return table["cautions"].str.contains("Unreliable: column 'Where' may split", regex=False)


@pytest.mark.parametrize("touched", RESTING_ON)
def test_a_doubt_marks_the_numbers_that_rest_on_it_and_no_others(lake, touched):
    table = estimates(in_doubt(lake, WHERE._replace(touches=(touched,)), Doubted(NAME))).dropna(subset="value")
    assert marked(table).tolist() == table["quantity"].isin(RESTING_ON[touched]).tolist()
    assert '--column "Where=lake|none"' in table.loc[marked(table), "cautions"].iloc[0]


def test_a_doubt_on_everything_leaves_only_what_no_fish_gave(lake):
    doubted = in_doubt(lake, WHERE, Doubted(NAME))
    table = estimates(doubted).dropna(subset="value")
    sure = table[~marked(table) & ~table["method"].str.startswith("lake_area")]
    assert set(sure["quantity"]) == {"hydroacoustic_density"}
    study = study_of(doubted)
    answers = list(glance.answers(study, study.stock(next(study.scopes("Walleye"))), UNITS["in"]))
    assert len(answers) >= 5
    assert all("waits on a question" in each.sentence and each.chart is None for each in answers)


def test_a_doubt_keeps_to_its_lake_year_and_species_and_ends_with_its_answer():
    fish = {"lake": ["A", "A", "A", "B"], "year": [1, 1, 2, 1], "species": ["Cisco", "Bowfin", "Cisco", "Cisco"]}
    found, place = survey(fish=fish | {"length_in": 12}), Doubted("A", 1, "Cisco")
    means = rows(estimates(in_doubt(found, WHERE, place)), "mean_length")
    assert means.loc[marked(means), ["lake", "year", "species"]].to_numpy().tolist() == [["A", 1, "Cisco"]]
    assert not marked(estimates(in_doubt(found, WHERE._replace(answer="none"), place))).any()


def test_fish_picked_by_length_give_growth_and_a_key_but_are_not_the_catch():
    fish = {"length_in": [16.5, 17.5, 18.5, 19.5], "age": [2, 3, 4, 5], "count": 10, "lift": "1", "effort": 1}
    answered = Doubt(doubts.AGED_SAMPLE, "", "How were they picked?", "", (), answer=doubts.BY_LENGTH)
    alone = estimates(in_doubt(survey(fish=fish), answered, Doubted("Heron")))
    for quantity in ("total_catch", "mean_length", "z", "cpue"):
        assert math.isnan(row(alone, quantity).value)
        assert "whole catch" in row(alone, quantity).cautions
    assert row(alone, "mean_length_at_age", detail="3").value == pytest.approx(17.5)
    catch = {"length_in": [16, 17, 18, 19], "class_width": 1.0, "count": [80, 40, 20, 10]}
    both = estimates(in_doubt(survey(fish=fish, length_frequency=catch), answered, Doubted("Heron")))
    assert (row(both, "z").value, row(both, "total_catch").value) == pytest.approx((LN2, 150))


def test_lengths_are_raised_net_by_net():
    fish = {"lift": ["1", "1", "2"], "length_in": [10, NAN, 20], "count": [10, 80, 10]}
    table = estimates(survey(fish=fish))
    mean = row(table, "mean_length")
    assert (mean.value, mean.n, row(table, "total_catch").value) == pytest.approx((0.9 * 10 + 0.1 * 20, 20, 100))
    assert "weighted by its whole catch" in mean.cautions
    assert row(table, "legal_fraction").value == pytest.approx(0.1)


def test_raised_lengths_reach_the_catch_curve_though_every_measured_fish_is_aged():
    fish = {"lift": [*"1234", *"123"], "length_in": [16, 17, 18, 19, *[NAN] * 3], "age": [2, 3, 4, 5, *[NAN] * 3]}
    table = estimates(survey(fish=fish | {"count": [10, 10, 10, 10, 70, 30, 10]}))
    assert row(table, "z").value == pytest.approx(LN2)


def test_a_stray_missing_length_is_no_sampling_plan():
    fish = {"lift": ["1", "1", "2"], "length_in": [10, NAN, 20], "count": [10, 1, 10]}
    assert row(estimates(survey(fish=fish)), "mean_length").value == pytest.approx(15)


def test_the_catch_curve_takes_whole_years_and_the_growth_curve_the_age_as_given():
    age = np.arange(2, 6)
    fish = {
        "age": age,
        "age_fraction": 0.5,
        "length_mm": 600 * -np.expm1(-0.3 * (age + 0.5)),
        "count": [80, 40, 20, 10],
    }
    table = estimates(survey(fish=fish | {"species": "Cisco"}))
    assert row(table, "z").value == pytest.approx(LN2)
    assert row(table, "growth_t0").value == pytest.approx(0, abs=1e-4)


@pytest.mark.parametrize("unaged", [0, 1])
def test_a_plus_group_on_fish_is_in_neither_curve(unaged):
    age = np.arange(2, 7)
    length = np.where(age < 6, 600 * -np.expm1(-0.3 * age), 800)
    fish = {"age": [*age, *[NAN] * 5], "plus_group": [*(age == 6), *[0] * 5], "length_mm": np.tile(length, 2)}
    count = np.array([80, 40, 20, 10, 60])
    table = estimates(survey(fish=fish | {"species": "Cisco", "count": [*count, *(unaged * count)]}))
    assert (row(table, "z").value, row(table, "growth_k").value) == pytest.approx((LN2, 0.3), abs=1e-4)
    assert rows(table, "mean_length_at_age", detail="6").empty


@pytest.mark.parametrize(("large", "is_flagged"), [(40, True), (3, False)])
def test_curves_are_unreliable_where_many_large_fish_were_not_aged(large, is_flagged):
    fish = {"length_in": [12, 16, 18.5, 20, 25], "age": [2, 3, 4, 5, NAN], "count": [80, 40, 20, 10, large]}
    table = estimates(survey(fish=fish))
    for quantity in ("z", "growth_k"):
        assert ("longest fish was aged" in row(table, quantity).cautions) == is_flagged


def census(**columns):
    return row(estimates(survey(mark_recapture=columns)), "legal_abundance", method="chapman_petersen")


def test_one_set_of_marks_on_two_rows_counts_once():
    assert census(marked=400, examined=[100, 200], recaptured=[10, 19]).value == pytest.approx(401 * 301 / 30)
    assert "Unreliable: several" in census(marked=[100, 400], examined=100, recaptured=[5, 20]).cautions


@pytest.mark.parametrize(("recaptured", "is_flagged"), [([40, 4], True), ([20, 24], False)])
def test_sections_marked_unevenly_are_not_pooled_with_confidence(recaptured, is_flagged):
    found = census(section=["North", "South"], marked=[600, 200], examined=200, recaptured=recaptured)
    assert ("Unreliable: the sections" in found.cautions) == is_flagged
