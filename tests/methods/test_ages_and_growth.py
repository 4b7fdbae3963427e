import math

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import optimize, stats
from statsmodels.stats.contingency_tables import SquareTable

from fishstats import age_length_key, reader_agreement, von_bertalanffy
from fishstats.methods import age_length_key as keys
from fishstats.methods import condition, growth
from fishstats.methods.estimate import proportion
from fishstats.methods.lengths import class_number
from fishstats.methods.reader_agreement import final_ages

NAN = math.nan


def test_a_key_by_hand():
    # Class 100 has 6 fish, half of age 1. Class 200 has 4, all of age 2.
    key = age_length_key(
        [110, 130, 150, 150, 150, 150, 220, 240, 250, 250], [1, 2, NAN, NAN, NAN, NAN, 2, 2, NAN, NAN], bin_width=100
    )
    assert {age: each.value for age, each in key.proportion.items()} == pytest.approx({1: 0.3, 2: 0.7})
    assert key.proportion[1].se == pytest.approx(math.sqrt(0.36 * 0.25 + (0.6 * 0.2**2 + 0.4 * 0.3**2) / 10))
    assert key.mean_length[2].value == pytest.approx((3 * 130 + 2 * 220 + 2 * 240) / 7)
    assert keys.more_to_age(key, 20).tolist() == [18, 18]


def test_no_fish_gets_a_neighbours_age():
    key = age_length_key([100, 105, 200, 195, NAN], [1, 1, 3, NAN, NAN], bin_width=10)
    assert key.unassigned == 2
    assert keys.catch_at_age(key).tolist() == [0, 2, 0, 1]
    assert "left out" in key.proportion[1].cautions[0]


def test_a_key_with_no_aged_fish_is_empty():
    key = age_length_key([100, 120], [NAN, NAN], bin_width=10)
    assert (dict(key.proportion), dict(key.mean_length), key.unassigned) == ({}, {}, 2)
    with pytest.raises(ValueError, match="bin_width"):
        age_length_key([100], [1], bin_width=0)


def test_inch_groups_survive_a_change_of_units():
    inches = np.arange(1.0, 60)
    for length, width in ((inches * 25.4 / 25.4, 1), (inches * 25.4, 25.4), (inches * 2.54 * 10, 25.4)):
        assert class_number(length, width).tolist() == inches.tolist()
    assert class_number(np.array([11.999]), 1) == 11


def test_resampling_has_binomial_spread_and_sees_lifts():
    key = age_length_key([105] * 400, [1] * 10 + [2] * 10 + [NAN] * 380, bin_width=10)
    catches = keys.resample_catches(key, resamples=4000)
    assert catches[:, 1].std() == pytest.approx(400 * math.sqrt(0.25 / 20), rel=0.05)
    assert np.array_equal(catches, keys.resample_catches(key, resamples=4000))
    by_lift = keys.resample_catches(key, np.array([[400.0], [0], [0], [0], [0]]), 4000)
    assert by_lift.sum(axis=1).std() == pytest.approx(400 * math.sqrt(5 * 0.2 * 0.8), rel=0.05)


def curve(age, ceiling, k, t0):
    return ceiling * (1 - np.exp(-k * (age - t0)))


@pytest.fixture
def fish():
    random = np.random.default_rng(3)
    age = random.integers(1, 12, 300).astype(float)
    return age, curve(age, 650, 0.25, -0.4) + random.normal(0, 25, 300)


def test_growth_matches_scipy(fish):
    theirs, covariance = optimize.curve_fit(curve, *fish, p0=(600, 0.2, 0))
    fit = von_bertalanffy(*fish)
    ours = (fit.l_infinity, fit.k, fit.t0)
    assert [each.value for each in ours] == pytest.approx(theirs, rel=1e-5)
    assert [each.se for each in ours] == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-4)
    assert curve(growth.age_at_length(fit, 381).value, *theirs) == pytest.approx(381, rel=1e-5)
    assert "never reaches" in growth.age_at_length(fit, 900).cautions[0]


