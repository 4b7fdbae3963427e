"""The `fishstats` command's options. The work is imported only when it is asked for, which speeds up the start."""

import argparse
import glob
import os
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from fishstats.methods.names import METHODS
from fishstats.survey import reference
from fishstats.survey.errors import SurveyError, within_memory
from fishstats.version import __version__

_READING_OPTIONS = (
    *("length_unit", "weight_unit", "date_order", "decimal_mark", "species_codes", "keep_implausible"),
    "aged_sample",
)
_OTHER_COMMANDS = """other commands, each with its own --help:
  fishstats estimates [FILE ...] [-o FILE.csv|.xlsx]    every estimate, as a table
  fishstats report [FILE ...] --lake NAME -o FILE.html  a lake's report"""


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    parsers = {"estimates": _estimates_parser, "report": _report_parser}
    command = words.pop(0) if words and words[0] in parsers else ""
    options = parsers.get(command, _dashboard_parser)().parse_intermixed_args(words)
    options.reading = {name: getattr(options, name) for name in _READING_OPTIONS}
    options.reading |= {"columns": dict(options.column), "answers": dict(options.answer)}
    options.began = time.monotonic()
    try:
        options.files = [file for pattern in options.files for file in _matching(pattern)]
        with within_memory(", ".join(options.files[:3]) or "the bundled lakes"):
            _run(command, options)
    except SurveyError as error:
        print(f"fishstats: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:  # the reader, such as `head`, has all it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _matching(pattern: str) -> list[str]:
    """Windows leaves `*.csv` to the program. A name that exists is never a pattern."""
    if not {"*", "?"} & set(pattern) or os.path.lexists(pattern):
        return [pattern]
    # Brackets are ordinary in names, and ~$ marks the lock file of a workbook that is open.
    found = glob.glob(pattern.replace("[", "[[]"), recursive=True)  # noqa: PTH207 (Path.glob takes no absolute pattern)
    if not (files := sorted(file for file in found if not Path(file).name.startswith("~$"))):
        raise SurveyError(f"{pattern}: no file matches it. Check the folder and the ending.")
    return files


def _parser(name: str, description: str, epilog: str = "") -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        name, description=description, epilog=epilog, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "files", nargs="*", metavar="FILE", help="CSV, workbook, zip or folder (default: the bundled lakes)"
    )
    parser.add_argument("--version", action="version", version=f"fishstats {__version__}")
    reading = parser.add_argument_group("settling what a file leaves open")
    reading.add_argument("--length-unit", choices=reference.code_values("length"))
    reading.add_argument("--weight-unit", choices=reference.code_values("weight"))
    reading.add_argument("--date-order", choices=reference.DATE_ORDERS, help="month first or day first")
    reading.add_argument("--decimal-mark", choices=reference.DECIMAL_MARKS, help="how to read a number such as 1,010")
    reading.add_argument("--species-codes", choices=reference.code_systems(), help="whose numeric species codes")
    reading.add_argument(
        "--keep-implausible", action="store_true", help="use flagged values instead of setting them aside"
    )
    for name, form, explained in (
        ("--column", "HEADER=ROLE", "what a column is: lake, year, species, lift and so on, or none; repeatable"),
        ("--answer", "TOPIC=CHOICE", "the answer to a question that reading printed; repeatable"),
    ):
        reading.add_argument(name, action="append", default=[], type=_pair(form), metavar=form, help=explained)
    reading.add_argument(
        "--aged-sample", choices=("random", "by-length"), help="how fish that are all aged were chosen from the catch"
    )
    return parser


def _with_analysis_options(parser: argparse.ArgumentParser) -> argparse.ArgumentParser:
    parser.add_argument(
        "--units", choices=("in", "mm"), help="inches and acres, or millimetres and hectares (default: the data's)"
    )
    parser.add_argument("--method", choices=METHODS, help="catch-curve method (default: the saved one, or regression)")
    return parser


def _dashboard_parser() -> argparse.ArgumentParser:
    parser = _parser("fishstats", "Open the dashboard.", _OTHER_COMMANDS)
    parser.add_argument("--port", type=_port, metavar="N", help="default: 8501, or the next that is free")
    parser.add_argument("--share", action="store_true", help="let others on the network in; there is no log-in")
    return parser


def _estimates_parser() -> argparse.ArgumentParser:
    parser = _with_analysis_options(_parser("fishstats estimates", "Print every estimate as CSV."))
    parser.add_argument("-o", "--output", type=_table_file, metavar="FILE", help="write a .csv or .xlsx file instead")
    return parser


def _table_file(text: str) -> Path:
    if Path(text).suffix.casefold() not in (".csv", ".xlsx"):
        raise argparse.ArgumentTypeError(f"must end in .csv or .xlsx, but is {text!r}")
    return Path(text)


def _report_parser() -> argparse.ArgumentParser:
    parser = _with_analysis_options(_parser("fishstats report", "Write a lake's report as one HTML file."))
    parser.add_argument("--lake", metavar="NAME", help="needed if the data hold several lakes")
    parser.add_argument("--year", type=int, help="default: the lake's latest survey with a catch")
    parser.add_argument("-o", "--output", type=Path, default=Path("report.html"), metavar="FILE.html")
    parser.add_argument("--tables", type=Path, metavar="FILE.xlsx", help="also write the report's tables as a workbook")
    parser.add_argument(
        "--handout", type=Path, metavar="FILE.html", help="also write one page on the report's first species"
    )
    return parser


def _port(text: str) -> int:
    if not (text.isdecimal() and 0 < int(text) < 2**16):
        raise argparse.ArgumentTypeError(f"must be a number from 1 to 65535, but is {text!r}")
    return int(text)


def _pair(form: str) -> Callable[[str], tuple[str, str]]:
    def split(text: str) -> tuple[str, str]:
        name, _, value = text.rpartition("=")  # a header may hold an equals sign, and a role cannot
        if not (name.strip() and value.strip()) or "|" in value:
            raise argparse.ArgumentTypeError(f"must be {form}, with one value, but is {text!r}")
        return name, value

    return split


def _run(command: str, options: argparse.Namespace) -> None:
    if command:
        from fishstats import commands

        (commands.print_estimates if command == "estimates" else commands.write_report)(options)
    else:
        from fishstats.ui import launch

        launch.serve([Path(file) for file in options.files], options.reading, options.port, options.share)
