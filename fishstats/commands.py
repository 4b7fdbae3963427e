"""What `fishstats estimates` and `fishstats report` do."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from fishstats.methods.names import RECOMMENDED
from fishstats.progress import progress_bar
from fishstats.study.decisions import Scope
from fishstats.study.lake_year import LakeYear
from fishstats.study.study import Study, study_of
from fishstats.subjects.estimates import estimates_table
from fishstats.survey import reference
from fishstats.survey.errors import SurveyError
from fishstats.survey.examples import load_example, michigan
from fishstats.survey.export import csv_bytes, csv_text, workbook_bytes
from fishstats.survey.reading.files import read_survey
from fishstats.survey.survey import Survey, lakes_in, only_lakes
from fishstats.survey.units import UNITS


def _survey(options: argparse.Namespace) -> Survey:
    with progress_bar("Reading", options.began):
        survey = read_survey(*options.files, **options.reading) if options.files else load_example("michigan")
    for note in survey.notes:
        print(note, file=sys.stderr)
    return survey


def print_estimates(options: argparse.Namespace) -> None:
    _check_outputs(options.files, options.output)
    own = study_of(_survey(options))
    study = own.with_method(options.method) if options.method else own
    with progress_bar("Estimating", options.began) as progress:
        table = estimates_table(study, study.scopes(), UNITS[options.units or study.units], progress)
    if table.empty:
        print(
            "These tables give no estimates by themselves. Add fish records, a length frequency or a catch at age.",
            file=sys.stderr,
        )
    _recommend(table, own, options.method)
    if options.output:
        with progress_bar("Writing", options.began):
            is_workbook = options.output.suffix.casefold() == ".xlsx"
            data = workbook_bytes({"Estimates": table}) if is_workbook else csv_bytes(table)
        _write(options.output, data)
        return
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # whatever the console's code page
    sys.stdout.write(csv_text(table))
    sys.stdout.flush()


def write_report(options: argparse.Namespace) -> None:
    from fishstats.report.document import build_report  # here, as it loads Plotly
    from fishstats.report.handout import handout_html

    _check_outputs(options.files, options.output, options.tables, options.handout)
    survey = _survey(options)
    with progress_bar("Writing the report", options.began) as progress:
        own = study_of(survey)
        study = (_other_michigan_lakes(survey) | own).with_method(options.method or own.method)
        chosen = _chosen_survey(own, options.lake, options.year)
        report = build_report(study, chosen, UNITS[options.units or own.units], progress)
    _recommend(report.estimates, own, options.method)
    _write(options.output, report.html().encode())
    if options.tables:
        _write(options.tables, report.workbook())
    if options.handout:
        first = Scope(chosen.lake, chosen.year, species=next(iter(report.choices.species), ""))
        _write(options.handout, handout_html(study, study.stock(first), report.units).encode())


def _recommend(table: pd.DataFrame, study: Study, method: str | None) -> None:
    """The default stays what was released, so the better method has to be named."""
    curves = table[(table["quantity"] == "z") & (table["source"] == "computed")]
    if not method and (Scope(), "method") not in study.decisions.settings and curves["value"].notna().any():
        print(
            f"The catch curves use {study.method}, the default. --method {RECOMMENDED} is recommended: it allows for "
            "uneven year classes.",
            file=sys.stderr,
        )


def _check_outputs(files: Sequence[str], *outputs: Path | None) -> None:
    """Before the work, not after it."""
    for output in filter(None, outputs):
        if output.resolve() in {Path(file).resolve() for file in files}:
            raise SurveyError(f"{output}: it is one of the files to read, and would be overwritten. Choose another.")
        if not output.parent.is_dir():
            raise SurveyError(f"{output}: it cannot be written, as there is no such folder. Choose another path.")


def _write(path: Path, data: bytes) -> None:
    try:
        path.write_bytes(data)
    except OSError as error:
        raise SurveyError(
            f"{path}: it cannot be written ({error.strerror}). Close it if it is open, or choose another path."
        ) from None
    print(f"Wrote {path}", file=sys.stderr)


def _other_michigan_lakes(survey: Survey) -> Study:
    """What to compare with. A lake of the user's stands in place of a bundled one of its name."""
    own = {reference.fold(lake) for lake in lakes_in(survey)}
    others = {lake for lake in lakes_in(michigan()) if reference.fold(lake) not in own}
    return study_of(only_lakes(michigan(), {"", *others}))


def _chosen_survey(study: Study, lake: str | None, year: int | None) -> LakeYear:
    surveys, wanted = list(study.lake_years.values()), reference.fold(lake or "")
    if not surveys:
        raise SurveyError(
            "The files hold no survey to report on. Add fish records, a length frequency or a catch at age."
        )
    named = [each for each in surveys if wanted in (reference.fold(each.lake), reference.fold(each.label))]
    named = named or [each for each in surveys if wanted in reference.fold(each.lake)]
    if len(lakes := sorted({each.lake for each in named})) != 1:
        problem = f"--lake {lake!r} matches {len(lakes)} lakes" if lake else "--lake is needed"
        raise SurveyError(f"{problem}. Choose from: {', '.join(lakes or sorted({each.lake for each in surveys}))}.")
    if not (in_year := [each for each in named if year in (None, each.year)]):
        raise SurveyError(f"--year {year} has no survey. Choose from: {', '.join(each.label for each in named)}.")
    return max(in_year, key=lambda each: (each.has("fish", "length_frequency", "catch_at_age"), each.year or 0))
