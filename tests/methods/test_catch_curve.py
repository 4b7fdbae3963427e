import math

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import optimize, stats

from fishstats import catch_curve
from fishstats.methods.age_range import all_ranges, suggest_ages
from fishstats.methods.catch_curve import AgeRange, by_age, expected_catch, fit_catch
from fishstats.methods.names import METHODS

AGES = np.arange(3, 12)
CATCH = np.array([210.0, 95, 130, 41, 36, 9, 12, 2, 1])


def test_regression_and_its_band_match_statsmodels():
    theirs = sm.OLS(np.log(CATCH), sm.add_constant(AGES)).fit()
    ours = catch_curve(AGES, CATCH)
    assert (ours.z.value, ours.z.se) == pytest.approx((-theirs.params[1], theirs.bse[1]))
    assert (-ours.z.upper, -ours.z.lower) == pytest.approx(theirs.conf_int()[1])
    assert (ours.r_squared, ours.p_value) == pytest.approx((theirs.rsquared, theirs.pvalues[1]))
    assert pytest.approx(theirs.get_prediction().conf_int()) == np.log(expected_catch(ours, AGES)[1:]).T
    assert ours.annual_mortality.upper == pytest.approx(1 - math.exp(-ours.z.upper))
    assert ours.survival.lower == pytest.approx(math.exp(-ours.z.upper))


def test_weighted_regression_drops_ages_with_negative_weight():
    catch = np.array([100.0, 30, 12, 3, 1, 0.5, 0.2])
    design = sm.add_constant(np.arange(7))
    weight = sm.OLS(np.log(catch), design).fit().fittedvalues
    theirs = sm.WLS(np.log(catch)[weight > 0], design[weight > 0], weight[weight > 0]).fit()
    ours = catch_curve(range(7), catch, method="weighted_regression").z
    assert (weight < 0).sum() == 2
    assert (-ours.upper, -ours.lower) == pytest.approx(theirs.conf_int()[1])


def test_chapman_robson_by_hand_is_never_deflated():
    z = -math.log(110 / 259) - 149 * 148 / (150 * 111 * 259)  # n = 150, T = 110
    ours = catch_curve([2, 3, 4, 5], [80, 40, 20, 10], method="chapman_robson").z
    expected = 80 * (110 / 259) ** np.arange(4)
    inflation = (([80, 40, 20, 10] - expected) ** 2 / expected).sum() / 3
    assert (ours.value, ours.se) == pytest.approx((z, (1 - math.exp(-z)) / math.sqrt(150 * math.exp(-z) / inflation)))
    smooth = catch_curve(range(7), [64, 32, 16, 8, 4, 2, 1], method="chapman_robson").z
    assert smooth.se == pytest.approx((1 - math.exp(-smooth.value)) / math.sqrt(127 * math.exp(-smooth.value)))


def test_chapman_robson_cautions_on_a_cut_off_and_declines_a_gap():
    assert "cut off" in catch_curve(AGES, CATCH, last_age=8, method="chapman_robson").z.cautions[0]
    assert not catch_curve(AGES, CATCH, method="chapman_robson").z.cautions
    gap = catch_curve(AGES, CATCH, exclude=[5], method="chapman_robson").z
    assert math.isnan(gap.value)
    assert "unbroken" in gap.cautions[0]
    edge, later = (
        catch_curve(AGES, CATCH, method="chapman_robson", **how).z for how in ({"exclude": [3]}, {"first_age": 4})
    )
    assert edge.value == pytest.approx(later.value)


@pytest.mark.parametrize("last_age", [8, None])
def test_negative_binomial_matches_statsmodels(last_age):
    age = np.arange(3, 9 if last_age else 60)
    count = np.pad(CATCH, (0, 60))[: age.size]

    def fit(alpha):
        return sm.GLM(count, sm.add_constant(age), sm.families.NegativeBinomial(alpha=alpha)).fit(tol=1e-12)

    def excess(alpha):
        telling = (found := fit(alpha)).mu >= 1
        return (found.resid_pearson[telling] ** 2).sum() - (telling.sum() - 2)

    theirs = fit(optimize.brentq(excess, 0.01, 1))
    ours = catch_curve(AGES, CATCH, last_age=last_age, method="negative_binomial").z
    assert (ours.value, ours.se) == pytest.approx((-theirs.params[1], theirs.bse[1]), rel=1e-4)
    assert (ours.upper - ours.value) / ours.se == pytest.approx(stats.t.ppf(0.975, (theirs.mu >= 1).sum() - 2))


