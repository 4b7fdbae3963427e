"""Size limits of every kind, as the settings table holds them."""

import math

import pytest

from fishstats.survey.rules import parse_rule
from fishstats.survey.settings import Settings, parse_settings, setting_problem


@pytest.mark.parametrize(
    ("text", "kind", "keep"),
    [
        ("keep 15- in", "minimum", [(381, math.inf)]),
        ("keep 35.5-50 cm", "harvest slot", [(355, 500)]),
        ("keep 0-500 and 600- mm", "protected slot", [(0, 500), (600, math.inf)]),
        ("no limit", "no limit", [(0, math.inf)]),
        ("release all", "release all", []),
    ],
)
def test_a_rule_is_written_as_it_was_read(text, kind, keep):
    rule = parse_rule(f" {text.upper()} ")
    assert (str(rule), rule.kind, rule.keep) == (text, kind, keep)


@pytest.mark.parametrize("text", ["18", "keep 18-", "keep 20-15 in", "keep 15-20 and 20- in", "keep 900- in"])
def test_what_is_no_rule_is_told_how_to_write_one(text):
    assert "keep 18- in" in setting_problem("proposal_1", text)


def test_a_slot_follows_a_new_minimum():
    slot = parse_rule("keep 15-20 and 24- in")
    assert str(slot.starting_at(13 * 25.4)) == "keep 13-20 and 24- in"
    assert str(slot.starting_at(21 * 25.4)) == "keep 21- in"


def test_typed_inputs_are_bounded_and_gathered():
    assert "from 0 to 1" in setting_problem("model_release_mortality", "10")
    assert parse_settings(Settings, {"model_t0": "-1", "model_k": "0.2"}).model == (("k", 0.2), ("t0", -1))
