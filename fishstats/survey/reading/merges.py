"""Merged cells. A name, an age or a year belongs to every row beside it, but an amount must count only once."""

import numpy as np

from fishstats.methods.estimate import Flags
from fishstats.survey.reading.body import Body
from fishstats.survey.reading.cells import Cells, Sheet

_AMOUNTS = {"count", "aged", "caught", "examined", "marked", "recaptured", "tagged", "harvested", "released", "value"}


def column_as(sheet: Sheet, position: int, role: str) -> Cells:
    cells = sheet.unmerged(position, fill=True)
    if role not in (*_AMOUNTS, "weight") or not sheet.merged:
        return cells
    # A blank count would be one fish, and a weight of several fish is no fish's own.
    instead, covered = ("", _covered(sheet, position, 0)) if role == "weight" else ("0", _covered(sheet, position, 1))
    return cells.or_else(Cells.repeat(instead, len(cells)), covered)


def _covered(sheet: Sheet, position: int, skipped: int) -> Flags:
    covered = np.zeros(sheet.rows, bool)
    for column, top, bottom in sheet.merged:
        covered[top + skipped : bottom + 1] |= column == position
    return covered


def report(body: Body) -> None:
    sheet, weight, count = body.reading.sheet, body.get("weight"), body.get("count")
    if not sheet.merged:
        return
    if weight and _covered(sheet, weight.position, 1)[body.row_numbers - 1].any():
        body.note(f"Weights that are merged over several rows of column '{weight.header}' are not used.")
    if count and (under := _covered(sheet, count.position, 1)[body.row_numbers - 1]).any():
        body.note(f"A count that is merged over several rows of column '{count.header}' is counted once.")
        if (length := body.get(body.length_role)) and length.present[under].any() and count.position not in body.chosen:
            question = (
                f"Column '{count.header}' is merged over rows with several lengths, so its fish all get the first. "
                "Is it the count, or not needed, so that each row is one fish?"
            )
            body.doubt(count.header, question, "is merged over several lengths", ("count",))
