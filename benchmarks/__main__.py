"""`python -m benchmarks [PART ...]` prints each part's figures as Markdown."""

import os
import platform
import sys

from benchmarks import browser, classroom, coverage, library, many_surveys

PARTS = {
    "browser": browser.report,
    "library": library.report,
    "surveys": many_surveys.report,
    "classroom": classroom.report,
    "coverage": coverage.report,
}

if unknown := set(sys.argv[1:]) - PARTS.keys():
    sys.exit(f"There is no part called {unknown.pop()}. The parts are {', '.join(PARTS)}.")
print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
for name in sys.argv[1:] or PARTS:
    print(f"\n## {name}\n")
    for line in PARTS[name]():
        print(line, flush=True)
