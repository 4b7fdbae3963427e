"""Intervals hold the truth. These are the benchmark's trials, on few enough lakes to be quick."""

import pytest

from benchmarks.trials import fishery, netting
from benchmarks.trials.catch_curves import Design, catch_curve_score

LEAST = 0.88  # 95%, less three standard errors on 100 lakes


@pytest.mark.parametrize(
    "design", [Design(), Design(plus_group=10), Design(excluded="any"), Design(rates=(0.25, 0.4), oldest=12)]
)
def test_the_mixed_model_is_nearly_unbiased_and_holds_the_truth(design):
    found = catch_curve_score(design, "mixed_model", 100)
    assert abs(found.bias) < 0.1
    assert found.held >= LEAST
    assert found.shown >= (0.7 if design.plus_group else 0.9)  # few ages often leave a gentle slope in doubt


@pytest.mark.parametrize(("z", "aged_per_inch"), [(0.5, 5), (0.5, 15), (0.3, 15)])
def test_intervals_with_the_keys_error_hold_the_truth(z, aged_per_inch):
    design = Design(rates=(z,), year_class_sd=0.2, aged_per_inch=aged_per_inch)
    assert catch_curve_score(design, "negative_binomial", 50).held >= 0.9


@pytest.mark.parametrize("trial", [netting.size_scores, fishery.census_scores, fishery.tag_scores])
def test_other_intervals_hold_the_truth(trial):
    assert not {label: found.held for label, found in trial(120) if found.held < LEAST}


def test_an_angler_surveys_limits_hold_where_days_share_their_luck():
    assert not {label: found.held for label, found in fishery.creel_scores(40) if found.held < 0.87}
