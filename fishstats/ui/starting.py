"""The workspace that a new visitor starts with."""

import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from fishstats.survey.errors import SurveyError
from fishstats.survey.reading.files import answers_from
from fishstats.survey.reading.sources import read_path
from fishstats.ui.workspace import Upload, Workspace

_opened: list[Workspace] = []


def starting_workspace() -> Workspace:
    """A new visitor's own workspace, with the files that were named on the command line."""
    return _opened[0].snapshot() if _opened else Workspace()


def open_files(paths: Sequence[Path], reading_options: Mapping[str, Any]) -> None:
    """Give every visitor these files to start with."""
    workspace = Workspace()
    for position, path in enumerate(dict.fromkeys(paths)):
        upload = Upload.of(
            path.name or str(path), f"argument {position}", read_path(path), answers_from(**reading_options)
        )
        if failure := upload.reading.failure():
            raise SurveyError(failure)
        print(*upload.reading.notes(), sep="\n", file=sys.stderr)
        workspace.include(upload)
    workspace.unsaved = False
    _opened.append(workspace)
