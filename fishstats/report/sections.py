"""A report's sections: the subjects' blocks, laid out as headings, paragraphs, figures and tables."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import pandas as pd

from fishstats.comparing import rankings
from fishstats.display import formats
from fishstats.display.blocks import Block, joined
from fishstats.display.style import Figure
from fishstats.methods.words import counted
from fishstats.report.glance import answers
from fishstats.study.sample import Stock
from fishstats.study.study import Study
from fishstats.subjects import IN_READING_ORDER
from fishstats.subjects.subject import Subject
from fishstats.survey.units import Units

_INTERVALS = (
    "Intervals are 95% intervals; those of the angler survey are two standard errors to each side. "
    "A published figure stands in, marked with its source, only where its inputs are not given."
)


class Part(NamedTuple):
    """`kind` is heading, text, answer, caution, note, figure or table. For the last two, `text` is the caption."""

    kind: str
    text: str
    figure: Figure | None = None
    table: pd.DataFrame | None = None
    question: str = ""


class Section(NamedTuple):
    title: str
    parts: list[Part]

    @property
    def outline(self) -> str:
        """The title, with how many figures and tables are under it."""
        counts = Counter(part.kind for part in self.parts)
        listed = [counted(counts[kind], kind) for kind in ("figure", "table") if counts[kind]]
        return self.title + (f" ({', '.join(listed)})" if listed else "")


def sections_of(study: Study, whole: Stock, stocks: list[Stock], units: Units) -> dict[str, Iterator[Part]]:
    """By title. Nothing is computed until a section's parts are asked for."""

    def by_species(write: Callable[[Stock], Iterable[Part]], among: list[Stock]) -> Iterator[Part]:
        for stock in among:
            if parts := list(write(stock)):
                yield from [Part("heading", stock.sample.species or "The whole lake")] * (
                    len(among) > 1 or stock != whole
                )
                yield from parts

    def subject_parts(subject: Subject) -> Iterator[Part]:
        own = list(by_species(lambda stock: _laid_out(subject.blocks(stock, units), stock), stocks))
        lake = list(_laid_out(subject.lake_blocks(whole, units), whole))
        yield from (*own, *[Part("heading", "The whole lake")] * bool(own and lake), *lake)

    def summary(stock: Stock) -> Iterator[Part]:
        return (Part("answer", each.sentence, question=each.question) for each in answers(study, stock, units))

    def methods(stock: Stock) -> list[Part]:
        choices = (each for subject in IN_READING_ORDER for each in subject.choices(stock, units))
        return [Part("text", text)] if (text := joined(_INTERVALS * (stock == whole), *choices)) else []

    def compared(stock: Stock) -> Iterator[Part]:
        return _laid_out(rankings.for_report(study, stock, units), stock)

    return {
        "Summary": by_species(summary, stocks),
        **{subject.title: subject_parts(subject) for subject in IN_READING_ORDER},
        "Comparison with other lakes": by_species(compared, [*stocks, whole]),
        "Methods": by_species(methods, [whole, *stocks]),
    }


def _laid_out(blocks: Iterable[Block | None], stock: Stock) -> Iterator[Part]:
    """Each caution is given once."""
    said, species = set[str](), formats.in_sentence(stock.sample.species)
    for block in filter(None, blocks):
        caption = f"{block.name}{species and f', {species}'}."
        yield from [Part("text", block.answer)] if block.answer else ()
        yield from [Part("figure", caption, figure=block.chart)] if block.chart else ()
        yield from [Part("table", caption, table=block.table)] if block.table is not None and len(block.table) else ()
        yield from [Part("note", block.note)] if block.note else ()
        for about, items in block.cautions.items():
            for caution in (each for item in items for each in ([item] if isinstance(item, str) else item.cautions)):
                if caution not in said:
                    said.add(caution)
                    yield Part("caution", f"{about}. {caution}" if about else caution)
