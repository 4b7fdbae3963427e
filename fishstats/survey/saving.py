"""The saved analysis: one workbook with the data, the decisions and a format version."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from fishstats.methods import arguments
from fishstats.survey import version_1
from fishstats.survey.columns import BOUNDS, MEASURES, WHOLE_KINDS, Column
from fishstats.survey.errors import SurveyError
from fishstats.survey.export import workbook_bytes
from fishstats.survey.reading.cells import Cells, Sheet
from fishstats.survey.reopening import questioned
from fishstats.survey.settings import setting_problem
from fishstats.survey.survey import Survey, conform, stack, texts
from fishstats.survey.tables import TABLES
from fishstats.survey.units import FACTORS
from fishstats.version import __version__

FORMAT_VERSION = 2  # the newest that can be read
COVER_SHEET = "fishstats"
_DOUBTS = "doubts"  # on the cover of every workbook that was saved since doubts have been looked for
_EDITED = f"Correct it, or delete the sheet '{COVER_SHEET}' to have the workbook read as ordinary data."


def write_survey(survey: Survey, path: str | os.PathLike[str]) -> None:
    """Save a Survey as one .xlsx workbook, from which `read_survey` gets exactly the same estimates."""
    arguments.instance("survey", survey, (Survey,), "a Survey")
    arguments.instance("path", path, (str, os.PathLike), "a path")
    Path(path).write_bytes(saved_bytes(survey))


def saved_bytes(survey: Survey) -> bytes:
    """In the oldest format that holds it, so that a colleague who has not upgraded can still open it."""
    tables = {name: as_written(name, table) for name, table in survey.tables.items()}
    version = 1 if all(version_1.holds(name, table) for name, table in tables.items()) else FORMAT_VERSION
    cover = {"format_version": version, "written_by": f"fishstats {__version__}", _DOUBTS: "all listed"}
    sheets = {COVER_SHEET: pd.DataFrame({"name": list(cover), "value": list(cover.values())})}
    return workbook_bytes(sheets | tables, exact=True)


def as_written(name: str, table: pd.DataFrame) -> pd.DataFrame:
    """The table without its empty columns, and with a unit that all rows share moved into the headers."""
    columns = TABLES[name].columns
    filled = {key: (table[key] != "") if column.is_text else table[key].notna() for key, column in columns.items()}
    written = table[[key for key, column in columns.items() if column.required or filled[key].any()]]
    for kind in MEASURES:
        measures = [key for key in written if key in columns and columns[key].kind == kind]
        if measures and f"{kind}_unit" in written:
            units = table.loc[written[measures].notna().any(axis=1), f"{kind}_unit"].unique().tolist()
            if len(units) == 1 and units[0]:
                written = written.drop(columns=f"{kind}_unit").rename(columns={m: f"{m}_{units[0]}" for m in measures})
    return written


def is_saved(sheets: list[Sheet]) -> bool:
    return any(sheet.name == COVER_SHEET and "format_version" in _cover(sheet) for sheet in sheets)


def open_saved(sheets: list[Sheet]) -> Survey:
    """Read a saved workbook exactly as it is. Nothing is inferred: that was done, and decided, before saving."""
    cover = next(sheet for sheet in sheets if sheet.name == COVER_SHEET)
    _check_version(cover)
    parts: dict[str, list[pd.DataFrame]] = {}
    notes = []
    for sheet in sheets:
        name = re.sub(r" \(\d+\)$", "", sheet.name)
        if name in TABLES and sheet.rows > 1:
            parts.setdefault(name, []).append(_exact_table(name, sheet))
        elif sheet is not cover:
            notes.append(f"{sheet.where}: skipped, as it is not a table of the saved analysis.")
    survey = Survey({name: stack(name, tables) for name, tables in parts.items()}, notes)
    for row in survey["settings"].itertuples():
        if problem := setting_problem(row.name, row.value):
            raise SurveyError(f"{cover.file}, sheet 'settings', row {row.Index + 2}: {problem}. {_EDITED}")
    return survey if _DOUBTS in _cover(cover) else questioned(survey, cover.file)


def _cover(sheet: Sheet) -> Mapping[str, str]:
    return {row[0]: row[1] for row in sheet.head(20) if len(row) > 1}


def _check_version(cover: Sheet) -> None:
    version = _cover(cover)["format_version"]
    if version not in map(str, range(1, FORMAT_VERSION + 1)):
        raise SurveyError(
            f"{cover.file}: it was saved by a newer version of fishstats (format version {version}; this one reads "
            f"up to version {FORMAT_VERSION}). Upgrade fishstats to open it."
        )


def _exact_table(name: str, sheet: Sheet) -> pd.DataFrame:
    columns, values = TABLES[name].columns, {}
    filled = sheet.filled_cells() > 0
    filled[0] = False
    for header, cells in zip(sheet.head(1)[0], sheet.columns, strict=True):
        stem, _, unit = header.rpartition("_")
        with_unit = stem in columns and unit in FACTORS.get(columns[stem].kind, ())
        column = columns.get(header) or (columns[stem] if with_unit else None)
        if column is None:
            raise SurveyError(f"{sheet.where}: '{header}' is not a column of this table. {_EDITED}")
        values[header] = _exact_column(column, cells.take(filled), f"{sheet.where}, column '{header}'")
    table = conform(name, pd.DataFrame(values))
    for kind in MEASURES:
        if f"{kind}_unit" in table and (wrong := set(texts(table[f"{kind}_unit"])) - FACTORS[kind].keys()):
            raise SurveyError(f"{sheet.where}: '{wrong.pop()}' is not a unit of {kind}. {_EDITED}")
    return table


def _exact_column(column: Column, cells: Cells, where: str) -> Any:
    if column.is_text:
        return cells.text()
    parsed = []
    for text in cells.values:
        try:
            parsed.append(_exact_value(column, text))
        except ValueError:
            raise SurveyError(f"{where}: '{text}' is not a valid {column.kind}. {_EDITED}") from None
    return pd.Series(parsed, dtype="datetime64[s]" if column.kind == "date" else float).to_numpy()[cells.codes]


def _exact_value(column: Column, text: str) -> Any:
    if not text:
        return None
    if column.kind == "date":
        return pd.Timestamp.fromisoformat(text)
    lowest, highest = BOUNDS[column.kind]
    if not lowest <= float(text) <= highest or (column.kind in WHOLE_KINDS and float(text) % 1):
        raise ValueError(text)
    return float(text)
