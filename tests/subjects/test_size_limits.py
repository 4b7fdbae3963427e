"""The Size limits page's answers, against simulated lakes of single fish and the bundled lakes."""

import math
from dataclasses import replace

import numpy as np
import pytest

from fishstats import estimates, read_survey, write_survey
from fishstats.methods.per_recruit import YearClass
from fishstats.report.glance import answers
from fishstats.simulation.year_class import live
from fishstats.study.decisions import Choice, Scope
from fishstats.study.study import study_of
from fishstats.subjects.growth.results import growth_curve
from fishstats.subjects.harvest.results import mortality_parts
from fishstats.subjects.size_limits import blocks, inputs, results, sentences
from fishstats.subjects.size_limits.editing import ruler_for
from fishstats.subjects.size_limits.results import Change
from fishstats.survey.doubts import Doubt
from fishstats.survey.reading.files import read_file, survey_of
from fishstats.survey.reading.outcome import Answers
from fishstats.survey.reading.sources import read_bytes
from fishstats.survey.rules import KINDS, parse_rule
from fishstats.survey.settings import MODEL_INPUTS
from fishstats.survey.units import UNITS
from fishstats.ui.workspace import Workspace
from tests.support import BLACK, LEELANAU, key_survey_csv, row, stock

INCHES = UNITS["in"]
CROOKED = Scope("Crooked and Pickerel Lakes", 2001, "", "Walleye")
SIMULATED = Scope("Simulated Lake", 2024, "", "Walleye")
# What cannot be measured is what the page assumes for walleye: first caught at 10 inches, mature at 15, and so on.
TRUTH = YearClass(680, 0.25, -0.5, 0.25, 0.3, 3.18, 25, 254, 0.1, 0.07, 381)
RULES = ["keep 15- in", "keep 18- in", "keep 15-19 in", "keep 15-18 and 23- in", "no limit", "release all"]


def bundled(scope, **settings):
    workspace = Workspace()
    workspace.set(scope, **settings)
    return workspace.study.stock(scope)


def said(found, rule):
    return blocks.change_block(results.model_of(found), [parse_rule(rule)], INCHES).answer


def counted(truth, rule, large=508, recruits=100_000):
    """The five outcomes, from the lives of single fish."""
    lives = live(truth, parse_rule(rule).keep, recruits, 1)
    kept = lives.length_at(lives.died)[lives.kept]
    _, living = lives.census(np.random.default_rng(2).random(recruits))
    spawners = (living[living >= truth.mature] ** 3.18).sum()
    return np.array(
        [kept.size, (kept**3.18).sum(), kept.mean() if kept.size else np.nan, (living >= large).sum(), spawners]
    )


def surveyed(today="keep 15- in", tag_type="reward", first_age=5, **settings):
    """A lake that has long been under a rule, with every fish aged and those over the minimum tagged for a year."""
    lives = live(TRUTH, parse_rule(today).keep, 6000, 3)
    age, length = lives.census()
    tagged = np.array([(lives.died > year) & (lives.length_at(year) >= 381) for year in range(25)])
    returned = tagged & lives.kept & (lives.died < np.arange(1, 26)[:, None])
    tags = {"tag_type": [tag_type], "tagged": [tagged.sum()], "harvested": [returned.sum()], "tag_loss": [0.0]}
    settings = {"rule_today": today, "method": "chapman_robson", **settings}
    return stock(
        fish={"age": age[age > 0], "length_mm": length[age > 0].round()},
        catch_curve_choices={"first_age": [first_age], "last_age": [12]},
        settings={"name": list(settings), "value": list(map(str, settings.values()))},
        **({"tag_summary": tags} if tag_type else {}),
    )


@pytest.fixture(scope="module")
def truths():
    return {rule: counted(TRUTH, rule) for rule in RULES}


@pytest.mark.parametrize("today", ["keep 15- in", "keep 15-19 in", "keep 15-18 and 23- in"])
def test_a_surveyed_lake_fished_under_each_rule_agrees_with_the_page(today, truths):
    model = results.model_of(surveyed(today))
    assert not model.weaknesses
    assert model.inputs["fishing_mortality"].value == pytest.approx(0.3, rel=0.2)
    assert model.inputs["natural_mortality"].value == pytest.approx(0.25, rel=0.2)
    for rule in RULES:
        changes = results.outcome(model, parse_rule(rule)).changes.values()
        assert [each.value for each in changes] == pytest.approx(truths[rule] / truths[today], rel=0.15, nan_ok=True)


