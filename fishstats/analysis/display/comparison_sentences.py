"""Rankings and tests between lakes, as sentences. They are plain text: whoever shows them escapes them."""

import math

from fishstats.analysis.comparison import Entry, Norm, known
from fishstats.analysis.differences import Differences
from fishstats.analysis.display import formats
from fishstats.analysis.display.formats import p_phrase, with_interval
from fishstats.analysis.estimates import unit_of
from fishstats.analysis.quantities import quantity_named
from fishstats.methods.differences import Difference
from fishstats.survey.units import Units


def standing(entries: list[Entry], place: str, units: Units) -> str:
    ranked = known(entries)
    rank = next((position for position, entry in enumerate(ranked) if entry.label == place), None)
    if rank is None:
        return f"{place} has no value for this."
    row = ranked[rank].row
    order = "the highest" if rank == 0 else "the lowest" if rank == len(ranked) - 1 else f"number {rank + 1}"
    among = f", {order} of {len(ranked)}" if len(ranked) > 1 else ""
    described = quantity_named(row.key.quantity)
    unit = "" if described.unit in ("", "fraction", "length") else f" {unit_of(row, units)}"
    direction = ", highest first" if order.startswith("number") else ""
    return f"{place}: {with_interval(row.key.quantity, row.estimate, units)}{unit}{among}{direction}."


def norm_summary(norm: Norm, quantity: str, units: Units) -> str:
    mean, lowest, highest = (formats.number(quantity, each, units) for each in norm[:3])
    parts = [f"mean {mean}"] if not math.isnan(norm.mean) else []
    parts += [f"range {lowest} to {highest}"] if not math.isnan(norm.lowest + norm.highest) else []
    return f"Large Lakes Program: {', '.join(parts)} ({norm.source})." if parts else ""


def difference_findings(found: Differences, first: str, second: str, units: Units) -> dict[str, str]:
    """A sentence for each test."""

    def longer(difference: Difference, what: str) -> str:
        gap = difference.estimate.value
        size = f"{units.format_length(abs(gap))} {'longer' if gap > 0 else 'shorter'}"
        return _verdict(
            difference,
            f"Fish in {first} are {size} {what} than in {second}",
            f"No clear difference in length {what}: {first} is {size}",
        )

    steeper = f"Z is {abs(found.z.estimate.value):.2f} {'higher' if found.z.estimate.value > 0 else 'lower'} in {first}"
    diverging = (
        " That is an average over ages, and the gap changes with age" if found.growth_slope.p_value < 0.05 else ""
    )
    return {
        "Mean length (t-test)": longer(found.mean_length, "on average"),
        "Length distribution (Kolmogorov-Smirnov)": _verdict(
            found.distribution, "The distributions differ", "No clear difference in the distributions"
        ),
        "Shape, after centring (Kolmogorov-Smirnov)": _verdict(
            found.shape, "They differ in shape, apart from their means", "No clear difference in shape"
        ),
        "Length at age (analysis of covariance)": longer(found.length_at_age, "for their age")
        + (f"{diverging} ({p_phrase(found.growth_slope.p_value)})." if diverging else ""),
        "Catch-curve slope (regression, age-by-lake term)": _verdict(
            found.z, f"The slopes differ: {steeper}", f"No clear difference in slope: {steeper}"
        ),
    }


def _verdict(difference: Difference, if_clear: str, if_not: str) -> str:
    if not difference.estimate.known:
        return " ".join(difference.estimate.cautions)
    return f"{if_clear if difference.p_value < 0.05 else if_not} ({p_phrase(difference.p_value)})."
