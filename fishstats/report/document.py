"""A lake's report: one HTML file that needs no internet, and its tables as a workbook."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from fishstats.comparing.comparison import Progress
from fishstats.display.tables import as_numbers
from fishstats.report import paper
from fishstats.report.choices import Choices, choices_of
from fishstats.report.sections import Part, Section, sections_of
from fishstats.study.decisions import Scope
from fishstats.study.lake_year import LakeYear
from fishstats.study.study import Study
from fishstats.subjects.estimates import estimates_table
from fishstats.survey import reference
from fishstats.survey.export import workbook_bytes
from fishstats.survey.units import Units


@dataclass(frozen=True, eq=False)
class Report:
    """`written` is every section that there could be, empty or left out or not, without the user's paragraphs."""

    study: Study
    lake_year: LakeYear
    units: Units
    choices: Choices
    written: list[Section]

    @property
    def title(self) -> str:
        return self.choices.title or self.lake_year.label

    @cached_property
    def on_offer(self) -> list[Section]:
        """The sections with something in them, each opened by the user's paragraphs."""
        own = {title: [Part("own", text) for text in texts] for title, texts in self.choices.paragraphs.items()}
        sections = (Section(title, [*own.get(title, ()), *parts]) for title, parts in self.written)
        return [section for section in sections if section.parts]

    @property
    def sections(self) -> list[Section]:
        return [section for section in self.on_offer if section.title not in self.choices.left_out]

    @cached_property
    def estimates(self) -> pd.DataFrame:
        return estimates_table(self.study, self.lake_year.scopes, self.units)

    def html(self) -> str:
        sources = sources_of(self.lake_year)
        cited = " ".join([*sources, *(part.text for section in self.sections for part in section.parts)])
        simulated = reference.is_simulated(self.lake_year.lake)
        return paper.rendered(
            "report.html", report=self, simulated=simulated, sources=sources, citations=citations_in(cited)
        )

    def workbook(self) -> bytes:
        """A sheet for each numbered table, after a list of them, and last every estimate unrounded."""
        parts = (part for section in self.sections for part in section.parts)
        tables = [(part.text, part.table) for part in parts if part.table is not None]
        sheets = {f"Table {number}": as_numbers(table) for number, (_, table) in enumerate(tables, start=1)}
        contents = [(name, caption) for name, (caption, _) in zip(sheets, tables, strict=True)]
        contents.append(("Estimates", "Every estimate, unrounded, with its cautions."))
        listed = pd.DataFrame(contents, columns=["Sheet", self.lake_year.label])
        return workbook_bytes({"Contents": listed, **sheets, "Estimates": self.estimates})


def build_report(
    study: Study,
    lake_year: LakeYear,
    units: Units,
    progress: Callable[[float, str], object] | None = None,
    among_lakes: Progress | None = None,
) -> Report:
    """`progress` is told the share done and the title of each section as it is begun.

    `among_lakes` is told the share of each pass through the peers, which for thousands takes most of the time.
    """
    choices, whole = choices_of(study, lake_year), Scope(lake_year.lake, lake_year.year)
    stocks = [study.stock(whole._replace(species=name)) for name in choices.species]
    unwritten, written = sections_of(study, study.stock(whole), stocks, units, among_lakes), []
    for position, (title, write) in enumerate(unwritten.items()):
        if progress:
            progress(position / len(unwritten), title)
        written.append(Section(title, write()))
    return Report(study, lake_year, units, choices, written)


def sources_of(lake_year: LakeYear) -> list[str]:
    return sorted({source for listed in lake_year.distinct("source").values() for source in listed} - {""})


def citations_in(text: str) -> list[str]:
    """The bundled reports that a text cites by their codes, such as SR42."""
    return [f"{row['code']}: {row['citation']}" for row in reference.records("citations") if row["code"] in text]
