"""An angler survey's totals and rates, for a species or the whole fishery."""

from collections.abc import Iterator

from fishstats.methods.cautions import partial
from fishstats.methods.estimate import cautioned, scaled
from fishstats.study.creel import EFFORTS, Creel, RecordedCreel, creel_of
from fishstats.study.creel_strata import FATES
from fishstats.study.lake_year import LakeYear
from fishstats.study.sample import Stock
from fishstats.subjects.subject import Key, Row

_FEWEST_DAYS = 120  # less than an open-water season


def creel_here(stock: Stock) -> Creel | None:
    """The angler survey, if it has figures for the stock's place."""
    creel = creel_of(stock)
    return creel if creel and creel.covers(stock.sample.section) else None


def _surveyed_area(creel: Creel, lake_year: LakeYear, section: str) -> float:
    if section or not creel.unsurveyed:
        return lake_year.hectares(section)
    return sum(lake_year.hectares(name) for name in creel.sections)


def _short_season(creel: Creel) -> tuple[str, ...]:
    """Figures per area are set against other lakes' years."""
    sentence = f"the angler survey covers only {creel.days} days of the year."
    return (partial(sentence, "the angler survey covers part of the year"),) if 0 < creel.days < _FEWEST_DAYS else ()


def angling_rows(stock: Stock) -> Iterator[Row]:
    creel, species, section = creel_here(stock), stock.sample.species, stock.sample.section
    if creel is None or (species and species not in creel.species):
        return
    found = {name: creel.total(name, species, section) for name in (*(() if species else EFFORTS), *FATES)}
    rates = {
        "harvest_per_hour": creel.per_hour(FATES[:1], species, section),
        "catch_per_hour": creel.per_hour(FATES, species, section),
    }
    rates["released_fraction"] = creel.share_released(species, section)
    if (area := _surveyed_area(creel, stock.lake_year, section)) > 0:
        names = {"angler_hours": "angler_hours_per_acre", "harvested": "harvest_per_acre"}
        rates |= {
            per_area: cautioned(scaled(found[name], 1 / area), *_short_season(creel))
            for name, per_area in names.items()
            if name in found
        }
    for name, estimate in (found | rates).items():
        if estimate.known or isinstance(creel, RecordedCreel):
            yield Row(Key(name, "creel"), estimate, creel.source)
