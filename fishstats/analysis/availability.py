"""Which analyses a stock's data allow, and what the others need."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from fishstats.analysis import abundance, acoustics, angling, community, harvest, movement, tag_records
from fishstats.analysis.ages import age_key, length_at_age
from fishstats.analysis.condition import condition
from fishstats.analysis.decisions import Scope
from fishstats.analysis.growth import readers
from fishstats.analysis.mortality import sexes_with_ages
from fishstats.analysis.sizes import lengths
from fishstats.analysis.study import Study, species_of
from fishstats.analysis.subjects import SEXES, LakeYear, Stock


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
        "lengths: of single fish, or as a length frequency", lambda stock: lengths(stock.sample).measured
    ),
    "Relative weight": Analysis("fish records with lengths and weights", lambda stock: condition(stock.sample)),
    "Age and growth": Analysis(
        "fish records with lengths and ages, or a table of mean length at age",
        lambda stock: any(length_at_age(stock.sample, sex) for sex in SEXES),
    ),
    "Age-length key": Analysis("single fish with lengths, some of them aged", lambda stock: age_key(stock.sample)),
    "Reader agreement": Analysis(
        "two readers' ages for each fish, in columns such as age_1 and age_2", lambda stock: readers(stock.sample)
    ),
    "Catch curve": Analysis(
        "fish records with ages, a table of aged fish beside the lengths, or a catch at age",
        lambda stock: sexes_with_ages(stock.sample),
    ),
    "Abundance": Analysis(
        "fish records with tags or clips, or a table of mark-recapture counts or of daily marking",
        abundance.has_census,
    ),
    "Exploitation": Analysis(
        "tagged fish and their tag returns, a tag summary, or both an abundance and a harvest",
        lambda stock: stock.sample.species and harvest.exploitation(stock),
    ),
    "Tag returns": Analysis(
        "tagged fish and their tag returns, or a tag summary",
        lambda stock: harvest.tag_counts(stock.sample, stock.limit),
    ),
    "Tag records": Analysis("fish records with tags", lambda stock: tag_records.has_marks(stock.sample)),
    "Movement": Analysis(
        "places or coordinates for tagged fish and their returns, or a movement table",
        lambda stock: movement.moves(stock.sample) or len(movement.places(stock.sample)),
    ),
    "Angler survey": Analysis("tables of creel periods, counts and interviews, or one of creel estimates", _has_creel),
    "Fish community": Analysis(
        "fish records, a length frequency or a catch summary", lambda stock: community.catch_by_species(stock.sample)
    ),
    "Catch per unit effort": Analysis(
        "a table of lifts, or fish records with lift and effort columns",
        lambda stock: community.catch_rates(stock.sample),
    ),
    "Stocking history": Analysis("a stocking table", lambda stock: stock.lake_year.has("stocking")),
    "Hydroacoustics": Analysis(
        "a table of acoustic cells",
        lambda stock: stock.lake_year.has("acoustic_cells") or acoustics.published_densities(stock.lake_year),
    ),
}


_OF_THE_WHOLE_LAKE = ("Angler survey", "Fish community", "Stocking history", "Hydroacoustics")


def allowed_analyses(study: Study, lake_year: LakeYear) -> Iterator[tuple[str, bool, str]]:
    """Each analysis, whether the survey allows it, and for which species or else what it needs."""
    whole, *stocks = (
        study.stock(Scope(lake_year.lake, lake_year.year, "", name)) for name in ("", *species_of(lake_year))
    )
    for name, analysis in ANALYSES.items():
        if name in _OF_THE_WHOLE_LAKE and analysis.allowed(whole):
            yield name, True, ""
        elif name not in _OF_THE_WHOLE_LAKE and (
            species := [each.sample.species for each in stocks[:60] if analysis.allowed(each)]
        ):
            yield name, True, f"for {', '.join(species[:6])}{' and others' if len(species) > 6 else ''}"
        else:
            yield name, False, f"would need {analysis.needs}"
