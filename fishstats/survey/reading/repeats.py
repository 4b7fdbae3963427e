"""Sheets that hold the same rows, or rows of the same survey."""

import re

import pandas as pd

from fishstats.survey.reading.parts import Part, fingerprint
from fishstats.survey.tables import TABLES

_SUMMARY_NAME = re.compile(r"summary|totals?\b|pivot", re.IGNORECASE)
_PLACE = ("lake", "year", "section", "species")
_TELLING = ("sex", "quantity", "method", "detail", "season", "tag_type", "gear", "variable")


def same_rows(one: pd.DataFrame, other: pd.DataFrame) -> bool:
    """Whether two tables hold the same rows, in any order."""
    return len(one) == len(other) and fingerprint(one) == fingerprint(other)


def without_repeats(parts: list[Part]) -> list[Part]:
    kept: list[Part] = []
    for part in parts:
        keys = _keys(part)
        earlier = [other for other in kept if other.table == part.table and _shared(other, part, keys)]
        if twin := next((other for other in earlier if other.fingerprint() == part.fingerprint()), None):
            part.note("same rows", f"Skipped, as it holds the same rows as {twin.reading.sheet.where}.")
            continue
        if TABLES[part.table].group != "decision":
            _settle_overlaps(earlier, part, keys)
        kept.append(part)
    return kept


def _keys(part: Part) -> list[str]:
    """The columns that say what a row is about."""
    table = TABLES[part.table]
    return [name for name in (*_PLACE, *(_TELLING if table.group == "summary" else ())) if name in table.columns]


def _shared(one: Part, other: Part, keys: list[str]) -> list[str]:
    """The lakes in which both have rows about the same thing."""
    return sorted({lake for lake, *_ in one.combinations(*keys) & other.combinations(*keys)})


def _settle_overlaps(earlier: list[Part], later: Part, keys: list[str]) -> None:
    """Records of one survey pool. Of two files that summarise the same thing, the later one is used."""
    pooled = ""
    for other in earlier:
        if not (lakes := _shared(other, later, keys)):
            continue
        where = other.reading.sheet.where
        summaries = [part for part in (other, later) if _SUMMARY_NAME.search(part.reading.sheet.name)]
        if len(summaries) == 1:
            _leave_out(summaries[0], later if summaries[0] is other else other, keys)
            summaries[0].note(
                "summed up", "Left out where another sheet has the same fish, as its name says that it sums them up."
            )
        elif TABLES[later.table].group == "summary" and other.reading.sheet.file != later.reading.sheet.file:
            _leave_out(other, later, keys)
            text = f"It covers the same lake, year and species as {where} ({lakes[0]}), and is used in its place."
            later.note("replaced", text, warning=True)
        else:
            pooled = pooled or f"Pooled with {where}, which also has rows for {lakes[0]}."
    if pooled:
        later.note("pooled", f"{pooled} Check that no fish is in both.", warning=True)


def _leave_out(part: Part, other: Part, keys: list[str]) -> None:
    ours, theirs = (pd.util.hash_pandas_object(each.frame[keys], index=False) for each in (part, other))
    part.frame = part.frame[~ours.isin(theirs.unique())]
