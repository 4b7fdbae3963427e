"""Making sure that a column of counts is found, and that what is taken for one is one."""

from dataclasses import replace

import numpy as np

from fishstats.survey.reading import numbers
from fishstats.survey.reading.body import Body
from fishstats.survey.reading.headers import CLASS_ROLES, Meaning
from fishstats.survey.reading.layout import Header
from fishstats.survey.reading.outcome import Refusal
from fishstats.survey.reference import fold

_MAY_BE_SERIAL = ("", "n", "no", "num", "number")
_FEWEST_SERIAL = 4


def total_as_count(headers: list[Header]) -> list[Header]:
    """In a tally with no other counts, the column "Total" holds them."""
    roles = {role for header in headers for role in header.roles}
    totals = [header for header in headers if header.labels == {"total": "all"}]
    if "count" in roles or len(totals) != 1 or not roles & {"age", "length", *CLASS_ROLES}:
        return headers
    return [Header(header.text, (Meaning("count"),)) if header is totals[0] else header for header in headers]


def check_counts(body: Body, positions: np.ndarray) -> None:
    if body.reading.table != "fish":
        return
    count, classes = body.get("count"), body.get(*CLASS_ROLES)
    if count and fold(count.header) in _MAY_BE_SERIAL and "count" not in body.answers.columns.values():
        if (
            len(body) >= _FEWEST_SERIAL
            and len(count.cells.values) == len(body)
            and _numbered_in_order(count.cells.at(slice(None)))
        ):
            del body.fields["count"]
            body.reading.columns = [
                replace(use, role="") if use.role == "count" else use for use in body.reading.columns
            ]
            body.note(f"Column '{count.header}' numbers the rows, so it is not taken as a count.")
    elif classes and not count and not body.answers.table:
        species = body.get("species")
        is_tally = len(body) <= len(classes.cells.values) * (len(species.cells.values) if species else 1)
        if is_tally and (candidates := _unused_numbers(body, positions)):
            raise Refusal(
                "lengths are in classes, but no column is known to hold their counts. "
                f"If column '{candidates[0]}' does, head it 'count'."
            )


def _numbered_in_order(texts: list[str]) -> bool:
    return bool((np.diff([numbers.parse_number(text, "point") for text in texts]) == 1).all())


def _unused_numbers(body: Body, positions: np.ndarray) -> list[str]:
    unused = (use for use in body.reading.columns if not use.role and use.position not in body.answers.columns)
    cells = ((use.header, body.reading.sheet.columns[use.position].at(positions[:50])) for use in unused)
    return [header for header, texts in cells if sum(text.isdecimal() for text in texts) > len(texts) / 2]
