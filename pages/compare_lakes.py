"""Any estimate, across lakes and years. A subject's new quantity appears here by itself."""

from typing import NamedTuple

import streamlit as st

from fishstats.comparing import blocks, charts, comparison
from fishstats.comparing.comparison import Comparison, Entry
from fishstats.comparing.differences import differences
from fishstats.display import formats
from fishstats.display.quantities import quantity_named
from fishstats.methods.cautions import as_caution
from fishstats.methods.words import counted
from fishstats.study.preparing import fish_of
from fishstats.study.sample import Stock
from fishstats.subjects.estimates import estimates_table
from fishstats.subjects.mortality.charts import lake_series, overlay_chart
from fishstats.subjects.mortality.results import sexes_with_ages
from fishstats.subjects.size.charts import lengths_of
from fishstats.subjects.subject import Key
from fishstats.ui import controls, shell, widgets

_MOST_RANKED = 30
_MOST_BESIDE = 7

view = shell.open_page("compare_lakes", sex=True)


class Picked(NamedTuple):
    key: Key
    entries: list[Entry]


def pick_quantity(label: str, key: str, first: str, *, sections: bool = False) -> Picked | None:
    """A quantity of the species or of the whole fishery, and its method or detail where it has several."""
    options: dict[str, tuple[Comparison, str]] = {}
    for species, sex in dict.fromkeys(((view.scope.species, view.sex if view.scope.species else "all"), ("", "all"))):
        compared = Comparison(view.study, comparison.peers(view.study, view.scope, species, sections=sections), sex)
        options |= {
            quantity_named(name).label + ("" if species else ", all species"): (compared, name)
            for name in compared.quantities()
        }
    if not options:
        st.info("There are no estimates to compare for this species.")
        return None
    compared, quantity = widgets.choose(label, options, key, quantity_named(first).label, width=330)
    variants = {each.label: each for each in compared.variants(quantity)}
    chosen = (
        widgets.choose("Which", variants, f"{key} {quantity}", width=300)
        if len(variants) > 1
        else next(iter(variants.values()))
    )
    return Picked(chosen, compared.entries(chosen))


def ranking() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        place = st.container(horizontal=True, width="content")
        sections = st.toggle("Basins too", key="with basins", persist_state="session")
        with place:
            picked = pick_quantity("Quantity", "quantity", "annual_mortality", sections=sections)
    if picked is None:
        return
    widgets.block(view, blocks.ranking_block(view.study, view.stock, *picked, view.units, _MOST_RANKED))


def _companions(offered: dict[str, Stock], key: str) -> list[Stock]:
    first = [name for name, stock in offered.items() if not stock.sample.section][:4]
    return widgets.choose_many("Beside", offered, view.key(key), first, max_selections=_MOST_BESIDE)


def catch_curves() -> None:
    offered = {
        name: stock for name, stock in controls.other_places(view).items() if view.sex in sexes_with_ages(stock.sample)
    }
    if not (series := lake_series([view.stock, *_companions(offered, "curves beside")], view.sex)):
        st.info("None of the chosen surveys has a catch at age for this species.")
        return
    widgets.chart(view, overlay_chart(series), "catch curves")
    widgets.note(
        "A steeper line is higher mortality; the legend gives the annual rate. Hollow points are not in the fit."
    )
    widgets.cautions(
        view,
        *(
            as_caution(caution).about(each.name)
            for each in series
            for caution in each.found.curve.z.cautions
            if not each.found.curve.z.reliable
        ),
    )


def length_frequencies() -> None:
    offered = {
        name: stock
        for name, stock in controls.other_places(view).items()
        if fish_of(stock.sample, view.sex).lengths.measured
    }
    stocks = [
        stock
        for stock in (view.stock, *_companions(offered, "lengths beside"))
        if fish_of(stock.sample, view.sex).lengths.measured
    ]
    if stocks:
        widgets.chart(view, lengths_of(stocks, view.sex, view.units, percent=True), "length frequencies")
    else:
        st.info("None of the chosen surveys has lengths for this species.")


def one_against_another() -> None:
    with widgets.row():
        across = pick_quantity("Across", "across", "mean_length")
        up = pick_quantity("Up", "up", "annual_mortality") if across else None
    if not (across and up):
        return
    if not (pairs := comparison.paired(across.entries, up.entries)):
        st.info("No survey has both of these. Choose another pair.")
        return
    marks = [(charts.mark_of(one, view.sample.place), charts.mark_of(other)) for one, other in pairs]
    x_title, y_title = (
        formats.axis_title(each.key.quantity, view.units, charts.units_among(each.entries)) for each in (across, up)
    )
    widgets.chart(
        view,
        charts.against_chart(marks, across.key.quantity, up.key.quantity, view.units, (x_title, y_title)),
        "one against another",
    )
    widgets.note(
        f"{counted(len(pairs), 'survey has', 'surveys have')} both. "
        "A pattern among so few may be chance, and does not show a cause."
        if len(pairs) < 15
        else ""
    )
    widgets.cautions(view, *blocks.comparison_cautions([entry for pair in pairs for entry in pair]))


def trend() -> None:
    with widgets.row():
        picked = pick_quantity("Quantity", "trend quantity", "growth_index", sections=True)
    years = comparison.years_of(picked.entries, view.scope) if picked else []
    if picked is None or len(years) < 2:
        st.info(
            widgets.escaped(
                f"A trend needs this quantity in two or more years, and {view.scope.lake} has it in "
                f"{len(years)}. Among the bundled lakes, Black Lake has walleye growth for several years."
            )
        )
        return
    title = formats.axis_title(picked.key.quantity, view.units, charts.units_among(years))
    drawn = charts.trend_chart(
        [entry.stock.lake_year.year or 0 for entry in years],
        [charts.mark_of(entry) for entry in years],
        picked.key.quantity,
        view.units,
        title,
    )
    widgets.chart(view, drawn, "trend")
    widgets.cautions(view, *(entry.row.estimate for entry in years))
    widgets.table(view, blocks.ranking_table(years, picked.key.quantity, view.units), "trend")


def two_differ() -> None:
    places = {view.sample.place: view.stock, **controls.other_places(view)}
    places = {
        name: stock
        for name, stock in places.items()
        if stock.sample.has("fish", "length_frequency", "catch_at_age", "length_at_age")
    }
    if len(places) < 2:
        st.info("This needs the species in two lakes, basins or years.")
        return
    with widgets.row():
        first = widgets.choose("First", places, f"first {view.sample.place}", width=330)
        others = {name: stock for name, stock in places.items() if stock is not first}
        likeliest = next(
            (
                name
                for name, stock in others.items()
                if stock.lake_year is not first.lake_year and fish_of(stock.sample).lengths.measured
            ),
            "",
        )
        second = widgets.choose("Second", others, f"second {view.sample.place}", likeliest, width=330)
    found = differences(first, second, view.sex)
    for test, finding in blocks.difference_findings(found, first.sample.place, second.sample.place, view.units).items():
        st.markdown(f"**{test}.** {widgets.escaped(finding)}")
    widgets.cautions(
        view,
        *found.cautions,
        "The tests take fish to be independent, though fish from one net are alike. "
        "With thousands of fish, a difference too small to matter can still be clear.",
    )


widgets.show_tabs(
    {
        "Ranking": ranking,
        "Catch curves": catch_curves,
        "Length frequencies": length_frequencies,
        "One against another": one_against_another,
        "Over the years": trend,
        "Do these two differ?": two_differ,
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
