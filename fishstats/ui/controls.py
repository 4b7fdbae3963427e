"""Controls for the decisions that several pages depend on: the size limit, the sample and the key."""

import datetime

import streamlit as st

from fishstats.comparing.peers import Stocks, contents, stocks_by_year, surveys_offered
from fishstats.comparing.years import borrowers
from fishstats.display import formats
from fishstats.study.decisions import Scope
from fishstats.study.preparing import can_borrow, fish_of
from fishstats.study.records import gears_and_dates
from fishstats.study.sample import Stock
from fishstats.ui import widgets
from fishstats.ui.view import View


def size_limit(view: View) -> None:
    limit, units = view.stock.limit, view.units
    widgets.decided(
        st.number_input,
        f"Size limit ({units.length}{', assumed' if limit and limit.assumed else ''})",
        round(limit.millimetres / units.millimetres, 2) if limit else 0.0,
        view.key(f"limit {units.length}"),
        lambda length: view.workspace.set_limit(view.scope, length, units.length),
        min_value=0.0,
        max_value=10_000.0,
        step=0.5 if units.length == "in" else 10.0,
        format="%g",
        help="The shortest legal fish; 0 for no limit. It is used on every page.",
        width=170,
    )


def sample_filter(view: View) -> None:
    """Which gears and dates give sizes and ages. It appears only where there is something to choose."""
    gears, first, last = gears_and_dates(view.stock.lake_year) if view.sample.has("fish") else ([], None, None)
    if len(gears) < 2 and first == last:
        return
    chosen, scope = view.sample.filter, view.survey_scope
    narrowed = bool(chosen.gears or chosen.first_date or chosen.last_date)
    with (
        st.expander("Gears and dates in the sample" + (": not all are used" if narrowed else ""), key="sample filter"),
        widgets.row(),
    ):
        if len(gears) > 1:
            kept = [gear for gear in chosen.gears if gear in gears]
            widgets.decided(
                st.multiselect,
                "Gears",
                kept,
                view.key("gears"),
                lambda new: view.workspace.set(scope, gears=new),
                options=gears,
                placeholder="All gears",
            )
        if first is not None and last is not None and first != last:
            bounds = {
                "min_value": datetime.date(1850, 1, 1),
                "max_value": datetime.date(2100, 12, 31),
                "format": "YYYY-MM-DD",
            }
            for label, name, end in (("From", "first_date", first), ("To", "last_date", last)):

                def save(date: datetime.date | None, name: str = name, end: datetime.date = end) -> None:
                    view.workspace.set(scope, **{name: None if date == end else date})

                widgets.decided(st.date_input, label, getattr(chosen, name) or end, view.key(name), save, **bounds)


def key_width(view: View) -> None:
    current = fish_of(view.sample).key_width
    widths = {
        formats.length(width, view.units): width
        for width in sorted({*fish_of(view.sample).key_widths(), *([current] if current else [])})
    }
    if current:
        key = view.key(f"key width {view.units.length}")
        widgets.decided(
            st.selectbox,
            "Class width of the key",
            formats.length(current, view.units),
            key,
            lambda label: _set_width(view, widths[label]),
            options=list(widths),
            width=190,
        )


def offer_wider_key(view: View) -> None:
    if wider := fish_of(view.sample, view.sex).wider_key():
        label = (
            f"Use classes of {formats.length(wider[0], view.units)}, "
            f"which leave {formats.count(wider[1]) if wider[1] else 'no'} fish unaged"
        )
        st.button(label, on_click=_set_width, args=(view, wider[0]), icon=":material/width:")


def _set_width(view: View, width: float) -> None:
    view.workspace.set(view.scope._replace(section=""), key_width_mm=width)


def borrow_key(view: View, stock: Stock, lenders: list[int]) -> None:
    """For a year with lengths and no ages. It holds for the species in every section of that survey."""
    scope, chosen = stock.sample.scope._replace(section=""), stock.settings.key_year
    widgets.decided(
        st.selectbox,
        f"Key for {scope.year}",
        chosen if chosen in lenders else 0,
        f"key year {scope}",
        lambda year: view.workspace.set(scope, key_year=year or None),
        options=[0, *lenders],
        format_func=lambda year: f"Borrowed from {year}" if year else "None",
        help="Another year's key echoes that year's growth and year classes, so what rests on it is marked unreliable.",
        width=220,
    )


def offer_key(view: View) -> None:
    """Where the selected year has lengths and no ages, and another year of the lake has a key."""
    if not (view.scope.year and can_borrow(fish_of(view.sample))):
        return
    if lenders := borrowers(stocks_by_year(view.study, view.scope)).get(view.scope.year):
        borrow_key(view, view.stock, lenders)


def other_places(view: View, *tables: str, having: str = "") -> Stocks:
    """The other years, basins and lakes with this species, by name: this lake's first, and then the user's own.

    They may be limited to those with it in any of these tables, or `having` fish "aged" or "measured".
    """
    species, own = view.scope.species, view.workspace.own_study.lake_years
    surveys = [
        each
        for each in surveys_offered(view.study, view.scope)
        if species in each.species
        and not (tables and each.tables_of[species].isdisjoint(tables))
        and (not having or getattr(contents(each, species), having))
    ]
    surveys.sort(key=lambda each: (each.lake != view.scope.lake, (each.lake, each.year) not in own))
    scopes = (Scope(each.lake, each.year, part, species) for each in surveys for part in ("", *each.sections))
    return Stocks(view.study, (scope for scope in scopes if scope != view.scope))
