"""The tabs of Fish community that have controls."""

from functools import partial

import streamlit as st

from fishstats.analysis import acoustics, community
from fishstats.analysis.comparison import peers
from fishstats.analysis.display import fishery_tables, formats
from fishstats.analysis.study import hectares
from fishstats.charts import fishery
from fishstats.charts.intervals import Mark, interval_chart
from fishstats.methods import acoustics as echo
from fishstats.methods.arguments import OLDEST_AGE
from fishstats.survey.units import MILLIMETRES
from fishstats.ui import needs, widgets
from fishstats.ui.view import View

_MOST_LAKES = 20


def catch_per_effort(view: View) -> None:
    if not needs.available(view, "Catch per unit effort"):
        return
    st.subheader(widgets.escaped(view.scope.species), anchor=False)
    results = st.container()
    rates = community.catch_rates(view.sample, _subset(view) if view.sample.has("fish") else community.Subset())
    with results:
        with widgets.row():
            for rate in rates:
                widgets.metric(
                    view, f"{rate.key.detail.capitalize() or 'All lifts'}, {rate.unit}", "cpue", rate.estimate
                )
        widgets.cautions(view, *(rate.estimate for rate in rates))
    widgets.table(view, fishery_tables.catch_rate_table(rates, view.units), "catch per effort")
    widgets.note(
        "Recaptures are included, empty lifts count as zero, and lifts that fished badly are left out. "
        "Each gear has its own unit, so gears cannot be compared with each other."
    )


def _subset(view: View) -> community.Subset:
    units = view.units
    with widgets.row():
        shortest, longest = (
            st.number_input(
                f"{label} ({units.length})",
                0.0,
                10_000.0,
                None,
                1.0,
                "%g",
                key=view.key(f"{label} {units.length}"),
                placeholder="Any",
                width=170,
            )
            for label in ("From length", "To under")
        )
        age = st.number_input(
            "Of age",
            0,
            OLDEST_AGE,
            None,
            key=view.key("of age"),
            placeholder="Any",
            help="Age 0 in fall electrofishing is the usual index of young walleye.",
            width=170,
        )
    return community.Subset(shortest and shortest * units.millimetres, longest and longest * units.millimetres, age)


def guilds(view: View) -> None:
    if not needs.available(view, "Fish community"):
        return
    scopes = sorted(peers(view.study, view.scope, ""), key=lambda scope: scope[:3] != view.scope[:3])
    wholes = [
        view.study.stock(scope)
        for scope in scopes
        if view.study.lake_years[scope[:2]].has("fish", "length_frequency", "catch_summary")
    ]
    shares = {whole.sample.place: found for whole in wholes[:_MOST_LAKES] if (found := community.guild_shares(whole))}
    widgets.chart(view, fishery.guild_chart(shares) if shares else None, "guilds")
    widgets.note(
        "Piscivores eat fish, planktivore-insectivores eat plankton and insects, "
        "and benthivores feed on the bottom. A catch of one species gets no shares."
    )
    assigned = {
        species: guild
        for species, guild in view.whole.guilds
        if species in community.catch_by_species(view.whole.sample)
    }
    if unassigned := [species for species, guild in assigned.items() if guild == "unassigned"]:
        widgets.say(f"Unassigned here: {formats.listed(unassigned)}.")
    with st.expander("Change the assignment, for every lake", key="assignment"), widgets.row():
        options = list(dict.fromkeys((*community.GUILDS, *assigned.values())))
        for species, guild in list(assigned.items())[:100]:
            widgets.decided(
                st.selectbox,
                widgets.escaped(species),
                guild,
                f"guild {species}",
                partial(view.workspace.set_guild, species),
                options=options,
                width=230,
            )


def hydroacoustics(view: View) -> None:
    lake_year, units = view.stock.lake_year, view.units
    found, published = acoustics.acoustic_densities(lake_year), acoustics.published_densities(lake_year)
    if found or published:
        marks = [
            Mark(name or "Whole lake", each, view.colour, current=not name)
            for name, each in (found.sections if found else {}).items()
            if each.known
        ]
        marks = marks or [
            Mark(name or "Whole lake", row.estimate, view.colour, True, not name)
            for name, row in published
            if row.key.method != "large_fish"
        ]
        widgets.chart(view, interval_chart(marks, "hydroacoustic_density", units) if marks else None, "hydroacoustics")
        if found:
            widgets.cautions(view, *found.sections.values())
            widgets.table(view, fishery_tables.acoustic_table(found, units), "hydroacoustics")
        widgets.table(view, fishery_tables.published_acoustic_table(published, units), "published hydroacoustics")
    else:
        needs.available(view, "Hydroacoustics")
    with widgets.technical(view):
        _love(view)
        _coverage(view)


def _love(view: View) -> None:
    units, centimetre = view.units, MILLIMETRES["cm"]
    st.subheader("Length and target strength", anchor=False)
    with widgets.row():
        frequency = st.number_input("Frequency (kHz)", 1.0, 2000.0, 129.0, 1.0, "%g", key="frequency", width=160)
        length = st.number_input(
            f"Fish length ({units.length})",
            0.1,
            5000.0,
            12.0 if units.length == "in" else 300.0,
            1.0,
            "%g",
            key=f"echo length {units.length}",
            width=160,
        )
        widgets.figure(
            "Its target strength",
            f"{formats.fixed(echo.target_strength(length * units.millimetres / centimetre, frequency), 1)} dB",
        )
        decibels = st.number_input("Target strength (dB)", -90.0, -10.0, -40.0, 1.0, "%g", key="decibels", width=160)
        widgets.figure(
            "Its fish's length", units.format_length(echo.length_for_target(decibels, frequency) * centimetre)
        )
    widgets.note(
        "Love's (1971) relation, for a fish seen from above. "
        "Cell means cannot give density by size; that needs single targets."
    )


def _coverage(view: View) -> None:
    units, area = view.units, hectares(view.stock.lake_year, "")
    st.subheader("Degree of coverage", anchor=False)
    with widgets.row():
        track = st.number_input(
            f"Track length ({units.distance})", 0.0, 1e5, None, 1.0, "%g", key=f"track {units.length}", width=160
        )
        start = round(area / units.hectares, 1) if 0.1 < area < 1e7 else None
        size = st.number_input(
            f"Area ({units.area}s)", 0.1, 1e8, start, 10.0, "%g", key=view.key(f"area {units.length}"), width=160
        )
        coverage = echo.degree_of_coverage(track * units.kilometres, size * units.hectares) if track and size else None
        widgets.figure(
            "Degree of coverage",
            formats.fixed(coverage, 1) if coverage else formats.NO_VALUE,
            meaning="Aglen's index: track length over the square root of area.",
        )
