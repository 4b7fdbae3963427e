"""Tables that set lakes, or printed and computed figures, side by side."""

import pandas as pd

from fishstats.analysis.angling import OPEN_WATER_ONLY
from fishstats.analysis.comparison import Entry, variant_label
from fishstats.analysis.display import formats
from fishstats.analysis.display.population_tables import without_empty_columns
from fishstats.analysis.mortality import SUBLEGAL
from fishstats.analysis.published import Check
from fishstats.analysis.quantities import quantity_named
from fishstats.methods.estimate import is_grave
from fishstats.survey.units import Units


def ranking_table(entries: list[Entry], quantity: str, units: Units) -> pd.DataFrame:
    """Numbers stay numbers, so that the columns sort."""
    described = quantity_named(quantity)
    factor, unit = (100.0, "%") if described.unit == "fraction" else (described.factor(units), "")
    title = (
        f"{described.label} (%)"
        if unit
        else formats.axis_title(quantity, units, entries[0].row.unit if entries else "")
    )
    rows = [
        (
            entry.label,
            *(
                float(f"{part * factor:.3g}") if quantity != "total_catch" else part
                for part in (found.value, found.lower, found.upper)
            ),
            found.n if pd.isna(found.n) else round(found.n),
            entry.row.source,
            " ".join(found.cautions),
        )
        for entry in entries
        for found in (entry.row.estimate,)
    ]
    columns = ["Survey", title, "Lower 95%", "Upper 95%", "Sample size", "Source", "Cautions"]
    return without_empty_columns(pd.DataFrame(rows, columns=columns))


def figure_name(check: Check) -> str:
    parts = [quantity_named(check.key.quantity).label, variant_label(check.key), formats.SEX_LABELS[check.key.sex]]
    return ", ".join(part for part in parts if part not in ("All", "All fish", "Regression", "Best estimate"))


def _as_printed(check: Check, value: float, decimals: int) -> str:
    if quantity_named(check.key.quantity).unit == "fraction" and not pd.isna(value):
        return formats.fixed(100 * value, max(decimals - 2, 0)) + "%"
    return formats.fixed(value, decimals)


def published_table(checks: list[Check]) -> pd.DataFrame:
    rows = [
        {
            "Survey": each.stock.sample.place,
            "Species": each.stock.sample.species or "All species",
            "Figure": figure_name(each),
            "Printed": _as_printed(each, each.printed, each.decimals),
            "Computed": _as_printed(each, each.computed, each.decimals + (each.decimals > 0)),
            "Result": each.status,
            "Reason": each.reason,
            "Source": each.source,
        }
        for each in checks
    ]
    return pd.DataFrame(rows)


def comparison_cautions(entries: list[Entry]) -> list[str]:
    """What a reader of a ranking must know: which figures are missing, unreliable, partial or open-water only."""
    notes: dict[str, list[str]] = {}
    for entry in entries:
        found = entry.row.estimate
        grave = [each for each in found.cautions if is_grave(each) or each in (OPEN_WATER_ONLY, SUBLEGAL)]
        for caution in grave if found.known else [f"No value. {' '.join(found.cautions[:1])}"]:
            notes.setdefault(caution, []).append(entry.label)
    return [
        f"{caution.removesuffix('.')} ({'; '.join(labels[:6])}{'; and others' if len(labels) > 6 else ''})."
        for caution, labels in notes.items()
    ]
