"""Starting the dashboard from the command."""

import socket
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from fishstats.locations import ROOT
from fishstats.survey.errors import SurveyError
from fishstats.survey.reading.files import answers_from
from fishstats.survey.reading.sources import read_path
from fishstats.ui.workspace import Upload, Workspace

_FIRST_PORT = 8501
_opened: list[Workspace] = []


def starting_workspace() -> Workspace:
    """A new visitor's own workspace, with the files that were named on the command line."""
    return _opened[0].snapshot() if _opened else Workspace()


def serve(paths: Sequence[Path], reading_options: Mapping[str, Any], port: int | None, share: bool) -> None:
    from streamlit.web import cli

    if paths:
        _opened.append(_open(paths, reading_options))
    address = "0.0.0.0" if share else "localhost"
    port = _free_port(address, port)
    print(f"fishstats is at http://localhost:{port}. Press Ctrl+C to stop it.", flush=True)
    if share:
        print(
            f"Others on this network can open http://{socket.gethostname()}:{port}, "
            f"or this computer's IP address with :{port}. There is no log-in.",
            flush=True,
        )
    # Streamlit's own welcome would ask a server on the internet for this computer's address.
    flags = [f"--server.address={address}", f"--server.port={port}", "--logger.hideWelcomeMessage=true"]
    cli.main(["run", str(ROOT / "app.py"), *flags], prog_name="streamlit")


def _open(paths: Sequence[Path], reading_options: Mapping[str, Any]) -> Workspace:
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
    return workspace


def _free_port(address: str, wanted: int | None) -> int:
    for port in [wanted] if wanted else range(_FIRST_PORT, _FIRST_PORT + 100):
        try:
            socket.create_server((address, port)).close()
        except OSError:
            continue
        return port
    raise SurveyError(f"Port {wanted or _FIRST_PORT} is in use, or not allowed. Choose another with --port.")