def test_only_an_open_ended_range_is_extended_with_empty_ages():
    catch, ages = by_age(np.arange(2.0, 6), np.array([80.0, 40, 20, 10])), AgeRange(2, 5)
    assert fit_catch(catch, ages, "negative_binomial", plus_group=True).z.value == pytest.approx(math.log(2))
    assert fit_catch(catch, ages, "negative_binomial").z.value > 0.8


def test_an_absent_age_is_empty():
    assert catch_curve([2, 3, 5, 6], [80, 40, 10, 5]).z.value == pytest.approx(math.log(2))
    kept = catch_curve([2, 3, 5, 6], [80, 40, 10, 5], zeros="plus_one").z.value
    assert kept == pytest.approx(-stats.linregress(range(2, 7), np.log([81, 41, 1, 11, 6])).slope)


def test_rates_give_a_slope_by_regression_only():
    found = {method: catch_curve(range(4), [0.8, 0.4, 0.2, 0.1], method=method).z for method in METHODS}
    assert found.pop("regression").value == pytest.approx(math.log(2))
    assert all(math.isnan(each.value) and each.cautions for each in found.values())


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("count", "reason"),
    [
        ([], "Fewer than 3"),
        ([0, 0, 0], "Fewer than 3"),
        ([50, 0, 20], "Fewer than 3"),
        ([10, 20, 40], "not fall"),
        ([9, 9, 9], "not fall"),
    ],
)
def test_thin_data_get_a_reason(method, count, reason):
    found = catch_curve(range(len(count)), count, first_age=0, method=method)
    assert np.isnan([found.z.value, found.annual_mortality.value, found.annual_mortality.lower]).all()
    assert reason in found.annual_mortality.cautions[0]


def test_a_slope_that_is_not_significant_is_flagged():
    found = catch_curve(range(4), [50, 20, 45, 18]).z
    assert found.known
    assert not found.reliable


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ({"count": [5, -1, 2]}, "count"),
        ({"count": [5, np.nan, 2]}, "count"),
        ({"count": [1, 2]}, "same length"),
        ({"age": [1, 2.5, 3]}, "age"),
        ({"age": [1, 2, 1e9]}, "age"),
        ({"age": "abc"}, "age"),
        ({"method": "magic"}, "method"),
        ({"zeros": "keep"}, "zeros"),
        ({"first_age": 3, "last_age": 1}, "first_age"),
        ({"exclude": [-1]}, "exclude"),
    ],
)
def test_invalid_arguments_are_named(options, named):
    with pytest.raises(ValueError, match=named):
        catch_curve(**{"age": [1, 2, 3], "count": [9, 4, 2], **options})


@pytest.mark.parametrize("method", METHODS)
def test_the_grid_is_each_range_fitted_alone(method):
    grid = all_ranges(by_age(AGES, CATCH), method)
    alone = [
        catch_curve(AGES, CATCH, first_age=first, last_age=last, method=method).annual_mortality.value
        for first, last in zip(grid.first, grid.last, strict=True)
    ]
    assert len(alone) == 28
    assert grid.annual_mortality == pytest.approx(alone, nan_ok=True, rel=1e-5)


@pytest.mark.parametrize(
    ("catch", "method", "sublegal", "expected"),
    [
        ([0, 20, 90, 60, 30, 14, 7, 3, 1], "regression", (), (2, 6)),
        ([0, 20, 90, 60, 30, 14, 7, 3, 1], "negative_binomial", (), (2, 8)),
        ([0, 20, 90, 60, 30, 14, 7, 3, 1], "regression", (0, 1, 2), (3, 6)),
        ([0, 20, 90, 60, 30, 14, 7, 3, 1], "regression", range(8), (5, 8)),
        ([0, 90, 20, 4, 2, 1], "regression", (), (1, 4)),
    ],
)
def test_the_suggestion_never_leaves_fewer_than_four_ages(catch, method, sublegal, expected):
    found = suggest_ages(np.array(catch, float), method, sublegal)
    assert (found.ages.first, found.ages.last) == expected
    assert len(found.reasons) == 2


@pytest.mark.parametrize(("counts", "is_narrow"), [([80, 40, 20, 10], True), ([80, 30, 25, 9], False)])
def test_a_line_that_fits_by_luck_brings_a_caution(counts, is_narrow):
    assert any("too narrow" in each for each in catch_curve([2, 3, 4, 5], counts).z.cautions) == is_narrow
