"""Statistics for lake fish surveys. The public API is `__all__`."""

import importlib
from typing import TYPE_CHECKING

from fishstats.version import __version__ as __version__

if TYPE_CHECKING:
    from fishstats.methods.abundance import chapman_petersen, schumacher_eschmeyer
    from fishstats.methods.age_length_key import age_length_key
    from fishstats.methods.catch_curve import catch_curve
    from fishstats.methods.estimate import Estimate
    from fishstats.methods.growth import von_bertalanffy
    from fishstats.methods.per_recruit import per_recruit
    from fishstats.methods.reader_agreement import reader_agreement
    from fishstats.subjects.estimates import estimates
    from fishstats.survey.errors import SurveyError
    from fishstats.survey.examples import load_example
    from fishstats.survey.reading.files import read_survey
    from fishstats.survey.saving import write_survey
    from fishstats.survey.survey import Survey

__all__ = [
    "Estimate",
    "Survey",
    "SurveyError",
    "age_length_key",
    "catch_curve",
    "chapman_petersen",
    "estimates",
    "load_example",
    "per_recruit",
    "read_survey",
    "reader_agreement",
    "schumacher_eschmeyer",
    "von_bertalanffy",
    "write_survey",
]

# Each name is loaded when it is first used, so that the dashboard's server can start before pandas has.
_HOMES = {
    "subjects.estimates": ("estimates",),
    "methods.abundance": ("chapman_petersen", "schumacher_eschmeyer"),
    "methods.age_length_key": ("age_length_key",),
    "methods.catch_curve": ("catch_curve",),
    "methods.estimate": ("Estimate",),
    "methods.growth": ("von_bertalanffy",),
    "methods.per_recruit": ("per_recruit",),
    "methods.reader_agreement": ("reader_agreement",),
    "survey.errors": ("SurveyError",),
    "survey.examples": ("load_example",),
    "survey.reading.files": ("read_survey",),
    "survey.saving": ("write_survey",),
    "survey.survey": ("Survey",),
}


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(importlib.import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
