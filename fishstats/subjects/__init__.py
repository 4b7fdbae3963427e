"""The subjects. The estimates table, what data allow, the navigation, comparisons and the report follow this list."""

import importlib

from fishstats.subjects.subject import Subject

_FOLDERS = ("size", "mortality", "growth", "abundance", "harvest", "angling", "community", "size_limits")

SUBJECTS: list[Subject] = [importlib.import_module(f"{__name__}.{name}").SUBJECT for name in _FOLDERS]
IN_READING_ORDER = sorted(SUBJECTS, key=lambda subject: subject.position)
ANALYSES = {analysis.name: analysis for subject in SUBJECTS for analysis in subject.analyses}
