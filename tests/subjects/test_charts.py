"""Charts draw the numbers that they are given."""

import numpy as np
import pytest

from fishstats import Estimate
from fishstats.display import style
from fishstats.display.interval_charts import Mark, interval_chart
from fishstats.subjects.mortality.charts import catch_curve_chart
from fishstats.subjects.mortality.results import mortality
from fishstats.subjects.size.charts import lengths_of
from fishstats.survey.units import UNITS
from tests.support import stock


def test_whiskers_reach_each_limit():
    drawn = style.whiskers([10, 20], [9, 17], [14, 21])
    assert (drawn["arrayminus"], drawn["array"], drawn["symmetric"]) == ([1, 3], [4, 1], False)


def test_an_interval_is_drawn_in_the_units_shown():
    chart = interval_chart([Mark("A", Estimate(254, 1, 228.6, 330.2), style.BLUE)], "mean_length", UNITS["in"])
    assert [trace["x"] for trace in chart["data"]] == [[9, 13], [10]]


def test_a_catch_curve_has_its_points_and_its_line_inside_the_band():
    found = mortality(stock(catch_at_age={"age": range(2, 7), "count": [5, 90, 40, 20, 10]}))
    band, line, used, unused = catch_curve_chart(found, style.BLUE)["data"]
    assert (used["x"], used["y"], unused["x"], unused["y"]) == ([3, 4, 5, 6], [90, 40, 20, 10], [2], [5])
    assert np.log(line["y"]) == pytest.approx(np.polyval(np.polyfit(used["x"], np.log(used["y"]), 1), line["x"]))
    upper, lower = np.split(np.array(band["y"]), 2)
    assert ((lower[::-1] < line["y"]) & (line["y"] < upper)).all()


def test_length_bars_stand_on_their_classes_beside_the_limit():
    chart = lengths_of([stock(fish={"length_in": [14.1, 14.9, 16.0]})], "all", UNITS["in"])
    assert (chart["data"][0]["x"], chart["data"][0]["y"]) == ([14.5, 16.5], [2, 1])
    assert chart["layout"]["shapes"][0]["x0"] == pytest.approx(15)
