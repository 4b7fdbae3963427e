"""Statistics for lake fish surveys. The public API is `__all__`."""

from fishstats.analysis.estimates import estimates
from fishstats.methods.abundance import chapman_petersen, schumacher_eschmeyer
from fishstats.methods.age_length_key import age_length_key
from fishstats.methods.catch_curve import catch_curve
from fishstats.methods.estimate import Estimate
from fishstats.methods.growth import von_bertalanffy
from fishstats.methods.reader_agreement import reader_agreement
from fishstats.survey.errors import SurveyError
from fishstats.survey.examples import load_example
from fishstats.survey.reading.files import read_survey
from fishstats.survey.saving import write_survey
from fishstats.survey.survey import Survey
from fishstats.version import __version__ as __version__

__all__ = [
    "Estimate",
    "Survey",
    "SurveyError",
    "age_length_key",
    "catch_curve",
    "chapman_petersen",
    "estimates",
    "load_example",
    "read_survey",
    "reader_agreement",
    "schumacher_eschmeyer",
    "von_bertalanffy",
    "write_survey",
]
