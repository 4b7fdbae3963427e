"""What is remembered never outlives the decision that it was worked out under, nor piles up over many lakes."""

from dataclasses import replace

import pandas as pd
import pytest

from fishstats.simulation.lake import NAME, simulate_lake
from fishstats.study.decisions import Choice, Decisions, Scope, SizeLimit, StandardLength
from fishstats.study.standards import SizeClasses
from fishstats.study.study import study_of
from fishstats.subjects import ANALYSES
from fishstats.subjects.estimates import estimates_table, rows_for, rows_of
from fishstats.subjects.growth import results as growth
from fishstats.survey.units import UNITS
from tests.support import key_survey_csv

WALLEYE = Scope(NAME, 2024, "", "Walleye")
SCOPES = [WALLEYE, WALLEYE._replace(species="")]
SETTINGS = {
    "gears": "electrofishing",
    "first_date": "2024-04-20",
    "last_date": "2024-04-20",
    "key_width_mm": "50.8",
    "tag_loss": "0.3",
    "reporting_rate": "0.5",
    "holidays": "2024-07-04",
    "proposal_1": "keep 18- in",
}
CHANGES = {
    **{name: Decisions(settings={(Scope(NAME, 2024), name): text}) for name, text in SETTINGS.items()},
    **{sex: Decisions(choices={(WALLEYE, sex): Choice(6, 9)}) for sex in ("all", "male", "female")},
    "method": Decisions(settings={(Scope(), "method"): "chapman_robson"}),
    "limit": Decisions(limits={WALLEYE: SizeLimit(18, "in")}),
    "size classes": Decisions(size_classes={WALLEYE: SizeClasses(10, 17, 19, 22, 26, "in")}),
    "model": Decisions(settings={(WALLEYE, "proposal_1"): "keep 18- in", (WALLEYE, "model_max_age"): "9"}),
    "guild": Decisions(guilds={Scope(species="Rock bass"): "benthivore"}),
    "standard": Decisions(standards={WALLEYE: (StandardLength("", "", 4, 300.0, "Mine"),)}),
}


@pytest.fixture(scope="module")
def used():
    survey = simulate_lake().survey
    study = study_of(survey)
    for scope in SCOPES:
        for quantity in {key.quantity for key in rows_of(study.stock(scope))}:
            rows_for(study.stock(scope), quantity)
    return survey, study


@pytest.mark.parametrize("change", CHANGES)
def test_a_used_study_answers_a_changed_decision_as_a_fresh_one_does(used, change):
    survey, study = used
    again, fresh = (replace(each, decisions=each.decisions | CHANGES[change]) for each in (study, study_of(survey)))
    before, after, wanted = (estimates_table(each, SCOPES, UNITS["in"]) for each in (study, again, fresh))
    pd.testing.assert_frame_equal(after, wanted)
    assert not after.equals(before)
    for stock in map(again.stock, SCOPES):
        rows = rows_of(stock)
        one_by_one = [row for quantity in {key.quantity for key in rows} for row in rows_for(stock, quantity)]
        assert sorted(map(repr, one_by_one)) == sorted(map(repr, rows.values()))


def test_each_analysis_declares_what_it_gives(used):
    for stock in map(used[1].stock, SCOPES):
        for analysis in ANALYSES.values():
            assert {row.key.quantity for row in analysis.rows(stock)} <= analysis.quantities.keys()


def test_a_table_of_many_lakes_keeps_only_the_working_that_was_in_use(read):
    study = study_of(read({f"{name}.csv": key_survey_csv(name) for name in ("Heron", "Otter")}))
    rows_of(study.stock(Scope("Otter", 2020, "", "Walleye")))
    estimates_table(study, study.scopes(), UNITS["in"])
    assert [bool(each.memory or each.keepsakes) for each in study.lake_years.values()] == [False, True]


def test_one_quantity_computes_only_its_own_analysis(read, monkeypatch):
    study = study_of(read(key_survey_csv()))
    monkeypatch.delattr(growth, "growth_curve")
    assert [row.estimate.value for row in rows_for(study.stock(next(study.scopes())), "total_catch")] == [310]


def test_a_table_built_in_pieces_is_the_whole_table(used, monkeypatch):
    whole = estimates_table(used[1], used[1].scopes(), UNITS["in"])
    monkeypatch.setattr("fishstats.subjects.estimates._ROWS_AT_ONCE", 5)
    pd.testing.assert_frame_equal(estimates_table(used[1], used[1].scopes(), UNITS["in"]), whole)
