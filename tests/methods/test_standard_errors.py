"""Every standard error, held against the spread of repeated draws or another implementation."""

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import optimize, stats

from fishstats import Estimate, age_length_key, chapman_petersen, estimates, von_bertalanffy
from fishstats.methods import exploitation, growth, variance
from fishstats.methods.exploitation import Tags
from fishstats.methods.variance import Measure
from tests.support import row, survey


@pytest.fixture
def random():
    return np.random.default_rng(3)


def is_their_spread(found, within=0.12):
    """Whether the usual standard error of these estimates is the standard deviation of their values."""
    errors, values = [each.se for each in found], [each.value for each in found]
    return np.sqrt(np.mean(np.square(errors))) == pytest.approx(np.std(values), rel=within)


def curve(age, ceiling=600, k=0.25, t0=-0.5):
    return ceiling * -np.expm1(-k * (age - t0))


def test_fishing_and_natural_mortality(random):
    rate, z = random.normal(0.25, 0.01, 200_000), random.normal(0.6, 0.05, 200_000)
    drawn = rate * z / -np.expm1(-z)
    fishing, natural = exploitation.split_mortality(Estimate(0.25, 0.01), Estimate(0.6, 0.05))
    assert (fishing.se, natural.se) == pytest.approx((drawn.std(), (z - drawn).std()), rel=0.01)


def test_weighted_growth_matches_the_sandwich_of_statsmodels(random):
    age, weight = random.integers(1, 12, 150).astype(float), random.uniform(1, 20, 150)
    length = curve(age) * random.normal(1, 0.07, 150)
    fit = growth.fit_growth(age, length, np.ones(150), weight=weight)
    best = optimize.curve_fit(curve, age, length, (600, 0.25, -0.5), sigma=weight**-0.5)[0]
    gradient = optimize.approx_fprime(best, lambda values: curve(age, *values))
    errors = sm.WLS(length - curve(age, *best), gradient, weight).fit(cov_type="HC1").bse
    assert [fit.l_infinity.se, fit.k.se, fit.t0.se] == pytest.approx(errors, rel=1e-3)


def test_the_age_at_a_length_and_the_band_of_a_growth_curve(random):
    age = np.repeat(np.arange(1.0, 11), 8)
    fits = [von_bertalanffy(age, curve(age) + random.normal(0, 20, age.size)) for _ in range(400)]
    assert is_their_spread([growth.age_at_length(fit, 450) for fit in fits])
    _, lower, upper = np.array([growth.length_band(fit, np.array([6.0])) for fit in fits])[:, :, 0].T
    assert np.mean((lower < curve(6)) & (curve(6) < upper)) == pytest.approx(0.95, abs=0.03)


def test_the_growth_index():
    index = growth.growth_index(np.arange(3.0), np.array([110, 230, 305]), np.full(3, 9), {0: 100, 1: 200, 2: 300})
    assert (index.se, index.lower) == pytest.approx((stats.sem([10, 30, 5]), 15 - 4.302653 * stats.sem([10, 30, 5])))


def test_shares_and_mean_lengths_from_a_key(random):
    found = []
    for _ in range(400):
        age = random.choice([2, 3, 4], 600, p=[0.5, 0.3, 0.2])
        length = random.normal(100 * age, 40)
        found.append(age_length_key(length, np.where(random.random(600) < 0.2, age, np.nan), bin_width=50))
    assert is_their_spread([key.proportion[3] for key in found])
    assert is_their_spread([key.mean_length[3] for key in found], 0.2)


def test_the_single_census(random):
    recaptured = random.hypergeometric(1000, 19_000, 800, 2000)
    assert is_their_spread([chapman_petersen(1000, 800, int(each)) for each in recaptured])


def test_rates_from_tags(random):
    returns = zip(random.binomial(600, 0.2, 1500), random.binomial(900, 0.12, 1500), strict=True)
    tags = [(Tags(600, reward), Tags(900, plain)) for reward, plain in returns]
    assert is_their_spread([exploitation.reporting_rate(*each) for each in tags])
    assert is_their_spread([exploitation.tag_exploitation(*each, Estimate(0.2)) for each in tags])


def test_products_and_quotients(random):
    one, other = random.normal(50, 3, 200_000), random.normal(4, 0.1, 200_000)
    measures = Measure(50, 9), Measure(4, 0.01)
    assert variance.product(*measures).se == pytest.approx((one * other).std(), rel=0.01)
    assert variance.quotient(*measures).se == pytest.approx((one / other).std(), rel=0.01)


def test_the_sex_ratio_annual_mortality_and_length_at_age(random):
    males = random.binomial(900, 2 / 3, 200_000)
    fish = {"sex": ["male", "female"], "length_mm": [400, 430], "age": 4, "count": [600, 300]}
    table = estimates(survey(fish=fish), units="mm")
    assert row(table, "sex_ratio").se == pytest.approx((males / (900 - males)).std(), rel=0.02)
    assert row(table, "mean_length_at_age", detail="4").se == pytest.approx(stats.sem([400] * 600 + [430] * 300))
    table = estimates(survey(catch_at_age={"age": range(3, 8), "count": [400, 260, 140, 95, 50]}))
    z = random.normal(row(table, "z").value, row(table, "z").se, 200_000)
    assert row(table, "annual_mortality").se == pytest.approx(np.exp(-z).std(), rel=0.01)


def test_the_share_released_and_the_catch_per_hour(random):
    totals = {"quantity": ["harvested", "released", "angler_hours"], "value": [900, 300, 5000], "se": [40, 25, 150]}
    table = estimates(survey(creel_estimates=totals | {"species": ["Walleye", "Walleye", ""]}))
    kept, released, hours = random.normal(totals["value"], totals["se"], (200_000, 3)).T
    found = [row(table, name, species="Walleye").se for name in ("released_fraction", "catch_per_hour")]
    assert found == pytest.approx([(released / (kept + released)).std(), ((kept + released) / hours).std()], rel=0.01)
