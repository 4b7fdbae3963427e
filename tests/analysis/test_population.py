"""The rules that keep sizes, ages and mortality from going silently wrong."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from scipy import stats

from fishstats import estimates
from fishstats.analysis import ages, mortality, sizes
from fishstats.analysis.decisions import Choice, Decisions, Scope
from fishstats.analysis.differences import differences
from fishstats.analysis.display import mortality_sentences
from fishstats.analysis.study import study_of
from fishstats.survey.units import UNITS
from tests.support import BLACK, LEELANAU, key_survey_csv, row, rows, stock, survey

NAN, LN2 = math.nan, math.log(2)
HALVING = {"age": [2, 3, 4, 5], "count": [80, 40, 20, 10]}


def test_ages_reach_the_curve_through_a_key(read):
    found = row(estimates(read(key_survey_csv())), "z")
    assert (found.value, found.n, found.cautions) == (pytest.approx(LN2), 310, "")
    assert found.se > 0.03  # the points are exactly on a line, so this is all from resampling


def test_each_sex_has_its_own_key():
    fish = {
        "length_in": [18.2] * 4,
        "sex": ["male", "male", "female", "female"],
        "age": [6, NAN, 4, NAN],
        "count": [1, 29, 1, 9],
    }
    sample = stock(fish=fish).sample
    assert ages.catch_at_age(sample, "male").catch[6] == 30
    assert ages.catch_at_age(sample, "female").catch[4] == 10
    assert ages.catch_at_age(sample).catch[[4, 6]].tolist() == [20, 20]


def test_fish_that_the_key_cannot_age_are_counted_and_a_wider_class_is_offered():
    sample = stock(
        fish={"length_mm": [100, 105, 205, 222, NAN], "age": [1, 1, 3, NAN, NAN], "count": [1, 1, 1, 2, 4]}
    ).sample
    found = ages.catch_at_age(sample)
    assert (found.catch.tolist(), found.unassigned) == ([0, 2, 0, 1], 6)
    assert ages.wider_key(sample, "all") == (25, 0)


def test_all_aged_fish_are_said_to_be_taken_as_a_random_sample():
    assert "random sample" in row(estimates(survey(fish={"length_in": [16, 17, 18, 19], **HALVING})), "z").cautions


def test_an_aged_subsample_adds_nothing_to_the_catch():
    table = estimates(
        survey(
            length_frequency={"length_in": [16, 17, 18, 19], "class_width": 1.0, "count": HALVING["count"]},
            aged_fish={"length_in": [16.1, 17.5, 18.9, 19.0], "age": HALVING["age"]},
        )
    )
    assert (row(table, "z").value, row(table, "total_catch").value) == pytest.approx((LN2, 150))
    assert (
        "no measured catch"
        in row(estimates(survey(aged_fish={"length_in": [16, 17, 18, 19], **HALVING})), "z").cautions
    )


def test_sizes_are_of_first_captures_in_the_marking_sample():
    fish = {
        "length_in": [14, 16, 16, 16, 30],
        "recapture": [0, 0, 1, NAN, 0],
        "tag": ["", "A", "A", "A", ""],
        "sample": ["", "", "", "", "recapture"],
    }
    table = estimates(survey(fish=fish))
    assert (
        row(table, "mean_length").value,
        row(table, "mean_length").n,
        row(table, "total_catch").value,
    ) == pytest.approx((15, 2, 4))
    assert "assumed" in row(table, "legal_fraction").cautions


def test_mixing_gears_or_seasons_cautions_until_a_filter_narrows_it():
    fish = {
        "length_in": [18, 20, 6],
        "gear": ["net", "net", "shocker"],
        "date": ["2020-04-20", "2020-04-21", "2020-09-30"],
    }
    assert "mixes gears" in (cautions := row(estimates(survey(fish=fish)), "mean_length").cautions)
    assert "mixes seasons" in cautions
    for name, value in (("gears", "net"), ("last_date", "2020-05-31")):
        narrowed = row(estimates(survey(fish=fish, settings={"name": [name], "value": [value]})), "mean_length")
        assert (narrowed.value, narrowed.cautions) == (pytest.approx(19), "")


def test_a_whole_is_never_added_to_its_parts():
    parts = {"section": ["North", "South"], "length_in": 14, "class_width": 1.0, "count": [10, 20]}
    assert row(estimates(survey(length_frequency=parts)), "total_catch").value == 30
    assert "added up" in row(estimates(survey(length_frequency=parts)), "total_catch").cautions
    with_whole = parts | {"section": ["North", "South", ""], "count": [10, 20, 33]}
    assert row(estimates(survey(length_frequency=with_whole)), "total_catch").value == 33
    by_sex = {"sex": ["male", "female", "all"], "age": 3, "count": [5, 6, 14]}
    assert ages.catch_at_age(stock(catch_at_age=by_sex).sample).catch[3] == 14
    assert ages.catch_at_age(stock(catch_at_age=by_sex | {"sex": ["male", "female", ""]}).sample).catch[3] == 25


def test_means_by_section_are_not_averaged_and_records_win():
    table = estimates(survey(length_at_age={"section": ["North", "South"], "age": 3, "mean_length_in": [14, 16]}))
    assert rows(table, "mean_length_at_age", detail="3").empty
    both = row(
        estimates(
            survey(
                fish={"length_in": [20, 22]}, length_frequency={"length_in": [10], "class_width": 1.0, "count": [99]}
            )
        ),
        "mean_length",
    )
    assert both.value == pytest.approx(21)
    assert "records are used" in both.cautions


def test_classes_merge_and_never_split(michigan):
    sample = michigan.stock(LEELANAU).sample
    assert sizes.class_widths([sizes.lengths(sample)], UNITS["mm"]) == pytest.approx([25.4, 50.8, 76.2, 101.6])
    assert sizes.histogram(sample, "all", 50.8).total.sum() == 3500
    straddled = row(
        estimates(survey(length_frequency={"length_mm": [350, 375, 400], "class_width": 25.0, "count": 5})),
        "legal_fraction",
    )
    assert math.isnan(straddled.value)
    assert "cannot be split" in straddled.cautions


def test_psd_uses_the_cut_offs_of_the_unit_measured():
    def psd(units="in", **lengths):
        return row(estimates(survey(fish={"species": "Bluegill", **lengths}), units=units), "psd", detail="quality")

    assert psd(length_mm=[90, 100, 120, 140]).value == 0
    assert "stock length" in psd(length_mm=[50, 60]).cautions
    # 151 mm is past the metric cut-off of 150 mm and short of the other, 6 in.
    assert [psd(units, length_mm=[100, 151]).value for units in UNITS] == [0.5, 0.5]
    assert [psd(units, length_in=[4, 151 / 25.4]).value for units in UNITS] == [0, 0]


def test_relative_weight_by_hand():
    table = estimates(survey(fish={"length_mm": [100, 400], "weight_g": [50, 600]}))
    assert row(table, "relative_weight", detail="quality").value == pytest.approx(60000 / (10**-5.453 * 400**3.18))
    assert row(table, "relative_weight").n == 1  # the standard starts at 150 mm
    gar = estimates(survey(fish={"species": "Longnose gar", "length_mm": [700], "weight_g": [900]}))
    assert "no published standard" in row(gar, "relative_weight").cautions


def test_one_group_without_a_ceiling_keeps_the_others_fit():
    age = np.tile(np.arange(1, 6), 2)
    fish = {
        "sex": ["male"] * 5 + ["female"] * 5,
        "age": age,
        "length_mm": np.append(50 + 50 * age[:5], 500 * (1 - np.exp(-0.4 * age[:5]))),
    }
    table = estimates(survey(fish=fish))
    assert row(table, "l_infinity", sex="female", method="von_bertalanffy").value == pytest.approx(500)
    assert all(
        math.isnan(each.value) and "no ceiling" in each.cautions
        for each in rows(table, "l_infinity", sex="male").itertuples()
    )


def test_a_users_standard_replaces_michigans_and_other_months_caution():
    means = {"age": [3, 4], "mean_length_in": [15.0, 17.0], "aged": 9, "month": 8}
    michigans = row(estimates(survey(length_at_age=means)), "growth_index", method="scale")
    assert michigans.value == pytest.approx((15 - 13.9 + 17 - 15.8) / 2)
    assert "months 1-5" in michigans.cautions
    own = row(
        estimates(survey(length_at_age=means, state_average_lengths={"age": [3, 4], "mean_length_in": [17.0, 19.0]})),
        "growth_index",
        method="scale",
    )
    assert (own.value, own.cautions) == (pytest.approx(-2), "")


def test_final_ages_come_from_the_readers_unless_given():
    fish = {
        "length_in": [15, 16, 17, 18],
        "age_1": [3, 3, 3, 3],
        "age_2": [3, 4, 4, 4],
        "age_3": [NAN, 4, 5, NAN],
        "age": [NAN, NAN, NAN, 7],
    }
    assert ages.aged_fish(stock(fish=fish).sample).age.tolist() == [3, 4, 7]
    assert row(estimates(survey(fish=fish)), "reader_agreement").value == 0.25


def test_the_suggestion_passes_sublegal_ages_or_says_so():
    catch = {"age": range(2, 9), "count": [320, 160, 80, 40, 20, 10, 5]}
    legal_at_four = mortality.mortality(
        stock(catch_at_age=catch, length_at_age={"age": range(2, 9), "mean_length_in": range(13, 20)})
    )
    assert (legal_at_four.ages.first, mortality.SUBLEGAL in legal_at_four.curve.z.cautions) == (4, False)
    never = mortality.mortality(
        stock(catch_at_age=catch, length_at_age={"age": range(2, 9), "mean_length_in": range(7, 14)})
    )
    assert (never.ages.first, mortality.SUBLEGAL in never.curve.z.cautions) == (5, True)


def test_a_choice_belongs_to_its_lake_species_and_sex_and_recomputes_only_that(michigan):
    chosen = replace(michigan, decisions=michigan.decisions | Decisions(choices={(BLACK, "all"): Choice(6, 10)}))
    before, after = (mortality.mortality(study.stock(BLACK)) for study in (michigan, chosen))
    assert [round(each.curve.annual_mortality.value, 2) for each in (before, after)] == [0.59, 0.36]
    assert after.catch is before.catch
    assert (
        mortality.mortality(chosen.stock(BLACK), "male").curve
        is mortality.mortality(michigan.stock(BLACK), "male").curve
    )
    assert mortality.mortality(chosen.stock(LEELANAU)) is mortality.mortality(michigan.stock(LEELANAU))


def test_year_classes_correlate_over_listed_years_only():
    count, warmth = np.array([300, 90, 110, 20, 25, 6]), [9.0, 4, 11, 5, 12]
    found = stock(
        catch_at_age={"age": range(3, 9), "count": count},
        covariates={"year": range(2017, 2012, -1), "variable": "warmth", "value": warmth},
        stocking={"year": [2017, 2016, 2015, 2014], "count": [5, 1, 3, 2]},
    )
    classes = mortality.year_classes(found, mortality.mortality(found))
    residuals = smf.ols("np.log(count) ~ age", pd.DataFrame({"age": range(3, 9), "count": count})).fit().resid
    assert classes.strength == pytest.approx(dict(zip(range(2017, 2011, -1), residuals, strict=True)))
    stocked, warm = classes.correlations
    assert (stocked.years, warm.years) == (4, 5)
    assert warm.adjusted_p == pytest.approx(2 * stats.pearsonr(residuals[:5], warmth).pvalue)
    assert "fry" in classes.cautions[0]


def test_differences_match_statsmodels_and_scipy():
    random = np.random.default_rng(5)
    fish = pd.DataFrame(
        {"lake": np.repeat(["A", "B"], 400), "age": np.minimum(random.geometric(np.repeat([0.3, 0.4], 400)), 6) + 2}
    )
    fish["length_mm"] = 300 + 35 * fish.age + 8 * (fish.lake == "A") + random.normal(0, 25, 800)
    choices = {"lake": ["A", "B"], "first_age": 3, "last_age": 7}
    study = study_of(survey(fish=fish, catch_curve_choices=choices))
    found = differences(*(study.stock(Scope(lake, 2020, "", "Walleye")) for lake in "AB"))
    one, other = (fish.length_mm[fish.lake == lake] for lake in "AB")
    assert found.mean_length.p_value == pytest.approx(stats.ttest_ind(one, other, equal_var=False).pvalue)
    assert found.distribution.p_value == pytest.approx(stats.ks_2samp(one, other, method="asymp").pvalue)
    assert found.shape.p_value == pytest.approx(
        stats.ks_2samp(one - one.mean(), other - other.mean(), method="asymp").pvalue, rel=0.05
    )
    assert found.length_at_age.p_value == pytest.approx(
        smf.ols("length_mm ~ age + lake", fish).fit().pvalues["lake[T.B]"]
    )
    assert found.growth_slope.p_value == pytest.approx(
        smf.ols("length_mm ~ age * lake", fish).fit().pvalues["age:lake[T.B]"]
    )
    catch = fish[fish.age <= 7].groupby(["lake", "age"]).size().rename("n").reset_index()
    slopes = smf.ols("np.log(n) ~ age * lake", catch).fit()
    assert (found.z.estimate.value, found.z.p_value) == pytest.approx(
        (slopes.params["age:lake[T.B]"], slopes.pvalues["age:lake[T.B]"])
    )


def test_a_lake_is_not_tested_against_its_own_basin(michigan):
    whole, north, south = (
        michigan.stock(LEELANAU._replace(section=name)) for name in ("", "North basin", "South basin")
    )
    assert "share fish" in differences(whole, north).z.estimate.cautions[0]
    assert "classes" in differences(north, south).cautions[0]


def test_when_only_aged_fish_have_a_sex_the_key_shares_the_rest():
    lengths, unaged = [16.5, 17.5, 18.5, 19.5], [150, 70, 30, 10]
    fish = {
        "length_in": lengths * 3,
        "sex": ["male"] * 4 + ["female"] * 4 + [""] * 4,
        "age": [2, 3, 4, 5] * 2 + [NAN] * 4,
        "count": [5] * 8 + unaged,
    }
    males = row(estimates(survey(fish=fish)), "z", sex="male")
    assert (males.value, males.n) == pytest.approx((LN2, 150))
    assert "random sample" not in males.cautions


def test_the_date_filter_narrows_the_aged_subsample_too():
    aged = {"length_in": 16, "age": [3, 2], "date": ["2020-04-20", "2020-10-01"]}
    found = stock(
        fish={"length_in": [16], "date": "2020-04-20"},
        aged_fish=aged,
        settings={"name": ["last_date"], "value": "2020-05-31"},
    )
    assert ages.catch_at_age(found.sample).catch.tolist() == [0, 0, 0, 1]


def test_a_species_with_one_reader_keeps_its_ages():
    fish = {"species": ["Walleye", "Walleye", "Cisco"], "length_in": 15, "age_1": 3, "age_2": [3, NAN, NAN]}
    assert ages.catch_at_age(stock("Cisco", fish=fish).sample).catch[3] == 1
    assert "1 fish counts as unaged" in " ".join(ages.catch_at_age(stock(fish=fish).sample).cautions)


def test_parts_of_different_kinds_are_all_counted():
    mixed = {"section": ["", "north", "south"], "sex": ["male", "female", "female"], "age": 3, "count": [5, 6, 7]}
    assert ages.catch_at_age(stock(catch_at_age=mixed).sample).catch[3] == 18


def test_a_handful_of_fish_and_a_table_cut_short_are_flagged():
    assert "only 7 fish" in row(estimates(survey(catch_at_age={"age": [2, 3, 4], "count": [4, 2, 1]})), "z").cautions
    cut = estimates(
        survey(catch_at_age={"age": range(2, 7), "count": [800, 400, 200, 100, 50]}), method="negative_binomial"
    )
    assert "cut short" in row(cut, "z").cautions


@pytest.mark.parametrize(("young", "reliable"), [([150, 20, 30], False), ([100, 150, 200], True)])
def test_a_range_that_starts_on_a_strong_year_class_is_unreliable(young, reliable):
    found = mortality.mortality(stock(catch_at_age={"age": range(3, 10), "count": [*young, 240, 120, 60, 30]}))
    assert found.curve.annual_mortality.value == pytest.approx(0.5)
    assert found.curve.z.reliable == reliable
    assert ("unreliable" in mortality_sentences.mortality_summary(found, UNITS["in"])) != reliable


@pytest.mark.parametrize(("counts", "is_abrupt"), [([40, 34, 29, 25, 21, 18], True), ([64, 32, 16, 8, 4, 2], False)])
def test_a_count_method_cautions_when_the_old_fish_are_missing(counts, is_abrupt):
    fish = stock(catch_at_age={"age": range(3, 9), "count": counts})
    curve = mortality.by_method(fish, mortality.mortality(fish))["negative_binomial"]
    assert any("stops short" in caution for caution in curve.z.cautions) == is_abrupt


def test_one_fuller_old_age_does_not_pull_the_suggestion_through_the_tail():
    counts = [200, 100, 50, 25, 12, 4, 2, 1, 1, 1, 0, 1, 5]
    assert mortality.mortality(stock(catch_at_age={"age": range(3, 16), "count": counts})).ages.last == 7


def test_of_two_seasons_mean_lengths_the_earlier_is_used_with_a_note():
    table = {"age": [2, 3, 2, 3], "month": [4, 4, 10, 10], "mean_length_mm": [200, 300, 280, 370]}
    means = ages.length_at_age(stock(length_at_age=table).sample)
    assert means.mean.tolist() == [200, 300]
    assert "month 4" in means.cautions[0]


def test_mean_lengths_with_no_ceiling_give_no_l_infinity():
    table = estimates(survey(length_at_age={"age": range(1, 6), "mean_length_mm": range(100, 301, 50)}))
    assert rows(table, "l_infinity")["value"].isna().tolist() == [True, True]
