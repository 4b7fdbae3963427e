"""A lake's report: one HTML file that needs no internet, and its tables as a workbook."""

import datetime
import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import jinja2
import pandas as pd
import plotly.io
import plotly.offline

from fishstats.analysis import community
from fishstats.analysis.availability import ANALYSES
from fishstats.analysis.decisions import Scope
from fishstats.analysis.estimates import estimates_table
from fishstats.analysis.study import Study, scopes_of, species_of
from fishstats.analysis.subjects import LakeYear, Stock
from fishstats.charts import style
from fishstats.report.content import Section
from fishstats.report.sections import IN_ORDER, Subject
from fishstats.survey import reference
from fishstats.survey.export import workbook_bytes
from fishstats.survey.reference import is_simulated
from fishstats.survey.units import Units
from fishstats.version import __version__

_MOST_SPECIES = 4  # where none was aged or tagged
_FIGURE_WIDTH = 680  # pixels: what fits between the margins of both A4 and Letter paper


@dataclass(frozen=True, eq=False)
class Report:
    title: str
    simulated: bool
    sections: list[Section]
    sources: list[str]
    estimates: pd.DataFrame

    @property
    def citations(self) -> list[str]:
        """The bundled reports that the text cites by their codes, such as SR42."""
        cited = " ".join([*self.sources, *(block.text for section in self.sections for block in section.blocks)])
        return [f"{row['code']}: {row['citation']}" for row in reference.records("citations") if row["code"] in cited]

    def html(self) -> str:
        templates = jinja2.Environment(
            loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"), autoescape=True
        )
        templates.filters |= {"spec": _spec, "description": style.description, "cell": _cell}
        details = {"version": __version__, "today": datetime.date.today(), "width": _FIGURE_WIDTH}
        return templates.get_template("report.html").render(
            report=self, plotly=plotly.offline.get_plotlyjs(), **details
        )

    def workbook(self) -> bytes:
        """A sheet for each numbered table, after a list of them, and last every estimate unrounded."""
        tables = [block for section in self.sections for block in section.blocks if block.table is not None]
        sheets = {f"Table {number}": block.table for number, block in enumerate(tables, start=1)}
        contents = [(name, block.text) for name, block in zip(sheets, tables, strict=True)]
        contents.append(("Estimates", "Every estimate, unrounded, with its cautions."))
        return workbook_bytes(
            {"Contents": pd.DataFrame(contents, columns=["Sheet", self.title]), **sheets, "Estimates": self.estimates}
        )


def build_report(
    study: Study, lake_year: LakeYear, units: Units, progress: Callable[[float, str], object] | None = None
) -> Report:
    """`progress` is told the share done and the title of each section as it is begun."""
    whole = study.stock(Scope(lake_year.lake, lake_year.year))
    subject, sections = Subject(study, whole, main_stocks(study, whole), units), []
    for position, (title, write) in enumerate(IN_ORDER):
        if progress:
            progress(position / len(IN_ORDER), title)
        sections.append(Section(title))
        write(sections[-1], subject)
    sources = sorted({source for listed in lake_year.distinct("source").values() for source in listed} - {""})
    table = estimates_table(study, scopes_of(lake_year), units)
    return Report(
        lake_year.label, is_simulated(lake_year.lake), [each for each in sections if each.blocks], sources, table
    )


def main_stocks(study: Study, whole: Stock) -> list[Stock]:
    """The species that were aged or tagged; or, if none was, the most numerous."""
    catch = community.catch_by_species(whole.sample)
    names = sorted(species_of(whole.lake_year), key=lambda name: (name != "Walleye", -catch.get(name, 0)))
    stocks = [study.stock(whole.sample.scope._replace(species=name)) for name in names]
    studied = [
        stock
        for stock in stocks
        if any(ANALYSES[name].allowed(stock) for name in ("Catch curve", "Age and growth", "Abundance", "Exploitation"))
    ]
    return studied or [stock for stock in stocks if stock.sample.species in catch][:_MOST_SPECIES]


def _spec(figure: style.Figure) -> object:
    return json.loads(plotly.io.to_json(figure, validate=False))


def _cell(value: object) -> str:
    if isinstance(value, float):
        return "" if pd.isna(value) else f"{value:,.10g}"
    return str(value)