@pytest.mark.parametrize("scope", [LEELANAU, BLACK, SIMULATED])
def test_fish_that_live_by_the_pages_inputs_fare_as_it_says(scope):
    model = results.model_of(bundled(scope, model_weight_slope=3.18, model_large_mm=430))
    own = ("l_infinity", "k", "t0", "natural_mortality", "fishing_mortality")
    truth = replace(model.fish, **{name: getattr(model.fish, name)[0] for name in own})
    today, tolerance = counted(truth, RULES[0], 430), 0.1 if scope == BLACK else 0.05  # where few fish grow large
    for rule in RULES[1:]:
        changes = results.outcome(model, parse_rule(rule)).changes.values()
        assert [each.value for each in changes] == pytest.approx(
            counted(truth, rule, 430) / today, tolerance, nan_ok=True
        )


def test_with_no_tags_the_range_spans_light_to_heavy_fishing_and_holds_the_truth(truths):
    found = surveyed(tag_type="")
    model = results.model_of(found)
    changes = results.outcome(model, parse_rule("keep 18- in")).changes.values()
    for change, truth in zip(changes, truths["keep 18- in"] / truths["keep 15- in"], strict=True):
        assert change.lower < truth < change.upper
    assert "light to heavy fishing" in said(found, "keep 18- in")
    assert "about" not in said(found, "keep 18- in")
    assert "published rules put natural mortality at" in sentences.on_fishing(model)


def test_a_known_natural_mortality_leaves_the_rest_to_fishing():
    model = results.model_of(surveyed(tag_type="", model_natural_mortality=0.25))
    assert not model.fishing.guessed
    assert model.inputs["fishing_mortality"].value == pytest.approx(0.3, rel=0.15)


def test_exploitation_that_is_only_a_minimum_gives_a_range_that_allows_for_more():
    floor, plain = surveyed(tag_type="nonreward"), surveyed()
    assert "Anglers take at least" in said(floor, "keep 18- in")
    assert "about" not in said(floor, "keep 18- in")
    wide, narrow = (results.outcome(results.model_of(each), parse_rule("keep 18- in")) for each in (floor, plain))
    assert wide.changes["large_fish"].upper > 1.3 * narrow.changes["large_fish"].upper


def test_the_inputs_are_those_of_the_other_pages_and_follow_their_choices():
    workspace, natural = Workspace(), []
    for choice in (None, Choice(6, 10)):
        workspace.choose_ages(BLACK, "all", choice)
        found = workspace.study.stock(BLACK)
        given, curve = results.model_of(found).inputs, growth_curve(found.sample)
        expected = [each.value for each in (*mortality_parts(found), curve.l_infinity, curve.k, curve.t0)]
        names = ("fishing_mortality", "natural_mortality", "l_infinity_mm", "k", "t0")
        assert [given[name].value for name in names] == pytest.approx(expected)
        natural.append(given["natural_mortality"].value)
    assert natural[0] > 1.5 * natural[1]
    assert all(given[name].assumed for name in ("release_mortality", "catchable_mm", "mature_mm"))


def test_the_draws_of_growth_have_the_curves_own_errors():
    found = bundled(SIMULATED)
    fish, curve = results.model_of(found).fish, growth_curve(found.sample)
    for drawn, fitted in ((fish.l_infinity, curve.l_infinity), (fish.k, curve.k), (fish.t0, curve.t0)):
        assert drawn.std() == pytest.approx(fitted.se, rel=0.15)


def test_estimates_that_point_different_ways_are_not_an_answer():
    plain = bundled(CROOKED, model_length_cv=0, model_release_mortality=0)
    weight = results.outcome(results.model_of(plain), parse_rule("keep 13- in")).changes["weight_kept"]
    assert weight.cases == pytest.approx((1.74, 1.25, 0.88), abs=0.02)  # by a separate integration
    assert "cannot tell whether the weight kept would rise or fall" in said(bundled(CROOKED), "keep 13- in")
    assert "cannot tell" not in said(bundled(CROOKED), "keep 18- in")


