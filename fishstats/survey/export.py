"""Tables as CSV and workbooks, in which users' text stays text."""

import datetime
import io
import math
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import pandas as pd

ROWS_PER_SHEET = 1_000_000  # a sheet holds 1,048,576
_FORMULA = re.compile(r"^(?=[=+\-@\t\r])(?![+\-]?[\d.,]+%?$)")


def csv_text(table: pd.DataFrame) -> str:
    """CSV in which text that a spreadsheet would run as a formula has an apostrophe in front."""
    safe = table.apply(lambda column: column if pd.api.types.is_numeric_dtype(column) else column.map(_defused))
    return str(safe.rename(columns=_defused).to_csv(index=False, lineterminator="\n"))


def csv_bytes(table: pd.DataFrame) -> bytes:
    """CSV with the byte-order mark without which Excel misreads accents."""
    return csv_text(table).encode("utf-8-sig")


def file_name(*parts: object, extension: str = "") -> str:
    stem = re.sub(r"[\W_]+", "_", " ".join(str(part) for part in parts if part)).strip("_").lower()[:100]
    return (stem or "fishstats") + (f".{extension}" if extension else "")


def workbook_bytes(sheets: Mapping[str, pd.DataFrame], *, exact: bool = False) -> bytes:
    """A workbook with a sheet for each table. A table too long for one continues on "name (2)".

    XlsxWriter keeps 16 digits. If `exact`, a number that needs 17 goes as text, which SUM skips but reads back exactly.
    """
    target = io.BytesIO()
    with new_workbook(target) as workbook:
        for name, table in sheets.items():
            for part, start in enumerate(range(0, max(len(table), 1), ROWS_PER_SHEET), start=1):
                rows = table.iloc[start : start + ROWS_PER_SHEET]
                write_sheet(workbook, name if part == 1 else f"{name} ({part})", rows, exact=exact)
    return target.getvalue()


@contextmanager
def new_workbook(target: io.BytesIO) -> Iterator[Any]:
    import xlsxwriter  # here, as most runs never write a workbook

    options = {"constant_memory": True, "default_date_format": "yyyy-mm-dd", "use_zip64": True}
    with xlsxwriter.Workbook(target, options) as workbook:
        yield workbook


def write_sheet(workbook: Any, name: str, table: pd.DataFrame, *, exact: bool = False) -> Any:
    sheet, bold = workbook.add_worksheet(name), workbook.add_format({"bold": True})
    sheet.freeze_panes(1, 0)
    for position, header in enumerate(table.columns):
        longest = max((len(str(value)) for value in table.iloc[:50, position]), default=0)
        sheet.set_column(position, position, min(max(len(str(header)), longest, 9) + 2, 70))
        sheet.write_string(0, position, str(header), bold)
    for row, values in enumerate(table.itertuples(index=False, name=None), start=1):
        for position, value in enumerate(values):
            _write_cell(sheet, row, position, value, exact)
    return sheet


def _write_cell(sheet: Any, row: int, column: int, value: Any, exact: bool) -> None:
    if isinstance(value, str):
        if value:
            _write_text(sheet, row, column, value)
    elif pd.isna(value):
        return
    elif isinstance(value, datetime.date):
        if value.year > 1900:
            sheet.write_datetime(row, column, value)
        else:  # before Excel's calendar
            sheet.write_string(row, column, f"{value:%Y-%m-%d}")
    elif math.isfinite(value) and (not exact or float(f"{value:.16G}") == value):
        sheet.write_number(row, column, value)
    else:
        sheet.write_string(row, column, repr(float(value)))


def _write_text(sheet: Any, row: int, column: int, text: str) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would pass this on as markup
        sheet.write_rich_string(row, column, text[0], text[1], text[2:])
    else:
        sheet.write_string(row, column, text)


def _defused(value: object) -> object:
    return _FORMULA.sub("'", value) if isinstance(value, str) else value
