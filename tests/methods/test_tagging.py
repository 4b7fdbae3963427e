import math

import numpy as np
import pytest
import statsmodels.api as sm

from fishstats import Estimate, chapman_petersen, schumacher_eschmeyer
from fishstats.methods import abundance, acoustics, exploitation, movement, planning
from fishstats.methods.cautions import bound
from fishstats.methods.estimate import proportion
from fishstats.methods.exploitation import Tags, reporting_rate


@pytest.mark.parametrize(("counts", "value", "upper"), [((338, 36, 3), 3136, 7749), ((1938, 197, 38), 9844, 13765)])
def test_the_single_census_reproduces_the_reports(counts, value, upper):  # SR56 pike and FR11 walleye
    found = chapman_petersen(*counts)
    assert (found.value, found.upper) == pytest.approx((value, upper), abs=0.6)


def test_single_census_limits_and_flags():
    assert chapman_petersen(100, 20, 18).lower == 102
    assert chapman_petersen(989, 168, 11).reliable
    assert "0.42" in chapman_petersen(338, 36, 3).cautions[0]
    assert "only 2 recaptures" in chapman_petersen(2368, 487, 2).cautions[0]
    assert not chapman_petersen(11, 3, 0).known
    for counts in ((10, 5, 6), (5, 10, 6), (-1, 5, 0), (math.nan, 5, 1)):
        with pytest.raises(ValueError, match=r"marked|examined"):
            chapman_petersen(*counts)


def test_the_multiple_census_is_a_weighted_regression_through_zero():
    caught, recaptured, marks = np.array([[150, 140, 160, 130], [5, 9, 17, 16], [120, 265, 394, 537]], float)
    theirs = sm.WLS(recaptured / caught, marks, caught).fit()
    # A first day, a blank, and a day with no catch add nothing, not even a degree of freedom.
    ours = schumacher_eschmeyer([120, *caught, 0], [math.nan, *recaptured, 0], [0, *marks, 600])
    assert (1 / ours.value, ours.se / ours.value**2) == pytest.approx((theirs.params[0], theirs.bse[0]))
    assert 1 / ours.upper < theirs.conf_int()[0, 0] < theirs.conf_int()[0, 1] < 1 / ours.lower


def test_days_that_scatter_keep_rickers_upper_limit():
    caught, recaptured, marks = np.array([[150, 140, 160, 130], [7, 6, 21, 13], [120, 265, 394, 537]], float)
    theirs = sm.WLS(recaptured / caught, marks, caught).fit()
    assert 1 / schumacher_eschmeyer(caught, recaptured, marks).upper == pytest.approx(theirs.conf_int()[0, 0])


def test_multiple_census_limits_and_flags():
    loose = schumacher_eschmeyer([50, 50, 50], [0, 3, 0], [0, 50, 97])
    assert loose.upper == math.inf
    assert "only 3 recaptures" in " ".join(loose.cautions)
    assert not schumacher_eschmeyer([50, 50], [0, 0], [0, 50]).known
    with pytest.raises(ValueError, match="day 2"):
        schumacher_eschmeyer([5, 5], [0, 6], [0, 50])


def test_marks_at_large_are_those_of_earlier_days_less_deaths():
    assert abundance.marks_at_large(np.array([10, 20, math.nan]), np.array([0, 3, 0])).tolist() == [0, 10, 27]


def test_growth_to_legal_size_follows_the_reports_example():
    # At 0.2 in a month, fish of 15.1 in or less are removed in the first month. Growth ends after six.
    assert abundance.recruit_threshold(15, 1.3, np.array([0, 1, 2, 9]), 0.1) == pytest.approx([15, 15.2, 15.4, 16.2])


def test_planning_reproduces_the_reports():
    assert planning.lake_area_prediction(17268, "michigan_legal").value == pytest.approx(24303, abs=1)
    assert planning.indirect_single_census(Estimate(22351), "legal").value == pytest.approx(35952, abs=1)
    assert planning.recapture_sample(7000, 500, 0.25) == pytest.approx(800, rel=0.01)
    assert planning.plan_census(24303).marked == 2430


def test_exploitation_from_reward_tags_or_pooled():
    reward, nonreward = Tags(633, 66, 1, 1), Tags(357, 23, 0, 4)
    assert exploitation.tag_exploitation(reward, nonreward, Estimate(0.091)).value == pytest.approx(67 / 633 / 0.909)
    pooled = exploitation.tag_exploitation(Tags(163, 8, 6, 1), Tags(183, 20, 4), Estimate(0.333), at_large=338)
    assert pooled.value == pytest.approx(29 / 338 / 0.667)
    assert "pooled" in pooled.cautions[0]
    assert exploitation.reporting_rate(reward, nonreward).value == pytest.approx(0.62, abs=0.005)
    assert "above 1" in exploitation.reporting_rate(Tags(163, 8), Tags(183, 20)).cautions[0]
    assert exploitation.release_rate(reward, nonreward).value == pytest.approx(1 / 95)


