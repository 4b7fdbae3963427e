"""The workspace that a new visitor starts with."""

import hashlib
import io
import sys
import zipfile
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from fishstats.survey.errors import SurveyError
from fishstats.survey.reading.files import open_questions
from fishstats.survey.reading.options import answers_from, check_headers
from fishstats.survey.reading.sources import Source, read_path
from fishstats.ui.opened_files import Upload
from fishstats.ui.workspace import Workspace

_opened: list[Workspace] = []


def starting_workspace() -> Workspace:
    """A new visitor's own workspace, with the files that were named on the command line."""
    return _opened[0].snapshot() if _opened else Workspace()


def open_files(paths: Sequence[Path], reading_options: Mapping[str, Any], keep_copies: bool) -> None:
    """Give every visitor these files to start with."""
    workspace, answers, uploads = Workspace(), answers_from(**reading_options), []
    for position, path in enumerate(dict.fromkeys(paths)):
        sources = read_path(path)
        data = _copy_of(path, sources) if keep_copies else b""
        upload = Upload.of(path.resolve().name, f"{position} {hashlib.sha256(data).hexdigest()}", sources, answers)
        if failure := upload.reading.failure():
            raise SurveyError(failure)
        print(*upload.reading.notes(), sep="\n", file=sys.stderr)
        uploads.append(replace(upload, data=data))
    check_headers(answers.headers, {header for upload in uploads for header in upload.reading.headers()})
    workspace.include(*uploads)
    for question in open_questions(workspace.own):
        print(question, file=sys.stderr)
    workspace.unsaved = False
    _opened.append(workspace)


def _copy_of(path: Path, sources: list[Source]) -> bytes:
    """Kept work must not change when the original does. A folder is kept as a zip, which is read the same way."""
    if not path.is_dir():
        return path.read_bytes()
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as archive:
        for name in (source.name.partition("/")[2] for source in sources if source.sheets):
            archive.write(path / name, name)
    return packed.getvalue()
