"""Lake at a glance on one sheet of paper, in black and white."""

from fishstats.report import glance, paper
from fishstats.report.choices import choices_of
from fishstats.report.document import citations_in, sources_of
from fishstats.study.sample import Stock
from fishstats.study.study import Study
from fishstats.survey.reference import is_simulated
from fishstats.survey.units import Units

_MOST_IN_TWO_COLUMNS = 8


def handout_html(study: Study, stock: Stock, units: Units) -> str:
    """The sheet has one size, which fits Letter and A4. More answers get smaller charts, and never a second page."""
    cards = [
        answer._replace(chart=answer.chart and paper.in_black_and_white(answer.chart))
        for answer in glance.answers(study, stock, units)
    ]
    return paper.rendered(
        "handout.html",
        sample=stock.sample,
        cards=cards,
        columns=2 if len(cards) <= _MOST_IN_TWO_COLUMNS else 3,
        author=choices_of(study, stock.lake_year).author,
        simulated=is_simulated(stock.lake_year.lake),
        citations=citations_in(" ".join(sources_of(stock.lake_year))),
    )
