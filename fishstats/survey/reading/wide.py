"""Unfolding wide tables into one row for each count."""

import re
from dataclasses import dataclass

import numpy as np

from fishstats.survey import reference
from fishstats.survey.reading.cells import Cells, Sheet
from fishstats.survey.reading.headers import LENGTH_ROLES, Meaning, unit_in
from fishstats.survey.reading.layout import Header, Layout
from fishstats.survey.reading.outcome import Refusal

_MEAN_LENGTHS = re.compile(
    r"\b(mean|average|avg)\b.{0,12}\b(lengths?|tl|size)\b|lengths?[\s-]+at[\s-]+age|growth", re.I
)
_NOT_COUNTS = re.compile(r"\b(weights?|percent(age)?|proportion)\b|%", re.IGNORECASE)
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
    readers = _are_readers(layout)
    across = {
        position: dict(header.labels)
        for position, header in enumerate(layout.headers)
        if header.labels
        and "derived" not in header.labels
        and (not header.meanings or ("age" in header.labels and not readers))
    }
    numbers_are = "age" if _numbers_are_ages(layout, context, table) else "length_class"
    kinds = {numbers_are if kind == "number" else kind for labels in across.values() for kind in labels}
    if layout.roles & _SIDE_ROLES:
        splits = {"species", "sex", "year", "lake", "gear", "age"} - layout.roles
        is_wide = bool(kinds & splits) and not _has_own_values(layout, across)
    else:
        is_wide = bool(layout.roles) and sum(bool({"age", "number"} & labels.keys()) for labels in across.values()) > 1
    if not is_wide:
        return None
    labels, unit = _settle(across, kinds, numbers_are), unit_in(context)
    distinct = [tuple(each.items()) for each in labels.values() if each.get("sex") != "unknown"]
    if len(set(distinct)) < len(distinct):
        raise Refusal("two columns have the same heading. Give each its own, such as 'Walleye males'.")
    by_age = "age" in layout.roles | kinds and not layout.roles.intersection(LENGTH_ROLES)
    if table == "length_at_age" or (not table and by_age and _MEAN_LENGTHS.search(context)):
        return Unfolding(labels, Meaning("mean_length", unit), unit)
    has_both = any("derived" in header.labels for header in layout.headers)
    if not table and not has_both and (other := _NOT_COUNTS.search(f"{layout.title} {layout.spanning}")):
        raise Refusal(
            f"its title speaks of '{other[0]}', and only counts of fish and mean lengths can "
            "be used. If these are counts, change the title."
        )
    return Unfolding(labels, Meaning("count"), unit)


def _are_readers(layout: Layout) -> bool:
    """Beside single fish's lengths, "Age 1" to "Age 3" are readers. Beside classes, or an "Age 4", they are ages."""
    ages = {header.labels["age"] for header in layout.headers if "age" in header.labels}
    has_total = any("total" in header.labels for header in layout.headers)
    return (
        bool(layout.roles & {"length", "fork_length", "standard_length"}) and ages <= {"1", "2", "3"} and not has_total
    )


def _has_own_values(layout: Layout, across: dict[int, dict[str, str]]) -> bool:
    """Whether the sheet has a count of its own, or is plainly one row a fish."""
    named = sum(bool(labels.keys() - {"other", "total"}) for labels in across.values())
    return bool(layout.roles & {"weight", "tag", "mean_length"}) or ("count" in layout.roles and named < 2)


def _numbers_are_ages(layout: Layout, context: str, table: str | None) -> bool:
    if table:
        return table in ("catch_at_age", "length_at_age")
    if layout.roles.intersection(LENGTH_ROLES):
        context = layout.spanning  # beside lengths, numbers are ages only under a heading that says so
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
            named = next((kind for kind in ("species", "lake", "gear") if kind in kinds and kind not in labels), None)
            if named and not _is_remark(other):
                labels[named] = other  # an unknown name is kept, never dropped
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
