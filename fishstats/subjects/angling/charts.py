"""Angler effort and catch."""

from collections.abc import Sequence

import numpy as np

from fishstats.display import formats, style
from fishstats.display.style import Figure, Spec
from fishstats.methods.estimate import Estimate
from fishstats.study.creel import Creel
from fishstats.study.creel_strata import FATES

_RELEASED = style.faint(style.GREY, 0.6)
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
        "yaxis": style.row_axis([style.short(name, 30) for name in names]),
    }
    return style.figure(traces, text, 330, barmode="group", **axes)
