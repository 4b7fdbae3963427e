"""The tabs of Compare lakes. They read the estimates table, so a new quantity appears here by itself."""

from typing import NamedTuple

import streamlit as st

from fishstats.analysis import comparison, sizes
from fishstats.analysis.comparison import Comparison, Entry, known
from fishstats.analysis.differences import differences
from fishstats.analysis.display import comparison_sentences, comparison_tables, formats, mortality_sentences
from fishstats.analysis.mortality import sexes_with_ages
from fishstats.analysis.quantities import quantity_named
from fishstats.analysis.rows import Key
from fishstats.analysis.subjects import Stock
from fishstats.charts import intervals, views
from fishstats.charts.mortality import overlay_chart
from fishstats.methods.words import counted
from fishstats.ui import controls, widgets
from fishstats.ui.view import View

_MOST_RANKED = 30
_MOST_OVERLAID = 8


class Picked(NamedTuple):
    key: Key
    entries: list[Entry]


def pick_quantity(view: View, label: str, key: str, first: str, *, sections: bool = False) -> Picked | None:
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
    variants = {comparison.variant_label(each): each for each in compared.variants(quantity)}
    chosen = (
        widgets.choose("Which", variants, f"{key} {quantity}", width=300)
        if len(variants) > 1
        else next(iter(variants.values()))
    )
    return Picked(chosen, compared.entries(chosen))


def ranking(view: View) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        place = st.container(horizontal=True, width="content")
        sections = st.toggle("Basins too", key="with basins", persist_state="session")
        with place:
            picked = pick_quantity(view, "Quantity", "quantity", "annual_mortality", sections=sections)
    if picked is None:
        return
    key, entries = picked
    shown = comparison.around(known(entries), view.scope, _MOST_RANKED)
    widgets.say(comparison_sentences.standing(entries, view.sample.place, view.units))
    widgets.chart(view, views.ranking_of(view.study, shown, key, view.sample.place, view.units), "ranking")
    widgets.note(*comparison_tables.comparison_cautions(entries))
    norm = comparison.norm_for(view.study, entries[0].stock.sample.species, key)
    with widgets.technical(view):
        widgets.note(
            quantity_named(key.quantity).meaning,
            f"Every lake uses the {mortality_sentences.method_in_sentence(key.method)} method, on its own ages."
            if key.quantity in ("z", "annual_mortality")
            else "",
            comparison_sentences.norm_summary(norm, key.quantity, view.units) if norm else "",
            f"The chart has the {len(shown)} nearest in rank; the table has all."
            if len(shown) < len(known(entries))
            else "",
        )
        widgets.table(view, comparison_tables.ranking_table(entries, key.quantity, view.units), "comparison")


def _companions(view: View, offered: dict[str, Stock], key: str) -> list[Stock]:
    first = [name for name, stock in offered.items() if not stock.sample.section][:4]
    return widgets.choose_many("Beside", offered, view.key(key), first, max_selections=_MOST_OVERLAID - 1)


def catch_curves(view: View) -> None:
    offered = {
        name: stock for name, stock in controls.other_places(view).items() if view.sex in sexes_with_ages(stock.sample)
    }
    if not (series := views.lake_series([view.stock, *_companions(view, offered, "curves beside")], view.sex)):
        st.info("None of the chosen surveys has a catch at age for this species.")
        return
    widgets.chart(view, overlay_chart(series), "catch curves")
    widgets.note(
        "A steeper line is higher mortality; the legend gives the annual rate. Hollow points are not in the fit."
    )
    widgets.cautions(
        view,
        *(
            f"{caution.removesuffix('.')} ({each.name})."
            for each in series
            for caution in each.found.curve.z.cautions
            if not each.found.curve.z.reliable
        ),
    )


def length_frequencies(view: View) -> None:
    offered = {
        name: stock
        for name, stock in controls.other_places(view).items()
        if sizes.lengths(stock.sample, view.sex).measured
    }
    stocks = [
        stock
        for stock in (view.stock, *_companions(view, offered, "lengths beside"))
        if sizes.lengths(stock.sample, view.sex).measured
    ]
    if stocks:
        widgets.chart(view, views.lengths_of(stocks, view.sex, view.units, percent=True), "length frequencies")
    else:
        st.info("None of the chosen surveys has lengths for this species.")


def one_against_another(view: View) -> None:
    with widgets.row():
        across = pick_quantity(view, "Across", "across", "mean_length")
        up = pick_quantity(view, "Up", "up", "annual_mortality") if across else None
    if not (across and up):
        return
    if not (pairs := comparison.paired(across.entries, up.entries)):
        st.info("No survey has both of these. Choose another pair.")
        return
    marks = [(intervals.mark_of(one, view.sample.place), intervals.mark_of(other)) for one, other in pairs]
    x_title, y_title = (
        formats.axis_title(each.key.quantity, view.units, views.units_among(each.entries)) for each in (across, up)
    )
    widgets.chart(
        view,
        intervals.against_chart(marks, across.key.quantity, up.key.quantity, view.units, (x_title, y_title)),
        "one against another",
    )
    widgets.note(
        f"{counted(len(pairs), 'survey has', 'surveys have')} both. "
        "A pattern among so few may be chance, and does not show a cause."
        if len(pairs) < 15
        else ""
    )
    widgets.cautions(view, *comparison_tables.comparison_cautions([entry for pair in pairs for entry in pair]))


def trend(view: View) -> None:
    with widgets.row():
        picked = pick_quantity(view, "Quantity", "trend quantity", "growth_index", sections=True)
    years = comparison.years_of(picked.entries, view.scope) if picked else []
    if picked is None or len(years) < 2:
        st.info(
            widgets.escaped(
                f"A trend needs this quantity in two or more years, and {view.scope.lake} has it in "
                f"{len(years)}. Among the bundled lakes, Black Lake has walleye growth for several years."
            )
        )
        return
    title = formats.axis_title(picked.key.quantity, view.units, views.units_among(years))
    drawn = intervals.trend_chart(
        [entry.stock.lake_year.year or 0 for entry in years],
        [intervals.mark_of(entry) for entry in years],
        picked.key.quantity,
        view.units,
        title,
    )
    widgets.chart(view, drawn, "trend")
    widgets.cautions(view, *(entry.row.estimate for entry in years))
    widgets.table(view, comparison_tables.ranking_table(years, picked.key.quantity, view.units), "trend")


def two_differ(view: View) -> None:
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
                if stock.lake_year is not first.lake_year and sizes.lengths(stock.sample).measured
            ),
            "",
        )
        second = widgets.choose("Second", others, f"second {view.sample.place}", likeliest, width=330)
    found = differences(first, second, view.sex)
    for test, finding in comparison_sentences.difference_findings(
        found, first.sample.place, second.sample.place, view.units
    ).items():
        st.markdown(f"**{test}.** {widgets.escaped(finding)}")
    widgets.cautions(
        view,
        *found.cautions,
        "The tests take fish to be independent, though fish from one net are alike. "
        "With thousands of fish, a difference too small to matter can still be clear.",
    )
