"""Angler effort and catch, and the fish community."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from fishstats.analysis.angling import Creel
from fishstats.analysis.community import GUILDS
from fishstats.analysis.creel_strata import FATES
from fishstats.analysis.display import formats
from fishstats.charts import style
from fishstats.charts.style import Figure, Spec
from fishstats.methods.estimate import Estimate

_GUILD_COLOURS = dict(zip(GUILDS, (style.VERMILION, style.SKY, style.GREEN, style.GREY), strict=True))
_RELEASED = style.faint(style.GREY, 0.6)
_MOST_SPECIES = 12
_MOST_ANGLED = 7


def _estimate_bars(
    labels: Sequence[str], found: Sequence[Estimate], colour: str, name: str = "", *, sideways: bool = False
) -> Spec:
    value, lower, upper = np.array([(each.value, each.lower, each.upper) for each in found]).T
    hover = [
        f"{style.literal(label)}: {formats.count(each.value) if each.known else 'unknown'}"
        for label, each in zip(labels, found, strict=True)
    ]
    errors, positions = style.whiskers(value, lower, upper), range(len(labels))
    if sideways:
        return style.bars(value, positions, colour, name, hover=hover, orientation="h", error_x=errors)
    return style.bars(positions, value, colour, name, hover=hover, error_y=errors)


def period_chart(creel: Creel, quantities: Sequence[str], species: str, section: str, colour: str) -> Figure:
    """Totals by period with two standard errors. A period with no estimate is labelled unknown, not drawn as zero."""
    found = {name: [creel.total(name, species, section, period) for period in creel.periods] for name in quantities}
    names = [name.capitalize() if len(quantities) > 1 else "" for name in quantities]
    traces = [
        _estimate_bars(creel.periods, each, shade, name)
        for each, shade, name in zip(found.values(), (colour, _RELEASED), names, strict=False)
    ]
    first = found[quantities[0]]
    labels = [
        style.short(period, 20) + ("" if each.known else "<br>unknown")
        for period, each in zip(creel.periods, first, strict=True)
    ]
    title = "Angler hours" if quantities[0] == "angler_hours" else "Fish"
    text = f"{quantities[0].replace('_', ' ').capitalize()} by period: " + "; ".join(
        f"{period} {formats.count(each.value)}" for period, each in zip(creel.periods, first, strict=True)
    )
    return style.figure(
        traces,
        text + ".",
        330,
        barmode="group",
        xaxis=style.category_axis(labels),
        yaxis=style.axis(title, showgrid=True, tickformat=","),
    )


def catch_by_species_chart(creel: Creel, section: str, colour: str) -> Figure | None:
    found = {species: [creel.total(fate, species, section) for fate in FATES] for species in creel.species}
    totals = {species: np.nansum([each.value for each in fates]) for species, fates in found.items()}
    names = sorted((species for species in found if totals[species] > 0), key=lambda species: -totals[species])[
        :_MOST_ANGLED
    ]
    if not names:
        return None
    traces = [
        _estimate_bars(names, [found[species][position] for species in names], shade, fate.capitalize(), sideways=True)
        for position, (fate, shade) in enumerate(zip(FATES, (colour, _RELEASED), strict=True))
    ]
    text = (
        "Fish harvested and released, by species: "
        + "; ".join(f"{name} {formats.count(totals[name])}" for name in names)
        + "."
    )
    axes = {
        "xaxis": style.axis("Fish", showgrid=True, tickformat=","),
        "yaxis": _rows([style.short(name, 30) for name in names]),
    }
    return style.figure(traces, text, 330, barmode="group", **axes)


def _rows(labels: Sequence[str]) -> Spec:
    return style.category_axis(labels, range=[len(labels) - 0.5, -0.5])


def community_chart(catch: Mapping[str, float], guilds: Mapping[str, str]) -> Figure:
    names, total = list(catch)[:_MOST_SPECIES], sum(catch.values())
    traces = []
    for guild in dict.fromkeys(guilds[name] for name in names):
        rows = [row for row, name in enumerate(names) if guilds[name] == guild]
        counts = [catch[names[row]] for row in rows]
        hover = [
            f"{style.literal(names[row])}: {formats.count(count)} fish" for row, count in zip(rows, counts, strict=True)
        ]
        shares = {
            "text": [formats.percent(count / total) for count in counts],
            "textposition": "outside",
            "cliponaxis": False,
        }
        colour = _GUILD_COLOURS.get(guild, style.PINK)
        traces.append(
            style.bars(
                counts,
                rows,
                colour,
                style.literal(guild.capitalize()),
                hover=hover,
                orientation="h",
                width=0.8,
                **shares,
            )
        )
    text = (
        "The catch by species: " + "; ".join(f"{name} {formats.percent(catch[name] / total)}" for name in names) + "."
    )
    x_axis = style.axis("Fish caught", showgrid=True, tickformat=",", range=[0, 1.12 * catch[names[0]]])
    return style.figure(
        traces,
        text,
        110 + 26 * max(len(names), 4),
        barmode="overlay",
        xaxis=x_axis,
        yaxis=_rows([style.short(name, 30) for name in names]),
    )


def guild_chart(places: Mapping[str, Mapping[str, Estimate]]) -> Figure:
    traces = []
    for guild in dict.fromkeys(guild for shares in places.values() for guild in shares):
        shares = [each[guild].value if guild in each else 0 for each in places.values()]
        labels = {
            "text": [f"{share:.0%}" if share >= 0.06 else "" for share in shares],
            "textfont": {"color": "#000000", "size": 13},
        }
        hover = [
            f"{style.literal(place)}: {formats.percent(share)}" for place, share in zip(places, shares, strict=True)
        ]
        colour = _GUILD_COLOURS.get(guild, style.PINK)
        traces.append(
            style.bars(
                shares,
                range(len(places)),
                colour,
                style.literal(guild.capitalize()),
                hover=hover,
                orientation="h",
                **labels,
            )
        )
    text = (
        "Feeding guilds by lake. Piscivores: "
        + "; ".join(f"{place} {formats.percent(each[GUILDS[0]].value)}" for place, each in places.items())
        + "."
    )
    axes = {
        "xaxis": style.quantity_axis("Share of the catch", "guild_fraction", range=[0, 1]),
        "yaxis": _rows([style.short(place) for place in places]),
    }
    return style.figure(traces, text, 120 + 34 * len(places), barmode="stack", **axes)


def stocking_chart(history: pd.DataFrame) -> Figure:
    """Points on a logarithmic axis: fry are stocked by the million and yearlings by the thousand."""
    stocked, traces = history[history["count"] > 0], []
    colours = (style.BLUE, style.VERMILION, style.GREEN, style.PINK, style.ORANGE, style.SKY)
    for position, ((species, stage), rows) in enumerate(stocked.groupby(["species", "stage"])):
        name = style.short(f"{species} {stage}".strip(), 30)
        hover = [f"{name}, {year:.0f}: {count:,.0f}" for year, count in zip(rows["year"], rows["count"], strict=True)]
        symbol = style.SYMBOLS[position % len(style.SYMBOLS)]
        traces.append(
            style.points(
                rows["year"], rows["count"], colours[position % len(colours)], name, hover=hover, symbol=symbol
            )
        )
    first, last = history["year"].min(), history["year"].max()
    y_axis = style.log_axis(
        "Fish stocked (logarithmic scale)", *(stocked["count"].agg(["min", "max"]) if len(stocked) else (1, 10))
    )
    text = f"Fish stocked in each year from {first:.0f} to {last:.0f}."
    return style.figure(
        traces, text, 320, xaxis=style.whole_number_axis("Year", first, last), yaxis=y_axis, showlegend=True
    )
