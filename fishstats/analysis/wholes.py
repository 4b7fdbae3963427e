"""Adding up a summary without counting anything twice. In a cell's key, a blank stands for all of that dimension."""

from collections.abc import Mapping
from typing import TypeAlias

Cell: TypeAlias = tuple[str, ...]


def overlap(one: Cell, other: Cell) -> bool:
    return all(not first or not second or first == second for first, second in zip(one, other, strict=True))


def without_overlap(totals: Mapping[Cell, float]) -> list[Cell]:
    """The cells to add: wholes where they are given, and the parts that no whole covers.

    Wholes of different kinds can cross, as "all fish in the north" does "males in the lake". Either kind may then
    be taken first, and the one that accounts for more is used.
    """
    covers = []
    for direction in (1, -1):
        chosen: list[Cell] = []
        for cell in sorted(totals, key=lambda cell: (-cell.count(""), [bool(part) for part in cell][::direction])):
            if not any(overlap(cell, other) for other in chosen):
                chosen.append(cell)
        covers.append(chosen)
    return max(covers, key=lambda cells: sum(totals[cell] for cell in cells))
