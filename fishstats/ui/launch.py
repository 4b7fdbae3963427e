"""Starting the dashboard from the command."""

import gc
import socket
import threading
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from fishstats.locations import ROOT
from fishstats.survey.errors import SurveyError

_FIRST_PORT = 8501
_SERVER_HEAD_START = 0.5  # seconds


def serve(paths: Sequence[Path], reading_options: Mapping[str, Any], port: int | None, share: bool) -> None:
    if paths:
        from fishstats.ui.starting import open_files

        open_files(paths, reading_options)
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
    gc.disable()  # until the warm-up ends: imports make many objects and little garbage
    from streamlit.web import cli

    threading.Timer(_SERVER_HEAD_START, _warm_up).start()
    cli.main(["run", str(ROOT / "app.py"), *flags], prog_name="streamlit")


def _warm_up() -> None:
    """Load the package and the bundled lakes while the browser is still loading the page."""
    try:
        from fishstats.ui import shell

        shell.warm_up()
    finally:
        gc.enable()


def _free_port(address: str, wanted: int | None) -> int:
    for port in [wanted] if wanted else range(_FIRST_PORT, _FIRST_PORT + 100):
        try:
            socket.create_server((address, port)).close()
        except OSError:
            continue
        return port
    raise SurveyError(f"Port {wanted or _FIRST_PORT} is in use, or not allowed. Choose another with --port.")
