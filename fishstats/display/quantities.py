"""Quantities' names for people, and their units. Each subject declares its own."""

from dataclasses import dataclass

from fishstats.survey.units import Units


@dataclass(frozen=True)
class Quantity:
    label: str
    unit: str  # "length" and "per area" follow the display units; "fraction" is shown as a percentage
    meaning: str = ""
    counted: str = "fish"  # what there is so much of per area
    decimals: int | None = None  # where its unit does not settle them

    def factor(self, units: Units) -> float:
        """What to multiply by to go from millimetres and hectares to these units."""
        return {"length": 1 / units.millimetres, "per area": units.hectares}.get(self.unit, 1.0)

    def unit_name(self, units: Units) -> str:
        return {"length": units.length, "per area": f"{self.counted} per {units.area}"}.get(self.unit, self.unit)


QUANTITIES: dict[str, Quantity] = {}
METHOD_LABELS: dict[str, str] = {}


def quantity_named(name: str) -> Quantity:
    """A quantity that only a user's `published` table knows is shown under its own name."""
    return QUANTITIES.get(name) or Quantity(name.replace("_", " ").capitalize(), "")


def method_label(name: str) -> str:
    return METHOD_LABELS.get(name, name.replace("_", " ").capitalize())
