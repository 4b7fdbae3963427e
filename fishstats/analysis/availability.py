"""Which analyses a stock's data allow, and what the others need."""

from collections.abc import Callable
from typing import NamedTuple

from fishstats.analysis import abundance, angling, community, harvest, movement
from fishstats.analysis.ages import length_at_age
from fishstats.analysis.condition import condition
from fishstats.analysis.growth import readers
from fishstats.analysis.mortality import sexes_with_ages
from fishstats.analysis.sizes import lengths
from fishstats.analysis.subjects import Stock


class Analysis(NamedTuple):
    needs: str
    test: Callable[[Stock], object]

    def allowed(self, stock: Stock) -> bool:
        return bool(self.test(stock))


def _has_creel(stock: Stock) -> bool:
    creel = angling.creel_of(stock)
    return creel is not None and angling.covers(creel, stock)


ANALYSES = {
    "Length frequency": Analysis(
        "lengths, in a fish table or a length_frequency table", lambda stock: lengths(stock.sample).measured
    ),
    "Relative weight": Analysis("lengths and weights in the fish table", lambda stock: condition(stock.sample)),
    "Age and growth": Analysis(
        "ages in the fish table, an aged_fish table or a length_at_age table", lambda stock: length_at_age(stock.sample)
    ),
    "Reader agreement": Analysis("the columns age_1 and age_2", lambda stock: readers(stock.sample)),
    "Catch curve": Analysis(
        "ages in the fish table, an aged_fish table beside the lengths, or a catch_at_age table",
        lambda stock: sexes_with_ages(stock.sample),
    ),
    "Abundance": Analysis(
        "tags or clips and recaptures in the fish table, a mark_recapture table or a daily_marking table",
        lambda stock: any(abundance.by_method(stock, method) for method in (abundance.SINGLE, abundance.MULTIPLE)),
    ),
    "Exploitation": Analysis(
        "tags in the fish table with a tag_returns table, a tag_summary table, or both an abundance and a harvest",
        lambda stock: stock.sample.species and harvest.exploitation(stock),
    ),
    "Movement": Analysis(
        "places or coordinates for tagged fish and their returns, or a movement table",
        lambda stock: movement.moves(stock.sample) or len(movement.places(stock.sample)),
    ),
    "Angler survey": Analysis(
        "creel_periods, creel_counts and creel_interviews tables, or a creel_estimates table", _has_creel
    ),
    "Fish community": Analysis(
        "a fish, length_frequency or catch_summary table", lambda stock: community.catch_by_species(stock.sample)
    ),
    "Catch per unit effort": Analysis(
        "a lifts table, or lift and effort columns in the fish table", lambda stock: community.catch_rates(stock.sample)
    ),
    "Hydroacoustics": Analysis("an acoustic_cells table", lambda stock: stock.lake_year.has("acoustic_cells")),
}
