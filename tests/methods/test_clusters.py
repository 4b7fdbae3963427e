"""Limits from lifts and days."""

import math

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats

from fishstats.methods import clusters, variance
from fishstats.methods.catch_curve import AgeRange, fit_catch
from fishstats.methods.catch_per_effort import catch_per_effort
from fishstats.methods.differences import mean_difference, mortality_difference
from fishstats.methods.estimate import proportion, weighted_mean
from fishstats.methods.variance import Days


def mean_of(values, lift):
    independent = weighted_mean(values, np.ones(values.size))
    return clusters.mean_over_lifts(independent, np.bincount(lift, values), np.bincount(lift).astype(float))


def test_even_lifts_give_the_t_interval_of_their_means():
    values = np.array([[10, 11, 12], [14, 15, 13], [18, 17, 19], [12, 12, 15.0]])
    theirs = stats.ttest_1samp(values.mean(axis=1), 0).confidence_interval()
    ours = mean_of(values.ravel(), np.repeat(range(4), 3))
    assert (ours.value, ours.lower, ours.upper, ours.n) == pytest.approx((14, *theirs, 12))


def test_uneven_lifts_match_bell_and_mccaffreys_matrices():
    lift = np.repeat(range(4), [12, 3, 1, 5])
    values = lift + np.random.default_rng(1).normal(0, 0.3, lift.size)
    residual_maker = np.eye(lift.size) - 1 / lift.size
    columns = []
    for inside in (lift == each for each in range(4)):
        roots, vectors = np.linalg.eigh(residual_maker[np.ix_(inside, inside)])
        columns.append(residual_maker[:, inside] @ (vectors * roots**-0.5 @ vectors.T).sum(axis=1) / lift.size)
    pieces = np.array(columns)
    roots, se = np.linalg.eigvalsh(pieces @ pieces.T), np.linalg.norm(pieces @ values)
    ours = mean_of(values, lift)
    assert ours.se == pytest.approx(se)
    assert ours.upper - ours.value == pytest.approx(se * stats.t.ppf(0.975, roots.sum() ** 2 / (roots**2).sum()))


def test_lifts_that_agree_by_luck_do_not_narrow_the_limits():
    values = np.tile([10.0, 14, 18], 4)
    assert mean_of(values, np.repeat(range(4), 3)) == weighted_mean(values, np.ones(12))
    assert clusters.share_over_lifts(np.full(4, 5.0), np.full(4, 20.0)) == proportion(20, 80)
    assert clusters.share_over_lifts(np.zeros(4), np.full(4, 20.0)) == proportion(0, 80)


def test_one_lift_says_that_its_limits_assume_independent_fish():
    assert "one lift" in mean_of(np.array([10.0, 12, 15]), np.array([2, 2, 2])).cautions[0]
    assert "one lift" in clusters.share_over_lifts(np.array([0, 4.0]), np.array([0, 9.0])).cautions[0]


def test_lifts_of_all_one_kind_count_as_about_one_fish_each():
    found = clusters.share_over_lifts(np.tile([0, 50.0], 10), np.full(20, 50.0))
    effective = 19 * (stats.norm.ppf(0.975) / stats.t.ppf(0.975, 19)) ** 2
    theirs = sm.stats.proportion_confint(effective / 2, effective, method="wilson")
    assert (found.value, found.lower, found.upper, found.n) == pytest.approx((0.5, *theirs, 1000))


def test_catch_per_effort_has_log_scale_limits():
    catch = np.array([30.0, 22, 41, 18, 35, 12])
    left_out = np.log((catch.sum() - catch) / 10)
    factor = math.exp(stats.t.ppf(0.975, 5) * max(math.sqrt(5 * left_out.var()), stats.sem(catch) / catch.mean()))
    found = catch_per_effort(catch, np.full(6, 2.0))
    assert (found.value, found.se) == pytest.approx((catch.mean() / 2, stats.sem(catch) / 2))
    assert (found.lower, found.upper) == pytest.approx((found.value / factor, found.value * factor))


def test_equal_catches_still_have_counting_error():
    found = catch_per_effort(np.full(4, 4.0), np.ones(4))
    assert found.upper == pytest.approx(4 * math.exp(1.96 / 4), rel=1e-4)


def test_no_fish_in_several_lifts_has_an_upper_limit():
    none, one = (catch_per_effort(np.array([fish, 0, 0, 0, 0, 0.0]), np.full(6, 2.0)) for fish in (0, 1))
    assert (none.value, none.lower) == (0, 0)
    assert stats.geom.pmf(1, 1 / (1 + 2 * none.upper)) ** 6 == pytest.approx(0.025)
    assert none.upper < one.upper


def test_two_lifts_do_not_give_an_absurd_limit():
    assert catch_per_effort(np.array([10.0, 30]), np.ones(2)).upper == pytest.approx(40 * 20)


def test_parts_that_share_their_days_luck_widen_a_total_and_leave_its_standard_error():
    catch = np.array([1.0, 2, 1, 9, 8, 10, 3, 4, 2, 6, 5, 7])
    same_days, other_days = (Days(np.repeat(range(first, first + 4), 3), 8) for first in (0, 4))
    one = variance.mean(catch, same_days)
    together, apart = (variance.total([one, variance.mean(catch, days)]) for days in (same_days, other_days))
    assert np.linalg.norm(one.by_day) == pytest.approx(stats.sem(catch.reshape(4, 3).mean(axis=1)))
    assert np.linalg.norm(together.by_day) == pytest.approx(math.sqrt(2) * np.linalg.norm(apart.by_day))
    assert together.se == apart.se == pytest.approx(math.sqrt(2) * stats.sem(catch))
    assert together.estimate().upper > apart.estimate().upper > apart.value + 2 * apart.se


def test_means_are_compared_on_their_lifts():
    random, lift = np.random.default_rng(1), np.repeat(range(6), 20)
    one, other = (random.normal(0, spread, 6)[lift] + random.normal(0, 0.1, 120) for spread in (1, 2))
    theirs = stats.ttest_ind(*(each.reshape(6, 20).mean(axis=1) for each in (one, other)), equal_var=False)
    assert mean_difference(mean_of(one, lift), mean_of(other, lift)).p_value == pytest.approx(theirs.pvalue)


@pytest.mark.parametrize("method", ["regression", "weighted_regression", "negative_binomial"])
def test_the_keys_error_enters_a_difference_in_mortality(method):
    steep, flat, ages = np.array([400.0, 170, 90, 31, 16]), np.array([300.0, 210, 120, 90, 50]), AgeRange(0, 4)
    tilted = steep * np.exp(np.outer([-0.2, 0.2], np.arange(5)))
    other = fit_catch(flat, ages, method, plus_group=True)
    bare, keyed = (
        mortality_difference(fit_catch(steep, ages, method, plus_group=True, resampled=draws), other)
        for draws in (None, tilted)
    )
    assert keyed.estimate.value == bare.estimate.value
    assert keyed.estimate.se == pytest.approx(math.hypot(bare.estimate.se, 0.2), rel=0.03)
    assert bare.p_value < 0.05 < keyed.p_value
