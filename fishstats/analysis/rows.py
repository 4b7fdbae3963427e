"""One row of the estimates table, before it is given a place and units; and the printed figures."""

from collections.abc import Iterable
from typing import NamedTuple

from fishstats.analysis.quantities import quantity_named
from fishstats.analysis.subjects import Sample, remembered
from fishstats.methods.estimate import Estimate, scaled
from fishstats.survey.units import UNITS

COMPUTED = "computed"


class Key(NamedTuple):
    quantity: str
    method: str = ""
    detail: str = ""
    sex: str = "all"


class Row(NamedTuple):
    key: Key
    estimate: Estimate
    source: str = COMPUTED
    unit: str = ""  # where the data, not the quantity, set it

    @property
    def is_computed(self) -> bool:
        return self.source == COMPUTED


class Printed(NamedTuple):
    """A row of `published`, with the precision that it was printed to and any known reason for a difference."""

    row: Row
    units: str
    decimals: float
    note: str


def citation(sources: Iterable[str]) -> str:
    """The source of a figure that is taken from a table as it stands. It is never "computed"."""
    return "; ".join(sorted(set(sources) - {"", COMPUTED})) or "as given in the data"


@remembered
def printed(sample: Sample) -> dict[Key, Printed]:
    found = {}
    for row in sample.given("published"):
        units = row.units if row.units in UNITS else "in"
        factor = 1 / quantity_named(row.quantity).factor(UNITS[units])
        key = Key(row.quantity, row.method, row.detail, row.sex or "all")
        estimate = scaled(Estimate(row.value, lower=row.lower, upper=row.upper), factor)
        found[key] = Printed(Row(key, estimate, citation([row.source])), units, row.decimals, row.note)
    return found


def printed_row(sample: Sample, key: Key) -> Row | None:
    return found.row if (found := printed(sample).get(key)) else None
