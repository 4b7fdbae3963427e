"""One lake's surveys side by side: lengths, year classes, a trend, and the years pooled into one catch curve."""

from functools import partial
from typing import Any

import streamlit as st

from fishstats.comparing import peers, year_blocks, years
from fishstats.subjects.mortality.results import Mortality, toggled
from fishstats.ui import comparing, controls, shell, widgets

_MOST_STACKED = 12

view = shell.open_page("over_the_years", sex=True, year=False)
stocks, every_year = peers.stocks_by_year(view.study, view.scope), view.scope._replace(year=None)


def has_years(found: list[int], what: str) -> bool:
    if len(found) < 2:
        has = f"has that only in {found[0]}" if found else "has none"
        st.info(widgets.escaped(f"This needs {what} in two or more years, and {view.scope.lake} {has}."))
    return len(found) > 1


def lengths() -> None:
    measured = {str(year): (year, stock) for year, stock in years.with_lengths(stocks, view.sex).items()}
    if has_years([year for year, _ in measured.values()], "lengths"):
        latest, key = list(measured)[-_MOST_STACKED:], f"years stacked {every_year}"
        if chosen := widgets.choose_many("Years", measured, key, latest, max_selections=_MOST_STACKED):
            widgets.block(view, year_blocks.lengths_block(dict(sorted(chosen)), view.sex, view.units))


def year_classes() -> None:
    catches = years.catches_at_age(stocks, view.sex)
    borrow_keys()
    if has_years(list(catches), "a catch at age"):
        widgets.block(view, year_blocks.year_classes_block(view.stock, catches))


def borrow_keys() -> None:
    if wanting := years.borrowers(stocks):
        label = f"Borrow a key for a year with no ages: {', '.join(map(str, wanting))}"
        with st.expander(label, key="borrowing"), widgets.control_row():
            for year, lenders in wanting.items():
                controls.borrow_key(view, stocks[year], lenders)


def pooled_now() -> tuple[list[int], Mortality | None]:
    """From the workspace as it is, since quick clicks can arrive before the page is redrawn."""
    chosen, now = view.study.decisions.comparing(every_year), peers.stocks_by_year(view.study, view.scope)
    offered = list(years.catches_at_age(now, view.sex))
    used = [year for year in offered if year in chosen.pooled_years] or offered
    return used, years.pooled_mortality(
        {year: now[year] for year in used}, view.sex, chosen.pooled_ages
    ) if used else None


def use_ages(first: int, last: int, excluded: tuple[int, ...]) -> None:
    view.workspace.set(every_year, pooled_ages=years.ages_in(first, last, excluded))


def clicked(point: list[Any]) -> None:
    if (found := pooled_now()[1]) and (choice := toggled(found, int(point[0]))).last_age is not None:
        use_ages(choice.first_age, choice.last_age, choice.excluded)


def pooled() -> None:
    offered, (used, found) = list(years.catches_at_age(stocks, view.sex)), pooled_now()
    borrow_keys()
    if not has_years(offered, "a catch at age") or found is None:
        return
    save, ages, (youngest, oldest) = partial(view.workspace.set, every_year), found.ages, found.span
    with widgets.control_row():
        widgets.decided(
            st.multiselect,
            "Years pooled",
            used if used != offered else [],
            view.key("years pooled"),
            lambda new: save(pooled_years=new),
            options=offered,
            placeholder=f"All {len(offered)}",
            width=330,
        )
        widgets.decided(
            st.slider,
            "Age range",
            (ages.first, ages.last),
            view.key(f"pooled ages {youngest} {oldest}"),
            lambda ends: use_ages(ends[0], ends[1], ages.excluded),
            min_value=youngest,
            max_value=max(oldest, youngest + 1),
            width=330,
        )
        back = partial(save, pooled_ages=None)
        st.button("Back to the suggestion", on_click=back, disabled=not found.source, icon=":material/undo:")
    block = year_blocks.pooled_block({year: stocks[year] for year in used}, found, view.units)
    widgets.block(view, block, on_click=clicked)


if len(stocks) < 2:
    st.info(
        widgets.escaped(
            f"This page needs the species in two or more years of one lake, and {view.scope.lake} has it in "
            f"{len(stocks)}. Among the bundled lakes, Black Lake has walleye growth for several years."
        )
    )
else:
    tabs = {"Trend": lambda: comparing.trend(view), "Lengths": lengths, "Year classes": year_classes}
    widgets.show_tabs(tabs | {"Pooled catch curve": pooled}, "years_tab")
