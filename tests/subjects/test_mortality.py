"""The ages of a catch curve, its cautions, and year classes."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from scipy import stats

from fishstats import estimates
from fishstats.study.decisions import Choice, Decisions
from fishstats.subjects.mortality.blocks import mortality_summary
from fishstats.subjects.mortality.results import SUBLEGAL, by_method, mortality, year_classes
from fishstats.survey.units import UNITS
from tests.support import BLACK, LEELANAU, row, stock, survey


def test_the_suggestion_passes_sublegal_ages_or_says_so():
    catch = {"age": range(2, 9), "count": [320, 160, 80, 40, 20, 10, 5]}
    legal_at_four = mortality(
        stock(catch_at_age=catch, length_at_age={"age": range(2, 9), "mean_length_in": range(13, 20)})
    )
    assert (legal_at_four.ages.first, SUBLEGAL in legal_at_four.curve.z.cautions) == (4, False)
    never = mortality(stock(catch_at_age=catch, length_at_age={"age": range(2, 9), "mean_length_in": range(7, 14)}))
    assert (never.ages.first, SUBLEGAL in never.curve.z.cautions) == (5, True)


def test_a_choice_belongs_to_its_lake_species_and_sex_and_recomputes_only_that(michigan):
    chosen = replace(michigan, decisions=michigan.decisions | Decisions(choices={(BLACK, "all"): Choice(6, 10)}))
    before, after = (mortality(study.stock(BLACK)) for study in (michigan, chosen))
    assert [round(each.curve.annual_mortality.value, 2) for each in (before, after)] == [0.59, 0.36]
    assert after.catch is before.catch
    assert mortality(chosen.stock(BLACK), "male").curve is mortality(michigan.stock(BLACK), "male").curve
    assert mortality(chosen.stock(LEELANAU)) is mortality(michigan.stock(LEELANAU))


def test_year_classes_correlate_over_listed_years_only():
    count, warmth = np.array([300, 90, 110, 20, 25, 6]), [9.0, 4, 11, 5, 12]
    found = stock(
        catch_at_age={"age": range(3, 9), "count": count},
        covariates={"year": range(2017, 2012, -1), "variable": "warmth", "value": warmth},
        stocking={"year": [2017, 2016, 2015, 2014], "count": [5, 1, 3, 2]},
    )
    classes = year_classes(found, mortality(found))
    residuals = smf.ols("np.log(count) ~ age", pd.DataFrame({"age": range(3, 9), "count": count})).fit().resid
    assert classes.strength == pytest.approx(dict(zip(range(2017, 2011, -1), residuals, strict=True)))
    stocked, warm = classes.correlations
    assert (stocked.years, warm.years) == (4, 5)
    assert warm.adjusted_p == pytest.approx(2 * stats.pearsonr(residuals[:5], warmth).pvalue)
    assert "fry" in classes.cautions[0]


def test_a_handful_of_fish_and_a_table_cut_short_are_flagged():
    assert "only 7 fish" in row(estimates(survey(catch_at_age={"age": [2, 3, 4], "count": [4, 2, 1]})), "z").cautions
    cut = estimates(
        survey(catch_at_age={"age": range(2, 7), "count": [800, 400, 200, 100, 50]}), method="negative_binomial"
    )
    assert "cut short" in row(cut, "z").cautions


@pytest.mark.parametrize(("young", "reliable"), [([150, 20, 30], False), ([100, 150, 200], True)])
def test_a_range_that_starts_on_a_strong_year_class_is_unreliable(young, reliable):
    found = mortality(stock(catch_at_age={"age": range(3, 10), "count": [*young, 240, 120, 60, 30]}))
    assert found.curve.annual_mortality.value == pytest.approx(0.5)
    assert found.curve.z.reliable == reliable
    assert ("unreliable" in mortality_summary(found, UNITS["in"])) != reliable


@pytest.mark.parametrize(("counts", "is_abrupt"), [([40, 34, 29, 25, 21, 18], True), ([64, 32, 16, 8, 4, 2], False)])
def test_a_count_method_cautions_when_the_old_fish_are_missing(counts, is_abrupt):
    fish = stock(catch_at_age={"age": range(3, 9), "count": counts})
    curve = by_method(fish, mortality(fish))["negative_binomial"]
    assert any("stops short" in caution for caution in curve.z.cautions) == is_abrupt


def test_one_fuller_old_age_does_not_pull_the_suggestion_through_the_tail():
    counts = [200, 100, 50, 25, 12, 4, 2, 1, 1, 1, 0, 1, 5]
    assert mortality(stock(catch_at_age={"age": range(3, 16), "count": counts})).ages.last == 7
