"""The Size limits page's controls."""

import pytest

from fishstats.ui.workspace import Workspace
from tests.support import BLACK
from tests.ui.test_pages import show

OPEN = {"survey": "Black Lake 2005", "folded The inputs: where each came from, and changing them": True}


def control(widgets, label):
    return next(each for each in widgets if each.label.startswith(label))


def test_the_example_is_no_decision_until_it_is_moved_and_a_second_can_join_it():
    workspace = Workspace()
    app = show("size_limits", workspace, **OPEN)
    assert workspace.empty
    app.slider[0].set_value(17.0).run()
    control(app.button, "Add a second").click().run()
    app.slider[1].set_value((16.0, 16.0)).run()
    settings = workspace.study.stock(BLACK).settings
    assert (str(settings.proposal_1), str(settings.proposal_2)) == ("keep 17- in", "keep 16-16.5 in")
    control(app.button, "Remove").click().run()
    control(app.button, "Remove").click().run()
    assert workspace.study.stock(BLACK).settings.proposal_1 is None


def test_todays_slot_shares_its_minimum_with_every_page():
    workspace = Workspace()

    def opened():
        return show("size_limits", workspace, **OPEN, **{"today's rule": True})

    control(opened().selectbox, "Today").set_value("harvest slot").run()
    control(opened().slider, "Today").set_value((14.0, 19.0)).run()
    assert workspace.study.stock(BLACK).limit.length == 14
    workspace.set_limit(BLACK, 13, "in")
    assert control(opened().slider, "Today").value == (13, 19)


def test_an_input_is_typed_in_the_units_shown_and_can_be_undone():
    workspace = Workspace()
    app = show("size_limits", workspace, **OPEN)
    control(app.number_input, "Length of a large fish").set_value(22.0).run()
    control(app.number_input, "Released fish").set_value(25.0).run()
    assert dict(workspace.study.stock(BLACK).settings.model) == pytest.approx(
        {"large_mm": 558.8, "release_mortality": 0.25}
    )
    assert any("fish over 22 inches" in each.value for each in app.markdown)
    control(app.button, "Back to the lake's").click().run()
    assert control(app.number_input, "Length of a large fish").value == 20
