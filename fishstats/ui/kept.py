"""Work in the user's data folder, so that it outlasts a restart.

Each piece of work is a folder: a copy of each upload, written once, and a small index of the answers and decisions.
"""

import contextlib
import hashlib
import json
import os
import secrets
import shutil
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import datetime
from pathlib import Path, PurePosixPath
from typing import Any

import pandas as pd
import platformdirs

from fishstats.study.decisions import Decisions, Scope, as_survey, decisions_of
from fishstats.survey.doubts import Asked
from fishstats.survey.export import file_name
from fishstats.survey.reading.files import read_file
from fishstats.survey.reading.outcome import Answers
from fishstats.survey.reading.sources import read_bytes
from fishstats.survey.survey import Survey
from fishstats.ui import explanations
from fishstats.ui.opened_files import Upload
from fishstats.ui.workspace import Workspace

FOLDER_VARIABLE = "FISHSTATS_DATA_DIR"
_FORMAT = 1
_INDEX, _ANSWERS = "work.json", "answers.json"


class KeptError(Exception):
    """Kept work cannot be opened. It is left as it is."""


@dataclass(frozen=True)
class Kept:
    """What can be said of a piece of work without reading its files."""

    folder: Path
    changed: datetime
    files: tuple[str, ...] = ()
    problem: str = ""


def data_folder() -> Path:
    return Path(os.environ.get(FOLDER_VARIABLE) or platformdirs.user_data_path("fishstats", appauthor=False))


def new_folder() -> Path:
    return data_folder() / f"work-{secrets.token_hex(6)}"


def listed() -> list[Kept]:
    """The latest first."""
    found = []
    with contextlib.suppress(OSError):
        for folder in data_folder().glob("work-*/"):
            with contextlib.suppress(OSError):  # another dashboard has just taken it
                found.append(_described(folder))
    return sorted(found, key=lambda each: each.changed, reverse=True)


def write(folder: Path, workspace: Workspace, shown: Mapping[str, str]) -> None:
    """The index goes last, so that a crash or a full disk leaves the earlier state whole."""
    for each in (folder.parent, folder):
        each.mkdir(mode=0o700, parents=True, exist_ok=True)
    copies = {_copy_name(upload): upload for upload in workspace.uploads}
    for name, upload in copies.items():
        if not (folder / name).exists():
            write_atomically(folder / name, upload.data)
    index = {
        "format": _FORMAT,
        "uploads": [_upload_entry(name, upload) for name, upload in copies.items()],
        "decisions": {name: table.to_dict("list") for name, table in as_survey(workspace.edits).tables.items()},
        "cleared": [key for key, text in workspace.edits.settings.items() if not text],  # these have no table rows
        "unsaved": workspace.unsaved,
        "shown": dict(shown),
    }
    write_atomically(folder / _INDEX, json.dumps(index, default=str).encode())
    for path in folder.iterdir():
        if path.name not in {_INDEX, *copies} and path.is_file():
            path.unlink()


def read(folder: Path) -> tuple[Workspace, dict[str, str]]:
    """The work, and the selection that was on the screen."""
    index = _index(folder)
    try:
        uploads = tuple(_upload(folder, entry) for entry in index["uploads"])
        edits = decisions_of(Survey({name: pd.DataFrame(table) for name, table in index["decisions"].items()}))
        edits |= Decisions(settings={(Scope(*scope), name): "" for scope, name in index["cleared"]})
        return Workspace.of(uploads, edits, bool(index["unsaved"])), dict(index["shown"])
    except (OSError, ValueError, TypeError, LookupError, AttributeError) as error:
        raise KeptError(_damaged(folder)) from error


def take(folder: Path) -> Path:
    """Move work to a folder of its own, so that no other dashboard that has it open can write over it."""
    return folder.rename(new_folder())


def discard(folder: Path) -> None:
    with contextlib.suppress(FileNotFoundError):
        shutil.rmtree(folder)


