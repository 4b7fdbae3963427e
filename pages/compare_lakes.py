"""Any estimate, across lakes. A subject's new quantity appears here by itself."""

from functools import partial

import streamlit as st

from fishstats.comparing import blocks, peers, rankings
from fishstats.comparing.comparison import Ranking
from fishstats.comparing.differences import differences
from fishstats.comparing.standing import unlike_gears
from fishstats.study.preparing import fish_of
from fishstats.study.sample import Stock
from fishstats.subjects.mortality.charts import lake_series, overlay_chart
from fishstats.subjects.size.charts import lengths_of
from fishstats.subjects.size.results import mean_length
from fishstats.ui import comparing, controls, shell, widgets

_MOST_BESIDE, _FIRST_BESIDE = 7, 4
_FIRST_QUANTITIES = ("annual_mortality", "growth_index", "mean_length_at_age", "mean_length")

view = shell.open_page("compare_lakes", sex=True)


def chosen_ranking() -> Ranking | None:
    """Every control is drawn before the lakes are worked through, so that none of them waits."""
    with widgets.control_row():
        place = st.container(horizontal=True, width="content")
        sections = st.toggle("Basins too", key="with basins", persist_state="session")
        unreliable_too = comparing.unreliable_too()
    comparing.choose_peers(view)
    among, meanwhile = partial(peers.peers_of, view.study, sections=sections), st.empty()
    with comparing.progress_bar() as progress, place:
        picked = comparing.pick_quantity(view, "Quantity", "quantity", _FIRST_QUANTITIES, among, progress, meanwhile)
        found = picked[0].ranking(picked[1], unreliable_too=unreliable_too) if picked else None
    meanwhile.empty()
    return found


def ranking() -> None:
    if found := chosen_ranking():
        for block in rankings.ranking_blocks(found, view.units):
            widgets.block(view, block)


def groups() -> None:
    if (found := chosen_ranking()) is None:
        return
    if columns := {name: name for name in rankings.groupings(found)}:
        column = widgets.choose("Group by", columns, "group by", width=330)
        widgets.block(view, rankings.groups_block(found, column, view.units))
    else:
        st.info("No column parts these lakes into groups. A file's county, region or lake type would.")


def companions(having: str, key: str) -> list[Stock]:
    offered = controls.other_places(view, having=having)
    first = peers.best_sampled(peers.peers_of(view.study, view.scope), having, _FIRST_BESIDE)
    return widgets.choose_many("Beside", offered, view.key(key), first, max_selections=_MOST_BESIDE)


def catch_curves() -> None:
    series = lake_series([view.stock, *companions("aged", "curves beside")], view.sex)
    if not any(each.found.catch.catch.any() for each in series):
        st.info("None of the chosen surveys has a catch at age for this species.")
        return
    widgets.chart(view, overlay_chart(series), "catch curves")
    widgets.note(
        "A steeper line is higher mortality; the legend gives the annual rate. Hollow points are not in the fit."
    )
    widgets.cautions(view, *rankings.cautions_on({each.name: each.found.curve.z for each in series}))


def length_frequencies() -> None:
    chosen = (view.stock, *companions("measured", "lengths beside"))
    if not (stocks := [stock for stock in chosen if fish_of(stock.sample, view.sex).lengths.measured]):
        st.info("None of the chosen surveys has lengths for this species.")
        return
    widgets.chart(view, lengths_of(stocks, view.sex, view.units, percent=True), "length frequencies")
    means = {stock.sample.place: mean_length(stock.sample, view.sex) for stock in stocks}
    widgets.cautions(view, *rankings.cautions_on(means), *unlike_gears(stocks))


def one_against_another() -> None:
    with widgets.control_row():
        place = st.container(horizontal=True, width="content")
        unreliable_too = comparing.unreliable_too()
    comparing.choose_peers(view)
    among = partial(peers.peers_of, view.study)
    with comparing.progress_bar() as progress, place:
        across = comparing.pick_quantity(view, "Across", "across", ("mean_length", "l_infinity"), among, progress)
        up = comparing.pick_quantity(view, "Up", "up", _FIRST_QUANTITIES, among, progress) if across else None
        block = rankings.against_block(across, up, unreliable_too, view.units) if across and up else None
    widgets.block(view, block)


def over_the_years() -> None:
    comparing.trend(view)
    st.page_link(shell.page("over_the_years"), label="Lengths, year classes and pooled years are under Over the years")


def two_differ() -> None:
    others = controls.other_places(view, "fish", "length_frequency", "catch_at_age", "length_at_age")
    if not others:
        st.info("This needs the species in two lakes, basins or years.")
        return
    names = [view.sample.place, *others]
    likeliest = peers.best_sampled(peers.peers_of(view.study, view.scope), "measured", 1)
    with widgets.row():
        one = widgets.choose("First", {name: name for name in names}, f"first {view.sample.place}", width=330)
        rest = {name: name for name in names if name != one}
        other = widgets.choose("Second", rest, f"second {view.sample.place}", *likeliest, width=330)
    first, second = (others.get(name, view.stock) for name in (one, other))
    found = differences(first, second, view.sex)
    for test, finding in blocks.difference_findings(found, first.sample.place, second.sample.place, view.units).items():
        st.markdown(f"**{test}.** {widgets.escaped(finding)}")
    widgets.cautions(
        view,
        *found.cautions,
        "With thousands of fish, a difference too small to matter can still be clear.",
    )


widgets.show_tabs(
    {
        "Ranking": ranking,
        "Groups": groups,
        "Catch curves": catch_curves,
        "Length frequencies": length_frequencies,
        "One against another": one_against_another,
        "Over the years": over_the_years,
        "Do these two differ?": two_differ,
    },
    "compare_tab",
)
comparing.download_all(view)
