"""The controls for peers, borrowed keys and pooled years, each of which makes a saved decision."""

import json

import plotly.graph_objects as go
import pytest

from fishstats.study.decisions import Scope
from fishstats.ui.workspace import Workspace
from tests.support import key_survey_csv
from tests.ui.test_pages import show

PEERS_OPEN = {"folded Choose the peers": True}


def lakes(number, years=(2020,)):
    """Each has the same walleye, aged but for 2021's, and is in one of two counties."""
    header, *rows = key_survey_csv().replace("Heron,2020,", "").splitlines()
    lines = [
        f"Pond {n},{year},{row if year < 2021 else row.rstrip('34567')},{'AB'[n % 2]}"
        for n in range(number)
        for year in years
        for row in rows
    ]
    workspace = Workspace()
    workspace.add("lakes.csv", "\n".join([f"{header},county", *lines]).encode())
    workspace.set(Scope(), method="regression")
    return workspace


def labelled(widgets, label):
    return next(each for each in widgets if each.label == label)


def text(app):
    return " ".join(each.value for each in (*app.main.markdown, *app.main.warning, *app.main.info, *app.main.caption))


@pytest.mark.parametrize(
    ("page", "key", "tabs"),
    [
        ("compare_lakes", "compare_tab", ("Ranking", "Groups", "One against another", "Catch curves")),
        ("over_the_years", "years_tab", ("Trend", "Lengths", "Year classes", "Pooled catch curve")),
    ],
)
def test_the_charts_of_many_lakes_and_years_are_valid(page, key, tabs):
    workspace = lakes(32) if page == "compare_lakes" else lakes(2, (2018, 2019, 2020))
    for tab in tabs:
        charts = show(page, workspace, survey="Pond 1 2020", **{key: tab}).get("plotly_chart")
        assert [go.Figure(json.loads(chart.proto.spec)) for chart in charts], tab


def test_peers_are_saved_shown_and_undone():
    workspace = lakes(12, (2019, 2020))
    app = show("compare_lakes", workspace, survey="Pond 1 2020", **PEERS_OPEN)
    assert "your 11 other walleye lakes" in text(app)
    labelled(app.multiselect, "County").select("B").run()
    assert workspace.study.decisions.comparing(Scope()).peers == ("County=B",)
    workspace.set(Scope(), peer_surveys="every")
    app = show("compare_lakes", workspace, survey="Pond 1 2020", **PEERS_OPEN)
    assert "your 11 other walleye surveys" in text(app)
    assert labelled(app.multiselect, "County").value == ["B"]
    labelled(app.button, "Start again").click().run()
    assert "your 11 other walleye lakes" in text(app)


def test_a_key_borrowed_on_one_page_serves_the_others():
    workspace = lakes(1, (2020, 2021))
    app = show("catch_curve", workspace, survey="Pond 0 2021")
    assert not app.metric
    labelled(app.selectbox, "Key for 2021").select(2020).run()
    assert (app.metric[0].label, app.metric[0].value) == ("Annual mortality (unreliable)", "50%")
    for page, tab in (
        ("over_the_years", {"years_tab": "Year classes"}),
        ("age_and_growth", {}),
    ):
        assert "key of 2020" in text(show(page, workspace, survey="Pond 0 2021", **tab))
    assert "key of 2020" in show("report", workspace, survey="Pond 0 2021").session_state["report"].html()


def test_pooled_years_and_ages_are_saved():
    workspace = lakes(1, (2018, 2019, 2020))
    app = show("over_the_years", workspace, survey="Pond 0 2020", years_tab="Pooled catch curve")
    assert "3 years pooled, from 2018 to 2020. Annual mortality is 50%" in text(app)
    labelled(app.multiselect, "Years pooled").set_value([2019, 2020])
    labelled(app.slider, "Age range").set_range(4, 7).run()
    app = show("over_the_years", workspace, survey="Pond 0 2018", years_tab="Pooled catch curve")
    assert "2 years pooled, from 2019 to 2020" in text(app)
    assert "on ages 4 to 7" in text(app)


def test_the_released_tab_for_the_years_still_has_its_trend():
    app = show("compare_lakes", survey="Black Lake 2005", compare_tab="Over the years")
    assert app.get("plotly_chart")[-1].proto.alt.startswith("Growth index, in by year: 1972")


def test_the_trend_opens_on_what_most_years_have():
    app = show("over_the_years", lakes(1, (2020, 2021, 2022)), survey="Pond 0 2020")  # only 2020 has ages
    assert labelled(app.selectbox, "Quantity").value == "Mean length"