def remembered_answers() -> explanations.Explained:
    """They are only ever offered, so a file that cannot be read costs no more than answering again."""
    try:
        table = pd.DataFrame(json.loads((data_folder() / _ANSWERS).read_bytes())[explanations.TABLE])
        return explanations.from_table(Survey({explanations.TABLE: table})[explanations.TABLE])
    except (OSError, ValueError, TypeError, LookupError):
        return {}


def remember_answers(explained: explanations.Explained) -> None:
    table = explanations.as_survey({**remembered_answers(), **explained})[explanations.TABLE]
    index = {explanations.TABLE: table.to_dict("list")}
    write_atomically(data_folder() / _ANSWERS, json.dumps(index).encode())


def forget_answers() -> None:
    (data_folder() / _ANSWERS).unlink(missing_ok=True)


def write_atomically(path: Path, data: bytes) -> None:
    partial = path.with_name(f"{secrets.token_hex(6)}.partial")
    try:
        with partial.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _described(folder: Path) -> Kept:
    changed = datetime.fromtimestamp(folder.stat().st_mtime)
    try:
        return Kept(folder, changed, tuple(str(entry["name"]) for entry in _index(folder)["uploads"]))
    except KeptError as error:
        return Kept(folder, changed, problem=str(error))
    except (TypeError, LookupError):
        return Kept(folder, changed, problem=_damaged(folder))


def _index(folder: Path) -> dict[str, Any]:
    try:
        index: dict[str, Any] = json.loads((folder / _INDEX).read_bytes())
        is_newer = index["format"] > _FORMAT
    except (OSError, ValueError, TypeError, LookupError) as error:
        raise KeptError(_damaged(folder)) from error
    if is_newer:
        raise KeptError("It was kept by a newer version of fishstats. Upgrade fishstats to open it.")
    return index


def _damaged(folder: Path) -> str:
    return f"It is damaged, and cannot be opened. Any copies of your files are in {folder}, and can be uploaded again."


def _copy_name(upload: Upload) -> str:
    """A name that is safe on any system, and that its owner would know."""
    name = PurePosixPath(upload.name)
    return file_name(name.stem[:40], upload.digest[:12], extension=file_name(name.suffix[:6] or "zip"))


def _upload_entry(copy: str, upload: Upload) -> dict[str, Any]:
    return {
        "name": upload.name,
        "copy": copy,
        "digest": upload.digest,
        "given": list(upload.given.items()),
        "declined": upload.declined,
        "default": _answers_entry(upload.default),
        "answers": {sheet: _answers_entry(answers) for sheet, answers in upload.answers.items()},
    }


def _upload(folder: Path, entry: Mapping[str, Any]) -> Upload:
    name, digest, data = entry["name"], entry["digest"], (folder / Path(entry["copy"]).name).read_bytes()
    if not digest.endswith(hashlib.sha256(data).hexdigest()):
        raise ValueError(f"{name} has changed")
    sources, default = read_bytes(name, data), _answers(entry["default"])
    answers = {sheet: _answers(each) for sheet, each in entry["answers"].items()}
    given = {Asked(*asked): choice for asked, choice in entry["given"]}
    reading = read_file(name, sources, answers, default)
    return Upload(name, digest, sources, reading, default, answers, data, given, bool(entry["declined"]))


def _answers_entry(answers: Answers) -> dict[str, Any]:
    """Mappings and sets as lists, as JSON has no sets and no numbers for keys."""
    given = {name: value for name, value in asdict(answers).items() if value}
    return {
        name: list(value.items()) if isinstance(value, Mapping) else [*value] if isinstance(value, frozenset) else value
        for name, value in given.items()
    }


def _answers(entry: Mapping[str, Any]) -> Answers:
    def restored(name: str, value: Any) -> Any:
        if not isinstance(value, list):
            return value
        return type(getattr(Answers(), name))(tuple(each) if isinstance(each, list) else each for each in value)

    return Answers(**{name: restored(name, value) for name, value in entry.items()})
