"""What the pages that compare share: choosing the peers and a quantity, and showing progress."""

import contextlib
import time
from collections.abc import Callable, Iterator
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from fishstats.comparing import peers, standing, year_blocks, years
from fishstats.comparing.comparison import Comparison, Progress, Variant
from fishstats.display.quantities import quantity_named
from fishstats.study.decisions import Scope
from fishstats.study.lake_year import LakeYear
from fishstats.subjects.estimates import estimates_table
from fishstats.survey.settings import PEER_SURVEYS
from fishstats.ui import widgets
from fishstats.ui.view import View

_QUIET_SECONDS, _SECONDS_BETWEEN = 0.6, 0.2
_COLUMNS_AT_ONCE = 3
_QUICK_SURVEYS = 100  # whose estimates take about two seconds
_SURVEY_RULES = dict(zip(PEER_SURVEYS, ("Latest", "Nearest in year", "Every one"), strict=True))


@contextlib.contextmanager
def progress_bar(label: str = "Working through the other lakes") -> Iterator[Progress]:
    """It appears only if the work lasts. Each update also lets a click interrupt it, and what is done is kept."""
    place, due = st.empty(), time.monotonic() + _QUIET_SECONDS

    def show(done: float) -> None:
        nonlocal due
        if time.monotonic() > due:
            place.progress(done, label)
            due = time.monotonic() + _SECONDS_BETWEEN

    yield show
    place.empty()


def pick_quantity(
    view: View,
    label: str,
    key: str,
    first: tuple[str, ...],
    among: Callable[[Scope], peers.Peers],
    progress: Progress,
    meanwhile: DeltaGenerator | None = None,
) -> tuple[Comparison, Variant] | None:
    """A quantity of the species or of the whole fishery, and its method or detail where it has several.

    It starts on the earliest of `first` for which this survey has a reliable value. That value is written to
    `meanwhile` before the peers are worked through.
    """
    options: dict[str, tuple[Comparison, str]] = {}
    for species, sex in dict.fromkeys(((view.scope.species, view.sex if view.scope.species else "all"), ("", "all"))):
        compared = Comparison(among(view.scope._replace(species=species)), sex, progress)
        suffix = "" if species else ", all species"
        options |= {quantity_named(name).label + suffix: (compared, name) for name in compared.quantities()}
    if not options:
        st.info("There are no estimates to compare for this species.")
        return None
    starts = [label for label in (quantity_named(name).label for name in first) if label in options]
    start = next((label for label in starts if options[label][0].has_own(options[label][1])), [*starts, ""][0])
    compared, quantity = widgets.choose(label, options, key, start, width=330)
    own = list(compared.own(quantity).values())
    if meanwhile is not None and len(own) == 1 and own[0].estimate.reliable:
        meanwhile.markdown(widgets.escaped(standing.own_value(own[0], view.units)))
    variants, usual = {each.label: each for each in compared.variants(quantity)}, compared.usual(quantity)
    if usual is None:
        st.info("None of the surveys that count has this. Choose another quantity, or other peers.")
        return None
    if len(variants) == 1:
        return compared, usual
    return compared, widgets.choose("Which", variants, view.key(f"{key} {quantity}"), usual.label, width=300)


def unreliable_too() -> bool:
    meaning = "A number that waits on a question about the data is left out even so."
    return st.toggle("Unreliable too", key="unreliable too", persist_state="session", help=meaning)


def trend(view: View) -> None:
    controls = widgets.control_row()
    with progress_bar("Working through the years") as progress:
        with controls:
            stocks = peers.stocks_by_year(view.study, view.scope)
            first = years.most_years_first(stocks, ("growth_index", "mean_length", "mean_length_at_age"))
            picked = pick_quantity(
                view, "Quantity", "trend quantity", first, partial(peers.years_of, view.study), progress
            )
            asked = unreliable_too()
        ranking = picked[0].ranking(picked[1], unreliable_too=asked) if picked else None
    widgets.block(view, year_blocks.trend_block(ranking, view.units) if ranking else None)


def download_all(view: View) -> None:
    """Many surveys take too long to work out behind a download button, which shows no progress."""
    study, units, label = view.study, view.units, "Download every estimate for every lake"
    if len(study.lake_years) <= _QUICK_SURVEYS:
        widgets.download(view, label, lambda: estimates_table(study, study.scopes(), units), "all estimates")
    elif st.button("Work out every estimate for every lake, to download", type="tertiary", icon=":material/table:"):
        with progress_bar("Working out every estimate") as progress:
            table = estimates_table(study, study.scopes(), units, progress)
        widgets.download(view, label, lambda: table, "all estimates")


