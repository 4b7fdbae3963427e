import datetime
import math

import pandas as pd
import pytest

from fishstats import Estimate
from fishstats.display import cells, formats, tables
from fishstats.display.quantities import QUANTITIES
from fishstats.survey.export import csv_text
from fishstats.survey.units import UNITS

INCHES = UNITS["in"]


def column(values, header="Fish"):
    return tables.columns_of(pd.DataFrame({header: values}))[0]


def exported(**columns):
    return csv_text(tables.as_numbers(pd.DataFrame(columns))).splitlines()


def test_a_column_of_numbers_has_one_form():
    assert column([4308, 3680, 16]).texts == ["4,308", "3,680", "16"]
    assert column([16, 16.3, math.nan, -1200]).texts == ["16.0", "16.3", "", "−1,200.0"]
    assert column([16, 16.3]).pattern == "%,.1f"


def test_a_column_gains_true_decimals_and_never_zeros():
    shares = column([cells.percent(0.1183), cells.percent(0.084), cells.percent(math.nan)])
    assert shares.texts == ["11.8%", "8.4%", "–"]
    assert shares.pattern == "%,.1f%%"
    assert shares.numbers().tolist()[:2] == [11.8, 8.4]


def test_quoted_numbers_and_bounds_are_not_rewritten():
    assert column([cells.verbatim(cells.percent(share)) for share in (0.12, 0.084)]).texts == ["12%", "8.4%"]
    assert column([cells.p_value(1e-5), cells.p_value(0.4412)]).texts == ["< 0.001", "0.441"]
    assert column([cells.percent(0.9999), cells.percent(0.5)]).texts == ["over 99.9%", "50.0%"]


@pytest.mark.parametrize("value", [0, 0.0123, 0.97, 16.34, 883.2, 13943.0, math.inf, math.nan])
def test_a_cell_on_its_own_reads_as_in_a_sentence(value):
    for quantity in QUANTITIES.keys() - {"growth_index"}:  # whose sentence has a plus sign
        if not (math.isinf(value) and QUANTITIES[quantity].unit == "fraction"):
            assert str(cells.number(quantity, value, INCHES)) == formats.number(quantity, value, INCHES), quantity


def test_names_years_and_dates_stay_as_they_are():
    for texts in (["00123", "4308"], ["1.10", "1.2"], ["1,200", "12%"]):
        assert (column(texts, "Tag").texts, column(texts, "Tag").is_numeric) == (texts, False)
    assert column([2005.0, 1999.0], "Year class").texts == ["2005", "1999"]
    assert column([2005], "year").pattern == "%.0f"
    assert column([datetime.date(2020, 4, 3)]).texts == ["2020-04-03"]
    assert exported(Tag=["00123"], Year=[2005.0]) == ["Tag,Year", "00123,2005"]


def test_cells_with_more_than_a_number_are_shown_as_text():
    assert column([cells.remarked(cells.count(12), "and older"), cells.count(30)]).pattern == ""
    assert column([cells.count(12), "unknown"]).pattern == ""


def test_a_download_has_each_number_in_a_column_of_its_own():
    found = Estimate(13943, 100, 8087, math.inf)
    assert exported(
        Fish=[cells.value("legal_abundance", found, INCHES)],
        Interval=[cells.interval("legal_abundance", found, INCHES)],
        Share=[cells.percent(0.084)],
    ) == ['Fish,"Interval, lower","Interval, upper",Share (%)', "13900,8090,inf,8.4"]
    hours = cells.together("{} ({})", {"": cells.count(1234), "2 SE": cells.count(56)})
    assert exported(**{"Hours (2 SE)": [cells.remarked(hours, "partial"), "unknown"]}) == [
        'Hours,"Hours, 2 SE","Hours, note"',
        "1234,56,partial",
        ",,unknown",
    ]
    assert exported(Printed=[cells.percent(0.5), cells.count(12)]) == ['Printed,"Printed, unit"', "50,%", "12,"]
