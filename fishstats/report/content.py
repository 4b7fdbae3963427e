"""The parts that a report is made of."""

from dataclasses import dataclass, field
from typing import NamedTuple

import pandas as pd

from fishstats.charts.style import Figure
from fishstats.methods.estimate import Estimate


class Block(NamedTuple):
    """`kind` is heading, text, answer, caution, figure or table. For the last two, `text` is the caption."""

    kind: str
    text: str
    figure: Figure | None = None
    table: pd.DataFrame | None = None
    question: str = ""


@dataclass
class Section:
    title: str
    blocks: list[Block] = field(default_factory=list)
    _heading: str = ""
    _cautions: list[str] = field(default_factory=list)

    @property
    def outline(self) -> str:
        """The title, with how many figures and tables are under it."""
        counts = {kind: sum(block.kind == kind for block in self.blocks) for kind in ("figure", "table")}
        parts = [f"{count} {kind}{'s' if count > 1 else ''}" for kind, count in counts.items() if count]
        return self.title + (f" ({', '.join(parts)})" if parts else "")

    def heading(self, text: str) -> None:
        """Start a subsection. It appears only if something is put in it."""
        self._heading, self._cautions = text, []

    def text(self, *sentences: str) -> None:
        if any(sentences):
            self._add(Block("text", " ".join(filter(None, sentences))))

    def question(self, question: str, answer: str) -> None:
        self._add(Block("answer", answer, question=question))

    def figure(self, figure: Figure | None, caption: str) -> None:
        if figure is not None:
            self._add(Block("figure", caption, figure=figure))

    def table(self, table: pd.DataFrame, caption: str) -> None:
        if len(table):
            self._add(Block("table", caption, table=table))

    def cautions(self, *items: Estimate | str, about: str = "") -> None:
        """Each caution once in a subsection. `about` names the figure that they are on."""
        for item in items:
            for caution in (item,) if isinstance(item, str) else item.cautions:
                if caution not in self._cautions:
                    self._cautions.append(caution)
                    self._add(Block("caution", f"{about}: {caution}" if about else caution))

    def _add(self, block: Block) -> None:
        if self._heading:
            self.blocks.append(Block("heading", self._heading))
            self._heading = ""
        self.blocks.append(block)
