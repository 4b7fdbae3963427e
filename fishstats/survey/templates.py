"""Blank tables for users to fill in, made from the table definitions."""

import io

import pandas as pd

from fishstats.survey.columns import MEASURES, Column
from fishstats.survey.export import csv_bytes, new_workbook, write_sheet
from fishstats.survey.tables import TABLES
from fishstats.survey.units import FACTORS

_SUFFIXES = {
    "in": {"length": "in", "weight": "lb", "area": "acres"},
    "mm": {"length": "mm", "weight": "g", "area": "ha"},
}
_EVERYDAY_FISH_COLUMNS = ("lake", "year", "species", "length", "weight", "sex", "age", "count")


def header(column: Column, units: str) -> str:
    return f"{column.name}_{_SUFFIXES[units][column.kind]}" if column.kind in MEASURES else column.name


def column_note(column: Column) -> str:
    if column.kind not in MEASURES:
        return column.note
    return f"{column.note} The header ends in the unit: {', '.join(f'_{unit}' for unit in FACTORS[column.kind])}."


def csv_template(name: str, units: str) -> bytes:
    columns = [column for column in TABLES[name].declared if name != "fish" or column.name in _EVERYDAY_FISH_COLUMNS]
    return csv_bytes(pd.DataFrame(columns=[header(column, units) for column in columns]))


def workbook_template(units: str) -> bytes:
    """A sheet for each table, with a note on every header, after one sheet that lists all the notes."""
    target = io.BytesIO()
    with new_workbook(target) as workbook:
        write_sheet(workbook, "Read me", _guide(units))
        for table in TABLES.values():
            sheet = write_sheet(workbook, table.name, pd.DataFrame(columns=[header(c, units) for c in table.declared]))
            for position, column in enumerate(table.declared):
                sheet.write_comment(0, position, ("Required. " if column.required else "") + column_note(column))
    return target.getvalue()


def _guide(units: str) -> pd.DataFrame:
    rows = [("", "", "", "Fill in the sheets that you have data for, and leave the rest empty.")]
    for table in TABLES.values():
        rows.append((table.name, "", "", table.purpose))
        rows += [("", header(c, units), "required" if c.required else "", column_note(c)) for c in table.declared]
    return pd.DataFrame(rows, columns=["Sheet", "Column", "Needed", "What it holds"])
