"""Tags put out and returned. Field records reduce to the same counts that a summary table gives."""

import math
from dataclasses import dataclass

import numpy as np

from fishstats.methods.cautions import unreliable
from fishstats.methods.exploitation import Tags
from fishstats.methods.lengths import at_least
from fishstats.methods.words import counted
from fishstats.study import tag_records
from fishstats.study.censuses import Single
from fishstats.study.decisions import SizeLimit
from fishstats.study.memory import remembered
from fishstats.study.records import DATES_IN_DOUBT, fish_records
from fishstats.study.sample import Sample, Stock
from fishstats.study.summaries import numbers, records_win, rows_to_add, shared_value
from fishstats.survey.doubts import MARKS

_MOST_UNKNOWN_TAGS = 0.25  # as a share of all returns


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
    if tag_records.has_returns(sample):
        return _counts_from_records(sample, limit)
    rows, cautions = rows_to_add(sample, "tag_summary")
    if not len(rows):
        return None
    is_reward = np.array([row.tag_type == "reward" for row in rows])
    counts = np.array([numbers(rows, name) for name in ("tagged", "harvested", "released", "unreported")])
    reward, nonreward = (Tags(*np.nansum(counts[:, wanted], axis=1).tolist()) for wanted in (is_reward, ~is_reward))
    releases_known = any(row.released >= 0 for row in rows)
    return TagCounts(
        reward, nonreward, shared_value(numbers(rows, "tag_loss")), releases_known, cautions + sample.doubted(MARKS)
    )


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

    cautions = (
        tag_records.problem_caution(sample.lake_year) + records_win(sample, "tag_summary") + sample.doubted(MARKS)
    )
    if (unknown_tags := ~tag_records.returns(sample.lake_year)["known"]).mean() > _MOST_UNKNOWN_TAGS:
        cautions += (
            unreliable(
                f"{unknown_tags.sum():,} returned tags match no tagged fish. Check how the tags are written.",
                "returned tags match no tagged fish",
            ),
        )
    if undated := int((back["date"].isna() | back["date_tagged"].isna()).sum()):
        cautions += (f"{counted(undated, 'return has', 'returns have')} no date. Each is taken to be within a year.",)
    in_doubt = (back["unread_date"] != "").any() or fish_records(sample.lake_year).texts("unread_date")
    return TagCounts(of_type(True), of_type(False), cautions=cautions, problem=DATES_IN_DOUBT if in_doubt else "")


def unsurveyed_share(stock: Stock, census: Single | None) -> float:
    if census and not math.isnan(census.unsurveyed_share):
        return census.unsurveyed_share
    periods = stock.lake_year.table("creel_periods")
    if not (len(periods) and tag_records.has_returns(stock.sample)):
        return math.nan
    back = tag_records.first_year_outcomes(stock.sample)
    dates = back.loc[back["kept"], "date"].dropna().to_numpy()[:, None]
    surveyed = ((dates >= periods["start"].to_numpy()) & (dates <= periods["end"].to_numpy())).any(axis=1)
    return float((~surveyed).mean()) if dates.size else math.nan
