"""The catch by species, feeding guilds and stocking."""

from collections.abc import Mapping

import pandas as pd

from fishstats.display import formats, style
from fishstats.display.style import Figure
from fishstats.methods.estimate import Estimate
from fishstats.subjects.community.results import GUILDS

_GUILD_COLOURS = dict(zip(GUILDS, (style.VERMILION, style.SKY, style.GREEN, style.GREY), strict=True))
_MOST_SPECIES = 12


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
        yaxis=style.row_axis([style.short(name, 30) for name in names]),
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
        "yaxis": style.row_axis([style.short(place) for place in places]),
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
