import math

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import optimize, stats

from fishstats import age_length_key, catch_curve
from fishstats.methods import age_length_key as keys
from fishstats.methods.age_range import all_ranges
from fishstats.methods.catch_curve import AgeRange, by_age, expected_catch, fit_catch
from fishstats.methods.key_weights import weight_at_age
from fishstats.simulation.population import Population, measured_catch

AGES = np.arange(3, 12)
CATCH = np.array([210.0, 95, 130, 41, 36, 9, 12, 2, 1])
CHARLEVOIX_PIKE = range(3, 10), [69, 75, 49, 86, 49, 30, 5]  # FR11: many fish at age 8, few at 9, and none after


def averaged_glms(spans, weight):
    """The method again, a fit at a time: statsmodels for each fit, and scipy for its likelihood and the quantiles."""
    fits = []
    for ages, prior in spans:
        aged = np.pad(by_age(AGES, CATCH), (0, 40))[ages] / weight[ages]
        for cv in (0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1.1):
            family = sm.families.NegativeBinomial(alpha=cv**2)
            fit = sm.GLM(aged, sm.add_constant(ages), family, exposure=1 / weight[ages]).fit(tol=1e-12)
            chance = prior * stats.norm.pdf(math.log(cv), math.log(0.5), 0.7)
            fits.append(
                (-fit.params[1], fit.bse[1], chance * math.exp(fit.llf) * np.linalg.det(fit.cov_params()) ** 0.5)
            )
    z, se, share = np.array(fits).T
    lower, middle, upper = (
        optimize.brentq(lambda x, wanted=wanted: share @ stats.norm.cdf(x, z, se) / share.sum() - wanted, -1, 3)
        for wanted in (0.025, 0.5, 0.975)
    )
    return middle, middle * (lower / middle) ** 1.15, middle + 1.15 * (upper - middle)


@pytest.mark.parametrize("weight", [np.ones(40), 1 + 30 * np.exp(-0.4 * np.arange(40))])
@pytest.mark.parametrize(
    ("ages", "plus_group", "spans"),
    [
        (AgeRange(3, 11), False, [(np.arange(3, 27), 0.9), (AGES, 0.1)]),
        (AgeRange(3, 14), False, [(np.arange(3, 27), 0.9), (AGES, 0.1)]),
        (AgeRange(3, 11), True, [(AGES, 1)]),
        (AgeRange(4, 9, (6,)), False, [(np.array([4, 5, 7, 8, 9]), 1)]),
        (AgeRange(3, 11, (11,)), False, [(AGES[:-1], 1)]),
    ],
)
def test_it_is_an_average_of_negative_binomial_fits(ages, plus_group, spans, weight):
    ours = fit_catch(by_age(AGES, CATCH), ages, "mixed_model", plus_group=plus_group, weight=weight).z
    assert (ours.value, ours.lower, ours.upper) == pytest.approx(averaged_glms(spans, weight), abs=1e-4)


def test_a_catch_that_stops_short_misleads_only_the_negative_binomial_which_says_so():
    found = {
        method: catch_curve(*CHARLEVOIX_PIKE, first_age=3, method=method).z
        for method in ("regression", "negative_binomial", "mixed_model")
    }
    assert found["mixed_model"].value == pytest.approx(found["regression"].value, rel=0.25)
    assert found["negative_binomial"].value > 2 * found["regression"].value
    assert not found["negative_binomial"].reliable
    assert "empty ages" in found["negative_binomial"].cautions[0]


@pytest.mark.parametrize("last_age", [8, None])
def test_a_catch_that_tails_off_leaves_the_negative_binomial_reliable(last_age):
    assert catch_curve(AGES, CATCH, last_age=last_age, method="negative_binomial").z.reliable


def test_p_is_under_a_twentieth_just_when_the_limits_leave_out_zero():
    random = np.random.default_rng(1)
    catches = random.negative_binomial(3, 3 / (3 + 60 * np.exp(-0.3 * np.arange(6))), (60, 6))
    curves = [catch_curve(range(6), catch, first_age=0, method="mixed_model") for catch in catches]
    outcomes = {(curve.p_value < 0.05, curve.z.lower > 0) for curve in curves if curve.z.known}
    assert outcomes == {(True, True), (False, False)}


def test_its_line_runs_through_the_catch_whatever_the_weights():
    catch = 1000 * np.exp(-0.5 * np.arange(9))
    curve = fit_catch(catch, AgeRange(2, 7), "mixed_model", weight=np.linspace(20, 1, 9))
    assert expected_catch(curve, np.arange(2.0, 8))[0] == pytest.approx(catch[2:8], rel=1e-4)


@pytest.mark.parametrize("count", [[1e7, 1e3, 1, 1], [9, 1, 0, 0, 0, 0, 0, 0, 1], [5000, 4990, 4985], [8, 1, 1]])
@pytest.mark.parametrize("first", [0, 190])
def test_extreme_catches_get_an_answer(count, first):
    z = catch_curve(first + np.arange(len(count)), count, method="mixed_model").z
    assert z.lower < z.value < z.upper


@pytest.fixture(scope="module")
def key():
    fish = measured_catch(Population(), np.random.default_rng(1), 5000, 10)
    return age_length_key(fish["length_in"], fish["age"], bin_width=1)


def test_an_ages_weight_is_about_that_of_the_fish_at_that_age(key):
    fish = key.aged * keys.expansion(key)[:, None]
    weight = weight_at_age(key)
    assert weight[3:8] == pytest.approx((keys.expansion(key) @ fish)[3:8] / fish.sum(axis=0)[3:8], rel=0.25)
    assert weight.min() >= 1


@pytest.mark.parametrize(
    ("length", "age"), [([10, 12, 15, 17], [1, 2, 3, 4]), ([10], [0]), ([10, 10, 10], [2, 3, 4]), ([20, 10], [2, 9])]
)
def test_fish_that_are_all_aged_each_stand_for_one(length, age):
    assert weight_at_age(age_length_key(length, age, bin_width=1)) == pytest.approx(1)


def test_the_grid_uses_the_keys_weights(key):
    catch, weight = keys.catch_at_age(key), weight_at_age(key)
    grid = all_ranges(catch, "mixed_model", weight=weight)
    for cell in np.flatnonzero(grid.first == 4)[[0, 3, -1]]:
        alone = fit_catch(catch, AgeRange(4, int(grid.last[cell])), "mixed_model", weight=weight)
        assert grid.annual_mortality[cell] == pytest.approx(alone.annual_mortality.value, rel=1e-4)