def test_each_proposal_keeps_its_own_doubts():
    both = [parse_rule("keep 13- in"), parse_rule("keep 12- in")]
    assert sentences.headline(results.model_of(bundled(BLACK)), both, INCHES).count("extrapolation") == 2


def test_any_inputs_that_can_be_typed_give_words_and_never_an_error():
    random = np.random.default_rng(4)
    for scope in (LEELANAU, SIMULATED) * 20:
        typed = {
            f"model_{name}": random.choice([lowest, highest, random.uniform(lowest, lowest + (highest - lowest) / 5)])
            for name, (_, lowest, highest) in MODEL_INPUTS.items()
            if random.random() < 0.3
        }
        if results.model_of(found := bundled(scope, **typed)):
            assert "nan" not in said(found, "keep 18- in"), typed
    for typed in ({"model_t0": -30, "model_max_age": 1}, {"model_k": 5, "model_t0": -29}):
        assert blocks.sweep_block(results.model_of(bundled(SIMULATED, **typed)), [], INCHES).chart


def test_growth_with_no_ceiling_assumes_one_that_matters_little():
    assumed, typed = (results.model_of(bundled(LEELANAU, model_l_infinity_mm=each)) for each in (None, 900))
    assert assumed.inputs["l_infinity_mm"].assumed
    assert assumed.inputs["l_infinity_mm"].value == pytest.approx(29.2 * 25.4)  # the longest fish caught
    assert typed.inputs["k"].value < assumed.inputs["k"].value
    first, second = (results.outcome(each, parse_rule("keep 18- in")).changes.values() for each in (assumed, typed))
    assert [each.value for each in first] == pytest.approx([each.value for each in second], rel=0.05)
    assert "shows no ceiling" in sentences.assumptions(assumed, INCHES)


def test_limits_outside_the_sample_and_over_the_males():
    assert "extrapolation: the survey shows nothing of growth under 14.7 inches" in said(bundled(BLACK), "keep 13- in")
    assert "extrapolation" in said(bundled(BLACK), "no limit")
    assert "growth over 25.5 inches" in said(bundled(BLACK), "keep 27- in")
    assert "above the males' largest size" in said(bundled(SIMULATED), "keep 26- in")
    assert "extrapolation" not in said(bundled(BLACK), "keep 18- in")
    assert "males" not in said(bundled(SIMULATED), "keep 18- in")


def test_unreliable_inputs_and_open_doubts_give_no_figure():
    assert said(bundled(Scope("Lake Charlevoix", 2006, "", "Walleye")), "keep 18- in").startswith("This survey cannot")
    few = stock(fish={"age": [2, 3, 3, 4, 5, 6], "length_mm": [300, 370, 380, 430, 470, 490]})
    assert "few fish were aged" in said(few, "keep 18- in")
    file = read_file("heron.csv", read_bytes("heron.csv", key_survey_csv().encode()), {}, Answers())
    file.readings[0].doubts[:] = [Doubt("column", "Where", "Is it the lake?", "'Where' may split it", ("lake", "none"))]
    doubted = study_of(survey_of([file])).stock(Scope("Heron", 2020, "", "Walleye"))
    assert "'Where' may split it" in said(doubted, "keep 18- in")
    assert "%" not in said(doubted, "keep 18- in")


def test_without_ages_it_says_what_to_type_and_then_answers():
    def typed(**settings):
        names = {"name": [f"model_{name}" for name in settings], "value": list(map(str, settings.values()))}
        return stock(fish={"length_mm": [300.0, 400, 650]}, settings=names)

    assert results.model_of(typed(l_infinity_mm=680)) is None
    assert "type L∞, K and t0" in inputs.growth_needed(typed(l_infinity_mm=680))
    growth = {"l_infinity_mm": 680, "k": 0.25, "t0": -0.5}
    assert "rule of thumb" in said(typed(**growth), "keep 18- in")
    assert "would keep about" in said(typed(**growth, natural_mortality=0.25, fishing_mortality=0.3), "keep 18- in")


