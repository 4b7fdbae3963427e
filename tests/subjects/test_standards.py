"""Size classes and standard weights: the published ones, and a user's own."""

import math

import numpy as np
import pytest

from fishstats import estimates, read_survey, write_survey
from fishstats.study.decisions import as_survey, decisions_of
from fishstats.study.standards import published_classes, published_weight
from fishstats.survey import reference
from tests.support import row, rows, survey


def table_for(species, **fish):
    return estimates(survey(fish={"species": species, **fish}))


def test_every_published_standard_is_of_a_known_species_and_makes_sense():
    for each in reference.records("size_classes"):
        inches, metric = (published_classes(each["species"], unit).edges for unit in ("in", "mm"))
        assert list(inches.values()) == pytest.approx(list(metric.values()), abs=20)
        assert 0 < max(metric.values()) < float(reference.standard("species", each["species"])["longest_mm"])
    for each in reference.records("standard_weights"):
        standard = published_weight(reference.known_species(each["species"]))
        length = np.array([1.5 * standard.min_length])
        assert 0.15 < 100 / standard.relative(length, length**3 / 1e5)[0] < 2.8  # Fulton's K, from a gar to a sunfish


def test_a_quadratic_standard_within_its_range_by_hand():
    found = row(table_for("Ruffe", length_mm=[50, 100, 210], weight_g=[2, 12, 100]), "relative_weight")
    assert (found.value, found.n) == (pytest.approx(1200 / 10 ** (-2.58 + 0.621 * 2 + 0.6073 * 4)), 1)


def test_a_standard_for_fork_length_is_used_only_on_fork_lengths():
    fish = {"length_mm": [600], "weight_g": [900]}
    assert "for fork length" in (total := row(table_for("Shovelnose sturgeon", **fish), "relative_weight")).cautions
    assert math.isnan(total.value)
    fork = row(table_for("Shovelnose sturgeon", **fish, length_type="fork"), "relative_weight")
    assert (fork.value, "shorter than" in fork.cautions) == (pytest.approx(9e4 / (10**-6.287 * 600**3.33)), False)


def test_a_median_standard_says_so():
    assert (
        "percentile 50" in row(table_for("Silver carp", length_mm=[600], weight_g=[2300]), "relative_weight").cautions
    )


def test_a_misprinted_cut_off_takes_out_only_what_needs_it():
    saugeye = table_for("Saugeye", length_mm=[300, 400, 500, 600], weight_g=[250, 640, 1300, 2400])
    assert saugeye[saugeye.quantity == "psd"].set_index("detail").value.to_dict() == {
        "quality": 0.75,
        "memorable": 0.25,
        "trophy": 0,
    }
    assert set(saugeye[saugeye.quantity == "relative_weight"].detail) == {"", "stock", "memorable"}
    assert "no stock length" in row(table_for("Kokanee", length_mm=[300]), "psd", detail="quality").cautions


FISH = "lake,species,length_mm,weight_g\nHeron,Bowfin,254,160\nHeron,Bowfin,508,1300\nHeron,Walleye,400,600"


def test_a_users_own_standards_are_used_and_saved(read, tmp_path):
    own = read(
        {
            "fish.csv": FISH,
            "ours.csv": "species,stock_length_in,quality_length_in\nbowfin,8,15",
            "equations.csv": "species,intercept,slope,units,min_length_in\nBowfin,-3.5,3,in,12\nWalleye,-5,3,,",
        }
    )
    table = estimates(own)
    assert row(table, "psd", detail="quality", species="Bowfin").value == 0.5
    bowfin, walleye = (row(table, "relative_weight", species=name) for name in ("Bowfin", "Walleye"))
    assert (bowfin.value, bowfin.n) == (pytest.approx(100 * 1300 / 453.59237 / (10**-3.5 * 20**3)), 1)
    assert (walleye.value, "your own" in walleye.cautions) == (pytest.approx(100 * 600 / 640), True)
    assert decisions_of(as_survey(decisions_of(own))) == decisions_of(own)
    write_survey(own, tmp_path / "saved.xlsx")
    assert estimates(read_survey(tmp_path / "saved.xlsx")).equals(table)


def test_a_slip_in_a_users_standards_gives_a_reason_and_no_number(read):
    files = {
        "size_classes.csv": "species,stock_length_mm,quality_length_mm\nWalleye,380,250",
        "standard_weights.csv": "species,intercept,slope\nWalleye,-3.642,3.18\nBowfin,5,300",
    }
    table = estimates(read({"fish.csv": FISH} | files))
    assert "longer than the last" in row(table, "psd", detail="quality", species="Walleye").cautions
    weights = rows(table, "relative_weight")
    assert (weights.value.count(), weights.cautions.str.contains("Check its units").tolist()) == (0, [True, True])
