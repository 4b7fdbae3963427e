"""Limits from lifts and days, bounds, and reasons, as they reach the estimates table and the pages' words."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from fishstats import estimates
from fishstats.comparing.differences import differences
from fishstats.display import tables
from fishstats.study.decisions import Scope
from fishstats.study.study import study_of
from fishstats.subjects.harvest import blocks as harvest
from fishstats.subjects.mortality import blocks as mortality
from fishstats.subjects.mortality import results as curves
from fishstats.subjects.size import blocks as size
from fishstats.survey.units import UNITS
from tests.support import row, stock, survey

INCHES = UNITS["in"]
SIZES = ("mean_length", "legal_fraction", "psd", "sex_ratio", "relative_weight")
LIFT_MEANS = np.array([13, 14, 15.5, 17, 19, 16])


def netted(**changes):
    """Six lifts of 20 fish, each with a length, a plumpness and a mix of sexes of its own."""
    lift = np.repeat(range(6), 20)
    length = LIFT_MEANS[lift] + np.tile(np.linspace(-1, 1, 20), 6)
    weight = (0.8 + 0.05 * lift) * 10**-5.453 * (25.4 * length) ** 3.18
    sex = np.where(np.tile(range(20), 6) < 2 + 3 * lift, "male", "female")
    return pd.DataFrame({"lift": lift.astype(str), "length_in": length, "weight_g": weight, "sex": sex} | changes)


def size_rows(fish):
    table = estimates(survey(fish=fish), units="in")
    return [row(table, name, detail="quality" if name == "psd" else "") for name in SIZES]


def test_lifts_widen_the_limits_of_sizes_and_leave_their_values():
    known, unknown = size_rows(netted()), size_rows(netted(lift=""))
    assert (known[0].lower, known[0].upper) == pytest.approx(stats.ttest_1samp(LIFT_MEANS, 0).confidence_interval())
    assert known[4].se == pytest.approx(stats.sem(80 + 5 * np.arange(6)))
    for by_lifts, by_fish in zip(known, unknown, strict=True):
        assert (by_lifts.value, by_lifts.n) == pytest.approx((by_fish.value, by_fish.n))
        assert by_lifts.upper - by_lifts.lower > 1.5 * (by_fish.upper - by_fish.lower)
        assert (by_lifts.cautions.count("independent"), by_fish.cautions.count("independent")) == (0, 1)


def test_a_few_fish_with_no_lift_count_as_one_more_lift():
    fish = netted()
    fish.loc[fish.lift == "2", "lift"] = ""
    assert [each.upper for each in size_rows(fish)] == pytest.approx([each.upper for each in size_rows(netted())])


def test_sexed_fish_need_no_length_for_limits_from_their_lifts():
    unmeasured = row(estimates(survey(fish=netted(length_in=math.nan, weight_g=math.nan))), "sex_ratio")
    assert unmeasured.upper == pytest.approx(size_rows(netted())[3].upper)


@pytest.mark.parametrize("lift", ["", "only"])
def test_the_pages_say_once_that_the_limits_assume_independent_fish(lift):
    blocks = list(size.for_report(stock(fish=netted(lift=lift)), INCHES))
    items = [item for block in blocks for items in block.cautions.values() for item in items]
    said = [text for item in items for text in getattr(item, "cautions", [item])]
    said += [block.table.to_csv() for block in blocks if block.table is not None]
    assert " ".join(said).count("independent") == 1


def test_two_lakes_whose_lifts_differ_as_much_as_they_do_are_not_called_different():
    def compared(**changes):
        fish = pd.concat([netted(**changes).assign(lake="A"), netted(**changes).eval("length_in = length_in + 1")])
        study = study_of(survey(fish=fish.fillna({"lake": "B"})))
        return differences(*(study.stock(Scope(lake, 2020, "", "Walleye")) for lake in "AB"))

    known, unknown = compared(), compared(lift="")
    assert known.mean_length.p_value == pytest.approx(stats.ttest_ind(LIFT_MEANS, LIFT_MEANS + 1).pvalue)
    assert unknown.distribution.p_value < 0.05 < known.distribution.p_value
    assert "independent" in unknown.cautions[0] and not known.cautions


def test_a_lift_with_zero_effort_is_reported_and_no_catch_has_an_upper_limit():
    lifts = {"lift": list("abcde"), "gear": ["fyke"] * 2 + ["gill"] * 2 + ["seine"], "effort": [2, 0, 1, 1, 0]}
    table = estimates(survey(fish={"lift": ["a", "b"], "count": [6, 3], "length_in": 15}, lifts=lifts))
    fyke, gill, seine = (row(table, "cpue", detail=gear) for gear in ("fyke", "gill", "seine"))
    assert fyke.value == 3 and "1 lift with zero effort is left out, with 3 fish." in fyke.cautions
    assert (gill.value, gill.cautions) == (0, "") and gill.upper > 1
    assert math.isnan(seine.value) and "zero effort" in seine.cautions


def test_a_creel_that_saw_no_fish_released_still_bounds_them():
    dates = ["2020-06-01", "2020-06-02"]
    anglers = {"date": dates * 2, "mode": "shore", "hours": 5, "completed": 1, "harvested": [1, 2, 3, 4], "released": 0}
    table = estimates(
        survey(
            creel_periods={"start": ["2020-06-01"], "end": "2020-06-05", "hours_per_day": 10},
            creel_counts={"date": dates, "mode": "shore", "count": [3, 5]},
            creel_interviews=anglers,
        )
    )
    released, share = (row(table, name, species="Walleye") for name in ("released", "released_fraction"))
    assert (released.value, released.upper) == pytest.approx((0, stats.chi2.ppf(0.975, 2) / 2 * 200 / 20))
    assert share.upper == pytest.approx(released.upper / (released.upper + 100))


def test_exploitation_with_no_reward_tags_reads_at_least_wherever_it_is_shown():
    data = {
        "tag_summary": {"tag_type": ["nonreward"], "tagged": 1000, "harvested": 114},
        "catch_at_age": {"age": range(4, 9), "count": [400, 210, 95, 50, 26]},
        "length_at_age": {"age": range(4, 9), "mean_length_in": range(17, 22)},
    }
    block, glance = harvest.exploitation_block(stock(**data), INCHES), harvest.hundred_fish(stock(**data), INCHES)
    for shown in (block.answer, str(block.chart), tables.as_text(block.table).to_csv()):
        assert "at least 12%" in shown
    assert "at least" in tables.as_numbers(block.table).to_csv()
    assert "at least 12 are taken by anglers and at most" in glance.sentence
    assert row(estimates(survey(**data)), "exploitation").cautions.count("At least: ") == 1
    assumed = stock(**data, settings={"name": ["reporting_rate"], "value": "0.6"})
    assert "take 20% (" in harvest.exploitation_block(assumed, INCHES).answer


@pytest.mark.parametrize(
    ("count", "reason"),
    [
        ([47, 5, 1], "there are too few ages"),
        ([47, 5], "fewer than 3 ages"),
        ([200, 30, 150, 25, 120, 60], "too unevenly"),
        ([5, 2, 4, 1, 3, 2], "too few fish"),
    ],
)
def test_the_glance_gives_the_true_reason_for_no_figure(count, reason):
    found = stock(catch_at_age={"age": 3 + np.arange(len(count)), "count": count})
    assert reason in harvest.hundred_fish(found, INCHES).sentence


def agreement(count, method="mixed_model"):
    settings = {"name": ["method"], "value": method, "lake": "", "year": math.nan, "species": ""}
    found = stock(catch_at_age={"age": 3 + np.arange(len(count)), "count": count}, settings=settings)
    return mortality.method_agreement(found, curves.mortality(found))


def test_one_sentence_says_whether_the_other_methods_agree():
    assert agreement([500, 260, 120, 66, 30, 17, 8, 3, 2, 1]) == "The other four methods agree to within 5 points."
    cut_short = agreement([500, 370, 280, 200, 150, 110, 80])
    assert "(unreliable)" in cut_short and "The catch stops short" in cut_short
    assert agreement([0.8, 0.4, 0.2, 0.1]) == "This method gives no figure, but regression gives 50%."


def test_the_regression_beside_the_mixed_model_is_what_choosing_it_gives():
    data = {"catch_at_age": {"age": range(3, 12), "count": [300, 150, 90, 30, 20, 8, 2, 0, 1]}}
    found = study_of(survey(**data)).with_method("mixed_model").stock(Scope("Heron", 2020, "", "Walleye"))
    beside = curves.with_method(found, curves.mortality(found), "regression").curve
    assert (curves.mortality(found).ages.last, beside.last_age) == (11, 8)
    assert beside.z.value == row(estimates(survey(**data)), "z").value
