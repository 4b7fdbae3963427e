"""dBase and FoxPro tables (.dbf). The libraries for them read only from a disk, and an upload must not touch one."""

import contextlib
import struct
from collections.abc import Callable
from datetime import date, timedelta

import numpy as np

from fishstats.survey.errors import SurveyError, check_size
from fishstats.survey.reading.cells import Cells, Sheet, as_text, tidy

_VERSIONS = b"\x03\x04\x05\x30\x31\x32\x43\x63\x83\x8b\x8e\xcb\xf5\xfb"
_HEADER = struct.Struct("<4xIHH17xB2x")  # rows, where they start, the bytes of each, and the code page's mark
_FIELD = struct.Struct("<11sc4xB15x")  # name, type and width
_END_OF_FIELDS, _DELETED = 0x0D, ord("*")
_CODE_PAGES = {0x01: "cp437", 0x02: "cp850", 0x03: "cp1252", 0x57: "cp1252", 0x58: "cp1252", 0x59: "cp1252"}
_CODE_PAGES |= {0x1C: "cp863", 0x64: "cp852", 0x65: "cp866", 0xC8: "cp1250", 0xC9: "cp1251"}
_JULIAN_DAY_OF_YEAR_1 = 1_721_426


def is_dbase(data: bytes) -> bool:
    if len(data) < 2 * _HEADER.size or data[0] not in _VERSIONS or data[2] > 12 or data[3] > 31:
        return False
    _, start, width, _ = _HEADER.unpack_from(data)
    return bool(2 * _HEADER.size < start <= len(data) and width > 1 and data[43:44] in b"CNFDLIBYTMV")


def read_dbase(file: str, data: bytes) -> Sheet:
    rows, start, width, mark = _HEADER.unpack_from(data)
    fields = []
    for offset in range(_HEADER.size, start - _FIELD.size + 1, _FIELD.size):
        if data[offset] == _END_OF_FIELDS:
            break
        fields.append(_FIELD.unpack_from(data, offset))
    if start + rows * width > len(data) or 1 + sum(size for *_, size in fields) > width:
        raise SurveyError(f"{file}: the dBase table is cut short or damaged. Copy it again, or export it as CSV.")
    check_size(file, rows, len(fields))
    records = np.frombuffer(data, np.uint8, rows * width, start).reshape(rows, width)
    # A deleted record stays as a blank row, so that the others keep their numbers.
    deleted = records[:, 0] == _DELETED
    columns, left = [], 1
    for name, kind, size in fields:
        if size and kind != b"0":  # FoxPro's own column of flags
            raw = np.ascontiguousarray(records[:, left : left + size]).view(f"V{size}").ravel()
            values, codes = np.unique(raw, return_inverse=True)
            texts = [_text(kind, value.tobytes(), _CODE_PAGES.get(mark)) for value in values]
            header = _text(b"C", name.partition(b"\0")[0], _CODE_PAGES.get(mark))
            numbered = np.concatenate([[0], np.where(deleted, 1, codes + 2)])
            columns.append(Cells([header, "", *texts], numbered).take(slice(None)))
        left += size
    notes = (f"Records marked as deleted are left out: {deleted.sum():,}.",) if deleted.any() else ()
    return Sheet(file, "", columns, notes=notes)


def _moment(raw: bytes) -> object:
    day = int.from_bytes(raw[:4], "little") - _JULIAN_DAY_OF_YEAR_1
    return date.min + timedelta(day) if 0 <= day < date.max.toordinal() else ""


_BINARY: dict[tuple[bytes, int], Callable[[bytes], object]] = {
    (b"I", 4): lambda raw: struct.unpack("<i", raw)[0],
    (b"B", 8): lambda raw: struct.unpack("<d", raw)[0],
    (b"Y", 8): lambda raw: struct.unpack("<q", raw)[0] / 10_000,
    (b"T", 8): _moment,
}


def _text(kind: bytes, raw: bytes, encoding: str | None) -> str:
    if binary := _BINARY.get((kind, len(raw))):
        return as_text(binary(raw))
    if kind in b"MGPB":  # it points into a file of memos
        return ""
    try:
        text = tidy(raw.decode(encoding or "utf-8"))
    except UnicodeDecodeError:
        text = tidy(raw.decode("cp437"))  # that of the DOS programs that wrote most of these
    if kind == b"D":
        return f"{text[:4]}-{text[4:6]}-{text[6:]}" if len(text.strip("0")) > 1 and len(text) == 8 else ""
    if kind == b"L":
        return {"t": "yes", "y": "yes", "f": "no", "n": "no"}.get(text.casefold(), "")
    if kind in b"NF":
        with contextlib.suppress(ValueError):
            return as_text(float(text))
    return text