def test_means_with_their_spread_give_the_same_fit_as_the_fish(fish):
    age, length = fish
    ages, position, count = np.unique(age, return_inverse=True, return_counts=True)
    means = np.bincount(position, length) / count
    from_means = growth.fit_growth(ages, means, count * 1.0, scatter=((length - means[position]) ** 2).sum()).l_infinity
    from_fish = von_bertalanffy(age, length).l_infinity
    assert (from_means.value, from_means.se) == pytest.approx((from_fish.value, from_fish.se))


def test_weights_change_the_fit_but_add_no_information(fish):
    ones, weight = np.ones(300), np.where(fish[1] < 400, 5.0, 1.0)
    theirs, _ = optimize.curve_fit(curve, *fish, p0=(600, 0.2, 0), sigma=weight**-0.5)
    light, heavy = (growth.fit_growth(*fish, ones, weight=weight * scale).k for scale in (1, 100))
    assert light.value == pytest.approx(theirs[1], rel=1e-5)
    assert heavy.se == pytest.approx(light.se)


@pytest.mark.parametrize(
    ("length", "reason"),
    [
        ([100, 150, 200, 250, 300], "no ceiling"),
        ([100, 120, 160, 230, 340], "no ceiling"),
        ([300, 250, 200, 150, 100], "not increase"),
        ([200] * 5, "not increase"),
        ([100, 150], "at least 3"),
    ],
)
def test_growth_that_cannot_be_fitted_says_why(length, reason):
    fit = von_bertalanffy(range(1, len(length) + 1), length)
    assert math.isnan(fit.l_infinity.value)
    assert reason in fit.l_infinity.cautions[0]


def test_the_growth_index_uses_ages_with_five_fish_and_a_standard():
    index = growth.growth_index(
        np.arange(1.0, 5), np.array([110.0, 230, 999, 999]), np.array([5, 9, 4, 20]), {1: 100, 2: 200, 3: 300}
    )
    assert (index.value, index.n) == (20, 2)


def test_reader_agreement_by_hand():
    found = reader_agreement([0, 2, 3, 5, NAN], [0, 2, 5, 5, 4])
    assert (found.n, found.agreement, found.acv, found.ape) == pytest.approx((4, 0.75, math.sqrt(2) / 16, 1 / 16))
    assert math.isnan(reader_agreement([1, 2], [1, 2]).bowker_p)
    with pytest.raises(ValueError, match="2 readers"):
        reader_agreement([1, 2])


def test_bowker_matches_statsmodels():
    table = np.array([[20, 9, 2], [3, 30, 8], [1, 4, 25]])
    first, second = np.divmod(np.repeat(np.arange(9), table.ravel()), 3)
    assert reader_agreement(first, second).bowker_p == pytest.approx(SquareTable(table).symmetry().pvalue)


@pytest.mark.parametrize(
    ("readings", "final"),
    [
        ((4, 4, NAN), 4),
        ((4, 5, 4), 4),
        ((4, 5, 5), 5),
        ((4, 5, 6), NAN),
        ((4, 5, NAN), NAN),
        ((11, 12, 13), 12),
        ((10, 12, 15), NAN),
        ((12, NAN, NAN), NAN),
    ],
)
def test_final_ages(readings, final):
    assert final_ages(*np.array([readings], float).T)[0] == pytest.approx(final, nan_ok=True)


@pytest.mark.parametrize("part", [0, 7, 20])
def test_wilson_limits_match_scipy(part):
    ours = proportion(part, 20)
    assert (ours.lower, ours.upper) == pytest.approx(stats.binomtest(part, 20).proportion_ci(method="wilson"))


def test_weight_length_matches_statsmodels():
    length, weight, count = np.array([200.0, 300, 400, 500]), np.array([70.0, 260, 640, 1400]), np.array([1, 3, 2, 1])
    theirs = sm.OLS(np.log10(weight.repeat(count)), sm.add_constant(np.log10(length.repeat(count)))).fit()
    ours = condition.weight_length(length, weight, count * 1.0)
    assert (ours.intercept, ours.slope.lower, ours.r_squared) == pytest.approx(
        (theirs.params[0], theirs.conf_int()[1, 0], theirs.rsquared)
    )
