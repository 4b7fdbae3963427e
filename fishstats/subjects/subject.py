"""What a subject declares, and the rows that it gives to the estimates table."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from fishstats.display.blocks import Answer, Block
from fishstats.display.quantities import METHOD_LABELS, QUANTITIES, Quantity, method_label, quantity_named
from fishstats.methods.estimate import Estimate
from fishstats.study.sample import Stock
from fishstats.study.summaries import COMPUTED
from fishstats.survey.units import Units


class Key(NamedTuple):
    quantity: str
    method: str = ""
    detail: str = ""
    sex: str = "all"

    @property
    def label(self) -> str:
        """Which of its quantity's variants this is."""
        best = "Best estimate" if self.quantity.endswith(("_abundance", "legal_density", "adult_density")) else ""
        detail = f"age {self.detail}" if self.detail.isdecimal() else self.detail.replace("_", " ")
        label = ", ".join(filter(None, (method_label(self.method) or best, detail))) or "All"
        return label[0].upper() + label[1:]


class Row(NamedTuple):
    key: Key
    estimate: Estimate
    source: str = COMPUTED
    unit: str = ""  # where the data, not the quantity, set it

    @property
    def is_computed(self) -> bool:
        return self.source == COMPUTED

    def unit_name(self, units: Units) -> str:
        return self.unit or quantity_named(self.key.quantity).unit_name(units)


def _nothing(*_: object) -> tuple[()]:
    return ()


@dataclass(frozen=True, eq=False)
class Analysis:
    """Something that data may allow: `test` says quickly whether they do, and `rows` computes its `quantities`."""

    name: str
    needs: str
    test: Callable[[Stock], object]
    rows: Callable[[Stock], Iterable[Row]] = _nothing
    quantities: Mapping[str, Quantity] = field(default_factory=dict)
    of_whole_lake: bool = False

    def allowed(self, stock: Stock) -> bool:
        return bool(self.test(stock))


class Question(NamedTuple):
    """For Lake at a glance, which asks them in order of `position`. It has no answer while it rests on a doubt."""

    position: int
    answer: Callable[[Stock, Units], Answer | None]
    rests_on: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Subject:
    """`blocks` are one species' part of the report, `lake_blocks` the whole lake's, and `choices` its methods."""

    title: str
    position: int  # in the navigation and the report
    group: str  # of the navigation
    page: str
    icon: str
    rests_on: tuple[str, ...]
    analyses: tuple[Analysis, ...]
    methods: Mapping[str, str] = field(default_factory=dict)  # their labels
    questions: tuple[Question, ...] = ()
    blocks: Callable[[Stock, Units], Iterable[Block | None]] = _nothing
    lake_blocks: Callable[[Stock, Units], Iterable[Block | None]] = _nothing
    choices: Callable[[Stock, Units], Iterable[str]] = _nothing

    def __post_init__(self) -> None:
        METHOD_LABELS.update(self.methods)
        QUANTITIES.update(pair for analysis in self.analyses for pair in analysis.quantities.items())
