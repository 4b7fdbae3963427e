"""What `fishstats estimates` and `fishstats report` do."""

import argparse
import io
import sys

from fishstats.study.lake_year import LakeYear
from fishstats.study.study import Study, study_of
from fishstats.subjects.estimates import estimates
from fishstats.survey import reference
from fishstats.survey.errors import SurveyError
from fishstats.survey.examples import load_example, michigan
from fishstats.survey.export import csv_text
from fishstats.survey.reading.files import read_survey
from fishstats.survey.survey import Survey, lakes_in, only_lakes
from fishstats.survey.units import UNITS


def _survey(options: argparse.Namespace) -> Survey:
    survey = read_survey(*options.files, **options.reading) if options.files else load_example("michigan")
    for note in survey.notes:
        print(note, file=sys.stderr)
    return survey


def print_estimates(options: argparse.Namespace) -> None:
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


def write_report(options: argparse.Namespace) -> None:
    from fishstats.report.document import build_report  # here, as it loads Plotly

    survey = _survey(options)
    own = study_of(survey)
    study = (_other_michigan_lakes(survey) | own).with_method(options.method or own.method)
    report = build_report(study, _chosen_survey(own, options.lake, options.year), UNITS[options.units or own.units])
    try:
        options.output.write_bytes(report.html().encode())
        if options.tables:
            options.tables.write_bytes(report.workbook())
    except OSError as error:
        raise SurveyError(f"{error.filename}: it cannot be written ({error.strerror}). Choose another path.") from None
    print(f"Wrote {options.output}", file=sys.stderr)


def _other_michigan_lakes(survey: Survey) -> Study:
    """What to compare with. A lake of the user's stands in place of a bundled one of its name."""
    own = {reference.fold(lake) for lake in lakes_in(survey)}
    others = {lake for lake in lakes_in(michigan()) if reference.fold(lake) not in own}
    return study_of(only_lakes(michigan(), {"", *others}))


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
