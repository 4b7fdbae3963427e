"""Numbers for a table. Each function is its namesake in `formats`, but keeps the number for its column to write."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

from fishstats.display import formats
from fishstats.display.quantities import quantity_named
from fishstats.methods.estimate import Estimate
from fishstats.survey.units import Units


@dataclass(frozen=True)
class Cell:
    """`numbers` are by name, with "" for the main one, and fill the gaps of `form`. A form with no gaps is shown as is.

    `decimals` is how many it needs; its column may give it more. `rough` whole numbers are known to three digits.
    """

    numbers: Mapping[str, float]
    decimals: int
    unit: str = ""
    form: str = "{}"
    remark: str = ""
    rough: bool = False
    qualifier: str = ""  # such as "at least "

    def rounded(self, decimals: int) -> dict[str, float]:
        if "{}" not in self.form:
            return dict(self.numbers)
        return {
            name: float(f"{each:.3g}") if self.rough and not decimals and abs(each) >= 1000 else round(each, decimals)
            for name, each in self.numbers.items()
        }

    def text(self, decimals: int) -> str:
        numbers = self.rounded(decimals).values()
        written = ("unbounded" if math.isinf(each) else formats.fixed(each, decimals) + self.unit for each in numbers)
        return ", ".join(filter(None, (self.qualifier + self.form.format(*written), self.remark)))

    def __str__(self) -> str:
        return self.text(self.decimals)


def fixed(value: float, decimals: int, unit: str = "") -> Cell | str:
    return formats.NO_VALUE if math.isnan(value) else Cell({"": float(value)}, decimals, unit)


def count(value: float) -> Cell | str:
    return fixed(value, _decimals_in(formats.count(value)))


def percent(share: float) -> Cell | str:
    text = formats.percent(share)
    cell = fixed(100 * share, _decimals_in(text), "%")
    return verbatim(cell, text) if text[0].isalpha() else cell  # such as "over 99.9%"


def p_value(p: float) -> Cell | str:
    return verbatim(fixed(p, 3), formats.p_value(p)) if p < 0.001 else fixed(p, 3)


def number(quantity: str, value: float, units: Units) -> Cell | str:
    described = quantity_named(quantity)
    if described.unit == "fraction":
        return percent(value)
    text, shown = formats.number(quantity, value, units), float(value * described.factor(units))
    if math.isnan(shown):
        return text
    return Cell({"": shown}, _decimals_in(text), rough=text.lstrip("+") != formats.fixed(shown, _decimals_in(text)))


def value(quantity: str, estimate: Estimate, units: Units) -> Cell | str:
    cell = number(quantity, estimate.value, units)
    is_length = quantity_named(quantity).unit == "length"
    return qualified(replace(cell, unit=f" {units.length}") if is_length and isinstance(cell, Cell) else cell, estimate)


def qualified(cell: Cell | str, estimate: Estimate) -> Cell | str:
    return replace(cell, qualifier=formats.qualifier(estimate)) if isinstance(cell, Cell) else cell


def interval(quantity: str, estimate: Estimate, units: Units) -> Cell | str:
    form, limits = formats.limits_shown(estimate)
    return together(form, {name: number(quantity, each, units) for name, each in limits.items()}) or ""


def together(form: str, parts: Mapping[str, Cell | str]) -> Cell | None:
    """Several numbers in one cell, such as a mean and its deviation. None if any is unknown."""
    known = {name: part for name, part in parts.items() if isinstance(part, Cell)}
    if len(known) < len(parts):
        return None
    numbers, each = {name: part.numbers[""] for name, part in known.items()}, list(known.values())
    decimals, rough = max(part.decimals for part in each), any(part.rough for part in each)
    return Cell(numbers, decimals, each[0].unit, form, rough=rough)


def remarked(cell: Cell | str, remark: str) -> Cell | str:
    return replace(cell, remark=remark) if isinstance(cell, Cell) else cell


def verbatim(cell: Cell | str, text: str = "") -> Cell | str:
    """A number that its column must not rewrite, such as one that is quoted from a report."""
    if not isinstance(cell, Cell):
        return cell
    return replace(cell, numbers=cell.numbers if text else cell.rounded(cell.decimals), form=text or str(cell))


def _decimals_in(text: str) -> int:
    return len(found[1]) if (found := re.search(r"\.(\d+)", text)) else 0
