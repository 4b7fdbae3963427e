"""The sheets of xlsx, xls and ods workbooks."""

import datetime
import io
import re
import zipfile
from typing import Any

import numpy as np
import pandas as pd

from fishstats.survey.errors import MOST_WORKBOOK_BYTES, SurveyError, check_bytes, check_size
from fishstats.survey.reading.cells import Cells, Sheet, tidy

# A cell that holds something and lies past column Z, or past row 9,999.
_WIDE_CELL = re.compile(rb'c r="([A-Z]{2,3})\d+"[^>/]*>')
_DEEP_CELL = re.compile(rb'c r="[A-Z]+(\d{5,})"[^>/]*>')
_CHUNK_BYTES = 2**24
_MOST_MERGED_CELLS = 10_000


def read_workbook(file: str, data: bytes) -> list[Sheet]:
    import python_calamine  # here, as the bundled lakes do not need it

    try:
        if data.startswith(b"PK"):
            _check_unpacked_size(file, zipfile.ZipFile(io.BytesIO(data)))
        workbook = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        return [_sheet(file, name, workbook.get_sheet_by_name(name)) for name in workbook.sheet_names]
    except (SurveyError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine's Rust code is not an Exception
        raise SurveyError(
            f"{file}: the workbook cannot be opened ({error}). It may be damaged or have a password. "
            "Open it in your spreadsheet and save a copy as .xlsx, with no password."
        ) from None


def _check_unpacked_size(file: str, archive: zipfile.ZipFile) -> None:
    check_bytes(file, sum(member.file_size for member in archive.infolist()), MOST_WORKBOOK_BYTES, "unpacks to")
    for member in archive.infolist():
        if member.filename.startswith("xl/worksheets/") and member.filename.endswith(".xml"):
            _check_extent(file, archive, member)


def _check_extent(file: str, archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> None:
    """A sheet is loaded as a full rectangle, so one stray cell in the far corner would exhaust memory."""
    rows = columns = 1
    with archive.open(member) as xml:
        carried = b""
        while chunk := xml.read(_CHUNK_BYTES):
            text = carried + chunk
            columns = max([columns, *(_column_number(letters) for letters in set(_WIDE_CELL.findall(text)))])
            rows = max([rows, *map(int, _DEEP_CELL.findall(text[-100_000:]))])
            check_size(file, rows, columns)
            carried = text[-200:]


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _sheet(file: str, name: str, sheet: Any) -> Sheet:
    last_row, last_column = sheet.end or (0, 0)
    check_size(f"{file}, sheet '{name}'", last_row + 1, last_column + 1)
    rows = sheet.to_python(skip_empty_area=False) if sheet.end else []
    grid = np.array(rows, dtype=object).reshape(len(rows), -1 if rows else 0)
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        # A name merged down beside its rows belongs to each of them. A number merged down is still one number.
        if top < len(grid) and left == right < grid.shape[1] and bottom - top < _MOST_MERGED_CELLS:
            value = grid[top, left]
            if not isinstance(value, float | int) or 1900 <= value <= 2100:
                grid[top : bottom + 1, left] = value
    return Sheet(file, tidy(name), [_column(values) for values in grid.T])


def _column(values: np.ndarray) -> Cells:
    codes, distinct = pd.factorize(values, use_na_sentinel=False)
    return Cells([_text(value) for value in distinct], codes)


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return str(int(value))
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, datetime.date):
        return f"{value.year:04d}-{value:%m-%d}"
    return tidy(str(value))
