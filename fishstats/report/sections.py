"""A report's sections: the subjects' blocks, laid out as headings, paragraphs, figures and tables."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import pandas as pd

from fishstats.comparing import rankings
from fishstats.comparing.comparison import Progress
from fishstats.display import formats
from fishstats.display.blocks import Block, by_weight, joined
from fishstats.display.style import Figure
from fishstats.display.tables import columns_of
from fishstats.report.glance import answers
from fishstats.study.sample import Stock
from fishstats.study.study import Study
from fishstats.subjects import IN_READING_ORDER
from fishstats.subjects.subject import Subject
from fishstats.survey.units import Units

USERS_SECTIONS = ("Introduction", "Discussion")  # which hold only what the user writes
_WHOLE_LAKE = "The whole lake"
_INTERVALS = (
    "Intervals are 95% intervals; those of the angler survey are two standard errors to each side. "
    "A published figure stands in, marked with its source, only where its inputs are not given."
)
_SENTENCE_END = re.compile(r"(?<=\.) (?=[A-Z\d])")
_SHORT_TABLE_ROWS = 8
_LETTERS_BESIDE_A_FIGURE = 70


class Part(NamedTuple):
    """`kind` is heading, own, text, warning, caution, note, figure or table. For the last two, `text` is the caption.

    `lead` is a few words in bold before the text.
    """

    kind: str
    text: str
    lead: str = ""
    figure: Figure | None = None
    table: pd.DataFrame | None = None

    @property
    def is_long_table(self) -> bool:
        return self.table is not None and len(self.table) > _SHORT_TABLE_ROWS

    @property
    def is_wide_table(self) -> bool:
        columns = () if self.table is None else columns_of(self.table)
        return sum(2 + max(map(len, column.texts)) for column in columns) > _LETTERS_BESIDE_A_FIGURE


class Section(NamedTuple):
    title: str
    parts: Sequence[Part]

    @property
    def groups(self) -> list[list[Part]]:
        """A figure goes with its heading and all that stands beside it, so that a printed page keeps them together."""
        groups: list[list[Part]] = []
        for part in self.parts:
            is_under_heading = bool(groups) and [each.kind for each in groups[-1]] == ["heading"]
            opens = part.kind in ("heading", "figure") or part.is_long_table or part.is_wide_table
            if not groups or (opens and not is_under_heading):
                groups.append([])
            groups[-1].append(part)
        return groups


def sections_of(
    study: Study, whole: Stock, stocks: list[Stock], units: Units, among_lakes: Progress | None = None
) -> dict[str, Callable[[], list[Part]]]:
    """By title. Nothing is computed until a section's parts are asked for."""

    def subject_parts(subject: Subject) -> list[Part]:
        by_stock = [(stock, _laid_out(subject.blocks(stock, units), stock)) for stock in stocks]
        return _headed([*by_stock, (whole, _laid_out(subject.lake_blocks(whole, units), whole))])

    def summary(stock: Stock) -> Iterator[Part]:
        return (Part("text", each.sentence, each.question) for each in answers(study, stock, units, among_lakes))

    def methods(stock: Stock) -> list[Part]:
        choices = (each for subject in IN_READING_ORDER for each in subject.choices(stock, units))
        return [Part("text", text)] if (text := joined(_INTERVALS * (stock == whole), *choices)) else []

    def compared(stock: Stock) -> Iterator[Part]:
        return _laid_out(rankings.for_report(study, stock, units, among_lakes), stock)

    def by_species(write: Callable[[Stock], Iterable[Part]], among: list[Stock]) -> Callable[[], list[Part]]:
        return lambda: _headed((stock, write(stock)) for stock in among)

    introduction, discussion = USERS_SECTIONS
    return {
        introduction: list,
        "Summary": by_species(summary, stocks),
        **{subject.title: partial(subject_parts, subject) for subject in IN_READING_ORDER},
        "Comparison with other lakes": by_species(compared, [*stocks, whole]),
        discussion: list,
        "Methods": by_species(methods, [whole, *stocks]),
    }


def _headed(by_stock: Iterable[tuple[Stock, Iterable[Part]]]) -> list[Part]:
    """Each stock's parts under its name. A mild caution that every species has is given once, before them all."""
    written = {stock.sample.species: parts for stock, found in by_stock if (parts := list(found))}
    if list(written) == [""]:
        return list(_without_repeated_notes(written[""]))
    cautions = [[part.text for part in parts if part.kind == "caution"] for name, parts in written.items() if name]
    shared = [text for text in cautions[0] if all(text in each for each in cautions)] if len(cautions) > 1 else []
    section = [Part("caution", text, "For every species.") for text in shared]
    for name, parts in written.items():
        section.append(Part("heading", name or _WHOLE_LAKE))
        section += [part for part in parts if not (name and part.kind == "caution" and part.text in shared)]
    return list(_without_repeated_notes(section))


def _without_repeated_notes(parts: Iterable[Part]) -> Iterator[Part]:
    """How to read a figure or table is said under the first of its kind. A count is of its own figure, and stays."""
    said = set[str]()
    for part in parts:
        if part.kind != "note":
            yield part
        elif new := [sentence for sentence in _SENTENCE_END.split(part.text) if sentence not in said]:
            said.update(sentence for sentence in new if not sentence[0].isdigit())
            yield part._replace(text=" ".join(new))


def _laid_out(blocks: Iterable[Block | None], stock: Stock) -> Iterator[Part]:
    """A warning goes with every block that it is on, and a mild caution with the first."""
    said, species = set[str](), formats.in_sentence(stock.sample.species)
    for block in filter(None, blocks):
        name, cautions = f"{block.name}{species and f', {species}'}", by_weight(block.cautions)
        if block.chart:
            yield Part("figure", f"{name}{block.shows and f': {block.shows}'}.", figure=block.chart)
        if block.answer:
            yield Part("text", block.answer, f"{block.name}.")
        yield from (Part("warning", text) for text in cautions.warnings)
        yield from (Part("caution", text) for text in cautions.notes + cautions.asides if text not in said)
        said.update(cautions.notes, cautions.asides)
        if block.table is not None and len(block.table):
            yield Part("table", f"{name}.", table=block.table)
        if block.note:
            yield Part("note", block.note)
