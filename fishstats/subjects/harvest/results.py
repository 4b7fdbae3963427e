"""Exploitation three ways, and total mortality split into its fishing and natural parts."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fishstats.methods import exploitation as rates
from fishstats.methods.cautions import CONFLICT, Caution
from fishstats.methods.estimate import Estimate, cautioned, is_grave, proportion, scaled, unknown, unreliability
from fishstats.methods.exploitation import ASSUMED_TAG_LOSS
from fishstats.study.censuses import Single, single_counts
from fishstats.study.creel import creel_of
from fishstats.study.memory import remembered
from fishstats.study.preparing import doubting, fish_of
from fishstats.study.sample import Stock
from fishstats.study.tag_counts import TagCounts, tag_counts, unsurveyed_share
from fishstats.study.tag_records import may_have_marks
from fishstats.subjects.abundance.results import MULTIPLE, SINGLE, census_by, single_census
from fishstats.subjects.mortality.results import SUBLEGAL, mortality
from fishstats.subjects.subject import Key, Row
from fishstats.survey.doubts import MARKS

BY_TAGS = "tag_returns"
_CENSUSES = {"harvest_over_single_census": SINGLE, "harvest_over_multiple_census": MULTIPLE}
_OVER_TOTAL = Caution("this rate is above total mortality from the catch curve, so one of the two is wrong.", CONFLICT)


def assumed_tag_loss(rate: float) -> Estimate:
    return Estimate(rate, cautions=(f"Tag loss is assumed to be {100 * rate:.3g}%, not measured.",))


def measured_tag_loss(census: Single) -> Estimate:
    if census.lost_tags > census.recaptured:
        return unknown("More recaptures lost their tags than there were recaptures. Check the counts.")
    return proportion(census.lost_tags, census.recaptured)


def tag_loss(stock: Stock) -> Estimate:
    """The user's assumption; or the loss among double-marked recaptures; or the summary's rate; or 5%."""
    if stock.settings.tag_loss is not None:
        return assumed_tag_loss(stock.settings.tag_loss)
    census, tags = single_counts(stock.sample, stock.limit), tag_counts(stock.sample, stock.limit)
    if census and 0 < census.lost_tags <= census.recaptured:
        return measured_tag_loss(census)
    return assumed_tag_loss(ASSUMED_TAG_LOSS if tags is None or math.isnan(tags.tag_loss) else tags.tag_loss)


def by_tags(counts: TagCounts, loss: Estimate, reporting: float, at_large: float = math.nan) -> Estimate:
    if counts.problem:
        return unknown(counts.problem)
    rate = rates.tag_exploitation(counts.reward, counts.nonreward, loss, at_large=at_large, reporting=reporting)
    assumed = (f"Anglers are assumed to report {reporting:.0%} of the tags they take.",) if reporting < 1 else ()
    return cautioned(rate, *assumed, *counts.cautions) if rate.known else rate


def adjusted_harvest(stock: Stock) -> Estimate | None:
    creel, sample = creel_of(stock), stock.sample
    if (
        creel is None
        or sample.species not in creel.species
        or not (harvest := creel.total("harvested", sample.species, sample.section)).known
    ):
        return None
    census = single_counts(sample, stock.limit)
    if census and census.problem:
        return unknown(census.problem)
    unsurveyed = unsurveyed_share(stock, census)
    recruited = (
        census.recruited / census.examined if census and 0 <= census.recruited <= census.examined > 0 else math.nan
    )
    gaps = {"months with no angler survey": unsurveyed, "fish that grew to legal size": recruited}
    cautions = [
        f"The harvest is not adjusted for {what}, as that share is not known."
        for what, share in gaps.items()
        if math.isnan(share)
    ]
    return cautioned(rates.adjusted_harvest(harvest, *np.nan_to_num([unsurveyed, recruited]).tolist()), *cautions)


@remembered
def exploitation(stock: Stock) -> dict[str, Estimate]:
    """By method, the headline (tag returns) first."""
    found, census = {}, single_counts(stock.sample, stock.limit)
    if counts := tag_counts(stock.sample, stock.limit):
        found[BY_TAGS] = by_tags(
            counts, tag_loss(stock), stock.settings.reporting_rate, census.marked if census else math.nan
        )
    for method, census_method in _CENSUSES.items():
        if (row := census_by(stock, census_method)) and (harvest := adjusted_harvest(stock)):
            borrowed = () if row.is_computed else (f"The abundance is the published one ({row.source}).",)
            found[method] = cautioned(rates.harvest_exploitation(harvest, row.estimate), *borrowed)
    curve = mortality(stock) if found else None
    total = curve.curve.annual_mortality.value if curve else math.nan
    return {method: cautioned(rate, _OVER_TOTAL) if rate.value > total else rate for method, rate in found.items()}


def mortality_parts(stock: Stock, method: str = BY_TAGS) -> tuple[Estimate, Estimate]:
    """Instantaneous fishing and natural mortality, on the catch curve for all fish as it is now set."""
    found, rate = mortality(stock), exploitation(stock).get(method)
    if found is None or rate is None:
        missing = unknown("Splitting mortality needs both a catch curve and an exploitation rate.")
        return missing, missing
    if SUBLEGAL in found.curve.z.cautions:
        missing = unknown(
            "The catch curve includes sublegal ages, which anglers cannot keep. Start it at a legal age to split it."
        )
        return missing, missing
    fishing, natural = rates.split_mortality(rate, found.curve.z)
    if fishing.known and stock.limit and fish_of(stock.sample).length_at_age is None:
        unchecked = (
            "With no lengths at age, it is not known whether the fitted ages are of legal size, as they must be."
        )
        return cautioned(fishing, unchecked), cautioned(natural, unchecked)
    return fishing, natural


def expected_returns(stock: Stock) -> Estimate | None:
    """Tags that anglers should have taken: the marked share of the recapture sample, times the adjusted harvest."""
    census, harvest = single_counts(stock.sample, stock.limit), adjusted_harvest(stock)
    return returns_from(census, harvest) if census and harvest else None


def returns_from(census: Single, harvest: Estimate) -> Estimate | None:
    if not (harvest.known and 0 < census.recaptured <= census.eligible):
        return None
    expected = scaled(harvest, census.recaptured / census.eligible)
    return Estimate(expected.value, cautions=expected.cautions + unreliability(single_census(census)))


def tag_rates(counts: TagCounts) -> dict[str, Estimate]:
    found = {"reporting_rate": rates.reporting_rate(counts.reward, counts.nonreward)}
    found["release_rate"] = (
        rates.release_rate(counts.reward, counts.nonreward)
        if counts.releases_known
        else unknown("These returns do not tell released fish from harvested ones.")
    )
    return {
        name: unknown(counts.problem) if counts.problem else cautioned(rate, *filter(is_grave, counts.cautions))
        for name, rate in found.items()
    }


def what_if(stock: Stock, loss: float, reporting: float) -> Estimate:
    """Exploitation by tag returns under other assumptions, which are not saved."""
    settings = replace(stock.settings, tag_loss=loss, reporting_rate=reporting)
    return exploitation(stock._replace(settings=settings)).get(BY_TAGS, Estimate())


def harvest_rows(stock: Stock) -> Iterator[Row]:
    if not stock.sample.species or not (may_have_marks(stock.sample) or stock.sample.has("published")):
        return
    found = exploitation(stock)
    for method, rate in found.items():
        yield Row(Key("exploitation", method), rate)
        if mortality(stock):
            fishing, natural = mortality_parts(stock, method)
            yield from (Row(Key("fishing_mortality", method), fishing), Row(Key("natural_mortality", method), natural))
    if counts := tag_counts(stock.sample, stock.limit):
        yield from (Row(Key(name, BY_TAGS), rate) for name, rate in tag_rates(counts).items())
        if (loss := tag_loss(stock)).n > 0:
            yield Row(Key("tag_loss", BY_TAGS), doubting(loss, stock.sample, MARKS))
    if found and (harvest := adjusted_harvest(stock)):
        yield Row(Key("adjusted_harvest", "creel"), harvest)
    if expected := expected_returns(stock):
        yield Row(Key("expected_tag_returns", BY_TAGS), expected)