def test_pooled_tags_have_limits_as_wide_as_the_reward_tags_own():
    pooled = exploitation.tag_exploitation(Tags(80, 12), Tags(800, 130), Estimate(0))
    assert pooled.value == pytest.approx(142 / 880)
    assert (pooled.lower, pooled.upper) == pytest.approx(sm.stats.proportion_confint(12, 80, method="wilson"))


def test_exploitation_is_a_lower_bound_with_no_reward_and_no_reporting_rate():
    def rate(reward, reporting):
        return exploitation.tag_exploitation(reward, Tags(500, 60), Estimate(0), reporting=reporting)

    least = rate(Tags(), 1)
    assert least.cautions[0].startswith("At least: ") and least.reliable
    assert not bound(rate(Tags(), 0.6).cautions) and not bound(rate(Tags(100, 20), 1).cautions)
    parts = exploitation.split_mortality(least, Estimate(0.5, 0.05, 0.4, 0.6))
    assert [bound(part.cautions) for part in parts] == ["at least", "at most"]


def test_the_error_in_tag_loss_widens_the_interval():
    fixed, measured = (
        exploitation.tag_exploitation(Tags(500, 80), Tags(), loss) for loss in (Estimate(0.2), proportion(1, 5))
    )
    assert measured.value == pytest.approx(fixed.value)
    assert measured.se == pytest.approx(math.hypot(fixed.se, 0.2 * math.sqrt(0.16 / 5) / 0.8))


def test_harvest_over_abundance_inherits_unreliability():
    rate = exploitation.harvest_exploitation(Estimate(300, 30), Estimate(1000, 200))
    assert (rate.value, rate.se) == pytest.approx((0.3, 0.3 * math.hypot(0.1, 0.2)))
    assert not exploitation.harvest_exploitation(Estimate(300, 30), chapman_petersen(2368, 487, 2)).reliable
    assert "100%" in exploitation.harvest_exploitation(Estimate(300, 30), Estimate(200, 10)).cautions[0]


def test_harvest_over_abundance_keeps_the_skew_of_both():
    rate = exploitation.harvest_exploitation(Estimate(100, 30, 50, 200), Estimate(1000, 200, 800, 1500))
    below, above = math.hypot(math.log(2), math.log(1.5)), math.hypot(math.log(2), math.log(1.25))
    assert (rate.lower, rate.upper) == pytest.approx((0.1 / math.exp(below), 0.1 * math.exp(above)))


def test_fishing_mortality_has_the_limits_of_its_inputs():
    fishing, natural = exploitation.split_mortality(Estimate(0.2, 0.01, 0.1, 0.25), Estimate(0.6, 0, 0.6, 0.6))
    per_rate = 0.6 / (1 - math.exp(-0.6))
    assert (fishing.lower, fishing.upper) == pytest.approx((0.1 * per_rate, 0.25 * per_rate))
    assert (natural.lower, natural.upper) == pytest.approx((0.6 - fishing.upper, 0.6 - fishing.lower))


def test_splitting_mortality():
    fishing, natural = exploitation.split_mortality(Estimate(0.160, 0.01), Estimate(0.4734, 0.05))
    assert (fishing.value, natural.value) == pytest.approx((0.2007, 0.2727), abs=3e-4)  # SR42
    assert not exploitation.split_mortality(Estimate(0.5), Estimate(0.4734))[0].known


def test_a_degree_of_latitude_and_of_longitude():
    start = np.array([45.0, 0.0]), np.array([-85.0, 0.0])
    kilometres, bearing = movement.haversine(*start, np.array([44.0, 0.0]), np.array([-85.0, 1.0]))
    assert kilometres == pytest.approx([111.195, 111.195], abs=0.001)
    assert bearing == pytest.approx([180, 90])


def test_love_and_coverage_reproduce_the_report():  # FR11
    assert acoustics.target_strength(12 * 2.54, 129) == pytest.approx(-35.55, abs=0.005)
    assert acoustics.length_for_target(-36, 129) / 2.54 == pytest.approx(11.4, abs=0.05)
    assert acoustics.degree_of_coverage(39 * 1.609344, 17268 * 0.404686) == pytest.approx(7.5, abs=0.02)


@pytest.mark.parametrize(("recaptured", "is_lucky"), [([0, 5, 9, 17, 16], True), ([0, 7, 6, 21, 13], False)])
def test_days_that_agree_by_luck_still_have_counting_error(recaptured, is_lucky):
    found = schumacher_eschmeyer([120, 150, 140, 160, 130], recaptured, [0, 120, 265, 394, 537])
    # Counting error alone, from 47 recaptures, is about 1 / sqrt(47) = 0.15.
    assert (found.se / found.value < 0.07) == is_lucky
    assert found.lower < found.value * math.exp(-1.96 * 0.14) and found.upper > found.value * math.exp(1.96 * 0.14)


def test_a_reporting_rate_has_no_limit_past_all_tags():
    assert reporting_rate(Tags(400, 60), Tags(400, 45)).upper == 1
