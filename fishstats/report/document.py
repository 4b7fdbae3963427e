"""A lake's report: one HTML file that needs no internet, and its tables as a workbook."""

import datetime
import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import jinja2
import pandas as pd
import plotly.io.json
import plotly.offline

from fishstats.display import style
from fishstats.display.tables import as_numbers
from fishstats.report.sections import Section, sections_of
from fishstats.study.decisions import Scope
from fishstats.study.lake_year import LakeYear
from fishstats.study.sample import Stock
from fishstats.study.study import Study
from fishstats.subjects import ANALYSES
from fishstats.subjects.community.results import catch_by_species
from fishstats.subjects.estimates import estimates_table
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
        cited = " ".join([*self.sources, *(part.text for section in self.sections for part in section.parts)])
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
        tables = [part for section in self.sections for part in section.parts if part.table is not None]
        sheets = {f"Table {number}": as_numbers(part.table) for number, part in enumerate(tables, start=1)}
        contents = [(name, part.text) for name, part in zip(sheets, tables, strict=True)]
        contents.append(("Estimates", "Every estimate, unrounded, with its cautions."))
        return workbook_bytes(
            {"Contents": pd.DataFrame(contents, columns=["Sheet", self.title]), **sheets, "Estimates": self.estimates}
        )


def build_report(
    study: Study, lake_year: LakeYear, units: Units, progress: Callable[[float, str], object] | None = None
) -> Report:
    """`progress` is told the share done and the title of each section as it is begun."""
    whole = study.stock(Scope(lake_year.lake, lake_year.year))
    unwritten, sections = sections_of(study, whole, main_stocks(study, whole), units), []
    for position, (title, parts) in enumerate(unwritten.items()):
        if progress:
            progress(position / len(unwritten), title)
        sections.append(Section(title, list(parts)))
    sources = sorted({source for listed in lake_year.distinct("source").values() for source in listed} - {""})
    table = estimates_table(study, lake_year.scopes, units)
    return Report(
        lake_year.label, is_simulated(lake_year.lake), [each for each in sections if each.parts], sources, table
    )


def main_stocks(study: Study, whole: Stock) -> list[Stock]:
    """The species that were aged or tagged; or, if none was, the most numerous."""
    catch = catch_by_species(whole.sample)
    names = sorted(whole.lake_year.species, key=lambda name: (name != "Walleye", -catch.get(name, 0)))
    stocks = [study.stock(whole.sample.scope._replace(species=name)) for name in names]
    studied = [
        stock
        for stock in stocks
        if any(ANALYSES[name].allowed(stock) for name in ("Catch curve", "Age and growth", "Abundance", "Exploitation"))
    ]
    return studied or [stock for stock in stocks if stock.sample.species in catch][:_MOST_SPECIES]


def _spec(figure: style.Figure) -> object:
    return json.loads(plotly.io.json.to_json_plotly(figure))


def _cell(value: object) -> str:
    if isinstance(value, float):
        return "" if pd.isna(value) else f"{value:,.10g}"
    return str(value)
