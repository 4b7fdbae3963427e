"""Unfolding wide tables into one row for each count."""

import re
from dataclasses import dataclass

import numpy as np

from fishstats.survey import reference
from fishstats.survey.reading.cells import Cells, Sheet
from fishstats.survey.reading.headers import LENGTH_ROLES, Meaning, unit_in
from fishstats.survey.reading.layout import Header, Layout
from fishstats.survey.reading.outcome import Refusal

_SIDE_ROLES = {"age", *LENGTH_ROLES}


@dataclass(frozen=True)
class Unfolding:
    """The columns that hold values, what each one's header says, and what the values are."""

    labels: dict[int, dict[str, str]]
    value: Meaning
    unit: str

    @property
    def dimensions(self) -> list[str]:
        return list(dict.fromkeys(role for labels in self.labels.values() for role in labels))

    @property
    def headers(self) -> list[Header]:
        across = [Meaning(role, self.unit if role == "length_class" else "") for role in self.dimensions]
        return [Header(f"{meaning.role.replace('_', ' ')} (across)", (meaning,)) for meaning in (*across, self.value)]


def plan_unfolding(sheet: Sheet, layout: Layout, table: str | None) -> Unfolding | None:
    """How to unfold the sheet, or None if it is not wide. `table` is the user's choice, if any."""
    context = f"{layout.title} {layout.spanning} {sheet.name} {sheet.stem}".replace("_", " ")
    has_length = bool(layout.roles.intersection(LENGTH_ROLES))
    across = {
        position: dict(header.labels)
        for position, header in enumerate(layout.headers)
        if header.labels and "derived" not in header.labels and _is_across(header, has_length)
    }
    kinds = {kind for labels in across.values() for kind in labels}
    has_side = bool(layout.roles & _SIDE_ROLES)
    if has_side:
        is_wide = kinds & {"species", "sex", "year", "lake"} and not _has_own_values(layout, across)
    else:
        is_wide = layout.roles and sum(bool({"age", "number"} & labels.keys()) for labels in across.values()) > 1
    if not is_wide:
        return None
    numbers_are = "age" if _numbers_are_ages(layout, context, table) else "length_class"
    labels = _settle(across, kinds, numbers_are)
    if len({tuple(each.items()) for each in labels.values()}) < len(labels):
        raise Refusal("two columns have the same heading. Give each its own, such as 'Walleye males'.")
    means = re.search(r"(mean|average)\s+(total\s+)?lengths?|lengths?[\s-]+at[\s-]+age", context, re.IGNORECASE)
    unit = unit_in(context)
    by_age = "age" in layout.roles or any("age" in each for each in labels.values())
    is_means = table == "length_at_age" or (means and by_age and not table)
    return Unfolding(labels, Meaning("mean_length", unit) if is_means else Meaning("count"), unit)


def _is_across(header: Header, has_length: bool) -> bool:
    """Beside a length, "Age 1" is a reader. Anywhere else it is an age."""
    return not header.meanings or ("age" in header.labels and not has_length)


def _has_own_values(layout: Layout, across: dict[int, dict[str, str]]) -> bool:
    """Whether the sheet has a count of its own, or is plainly one row a fish."""
    named = sum(bool(labels.keys() - {"other", "total"}) for labels in across.values())
    return bool(layout.roles & {"weight", "tag", "mean_length"}) or ("count" in layout.roles and named < 2)


def _numbers_are_ages(layout: Layout, context: str, table: str | None) -> bool:
    if table:
        return table in ("catch_at_age", "length_at_age")
    if layout.roles.intersection(LENGTH_ROLES) - {"length"}:
        return False
    return bool(re.search(r"\bages?\b", context, re.IGNORECASE)) and not unit_in(layout.spanning)


def _settle(across: dict[int, dict[str, str]], kinds: set[str], numbers_are: str) -> dict[int, dict[str, str]]:
    """Give every label a role, and drop the columns that are totals or remarks."""
    others = {labels["other"] for labels in across.values() if "other" in labels and len(labels) > 1}
    main = kinds - {"other", "total"}
    settled = {}
    for position, labels in across.items():
        if "number" in labels:
            labels[numbers_are] = labels.pop("number")
        if "total" in labels and "sex" in kinds and "sex" not in labels and (len(labels) > 1 or main == {"sex"}):
            labels["sex"] = labels.pop("total")
        if other := labels.pop("other", None):
            if "species" in kinds and "species" not in labels and not _is_remark(other):
                labels["species"] = other  # an unknown name is kept, never dropped
            elif labels and len(others) > 1:
                labels["lake"] = other
        if labels and "total" not in labels:
            settled[position] = labels
    return settled


def _is_remark(header: str) -> bool:
    return reference.fold(header).removesuffix("s") in ("note", "comment", "remark", "yearclass", "cohort")


def unfold(columns: list[Cells], plan: Unfolding) -> tuple[list[Cells], np.ndarray]:
    """The long table's columns (the old ones, then one for each of `plan.headers`), and each row's old position."""
    rows = len(columns[0])
    origin = np.tile(np.arange(rows), len(plan.labels))
    which = np.repeat(np.arange(len(plan.labels)), rows)
    across = [Cells([labels.get(role, "") for labels in plan.labels.values()], which) for role in plan.dimensions]
    values = Cells.join([columns[position] for position in plan.labels])
    if plan.value.role == "count":  # in a tally, a blank or a dash is zero
        values = values.map(lambda text: "0" if not text.strip("-–—−.") else text)
    return [*(Cells(column.values, column.codes[origin]) for column in columns), *across, values], origin
