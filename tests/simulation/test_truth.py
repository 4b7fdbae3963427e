"""Estimates recover the truth that the simulations were drawn from."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from fishstats import age_length_key, estimates
from fishstats.methods import age_length_key as keys
from fishstats.simulation import classroom, netting
from fishstats.simulation.classroom import Scenario
from fishstats.simulation.lake import NAME, simulate_lake
from fishstats.simulation.lessons import LESSONS
from fishstats.simulation.limit_lesson import simulated
from fishstats.simulation.population import GROWTH
from fishstats.study.decisions import Scope
from fishstats.study.gear_catches import Subset
from fishstats.study.study import study_of
from fishstats.subjects.community.results import catch_rates
from tests.support import row

LAKES = 10


@pytest.fixture(scope="module")
def lakes():
    drawn = [simulate_lake(random_state) for random_state in range(LAKES)]
    return [(estimates(lake.survey, method="negative_binomial"), lake.truth) for lake in drawn]


@pytest.mark.parametrize(
    ("quantity", "wanted", "truth"),
    [
        ("z", {}, None),
        ("legal_abundance", {"method": "chapman_petersen"}, None),
        ("legal_abundance", {"method": "schumacher_eschmeyer"}, None),
        ("adult_abundance", {"method": "schumacher_eschmeyer"}, None),
        ("exploitation", {"method": "tag_returns"}, None),
        ("exploitation", {"method": "harvest_over_single_census"}, None),
        ("harvested", {}, None),
        ("angler_hours", {"species": ""}, None),
        ("hydroacoustic_density", {"species": ""}, None),
        ("l_infinity", {"sex": "female", "method": "von_bertalanffy"}, GROWTH["female"][0]),
        ("cpue", {"species": "Yellow perch", "detail": netting.NET}, netting.OTHER_SPECIES["Yellow perch"][0]),
        ("cpue", {"detail": netting.SHOCKING}, netting.YOUNG_PER_MILE),
    ],
)
def test_a_simulated_lakes_truth_is_recovered(lakes, quantity, wanted, truth):
    found = pd.DataFrame([row(table, quantity, **{"species": "Walleye", **wanted}) for table, _ in lakes])
    true = np.array([truth or truths[quantity] for _, truths in lakes])
    ratio = found.value / true
    assert ratio.mean() == pytest.approx(1, abs=0.03 + 3 * ratio.sem())
    assert ((found.lower <= true) & (true <= found.upper)).sum() >= LAKES - 2


def test_the_fall_index_counts_age_zero_by_its_own_key():
    sample = study_of(simulate_lake().survey).stock(Scope(NAME, netting.YEAR, "", "Walleye")).sample
    rates = {each.key.detail: each.estimate for each in catch_rates(sample, Subset(age=0))}
    assert rates[netting.NET].value == 0
    assert rates[netting.SHOCKING].lower < netting.YOUNG_PER_MILE < rates[netting.SHOCKING].upper


def test_the_classrooms_repeats_include_the_keys_error():
    found = classroom.repeat_surveys(Scenario(fish=5000, aged_per_inch=5, year_class_sd=0), repeats=200)
    assert min(each.coverage for each in found.values()) >= 0.9


def test_the_classroom_resamples_its_keys_as_the_catch_curve_page_does():
    scenario = Scenario(aged_per_inch=5, fish=2000)
    fish = classroom.field_survey(scenario, 7)["fish"]
    theirs = keys.resample_catches(age_length_key(fish.length, fish.age, bin_width=1), resamples=4000)
    ours = classroom.draw(scenario, 1, 7).resampled_catches(4000, 1)[:, 0]
    assert ours.std(axis=0)[2:9] == pytest.approx(theirs.std(axis=0)[2:9], rel=0.1)


def test_simulated_data_are_labelled():
    for survey in (simulate_lake().survey, classroom.field_survey(Scenario(), 1)):
        assert all(
            set(table.source) == {"Simulated"} and table.lake[0].startswith("Simulated")
            for table in survey.tables.values()
        )


def test_the_field_workbook_is_the_survey_on_screen():
    scenario = Scenario(aged_per_inch=10, fish=2000)
    catch, _ = classroom.one_survey(scenario, 7, "regression")
    fish = classroom.field_survey(scenario, 7)["fish"]
    assert len(fish) == 2000
    assert keys.catch_at_age(age_length_key(fish.length, fish.age, bin_width=1)) == pytest.approx(
        np.trim_zeros(catch, "b")
    )


def bias(preset, method="regression", **changes):
    return classroom.repeat_surveys(replace(preset, **changes))[method].bias


def test_each_lessons_answer_is_true():
    young, strong, tail, key, tags, limit = (lesson.preset for lesson in LESSONS)
    assert bias(young) < -0.15 and abs(bias(young, first_age=4)) < 0.05
    assert bias(strong) > 0.15 and bias(strong, strong_age=9) < -0.15 and bias(strong, fish=5000) > 0.15
    assert bias(tail) < -0.15 and abs(bias(tail, "negative_binomial")) < 0.06
    assert abs(bias(tail, "mixed_model")) < 0.06
    assert bias(key) < -0.4 and abs(bias(key, use_key=True)) < 0.1
    assert classroom.repeat_censuses(tags).bias == pytest.approx(1 / 0.7 - 1, abs=0.08)
    assert classroom.repeat_censuses(replace(tags, tag_loss=0, examined=20)).answered < 470
    for deaths, pays in ((limit.natural_deaths, False), (0.1, True)):
        before, after = (simulated(replace(limit, natural_deaths=deaths), inches * 25.4, 1) for inches in (15, 18))
        assert (after > before).tolist() == [False, pays, True]  # fish kept, weight kept, large fish


def test_ageing_error_spreads_a_strong_year_class_to_its_neighbours():
    exact, blurred = (
        classroom.draw(Scenario(strong_age=6, year_class_sd=0, ageing_error=error), 200, 1).catches(True).mean(axis=0)
        for error in (0, 0.4)
    )
    assert blurred[7] == pytest.approx(0.2 * exact[6] + 0.6 * exact[7] + 0.2 * exact[8], rel=0.05)
