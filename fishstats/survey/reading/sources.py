"""From paths and uploaded bytes to sheets of cells: folders, zips, workbooks and text."""

import io
import zipfile
import zlib
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from fishstats.survey.errors import MOST_FILE_BYTES, MOST_FILES, MOST_ZIP_BYTES, SurveyError, check_bytes, within_memory
from fishstats.survey.reading.cells import Sheet, tidy
from fishstats.survey.reading.dbase import is_dbase, read_dbase
from fishstats.survey.reading.text_files import read_text
from fishstats.survey.reading.workbooks import read_workbook

_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_ACCESS = (".mdb", ".accdb")
SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".dat", ".dbf", ".zip", *_WORKBOOKS, *_ACCESS)
_OLE_MARK = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True, eq=False)
class Source:
    """One file's sheets, or the reason that a file inside a folder or zip has none."""

    name: str
    sheets: list[Sheet]
    problem: str = ""


def read_path(path: Path) -> list[Source]:
    try:
        if not path.is_dir():
            return read_bytes(path.name, _contents(path))
        files = [file for file in sorted(path.rglob("*")) if file.is_file() and _visible(file.relative_to(path).parts)]
        _check_count(path.name, len(files))
        folder = path.resolve().name
        members = {file.relative_to(path).as_posix(): file for file in files}
        wanted = _wanted(members)
        return [
            each
            for name, file in members.items()
            for each in _member(folder, name, _contents(file) if name in wanted else None)
        ]
    except OSError as error:
        reason = (error.strerror or "it cannot be opened").lower()
        raise SurveyError(f"{error.filename or path}: {reason}. Check the path, and that you may read it.") from None


def read_bytes(name: str, data: bytes, *, nested: bool = False) -> list[Source]:
    """The kind of file is told from its first bytes, since exports are often misnamed."""
    check_bytes(name, len(data), MOST_FILE_BYTES)
    if name.lower().endswith(_ACCESS) or data[4:19] in (b"Standard Jet DB", b"Standard ACE DB"):
        raise SurveyError(
            f"{name}: an Access database cannot be read directly. In Access, select the table or query, choose "
            "External Data, Export, Excel, and use the exported workbook."
        )
    if data.startswith(b"%PDF"):
        raise SurveyError(f"{name}: a PDF cannot be read. Copy its table into a spreadsheet and save it as .xlsx.")
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")) and not _is_workbook(name, data):
        if nested:
            raise SurveyError(f"{name}: a zip inside a zip or folder is not opened. Unpack it first.")
        return list(_unzip(name, data))
    with within_memory(name):
        if data.startswith((b"PK\x03\x04", _OLE_MARK)):
            return [Source(name, read_workbook(name, data))]
        return [Source(name, [read_dbase(name, data)] if is_dbase(data) else read_text(name, data))]


def _contents(path: Path) -> bytes:
    check_bytes(path.name, path.stat().st_size, MOST_FILE_BYTES)
    with within_memory(path.name), path.open("rb") as file:
        return file.read(MOST_FILE_BYTES + 1)


def _is_workbook(name: str, data: bytes) -> bool:
    try:
        names = set(zipfile.ZipFile(io.BytesIO(data)).namelist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError):
        return name.lower().endswith(_WORKBOOKS)
    return bool(names & {"[Content_Types].xml", "content.xml"})


def _unzip(name: str, data: bytes) -> Iterator[Source]:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        members = [m for m in archive.infolist() if not m.is_dir() and _visible(PurePosixPath(m.filename).parts)]
        _check_count(name, len(members))
        check_bytes(name, sum(member.file_size for member in members), MOST_ZIP_BYTES, "unpacks to")
        for member in members:
            check_bytes(f"{name}/{member.filename}", member.file_size, MOST_FILE_BYTES, "unpacks to")
        wanted = _wanted([member.filename for member in members])
        for member in members:
            with within_memory(name), archive.open(member) as file:
                contents = file.read(member.file_size) if member.filename in wanted else None
            yield from _member(name, member.filename, contents)
    except SurveyError:
        raise
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError, OSError):
        raise SurveyError(f"{name}: the zip is damaged or has a password. Unpack it and use its files.") from None


def _member(container: str, name: str, data: bytes | None) -> list[Source]:
    full_name = f"{container}/{name}"
    if data is None:
        return [Source(full_name, [], f"{full_name}: skipped, as it is not a table or a workbook.")]
    try:
        sources = read_bytes(full_name, data, nested=True)
    except SurveyError as error:
        return [Source(full_name, [], str(error))]
    folder = tidy(PurePosixPath(name).parent.name or container.removesuffix(".zip"))
    return [replace(each, sheets=[replace(sheet, folder=folder) for sheet in each.sheets]) for each in sources]


def _wanted(names: Collection[str]) -> set[str]:
    """The tables and workbooks. A dBase file beside a .shp of its name belongs to a map."""
    of_maps = {name[:-3].lower() + "dbf" for name in names if name.lower().endswith(".shp")}
    return {name for name in names if name.lower().endswith(SUFFIXES) and name.lower() not in of_maps}


def _visible(parts: tuple[str, ...]) -> bool:
    return not any(part.startswith((".", "~$", "__MACOSX")) and part != ".." for part in parts)


def _check_count(name: str, files: int) -> None:
    if not 0 < files <= MOST_FILES:
        raise SurveyError(f"{name}: it holds {files:,} files, and must hold from 1 to {MOST_FILES:,}. Choose another.")
