"""A progress bar for the command. It shows only on a terminal, and only once the work has taken a while."""

import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

PATIENCE = 2.0  # seconds
_REDRAW = 0.2
_WIDTH, _SHUTTLE = 24, 4


@contextmanager
def progress_bar(label: str, began: float) -> Iterator[Callable[..., None]]:
    """Gives a function to tell the share done. Until it is told, the bar only moves. `began` is a monotonic time."""
    shares: list[float | None] = [None]
    finished = threading.Event()

    def tell(share: float, *_: object) -> None:
        shares[0] = share

    def draw() -> None:
        line = ""
        while not finished.wait(_REDRAW):
            if (seconds := time.monotonic() - began) >= PATIENCE:
                line = _line(label, shares[0], seconds)[: shutil.get_terminal_size().columns - 1]
                print(f"\r{line}", end="", file=sys.stderr, flush=True)
        if line:
            print(f"\r{' ' * len(line)}\r", end="", file=sys.stderr, flush=True)

    if not sys.stderr.isatty():
        yield tell
        return
    drawing = threading.Thread(target=draw, daemon=True)
    drawing.start()
    try:
        yield tell
    finally:
        finished.set()
        drawing.join()


def _line(label: str, share: float | None, seconds: float) -> str:
    if share is None:
        bar = " " * (int(seconds / _REDRAW) % (_WIDTH - _SHUTTLE + 1)) + "#" * _SHUTTLE
    else:
        bar = "#" * int(share * _WIDTH)
    return f"{label} [{bar:{_WIDTH}}] {'' if share is None else f'{share:.0%}':>4} {seconds:.0f} s"
