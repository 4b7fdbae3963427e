"""Tests between two lakes."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from scipy import stats

from fishstats.comparing.differences import differences
from fishstats.study.decisions import Scope
from fishstats.study.study import study_of
from tests.support import LEELANAU, survey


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
        smf.ols("length_mm ~ C(age) + lake", fish).fit().pvalues["lake[T.B]"]
    )
    fish["age_in_b"], steadiness = fish.age * (fish.lake == "B"), fish.groupby("age").length_mm.transform("mean") ** -2
    trend = smf.wls("length_mm ~ C(age) + lake + age_in_b", fish, weights=steadiness).fit()
    assert found.growth_slope.p_value == pytest.approx(trend.pvalues["age_in_b"])
    catch = fish[fish.age <= 7].groupby(["lake", "age"]).size().rename("n").reset_index()
    slopes = smf.ols("np.log(n) ~ age * lake", catch).fit()
    assert (found.z.estimate.value, found.z.p_value) == pytest.approx(
        (slopes.params["age:lake[T.B]"], slopes.pvalues["age:lake[T.B]"])
    )


def test_one_growth_curve_is_no_difference_whatever_the_mix_of_ages():
    age, scatter = np.repeat(np.arange(1, 9), 2), np.tile([-10, 10], 8)
    lengths = {"age": age, "length_mm": 600 * -np.expm1(-0.4 * age) + scatter}
    mixes = {"A": 2 ** (9 - age), "B": np.where(age == 4, 200, 5)}
    fish = pd.concat(pd.DataFrame(lengths).assign(lake=lake, count=count) for lake, count in mixes.items())
    study = study_of(survey(fish=fish))
    found = differences(*(study.stock(Scope(lake, 2020, "", "Walleye")) for lake in "AB"))
    assert (found.length_at_age.estimate.value, found.growth_slope.estimate.value) == pytest.approx((0, 0), abs=1e-6)


def test_a_lake_is_not_tested_against_its_own_basin(michigan):
    whole, north, south = (
        michigan.stock(LEELANAU._replace(section=name)) for name in ("", "North basin", "South basin")
    )
    assert "share fish" in differences(whole, north).z.estimate.cautions[0]
    assert "classes" in differences(north, south).cautions[0]