@pytest.mark.parametrize("today", RULES)
def test_any_rule_can_be_set_against_any_other(today):
    found = bundled(SIMULATED, rule_today=today)
    model, ruler = results.model_of(found), ruler_for(found, UNITS["mm"])
    for rule in (ruler.first_try(kind, model.today) for kind in KINDS):
        block = blocks.change_block(model, [rule], UNITS["mm"])
        assert ("nothing would change" in block.answer) == (rule == model.today)
        assert "nan" not in block.answer + block.chart["layout"]["meta"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (Change((0.5,), 0.45, 0.58), "about half as many"),
        (Change((2.05,), 1.8, 2.4), "about twice as many"),
        (Change((1.31,), 1.2, 1.4), "about 30% more"),
        (Change((1.0,), 0.99, 1.01), "about as many"),
        (Change((0.4,), 0.21, 0.62), "40 to 80% fewer"),
        (Change((2.0,), 1.3, 4.2), "1.3 to 4 times as many"),
        (Change((1.05,), 0.9, 1.2), "anywhere from 10% fewer to 20% more"),
        (Change((5.0,), 2.0, math.inf), "at least 2 times as many"),
        (Change((0.0,), 0.0, 0.0), "no"),
    ],
)
def test_one_figure_is_given_only_where_the_range_bears_it_out(change, words):
    assert sentences.how_many(change) == words


def test_a_proposal_is_saved_and_brings_a_card_and_rows(tmp_path):
    workspace, path = Workspace(), tmp_path / "saved.xlsx"

    def shown():
        cards = answers(workspace.study, workspace.study.stock(BLACK), INCHES)
        return [each.sentence for each in cards if each.page == "size_limits"]

    assert shown() == list(blocks.change_rows(workspace.study.stock(BLACK))) == []
    workspace.set(BLACK, rule_today="keep 15-20 and 24- in", proposal_1=parse_rule("keep 17.5- in"), model_max_age=18)
    assert "17.5 inches" in shown()[0]
    write_survey(workspace.as_saved(BLACK.lake, "in"), path)
    reopened = read_survey(path)
    again = study_of(reopened).stock(BLACK)
    assert again.settings == workspace.study.stock(BLACK).settings
    assert said(again, "keep 17.5- in") in shown()[0]
    kept = row(estimates(reopened), "change_in_fish_kept", detail="keep 17.5- in")
    assert -1 < kept["lower"] < kept["value"] < kept["upper"] < 0


def test_a_plus_group_is_not_taken_for_the_oldest_age():
    age, length = (each[::4] for each in live(TRUTH, parse_rule("keep 15- in").keep, 6000, 3).census())
    fish = {"age": np.minimum(age, 7), "plus_group": age >= 7, "length_mm": length.round()}
    model = results.model_of(stock(fish={name: values[age > 0] for name, values in fish.items()}))
    assert list(model.fishing.published) == ["Then and others 2015, from growth"]
    assert model.inputs["max_age"].value >= 12  # the true curve reaches 95% of its ceiling at 11.5


def test_a_harvest_from_part_of_the_lake_is_only_a_minimum():
    found = stock(
        lakes={"section": ["North", "South"], "area_acres": [500, 500]},
        creel_estimates={"section": ["North"], "quantity": ["harvested"], "value": [1000], "se": [50]},
        mark_recapture={"marked": [2000], "examined": [1000], "recaptured": [200]},
        catch_at_age={"age": [4, 5, 6, 7, 8], "count": [1600, 800, 400, 200, 100]},
        settings={"name": ["model_l_infinity_mm", "model_k", "model_t0"], "value": ["680", "0.25", "-0.5"]},
    )
    assert "Anglers take at least 10% a year, so this allows for up to twice that" in said(found, "keep 18- in")


def test_the_table_of_outcomes_says_when_its_inputs_are_unreliable():
    weak, sound = (
        blocks.outcomes_block(results.model_of(bundled(scope)), [parse_rule("keep 18- in")], INCHES)
        for scope in (Scope("Lake Charlevoix", 2006, "", "Walleye"), SIMULATED)
    )
    assert (weak.table.columns[0], sound.table.columns[0]) == ("Outcome (unreliable)", "Outcome")
    assert "unreliable" in weak.answer
