"""The `fishstats` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from fishstats.analysis.estimates import estimates
from fishstats.analysis.study import Study, study_of
from fishstats.analysis.subjects import LakeYear
from fishstats.methods.catch_lines import METHODS
from fishstats.survey import reference
from fishstats.survey.errors import SurveyError
from fishstats.survey.examples import load_example
from fishstats.survey.export import csv_text
from fishstats.survey.reading.files import read_survey
from fishstats.survey.reading.outcome import DATE_ORDERS, DECIMAL_MARKS
from fishstats.survey.survey import Survey
from fishstats.survey.units import GRAMS, MILLIMETRES, UNITS
from fishstats.version import __version__

_READING_OPTIONS = ("length_unit", "weight_unit", "date_order", "decimal_mark", "species_codes", "keep_implausible")
_OTHER_COMMANDS = """other commands, each with its own --help:
  fishstats estimates [FILE ...]                        every estimate, as CSV
  fishstats report [FILE ...] --lake NAME -o FILE.html  a lake's report"""


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    commands = {"estimates": (_estimates_parser, _print_estimates), "report": (_report_parser, _write_report)}
    parser, run = commands[words.pop(0)] if words and words[0] in commands else (_dashboard_parser, _open_dashboard)
    options = parser().parse_intermixed_args(words)
    try:
        run(options)
    except SurveyError as error:
        print(f"fishstats: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:  # the reader, such as `head`, has all it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _parser(name: str, description: str, epilog: str = "") -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        name, description=description, epilog=epilog, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "files", nargs="*", metavar="FILE", help="CSV, workbook, zip or folder (default: the bundled lakes)"
    )
    parser.add_argument("--version", action="version", version=f"fishstats {__version__}")
    reading = parser.add_argument_group("settling what a file leaves open")
    reading.add_argument("--length-unit", choices=list(MILLIMETRES))
    reading.add_argument("--weight-unit", choices=list(GRAMS))
    reading.add_argument("--date-order", choices=DATE_ORDERS, help="month first or day first")
    reading.add_argument("--decimal-mark", choices=DECIMAL_MARKS, help="how to read a number such as 1,010")
    reading.add_argument("--species-codes", choices=reference.code_systems(), help="whose numeric species codes")
    reading.add_argument(
        "--keep-implausible", action="store_true", help="use flagged values instead of setting them aside"
    )
    return parser


def _with_analysis_options(parser: argparse.ArgumentParser) -> argparse.ArgumentParser:
    parser.add_argument(
        "--units", choices=list(UNITS), help="inches and acres, or millimetres and hectares (default: the data's)"
    )
    parser.add_argument("--method", choices=METHODS, help="catch-curve method (default: the saved one, or regression)")
    return parser


def _dashboard_parser() -> argparse.ArgumentParser:
    parser = _parser("fishstats", "Open the dashboard.", _OTHER_COMMANDS)
    parser.add_argument("--port", type=_port, metavar="N", help="default: 8501, or the next that is free")
    parser.add_argument("--share", action="store_true", help="let others on the network in; there is no log-in")
    return parser


def _estimates_parser() -> argparse.ArgumentParser:
    return _with_analysis_options(_parser("fishstats estimates", "Print every estimate as CSV."))


def _report_parser() -> argparse.ArgumentParser:
    parser = _with_analysis_options(_parser("fishstats report", "Write a lake's report as one HTML file."))
    parser.add_argument("--lake", metavar="NAME", help="needed if the data hold several lakes")
    parser.add_argument("--year", type=int, help="default: the lake's latest survey with a catch")
    parser.add_argument("-o", "--output", type=Path, default=Path("report.html"), metavar="FILE.html")
    parser.add_argument("--tables", type=Path, metavar="FILE.xlsx", help="also write the report's tables as a workbook")
    return parser


def _port(text: str) -> int:
    if not (text.isdecimal() and 0 < int(text) < 2**16):
        raise argparse.ArgumentTypeError(f"must be a number from 1 to 65535, but is {text!r}")
    return int(text)


def _reading_options(options: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(options, name) for name in _READING_OPTIONS}


def _survey(options: argparse.Namespace) -> Survey:
    survey = read_survey(*options.files, **_reading_options(options)) if options.files else load_example("michigan")
    for note in survey.notes:
        print(note, file=sys.stderr)
    return survey


def _print_estimates(options: argparse.Namespace) -> None:
    table = estimates(_survey(options), units=options.units, method=options.method)
    if table.empty:
        print(
            "These tables give no estimates by themselves. Add fish records, a length frequency or a catch at age.",
            file=sys.stderr,
        )
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # whatever the console's code page
    sys.stdout.write(csv_text(table))
    sys.stdout.flush()


def _write_report(options: argparse.Namespace) -> None:
    from fishstats.report.document import build_report  # here, as it loads Plotly

    study = study_of(_survey(options))
    study = study.with_method(options.method) if options.method else study
    report = build_report(study, _chosen_survey(study, options.lake, options.year), UNITS[options.units or study.units])
    try:
        options.output.write_bytes(report.html().encode())
        if options.tables:
            options.tables.write_bytes(report.workbook())
    except OSError as error:
        raise SurveyError(f"{error.filename}: it cannot be written ({error.strerror}). Choose another path.") from None
    print(f"Wrote {options.output}", file=sys.stderr)


def _chosen_survey(study: Study, lake: str | None, year: int | None) -> LakeYear:
    surveys, wanted = list(study.lake_years.values()), reference.fold(lake or "")
    named = [each for each in surveys if wanted in (reference.fold(each.lake), reference.fold(each.label))]
    named = named or [each for each in surveys if wanted in reference.fold(each.lake)]
    if len(lakes := sorted({each.lake for each in named})) != 1:
        problem = f"--lake {lake!r} matches {len(lakes)} lakes" if lake else "--lake is needed"
        raise SurveyError(f"{problem}. Choose from: {', '.join(lakes or sorted({each.lake for each in surveys}))}.")
    if not (in_year := [each for each in named if year in (None, each.year)]):
        raise SurveyError(f"--year {year} has no survey. Choose from: {', '.join(each.label for each in named)}.")
    return max(in_year, key=lambda each: (each.has("fish", "length_frequency", "catch_at_age"), each.year or 0))


def _open_dashboard(options: argparse.Namespace) -> None:
    from fishstats.ui import launch  # here, as it loads Streamlit

    launch.serve([Path(file) for file in options.files], _reading_options(options), options.port, options.share)
