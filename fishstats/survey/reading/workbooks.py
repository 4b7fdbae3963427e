"""The sheets of xlsx, xls and ods workbooks."""

import io
import pickle
import subprocess
import sys
import zipfile
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from fishstats.survey.errors import MOST_WORKBOOK_BYTES, SurveyError, check_bytes, check_size
from fishstats.survey.reading.cells import Cells, Merge, Sheet, as_text, tidy

_LOADER = Path(__file__).with_name("workbook_loader.py")
_LISTED_STRAYS = 5


def read_workbook(file: str, data: bytes) -> list[Sheet]:
    loaded = _loaded(file, data)
    sheets = [_sheet(file, **each) for each in loaded["sheets"]]
    if strays := loaded["strays"]:
        listed = ", ".join(strays[:_LISTED_STRAYS]) + (" and others" if len(strays) > _LISTED_STRAYS else "")
        # The long gaps of an OpenDocument sheet are shortened before it is loaded, so its addresses would be wrong.
        named = "" if b"opendocument" in data[:200] else f": {listed}"
        note = f"Stray cells of this workbook, far beyond the rest of their sheet, are left out{named}."
        sheets = [replace(sheet, notes=(note,)) for sheet in sheets]
    return sheets


def _loaded(file: str, data: bytes) -> dict[str, Any]:
    try:
        if data.startswith(b"PK"):
            size = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
            check_bytes(file, size, MOST_WORKBOOK_BYTES, "unpacks to")
    except (zipfile.BadZipFile, UnicodeError, NotImplementedError, OSError) as error:
        raise _damaged(file, error) from None
    # -P keeps this folder's modules, such as `numbers`, from hiding the standard library's.
    done = subprocess.run([sys.executable, "-P", _LOADER], input=data, capture_output=True, check=False)
    if done.returncode or b"Cell limit exceeded" in done.stdout[:100]:
        raise SurveyError(
            f"{file}: the workbook is past the limit of the memory that it may take, or is damaged. Delete any cells "
            "far from the table (Ctrl+End finds the last), or save each sheet as 'CSV UTF-8'."
        )
    loaded: dict[str, Any] = pickle.loads(done.stdout)
    if "error" in loaded:
        raise _damaged(file, loaded["error"])
    return loaded


def _damaged(file: str, cause: object) -> SurveyError:
    return SurveyError(
        f"{file}: the workbook cannot be opened ({cause}). It may be damaged or have a password. "
        "Open it in your spreadsheet and save a copy as .xlsx, with no password."
    )


def _sheet(file: str, name: str, hidden: bool, merged: list[Any], rows: Any, columns: dict[int, Any]) -> Sheet:
    height, width = rows[-1] + 1 if rows else 0, max(columns, default=-1) + 1
    check_size(f"{file}, sheet '{name}'", height, width)
    cells = [Cells.repeat("", height)] * width
    for position, (values, filled) in columns.items():
        codes = np.zeros(height, np.int32)
        codes[np.asarray(rows)] = filled
        cells[position] = Cells(list(map(as_text, values)), codes).take(slice(None))
    merges = tuple(Merge(*each) for each in merged if each[0] < width and each[1] < height)
    return Sheet(file, tidy(name), cells, hidden=hidden, merged=merges).with_names_filled_down()
