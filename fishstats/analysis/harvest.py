"""Exploitation three ways, and total mortality split into its fishing and natural parts."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fishstats.analysis import abundance, tag_records
from fishstats.analysis.ages import length_at_age
from fishstats.analysis.angling import creel_of
from fishstats.analysis.censuses import Single, shared_value, single_counts
from fishstats.analysis.decisions import SizeLimit
from fishstats.analysis.mortality import SUBLEGAL, mortality
from fishstats.analysis.records import DATES_IN_DOUBT, fish_records
from fishstats.analysis.rows import Key, Row
from fishstats.analysis.sizes import RECORDS_WIN
from fishstats.analysis.subjects import Sample, Stock, numbers, remembered
from fishstats.methods import exploitation as rates
from fishstats.methods.cautions import CONFLICT, Caution, unreliable
from fishstats.methods.estimate import (
    Estimate,
    cautioned,
    proportion,
    scaled,
    unknown,
    unreliability,
)
from fishstats.methods.exploitation import ASSUMED_TAG_LOSS, Tags
from fishstats.methods.lengths import at_least
from fishstats.methods.words import counted

BY_TAGS = "tag_returns"
_MOST_UNKNOWN_TAGS = 0.25  # as a share of all returns
_CENSUSES = {"harvest_over_single_census": abundance.SINGLE, "harvest_over_multiple_census": abundance.MULTIPLE}
_OVER_TOTAL = Caution("this rate is above total mortality from the catch curve, so one of the two is wrong.", CONFLICT)


@dataclass(frozen=True)
class TagCounts:
    """As the rows of `tag_summary`. `tag_loss` is NaN where not given."""

    reward: Tags
    nonreward: Tags
    tag_loss: float = math.nan
    releases_known: bool = True
    cautions: tuple[str, ...] = ()
    problem: str = ""

    @property
    def taken(self) -> float:
        return self.reward.taken + self.nonreward.taken


@remembered
def tag_counts(sample: Sample, limit: SizeLimit | None) -> TagCounts | None:
    if sample.lake_year.has("tag_returns") and tag_records.has_marks(sample):
        return _counts_from_records(sample, limit)
    rows, cautions = sample.counted("tag_summary")
    if not len(rows):
        return None
    is_reward = np.array([row.tag_type == "reward" for row in rows])
    counts = np.array([numbers(rows, name) for name in ("tagged", "harvested", "released", "unreported")])
    reward, nonreward = (Tags(*np.nansum(counts[:, wanted], axis=1).tolist()) for wanted in (is_reward, ~is_reward))
    releases_known = any(row.released >= 0 for row in rows)
    return TagCounts(reward, nonreward, shared_value(numbers(rows, "tag_loss")), releases_known, cautions)


def _counts_from_records(sample: Sample, limit: SizeLimit | None) -> TagCounts | None:
    tagged = tag_records.tagged_fish(sample.lake_year)
    tagged = tagged[
        (tagged["species"] == sample.species) & ((tagged["section"] == sample.section) | (not sample.section))
    ]
    tagged = tagged[at_least(tagged["length"].fillna(np.inf).to_numpy(), limit.millimetres if limit else 0)]
    tagged = tagged[~tagged["retagged"]]  # mistyped, or given in another year
    if not len(tagged):
        return None
    back = tag_records.first_year_outcomes(sample)
    back = back[back["tag"].isin(tagged.index)]

    def of_type(reward: bool) -> Tags:
        rows = back[back["reward"] == reward]
        outcomes = (rows["kept"] & rows["sent_in"], ~rows["kept"], rows["kept"] & ~rows["sent_in"])
        return Tags(float((tagged["reward"] == reward).sum()), *(float(each.sum()) for each in outcomes))

    cautions = tag_records.problem_caution(sample.lake_year) + ((RECORDS_WIN,) if sample.has("tag_summary") else ())
    if (unknown_tags := ~tag_records.returns(sample.lake_year)["known"]).mean() > _MOST_UNKNOWN_TAGS:
        cautions += (
            unreliable(
                f"{unknown_tags.sum():,} returned tags match no tagged fish. Check how the tags are written.",
                "returned tags match no tagged fish",
            ),
        )
    if undated := int((back["date"].isna() | back["date_tagged"].isna()).sum()):
        cautions += (f"{counted(undated, 'return has', 'returns have')} no date. Each is taken to be within a year.",)
    in_doubt = (back["unread_date"] != "").any() or (fish_records(sample.lake_year)["unread_date"] != "").any()
    return TagCounts(of_type(True), of_type(False), cautions=cautions, problem=DATES_IN_DOUBT if in_doubt else "")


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


def _unsurveyed_share(stock: Stock, census: Single | None) -> float:
    if census and not math.isnan(census.unsurveyed_share):
        return census.unsurveyed_share
    periods = stock.lake_year.table("creel_periods")
    if not (len(periods) and stock.lake_year.has("tag_returns") and tag_records.has_marks(stock.sample)):
        return math.nan
    back = tag_records.first_year_outcomes(stock.sample)
    dates = back.loc[back["kept"], "date"].dropna().to_numpy()[:, None]
    surveyed = ((dates >= periods["start"].to_numpy()) & (dates <= periods["end"].to_numpy())).any(axis=1)
    return float((~surveyed).mean()) if dates.size else math.nan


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
    unsurveyed = _unsurveyed_share(stock, census)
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
        if (row := abundance.by_method(stock, census_method)) and (harvest := adjusted_harvest(stock)):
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
    if fishing.known and stock.limit and length_at_age(stock.sample) is None:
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
    return Estimate(expected.value, cautions=expected.cautions + unreliability(abundance.single_census(census)))


def tag_rates(counts: TagCounts) -> dict[str, Estimate]:
    found = {"reporting_rate": rates.reporting_rate(counts.reward, counts.nonreward)}
    found["release_rate"] = (
        rates.release_rate(counts.reward, counts.nonreward)
        if counts.releases_known
        else unknown("These returns do not tell released fish from harvested ones.")
    )
    return {name: unknown(counts.problem) if counts.problem else rate for name, rate in found.items()}


def what_if(stock: Stock, loss: float, reporting: float) -> Estimate:
    """Exploitation by tag returns under other assumptions, which are not saved."""
    settings = replace(stock.settings, tag_loss=loss, reporting_rate=reporting)
    return exploitation(replace(stock, settings=settings)).get(BY_TAGS, Estimate())


def harvest_rows(stock: Stock) -> Iterator[Row]:
    if not stock.sample.species or not stock.sample.has("fish", "tag_summary", "mark_recapture", "daily_marking"):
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
            yield Row(Key("tag_loss", BY_TAGS), loss)
    if found and (harvest := adjusted_harvest(stock)):
        yield Row(Key("adjusted_harvest", "creel"), harvest)
    if expected := expected_returns(stock):
        yield Row(Key("expected_tag_returns", BY_TAGS), expected)
