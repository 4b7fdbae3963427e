"""Tags in field records: who carries each, what came back, and what looks wrong."""

import numpy as np
import pandas as pd

from fishstats.study.lake_year import LakeYear
from fishstats.study.memory import remembered
from fishstats.study.records import fish_records, repeated_tags
from fishstats.study.sample import Sample
from fishstats.survey.units import metric

_FISH_COLUMNS = ["tag", "species", "section", "sex", "date", "latitude", "longitude"]
_MARK_COLUMNS = [
    "tag_type",
    "clipped",
    "recapture",
    "again",
    "marking",
    "count",
    "length",
    "length_unit",
    "unread_date",
]


@remembered
def marked_records(lake_year: LakeYear) -> pd.DataFrame:
    """The fish records as a table to join on tags. `repeated` tags were seen before."""
    fish = fish_records(lake_year)
    return fish.frame([*_FISH_COLUMNS, *_MARK_COLUMNS]).assign(repeated=repeated_tags(fish))


@remembered
def tagged_fish(lake_year: LakeYear) -> pd.DataFrame:
    """Each tag of the marking sample, as the index, with its fish when first seen."""
    fish = marked_records(lake_year)
    first = fish[(fish["tag"] != "") & fish["marking"] & ~fish["repeated"]]
    table = first[_FISH_COLUMNS].assign(
        length=metric(first, "length"), reward=first["tag_type"] == "reward", retagged=first["again"]
    )
    return table.astype({"tag": "str"}).set_index("tag")


@remembered
def returns(lake_year: LakeYear) -> pd.DataFrame:
    """Every report, beside its fish's details at tagging (in columns ending `_tagged` where names clash)."""
    reports = lake_year.table("tag_returns").astype({"tag": "str"})
    reports = reports[["tag", "date", "unread_date", "fate", "reported_by", "location", "latitude", "longitude"]]
    joined = reports.join(tagged_fish(lake_year), on="tag", suffixes=("", "_tagged"))
    return joined.assign(known=joined["species"].notna(), early=joined["date"] < joined["date_tagged"])


@remembered
def sound_returns(sample: Sample) -> pd.DataFrame:
    """The species' reports that passed the checks, for fish tagged in this place."""
    reports = returns(sample.lake_year)
    wanted = reports["known"] & ~reports["early"] & (reports["species"] == sample.species)
    return reports[wanted & (reports["section"] == sample.section)] if sample.section else reports[wanted]


@remembered
def first_year_outcomes(sample: Sample) -> pd.DataFrame:
    """One row a tag for the 12 months after tagging. Harvest outranks release, and an angler's report the clerk's."""
    reports = sound_returns(sample)
    reports = reports[~(reports["date"] > reports["date_tagged"] + pd.DateOffset(years=1))]
    reports = reports.assign(kept=reports["fate"] == "harvested", sent_in=reports["reported_by"] != "clerk")
    return reports.sort_values(["kept", "sent_in"], ascending=False, kind="stable").drop_duplicates("tag")


@remembered
def record_problems(lake_year: LakeYear) -> pd.DataFrame:
    """Tag records that need a look: the tag, the problem, and what the analysis did about it."""
    fish, reports = marked_records(lake_year), returns(lake_year)
    tags = fish["tag"].astype("str")
    repeated = fish["repeated"] & fish["marking"].to_numpy() & ~fish["again"].to_numpy()
    tagged = tagged_fish(lake_year)
    stranger = ~fish["marking"] & (tags != "") & ~tags.isin(tagged.index)
    harvests = reports[(reports["fate"] == "harvested") & (reports["reported_by"] != "clerk")]
    found = (
        (tags[repeated], "Given to more than one fish", "Returns go to the first"),
        (tagged.index[tagged["retagged"]], "On a recapture, but never given", "Not counted among the tags placed"),
        (tags[stranger], "In the recapture sample, but never given", "Counted as a recapture only if clipped"),
        (reports.loc[~reports["known"], "tag"], "Returned, but never given", "Left out"),
        (reports.loc[reports["early"], "tag"], "Returned before it was given", "Left out"),
        (harvests.loc[harvests.duplicated("tag"), "tag"], "Reported harvested more than once", "Counted once"),
    )
    rows = [(tag, problem, action) for listed, problem, action in found for tag in listed]
    return pd.DataFrame(rows, columns=["Tag", "Problem", "What was done"])


def problem_caution(lake_year: LakeYear) -> tuple[str, ...]:
    problems = len(record_problems(lake_year))
    return (
        (f"{problems:,} of this survey's tag records failed a check: see the list of tag records.",) if problems else ()
    )


@remembered
def handled(sample: Sample) -> pd.DataFrame:
    """The species' fish in both samples, with `millimetres`, `spring_mm` (at tagging), `has_tag` and `has_mark`."""
    fish = marked_records(sample.lake_year)
    fish = fish[(fish["species"] == sample.species) & ((fish["section"] == sample.section) | (not sample.section))]
    at_tagging = tagged_fish(sample.lake_year).reindex(fish["tag"].astype("str"))
    length, spring = metric(fish, "length"), at_tagging["length"].to_numpy()
    has_tag = (fish["tag"] != "").to_numpy()
    return fish.assign(
        millimetres=np.where(np.isnan(length), spring, length),
        spring_mm=spring,
        has_tag=has_tag,
        has_mark=has_tag | (fish["clipped"] == 1),
        mature=fish["sex"].isin(["male", "female"]).to_numpy() | at_tagging["sex"].isin(["male", "female"]).to_numpy(),
    )


@remembered
def has_marks(sample: Sample) -> bool:
    """Whether the records show any tagging, clipping or recapturing of this species."""
    fish = fish_records(sample.lake_year)
    if not sample.has("fish") or fish.filled.isdisjoint(("tag", "clipped", "recapture")):
        return False
    return bool(
        ((fish.given("tag") | (fish["clipped"] == 1) | fish["again"]) & fish.where("species", sample.species)).any()
    )


def may_have_marks(sample: Sample) -> bool:
    """A quick test that spares most samples the search for a census."""
    return sample.has("mark_recapture", "daily_marking", "tag_summary") or has_marks(sample)


def has_returns(sample: Sample) -> bool:
    return sample.lake_year.has("tag_returns") and has_marks(sample)
