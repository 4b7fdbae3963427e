"""Any estimate, across lakes and years."""

from functools import partial

from fishstats.analysis.estimates import estimates_table
from fishstats.ui import comparisons, shell, widgets

view = shell.open_page("compare_lakes", sex=True)

widgets.show_tabs(
    {
        "Ranking": partial(comparisons.ranking, view),
        "Catch curves": partial(comparisons.catch_curves, view),
        "Length frequencies": partial(comparisons.length_frequencies, view),
        "One against another": partial(comparisons.one_against_another, view),
        "Over the years": partial(comparisons.trend, view),
        "Do these two differ?": partial(comparisons.two_differ, view),
    },
    "compare_tab",
)

study, units = view.study, view.units
widgets.download(
    view,
    "Download every estimate for every lake",
    lambda: estimates_table(study, study.scopes(), units),
    "all estimates",
)
