"""Numbers as text, to no more digits than are known."""

import math

from fishstats.display.quantities import quantity_named
from fishstats.methods.cautions import bound
from fishstats.methods.estimate import Estimate
from fishstats.survey.reference import UNNAMED_SPECIES, standard
from fishstats.survey.units import Units

NO_VALUE = "–"
SEX_LABELS = {"all": "All fish", "male": "Males", "female": "Females", "unknown": "Unknown"}
_WHOLE_UNITS = ("fish", "hours", "trips", "tags")
FEW_FISH = 30  # an answer in plain words calls fewer shaky


def significant(value: float, digits: int) -> str:
    """Such as 14,000 or 0.038."""
    if value == 0 or not math.isfinite(value):
        return "0" if value == 0 else NO_VALUE
    places = digits - 1 - math.floor(math.log10(abs(float(f"{value:.{digits}g}"))))
    return f"{round(value, places):,.{min(max(places, 0), 8)}f}"


def count(value: float) -> str:
    return NO_VALUE if math.isnan(value) else f"{value:,.0f}" if value >= 10 else f"{value:.2g}"


def fixed(value: float, decimals: int) -> str:
    return NO_VALUE if math.isnan(value) else f"{value:z,.{decimals}f}".replace("-", "−")


def percent(share: float) -> str:
    """Whole percents, with a decimal near the ends, so that "nearly all" does not read as "all"."""
    if math.isnan(share):
        return NO_VALUE
    if 0 < share < 0.0005 or 0.9995 <= share < 1:
        return "under 0.1%" if share < 0.5 else "over 99.9%"
    return fixed(100 * share, 1 if 0 < abs(share) < 0.0995 or 0.99 < share < 1 else 0) + "%"


def p_value(p: float) -> str:
    return NO_VALUE if math.isnan(p) else "< 0.001" if p < 0.001 else f"{p:.3f}" if p < 0.1 else f"{p:.2f}"


def p_phrase(p: float) -> str:
    return f"P {p_value(p)}" if p < 0.001 else f"P = {p_value(p)}"


def number(quantity: str, value: float, units: Units) -> str:
    """A value of a quantity, converted to the display units, without them."""
    described = quantity_named(quantity)
    value *= described.factor(units)
    if not math.isfinite(value):
        return NO_VALUE if math.isnan(value) else "unbounded"
    if described.unit == "fraction":
        return percent(value)
    if described.unit == "length":
        return ("+" if quantity == "growth_index" and round(value, units.decimals) > 0 else "") + fixed(
            value, units.decimals
        )
    if described.decimals is not None:
        return fixed(value, described.decimals)
    if described.unit in _WHOLE_UNITS:
        return count(value) if quantity == "total_catch" or value < 1000 else significant(value, 3)
    return significant(value, 3 if abs(value) >= 10 else 2).replace("-", "−")


def value(quantity: str, estimate: Estimate, units: Units) -> str:
    """The value, with its unit if that is a length, and "at least" or "at most" if it is only a bound."""
    is_length = quantity_named(quantity).unit == "length" and estimate.known
    return qualifier(estimate) + number(quantity, estimate.value, units) + (f" {units.length}" if is_length else "")


def qualifier(estimate: Estimate) -> str:
    return f"{words} " if estimate.known and (words := bound(estimate.cautions)) else ""


def interval(quantity: str, estimate: Estimate, units: Units) -> str:
    if math.isnan(estimate.lower + estimate.upper):
        return ""
    form, limits = limits_shown(estimate)
    return form.format(*(number(quantity, limit, units) for limit in limits.values()))


def limits_shown(estimate: Estimate) -> tuple[str, dict[str, float]]:
    """Their wording, and the limits by name. A bound has only one: its other is no limit on the truth."""
    lower, upper = {"lower": estimate.lower}, {"upper": estimate.upper}
    one_sided = {"at least": ("{} or more", lower), "at most": ("up to {}", upper)}
    return one_sided.get(bound(estimate.cautions), ("{} to {}", lower | upper))


def with_interval(quantity: str, estimate: Estimate, units: Units) -> str:
    """For a sentence, which may be quoted without the cautions that follow it."""
    limits = interval(quantity, estimate, units)
    notes = (limits and f"95% interval {limits}", "unreliable" if estimate.known and not estimate.reliable else "")
    return value(quantity, estimate, units) + (f" ({'; '.join(filter(None, notes))})" if any(notes) else "")


def axis_title(quantity: str, units: Units, unit: str = "") -> str:
    described = quantity_named(quantity)
    unit = unit or described.unit_name(units)
    return described.label + (f", {unit}" if unit not in ("", "fraction") else "")


def length(millimetres: float, units: Units) -> str:
    """A class width or edge, with no needless zeros: 15 in, 0.25 in, 25.4 mm."""
    return f"{round(millimetres / units.millimetres, units.decimals + 1):g} {units.length}"


def plain_length(millimetres: float, units: Units, *, exact: bool = False) -> str:
    if units.length == "in":
        inches = f"{millimetres / units.millimetres:.3g}" if exact else f"{millimetres / units.millimetres:.0f}"
        return f"{inches} inch{'' if inches == '1' else 'es'}"
    return f"{millimetres:.0f} mm" if exact else f"{millimetres / 10:.0f} cm"


def size_limit(millimetres: float, units: Units) -> str:
    """No finer than fish are measured: 24 inches is 610 mm."""
    return length(round(millimetres) if units.length == "mm" else millimetres, units)


def listed(items: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def age_range(first: int, last: int, excluded: tuple[int, ...] = ()) -> str:
    inside = [str(age) for age in excluded if first <= age <= last]
    return f"ages {first} to {last}" + (f", without {listed(inside)}" if inside else "")


def in_sentence(species: str) -> str:
    """A species' name in the middle of a sentence. Codes, and names that the reference lacks, stay as typed."""
    if species == UNNAMED_SPECIES:
        return "fish"
    return species.lower() if standard("species", species) and not species.startswith("Chinook") else species


def length_range(shortest: float, longest: float, units: Units) -> str:
    return f"{number('mean_length', shortest, units)} to {units.format_length(longest)}"


def millimetres(shown: float, units: Units) -> float:
    return shown * units.millimetres


def fraction(percentage: float) -> float:
    return percentage / 100


def percentage(share: float) -> float:
    return round(100 * share, 1)


def signed_percent(share: float) -> str:
    return NO_VALUE if math.isnan(share) else f"{100 * share:+z.0f}%".replace("-", "−")