# The peers


def choose_peers(view: View) -> None:
    """Not on a projector, where the chart needs the room. The answer still says what the peers are."""
    if view.presenting or not (section := widgets.folded("Choose the peers")):
        return
    surveys, chosen = peers.surveys_offered(view.study, view.scope), view.study.decisions.comparing(Scope())
    with_michigan = peers.peers_of(view.study, view.scope).with_michigan
    offered = [each for each in surveys if with_michigan or peers.is_own(each)]
    save = partial(view.workspace.set, Scope())
    with section:
        with widgets.control_row():
            _by_traits(view, offered)
        with widgets.control_row():
            _by_years(view, offered)
            widgets.decided(
                st.segmented_control,
                "Which of a lake's surveys",
                chosen.peer_surveys,
                "peer surveys",
                lambda rule: save(peer_surveys=rule),
                options=PEER_SURVEYS,
                format_func=_SURVEY_RULES.get,
                required=True,
            )
            if len({peers.is_own(each) for each in surveys}) > 1:
                meaning = (
                    f"Unless you choose, they count for species that under {peers.ENOUGH_OF_OWN} of your lakes have."
                )
                widgets.decided(
                    st.toggle,
                    "Michigan lakes too",
                    with_michigan,
                    "michigan peers",
                    lambda on: save(michigan_peers=on),
                    help=meaning,
                )
            everything = dict.fromkeys(("peers", "peers_left_out", "peer_years", "peer_surveys", "michigan_peers"))
            st.button("Start again", on_click=partial(save, **everything), icon=":material/undo:")
        widgets.note(
            "A peer meets all of these.",
            "Lake at a glance and the report use the same peers, which are saved with the analysis.",
        )


def _by_traits(view: View, surveys: list[LakeYear]) -> None:
    found, wanted = peers.traits_among(surveys), peers.wanted_traits(view.study, view.scope)
    columns = [name for name, values in found.items() if len(values) > 1 and name not in (peers.LAKE, peers.GEAR)]
    shown = [*columns[:_COLUMNS_AT_ONCE], *wanted]
    if more := {name: name for name in columns[_COLUMNS_AT_ONCE:]}:
        shown.append(widgets.choose("Another column", more, "peer column", width=200))
    shown += [peers.GEAR] * (len(found.get(peers.GEAR, ())) > 1) + [peers.LAKE]

    def save(name: str, values: list[str]) -> None:
        now = peers.wanted_traits(view.study, view.scope)  # quick clicks each build on the one before
        view.workspace.set(Scope(), peers=peers.as_setting(now | {name: values}))

    for name in (name for name in dict.fromkeys([*found, *wanted]) if name in shown):
        label, values = "Only these lakes" if name == peers.LAKE else name, wanted.get(name, [])
        _some_of(label, f"peers by {name}", values, found.get(name, []), partial(save, name), "Any")
    lakes, left_out = found.get(peers.LAKE, []), list(view.study.decisions.comparing(Scope()).peers_left_out)
    _some_of(
        "Not these lakes",
        "peers left out",
        left_out,
        lakes,
        lambda new: view.workspace.set(Scope(), peers_left_out=new),
        "None",
    )


def _some_of(
    label: str, key: str, chosen: list[str], offered: list[str], save: Callable[[list[str]], None], blank: str
) -> None:
    options = list(dict.fromkeys([*offered, *chosen]))
    widgets.decided(
        st.multiselect, widgets.escaped(label), chosen, key, save, options=options, placeholder=blank, width=235
    )


def _by_years(view: View, surveys: list[LakeYear]) -> None:
    chosen = view.study.decisions.comparing(Scope()).peer_years
    years = sorted({*(each.year for each in surveys if each.year), *chosen})
    if len(years) > 1:
        ends = (years[0], years[-1])
        widgets.decided(
            st.slider,
            "Years",
            (chosen[0], chosen[-1]) if chosen else ends,
            f"peer years {ends}",
            lambda new: view.workspace.set(Scope(), peer_years=None if new == ends else new),
            min_value=ends[0],
            max_value=ends[1],
            width=260,
        )
