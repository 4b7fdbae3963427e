"""What lake residents ask, gathered from the subjects."""

import functools
from collections.abc import Iterator

from fishstats.comparing.answers import how_fishing_compares, how_it_compares
from fishstats.comparing.comparison import Progress
from fishstats.display import formats
from fishstats.display.blocks import Answer
from fishstats.methods.cautions import as_caution
from fishstats.study.sample import Stock
from fishstats.study.study import Study
from fishstats.subjects import SUBJECTS
from fishstats.subjects.subject import Question
from fishstats.survey.doubts import CREEL
from fishstats.survey.units import Units

_CHART_PIXELS = 270


def answers(study: Study, stock: Stock, units: Units, progress: Progress | None = None) -> Iterator[Answer]:
    """One at a time, so that the first can be on screen early. A question that the data cannot answer is left out."""
    questions = [question for subject in SUBJECTS for question in subject.questions]
    questions.append(Question(60, functools.partial(how_fishing_compares, study), (CREEL,)))
    # Last, as it takes the longest. It leaves out by itself each measure that is in doubt.
    questions.append(Question(70, functools.partial(how_it_compares, study, progress), ()))
    for question in sorted(questions, key=lambda each: each.position):
        if (answer := question.answer(stock, units)) is None:
            continue
        if doubts := stock.sample.doubted(*question.rests_on):
            reasons = formats.listed([as_caution(each).reason for each in doubts])
            answer = answer._replace(sentence=f"This waits on a question about the data: {reasons}.", chart=None)
        if answer.chart:
            answer.chart["layout"]["height"] = _CHART_PIXELS
        yield answer
