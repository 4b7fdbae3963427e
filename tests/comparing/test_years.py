"""One lake over the years: borrowed keys, pooled curves and trends, by hand and against a simulation's truth."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from benchmarks.trials.pooled_years import pooled_score
from fishstats import Survey, catch_curve, estimates, read_survey, write_survey
from fishstats.comparing import year_blocks, years
from fishstats.comparing.comparison import Comparison, Variant
from fishstats.comparing.peers import stocks_by_year, years_of
from fishstats.methods.pooling import with_shared_year_classes
from fishstats.methods.trend import trend
from fishstats.report.glance import answers
from fishstats.study.decisions import Decisions, Scope
from fishstats.study.gear_catches import Subset
from fishstats.study.preparing import fish_of
from fishstats.study.study import study_of
from fishstats.subjects.community.results import catch_rates
from fishstats.subjects.mortality.results import mortality
from fishstats.subjects.subject import Key
from fishstats.survey.doubts import COLUMN, GROWTH, Doubt, Doubted, doubts_table
from fishstats.survey.units import UNITS
from tests.support import row

HERON, MM = Scope("Heron", 2020, "", "Burbot"), UNITS["mm"]


def netted(year, measured, ages=None):
    """`measured` fish at each length. `ages` are those of the aged ones among them, by length."""
    rows = []
    for length, fish in measured.items():
        aged = (ages or {}).get(length, [])
        rows += [(length, age) for age in [*aged, *[np.nan] * (fish - len(aged))]]
    return pd.DataFrame(rows, columns=["length_mm", "age"]).assign(lake="Heron", year=year, species="Burbot")


KEY = {310: [2, 2, 2, 3], 410: [3, 4], 510: [4, 5], 610: [5, 5]}
AGED = netted(2019, {310: 80, 410: 40, 510: 20, 610: 4}, KEY)
UNAGED = netted(2020, {310: 200, 410: 60, 510: 30, 610: 5})


def borrowing(*fish, lender="2019", **tables):
    settings = pd.DataFrame([{"lake": "Heron", "year": 2020, "species": "Burbot", "name": "key_year", "value": lender}])
    return Survey({"fish": pd.concat(fish), "settings": settings, **tables})


def test_a_year_borrows_a_key_only_when_asked():
    study = study_of(Survey({"fish": pd.concat([AGED, UNAGED, AGED.assign(year=2015)])}))
    assert mortality(study.stock(HERON)) is None
    assert years.borrowers(stocks_by_year(study, HERON)) == {2020: [2019, 2015]}


def test_a_borrowed_key_gives_ages_with_a_caution_and_never_growth(tmp_path):
    write_survey(borrowing(AGED, UNAGED), tmp_path / "saved.xlsx")
    survey = read_survey(tmp_path / "saved.xlsx")
    study = study_of(survey)
    assert mortality(study.stock(HERON)).catch.catch.tolist() == [0, 0, 150, 50 + 30, 30 + 15, 15 + 5]
    table = estimates(survey).query("year == 2020")
    z = row(table, "z")
    assert z.value == pytest.approx(-stats.linregress(range(4), np.log([150, 80, 45, 20])).slope)
    assert "Unreliable: the ages come from the key of 2019" in z.cautions
    assert not {"mean_length_at_age", "l_infinity"} & set(table["quantity"])
    assert not {"Growth", "Year classes"} & {each.topic for each in answers(study, study.stock(HERON), MM)}


@pytest.mark.parametrize("lender", ["2020", "1999", "2018"])
def test_a_key_that_cannot_be_lent_is_ignored(lender):
    assert mortality(study_of(borrowing(AGED, UNAGED, UNAGED.assign(year=2018), lender=lender)).stock(HERON)) is None


def test_a_years_own_ages_outrank_a_borrowed_key():
    own = netted(2020, {310: 10, 410: 6}, {310: [1], 410: [2]})
    assert fish_of(study_of(borrowing(AGED, own)).stock(HERON).sample).catch_at_age.catch.tolist() == [0, 10, 6]


def test_the_lenders_decisions_and_doubts_reach_the_borrower():
    doubt = Doubt(COLUMN, "Otolith", "?", "column 'Otolith' may be the age", ("age",), (GROWTH,))
    seined = netted(2019, {310: 4}, {310: [1] * 4}).assign(gear="seine")
    study = study_of(
        borrowing(AGED.assign(gear="net"), seined, UNAGED, doubts=doubts_table([(Doubted("Heron", 2019), doubt)]))
    )
    assert mortality(study.stock(HERON)).catch.catch[1] == 100
    netted_only = replace(
        study, decisions=study.decisions | Decisions(settings={(Scope("Heron", 2019), "gears"): "net"})
    )
    assert mortality(netted_only.stock(HERON)).catch.catch[1] == 0
    variant = Variant(Key("annual_mortality", "regression"))
    assert Comparison(years_of(netted_only, HERON)).ranking(variant, unreliable_too=True).placed is None


def test_pooled_years_each_use_their_own_key():
    faster = netted(2020, {310: 100, 410: 60, 510: 20}, {310: [1, 2], 410: [2, 3], 510: [3, 4]})
    stocks = stocks_by_year(study_of(Survey({"fish": pd.concat([AGED, faster])})), HERON)
    found = years.pooled_mortality(stocks, "all")
    assert found.catch.catch.tolist() == [0, 50, 60 + 80, 40 + 40, 30 + 10, 14]
    plain = stats.linregress(range(4), np.log([140, 80, 40, 14]))
    assert found.curve.z.value == pytest.approx(-plain.slope)
    assert found.curve.z.se > 1.5 * plain.stderr  # the keys are of two to four fish a class
    assert years.pooled_mortality(stocks, "all", [2, 4, 5]).curve.used_ages == (2, 4, 5)


def test_two_years_keys_err_independently():
    study = study_of(Survey({"fish": pd.concat([AGED, AGED.assign(year=2020)])}))
    fish = {year: fish_of(stock.sample) for year, stock in stocks_by_year(study, HERON).items()}
    one, both = (each.resampled_catches[:, 3].var() for each in (fish[2019], years.Pool(fish)))
    assert both / one == pytest.approx(2, rel=0.15)  # and 4 if they erred together


def test_the_youngest_plus_group_closes_the_pooled_catch():
    table = pd.DataFrame(
        {
            "year": [2019] * 4 + [2020] * 5,
            "age": [1, 2, 3, 4, 1, 2, 3, 4, 5],
            "count": [80, 40, 20, 15, 40, 20, 10, 5, 3],
        }
    ).assign(lake="Heron", species="Burbot", plus_group=lambda rows: (rows.index == 3) * 1.0)
    found = years.pooled_mortality(stocks_by_year(study_of(Survey({"catch_at_age": table})), HERON), "all")
    assert (found.catch.catch.tolist(), found.catch.plus_group) == ([0, 120, 60, 30], 23)
    assert found.curve.z.value == pytest.approx(math.log(2))


def test_pooling_simulated_years_comes_closer_to_the_truth_and_holds_it():
    one, five = (pooled_score(surveys, "mixed_model", 50) for surveys in ([2020], range(2016, 2021)))
    assert five.error < 0.7 * one.error
    assert five.held >= 0.92


def test_only_years_that_share_year_classes_widen_the_interval():
    catch = np.array([[400, 100, 150, 30, 40], [300, 260, 60, 80, 20]], dtype=float)
    curve = catch_curve(range(5), catch.sum(axis=0))
    running, apart = (with_shared_year_classes(curve, np.array(each), catch) for each in ([2019, 2020], [2010, 2020]))
    assert running.z.lower < curve.z.lower - 0.01
    assert (running.z.value, apart.z.se) == pytest.approx((curve.z.value, curve.z.se), rel=0.03)


def test_pooled_years_in_doubt_give_no_headline():
    doubt = Doubt(COLUMN, "Where", "?", "column 'Where' may split the sample", ("lake",))
    survey = Survey(
        {"fish": pd.concat([AGED, AGED.assign(year=2020)]), "doubts": doubts_table([(Doubted("Heron", 2019), doubt)])}
    )
    stocks = stocks_by_year(study_of(survey), HERON)
    answer = year_blocks.pooled_block(stocks, years.pooled_mortality(stocks, "all"), MM).answer
    assert answer.endswith("waits on a question about the data: column 'Where' may split the sample.")


def test_a_catch_rate_at_age_follows_a_borrowed_key():
    stock = study_of(borrowing(AGED, UNAGED.assign(lift="A", effort=2.0))).stock(HERON)
    (rate,) = catch_rates(stock.sample, Subset(age=2))
    assert (rate.estimate.value, rate.estimate.reliable) == (150 / 2, False)


def test_a_year_class_runs_along_a_diagonal():
    stocks = stocks_by_year(study_of(borrowing(AGED, UNAGED)), HERON)
    block = year_blocks.year_classes_block(stocks[2020], years.catches_at_age(stocks, "all"))
    assert block.table.values.tolist() == [[2019, 60, 40, 30, 14], [2020, 150, 80, 45, 20]]
    lines, _, own, borrowed, _ = block.chart["data"]
    assert {x - y for x, y in zip(lines["x"], lines["y"], strict=True) if x} == set(range(2014, 2019))
    assert own["hovertext"][0].endswith("Year class of 2017")
    assert (borrowed["x"], borrowed["marker"]["symbol"]) == ([2020] * 4, "circle-open")


def test_a_trend_is_least_squares_with_a_floor_on_its_error():
    year, value = np.array([2001.0, 2004, 2005, 2011, 2016]), np.array([3.0, 5, 4, 9, 8])
    found, other = trend(year, value, np.full(5, np.nan)), stats.linregress(year, value)
    assert (found.slope.value, found.slope.se) == pytest.approx((other.slope, other.stderr))
    assert found.band(np.zeros(1))[2][0] == pytest.approx(
        other.intercept + stats.t.ppf(0.975, 3) * other.intercept_stderr
    )
    exact = trend(np.array([0.0, 1, 2]), np.array([1.0, 2, 3]), np.full(3, 2.0))
    assert exact.slope.se == pytest.approx(2 / math.sqrt(2))
    assert trend(year[:2], value[:2], value[:2]) is None


def test_a_trend_is_fitted_to_the_reliable_years():
    means = {2010: (300, 20), 2012: (310, 20), 2014: (320, 20), 2016: (330, 20), 2020: (100, 4)}
    fish = pd.concat(netted(year, {mean - 1: n // 2, mean + 1: n // 2}) for year, (mean, n) in means.items())
    compared = Comparison(years_of(study_of(Survey({"fish": fish})), HERON))
    block = year_blocks.trend_block(compared.ranking(Variant(Key("mean_length"))), MM)
    # The slope's error is 1 / sqrt(19) / sqrt(20), and t is 4.30.
    assert block.answer == (
        "It has risen: the line through 4 surveys from 2010 to 2016 changes by +5.0 mm a year "
        "(95% interval +4.8 to +5.2)."
    )
    assert "Heron 2020: it rests on fewer than 10 fish" in block.cautions[""][0]
