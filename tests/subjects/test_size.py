"""Size classes, shares and weights."""

import math

import pytest

from fishstats import estimates
from fishstats.study.lengths import class_widths
from fishstats.study.preparing import fish_of
from fishstats.subjects.size.results import histogram
from fishstats.survey.units import UNITS
from tests.support import LEELANAU, row, survey


def test_classes_merge_and_never_split(michigan):
    sample = michigan.stock(LEELANAU).sample
    assert class_widths([fish_of(sample).lengths], UNITS["mm"]) == pytest.approx([25.4, 50.8, 76.2, 101.6])
    assert histogram(sample, "all", 50.8).total.sum() == 3500
    straddled = row(
        estimates(survey(length_frequency={"length_mm": [350, 375, 400], "class_width": 25.0, "count": 5})),
        "legal_fraction",
    )
    assert math.isnan(straddled.value)
    assert "cannot be split" in straddled.cautions


def test_psd_uses_the_cut_offs_of_the_unit_measured():
    def psd(units="in", **lengths):
        return row(estimates(survey(fish={"species": "Bluegill", **lengths}), units=units), "psd", detail="quality")

    assert psd(length_mm=[90, 100, 120, 140]).value == 0
    assert "stock length" in psd(length_mm=[50, 60]).cautions
    # 151 mm is past the metric cut-off of 150 mm and short of the other, 6 in.
    assert [psd(units, length_mm=[100, 151]).value for units in UNITS] == [0.5, 0.5]
    assert [psd(units, length_in=[4, 151 / 25.4]).value for units in UNITS] == [0, 0]


def test_relative_weight_by_hand():
    table = estimates(survey(fish={"length_mm": [100, 400], "weight_g": [50, 600]}))
    assert row(table, "relative_weight", detail="quality").value == pytest.approx(60000 / (10**-5.453 * 400**3.18))
    assert row(table, "relative_weight").n == 1  # the standard starts at 150 mm
    bowfin = estimates(survey(fish={"species": "Bowfin", "length_mm": [700], "weight_g": [900]}))
    assert "fishstats has no standard weight" in row(bowfin, "relative_weight").cautions
