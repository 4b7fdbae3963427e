"""The bundled lakes against what their reports printed."""

import math

import pytest

from fishstats import estimates, load_example, read_survey
from fishstats.comparing.published import check_published
from fishstats.locations import DATA
from fishstats.study.creel import OPEN_WATER_ONLY
from fishstats.study.decisions import Scope
from fishstats.subjects.abundance.results import census_by, headline
from fishstats.subjects.harvest.results import exploitation, mortality_parts
from tests.support import BLACK, LEELANAU, row, rows

PRINTED = load_example("michigan")["published"]
# The ten printed slopes that do not follow from their own tables.
MISPRINTED = {
    ("Black Lake", "", "Walleye", "male"),
    ("Black Lake", "", "Walleye", "all"),
    ("Black Lake", "", "Northern pike", "female"),
    ("Black Lake", "", "Smallmouth bass", "all"),
    ("Long Lake", "", "Walleye", "female"),
    ("Long Lake", "", "Northern pike", "male"),
    ("Lake Leelanau", "", "Northern pike", "female"),
    *(("Lake Leelanau", "North basin", "Walleye", sex) for sex in ("male", "female", "all")),
}


@pytest.mark.parametrize(
    "slope",
    list(PRINTED[PRINTED.quantity == "z"].itertuples()),
    ids=lambda each: f"{each.lake} {each.section} {each.species} {each.sex}",
)
def test_each_printed_slope(michigan_estimates, slope):
    place = {"lake": slope.lake, "section": slope.section, "species": slope.species, "sex": slope.sex}
    found = row(michigan_estimates, "z", **place)
    assert found.source == "computed"
    if tuple(place.values()) in MISPRINTED:
        assert found.value != pytest.approx(slope.value, rel=0.02)
        assert "does not follow" in slope.note
    else:
        assert found.value == pytest.approx(slope.value, abs=0.002)


@pytest.mark.parametrize(
    ("lake", "species", "quantity", "method", "printed", "tolerance"),
    [
        ("Black Lake", "Walleye", "legal_abundance", "chapman_petersen", 13943, 1),
        ("Black Lake", "Walleye", "adult_abundance", "chapman_petersen", 14013, 1),
        ("Black Lake", "Walleye", "exploitation", "tag_returns", 0.116, 5e-4),
        ("Black Lake", "Northern pike", "exploitation", "tag_returns", 0.129, 5e-4),
        ("Black Lake", "Walleye", "exploitation", "harvest_over_multiple_census", 0.258, 5e-4),
        ("Black Lake", "Walleye", "adjusted_harvest", "creel", 1918, 1),
        ("Black Lake", "Walleye", "expected_tag_returns", "tag_returns", 126, 0.5),
        ("Black Lake", "", "angler_hours", "creel", 59874, 0.5),
        ("Black Lake", "", "harvested", "creel", 18762, 0.5),
        ("Lake Charlevoix", "Walleye", "growth_index", "spine", 3.0, 0.05),
        ("Lake Leelanau", "Walleye", "growth_index", "scale", -2.6, 0.05),
        ("Lake Leelanau", "Walleye", "l_infinity", "through_origin", 21.6, 0.05),
        ("Lake Leelanau", "Walleye", "legal_fraction", "", 0.69, 0.005),
        ("Lake Leelanau", "Walleye", "sex_ratio", "", 5.9, 0.05),
        ("Lake Leelanau", "Walleye", "mean_length", "", 16.2, 0.1),
        ("Lake Leelanau", "Smallmouth bass", "fishing_mortality", "tag_returns", 0.1738, 1e-4),
    ],
)
def test_other_printed_figures(michigan_estimates, lake, species, quantity, method, printed, tolerance):
    table = michigan_estimates[michigan_estimates.year > 2001]
    found = row(table, quantity, lake=lake, species=species, method=method)
    assert (found.source, found.value) == ("computed", pytest.approx(printed, abs=tolerance))


def test_leelanaus_two_recaptures_are_never_its_headline(michigan):
    stock = michigan.stock(LEELANAU)
    single = census_by(stock, "chapman_petersen").estimate
    assert (round(single.value, -3), single.reliable) == (385_000, False)
    assert (headline(stock).key.method, headline(stock).estimate.value) == (
        "indirect_single_census",
        35952,
    )
    assert not exploitation(stock)["harvest_over_single_census"].reliable
    assert not mortality_parts(stock, "harvest_over_single_census")[0].reliable


def test_headlines_fall_back_in_order(michigan):
    assert headline(michigan.stock(BLACK)).key.method == "chapman_petersen"
    assert headline(michigan.stock(BLACK._replace(species="Northern pike"))).key.method == "schumacher_eschmeyer"
    assert headline(michigan.stock(Scope("Crooked and Pickerel Lakes", 2001, "", "Northern pike"))) is None


def test_the_table_has_each_key_once_and_cites_its_stand_ins(michigan_estimates):
    assert not michigan_estimates.duplicated(list(michigan_estimates.columns[:8])).any()
    assert (michigan_estimates.value.notna() | (michigan_estimates.cautions != "")).all()
    assert row(michigan_estimates, "annual_mortality", lake="Houghton Lake", species="Walleye").source[:2] in (
        "SR",
        "FR",
    )
    assert (
        row(
            michigan_estimates, "legal_abundance", lake="Black Lake", species="Walleye", method="schumacher_eschmeyer"
        ).source
        == "SR56 Table 6"
    )
    assert OPEN_WATER_ONLY in row(michigan_estimates, "angler_hours_per_acre", lake="Mullett Lake").cautions
    assert "Partial" in row(michigan_estimates, "angler_trips", lake="Black Lake").cautions


def test_units_and_method_reach_every_row(michigan_estimates):
    metric = estimates(load_example("michigan"), units="mm", method="chapman_robson")
    assert set(rows(metric, "z").method) | set(rows(metric, "annual_mortality").method) == {"chapman_robson"}
    for quantity, unit, factor in (
        ("mean_length", "mm", 25.4),
        ("legal_density", "fish per hectare", 2.4710538),
        ("legal_fraction", "fraction", 1),
    ):
        ours, theirs = (
            row(table, quantity, lake="Long Lake", species="Walleye", method="")
            for table in (metric, michigan_estimates)
        )
        assert (ours.unit, ours.value) == (unit, pytest.approx(theirs.value * factor))


def test_the_bundled_files_read_the_same_as_an_upload(michigan_estimates):
    assert estimates(read_survey(DATA / "michigan")).equals(michigan_estimates)


def test_every_difference_from_a_printed_figure_has_a_reason(michigan):
    checks = check_published(michigan.with_method("negative_binomial"))
    assert len(checks) == len(PRINTED)
    assert not [each for each in checks if each.reason.startswith("No reason")]
    black = next(
        each for each in checks if each.stock.sample.scope == BLACK and each.key == ("z", "regression", "", "all")
    )
    assert (black.printed, round(black.computed, 3), black.status) == (0.670, 0.881, "Differs")
    assert all(math.isnan(each.computed) for each in checks if each.key.method == "schumacher_eschmeyer")


def test_the_headline_abundance_is_a_row_of_the_estimates():
    table = estimates(load_example("michigan"))
    best = row(table, "legal_abundance", lake="Lake Leelanau", species="Walleye", method="")
    assert (round(best.value, -3), best.source) == (36_000, "SR42 Table 10")
