"""Growth curves and standards."""

import math

import numpy as np
import pytest

from fishstats import estimates
from fishstats.methods.estimate import Estimate
from fishstats.subjects.growth.results import growth_verdict
from tests.support import row, rows, survey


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


def test_mean_lengths_with_no_ceiling_give_no_l_infinity():
    table = estimates(survey(length_at_age={"age": range(1, 6), "mean_length_mm": range(100, 301, 50)}))
    assert rows(table, "l_infinity")["value"].isna().tolist() == [True, True]


@pytest.mark.parametrize(("inches", "verdict"), [(-1.1, "slow"), (-1.0, "average"), (1.04, "average"), (1.1, "fast")])
def test_growth_within_an_inch_of_the_standard_is_average(inches, verdict):
    assert growth_verdict(Estimate(25.4 * inches)) == verdict
