"""Starting the dashboard from the command."""

import contextlib
import os
import socket
import sys
import threading
import time
import webbrowser
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from fishstats.locations import ROOT
from fishstats.survey.errors import SurveyError

_FIRST_PORT = 8501


def serve(paths: Sequence[Path], reading_options: Mapping[str, Any], port: int | None, share: bool) -> None:
    if paths:
        from fishstats.ui.starting import open_files

        open_files(paths, reading_options, keep_copies=not share)
    address = "0.0.0.0" if share else "localhost"
    port = _free_port(address, port)
    print(f"fishstats is at http://localhost:{port}. Press Ctrl+C to stop it.", flush=True)
    if share:
        print(
            f"Others on this network can open http://{socket.gethostname()}:{port}, "
            f"or this computer's IP address with :{port}. There is no log-in.",
            flush=True,
        )
    from streamlit.web import cli

    threading.Thread(target=_when_listening, args=(port,), daemon=True).start()
    cli.main(["run", str(ROOT / "app.py"), *flags(address, port)], prog_name="streamlit")


def flags(address: str, port: int) -> list[str]:
    return [
        f"--server.address={address}",
        f"--server.port={port}",
        "--browser.serverAddress=localhost",  # or Streamlit asks the internet for this computer's address
        "--server.headless=true",  # or it offers its users tools for programmers
    ]


def _when_listening(port: int) -> None:
    """Open the browser, and load the package and the bundled lakes while that is still loading the page."""
    while not _listening(port):
        time.sleep(0.05)
    if _has_screen():
        threading.Thread(target=webbrowser.open, args=(f"http://localhost:{port}",), daemon=True).start()
    from fishstats.ui import shell

    shell.warm_up()


def _listening(port: int) -> bool:
    with contextlib.suppress(OSError), socket.create_connection(("localhost", port), timeout=1):
        return True
    return False


def _has_screen() -> bool:
    if os.environ.get("STREAMLIT_SERVER_HEADLESS", "").lower() in ("true", "1"):
        return False
    return sys.platform in ("win32", "darwin") or bool({"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys())


def _free_port(address: str, wanted: int | None) -> int:
    for port in [wanted] if wanted else range(_FIRST_PORT, _FIRST_PORT + 100):
        try:
            socket.create_server((address, port)).close()
        except OSError:
            continue
        return port
    raise SurveyError(f"Port {wanted or _FIRST_PORT} is in use, or not allowed. Choose another with --port.")
