"""A class on one laptop: 25 visitors on loopback, each with their own upload, moving the slider for two minutes."""

import random
import re
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import psutil

from benchmarks.common import fish_file
from benchmarks.visitor import Visitor
from tests.browser import driver

VISITORS, SECONDS, FISH = 25, 120, 20_000
_PAUSE = (2.0, 4.0)
_RELOADS = 0.1  # of moves are followed by one


def _student(address: str, file: Path, number: int, until: float) -> tuple[list[float], int, int]:
    """Response times, errors, and sightings of data or choices that are not the student's own."""
    chance = random.Random(number)
    time.sleep(chance.uniform(0, 10))
    visitor, times, errors, leaks = Visitor(address), [], 0, 0
    visitor.upload(file.name, file.read_bytes())
    visitor.run("catch_curve")
    while time.monotonic() < until:
        time.sleep(chance.uniform(*_PAUSE))
        first, last = chance.randint(3, 6), chance.randint(9, 14)
        times.append(visitor.slide(first, last))
        errors += "exception" in visitor.elements or "%" not in visitor.elements["metric"][0].body
        if chance.random() < _RELOADS:
            visitor.reload("catch_curve")
        leaks += f"ages {first} to {last}".encode() not in visitor.received
        leaks += set(re.findall(rb"Simulated student (\d+)", visitor.received)) != {str(number).encode()}
    visitor.run("compare_lakes")
    leaks += set(re.findall(rb"Simulated student (\d+)", visitor.received)) != {str(number).encode()}
    visitor.leave()
    return times, errors, leaks


def report() -> Iterator[str]:
    with (
        tempfile.TemporaryDirectory() as folder,
        driver.dashboard("--share") as (address, server),
    ):
        files = [
            fish_file(Path(folder, f"{n}.csv"), FISH + n, name=f"Simulated student {n} lake") for n in range(VISITORS)
        ]

        def megabytes() -> float:
            return float(psutil.Process(server.pid).memory_info().rss) / 2**20

        _student(address, files[0], 0, until=0)
        yield (
            f"{VISITORS} visitors with {FISH:,} fish each. "
            f"After one earlier visitor the server held {megabytes():.0f} MB.\n"
        )
        yield (
            "| Class | Moves | Median | 95th percentile | Slowest | Errors | Leaks | Peak memory |\n" + "|---" * 8 + "|"
        )
        for name in ("First", "Second"):
            with ThreadPoolExecutor(VISITORS) as pool:
                until, peak = time.monotonic() + SECONDS, 0.0
                students = [pool.submit(_student, address, file, number, until) for number, file in enumerate(files)]
                while not all(student.done() for student in students):
                    peak = max(peak, megabytes())
                    time.sleep(0.5)
            times, errors, leaks = zip(*(student.result() for student in students), strict=True)
            waits = " | ".join(f"{each:.2f} s" for each in np.percentile(np.concatenate(times), (50, 95, 100)))
            yield (f"| {name} | {sum(map(len, times))} | {waits} | {sum(errors)} | {sum(leaks)} | {peak:.0f} MB |")
