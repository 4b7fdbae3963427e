"""What every page's cautions, tables and charts have in common."""

import json

import plotly.graph_objects as go
import pytest
from streamlit.testing.v1 import AppTest

from fishstats.display import style
from fishstats.locations import ROOT
from fishstats.ui import widgets


def opened(page, **state):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    for key, value in {"survey": "Black Lake 2005", **state}.items():
        app.session_state[key] = value
    app.switch_page(f"pages/{page}.py").run()
    assert not app.exception
    return app


def test_abundance_shows_the_cautions_on_its_answer_and_folds_the_rest():
    walleye = opened("abundance")  # whose answer is the single census
    (folded,) = (each for each in walleye.main.expander if each.label == "Cautions")
    assert "tends to run low" in folded.caption[0].value
    assert "lake area alone" in folded.caption[0].value
    pike = opened("abundance", species="Northern pike")  # whose single census is unreliable
    assert [each.value[:25] for each in pike.warning] == ["Single census. Unreliable"]
    assert any("tends to run low" in each.value for each in pike.main.caption)
    assert not any("tends to run low" in each.value for fold in pike.main.expander for each in fold.caption)


def test_a_tables_numbers_stay_numbers_and_are_aligned_right():
    grid = opened("abundance").dataframe[0]
    columns = json.loads(grid.proto.columns)
    assert grid.value["Fish"].iloc[0] == 13_900
    assert columns["Fish"]["type_config"]["format"] == "%,.0f"
    assert columns["Fish"]["alignment"] == columns["95% interval"]["alignment"] == "right"
    assert "alignment" not in columns["Method"]


@pytest.mark.parametrize("refusal", [TypeError, ValueError])
def test_charts_are_drawn_by_a_plotly_without_its_private_switch(monkeypatch, refusal):
    make = go.Figure.__init__

    def without_the_switch(figure, *arguments, **options):
        if "_validate" in options:
            raise refusal("invalid Figure property: _validate")
        make(figure, *arguments, **options)

    monkeypatch.setattr(go.Figure, "__init__", without_the_switch)
    chart = style.figure([style.bars([1], [2], style.BLUE)], "One bar.")
    assert widgets._unchecked(chart) is chart
    app = opened("length_frequency")
    assert json.loads(app.get("plotly_chart")[0].proto.spec)["data"][0]["type"] == "bar"
