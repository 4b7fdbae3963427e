"""The selection that a page shows."""

from dataclasses import dataclass

from fishstats.display import style
from fishstats.study.decisions import Scope
from fishstats.study.sample import Sample, Stock
from fishstats.study.study import Study
from fishstats.survey.export import file_name
from fishstats.survey.units import Units
from fishstats.ui.workspace import Workspace


@dataclass(frozen=True, eq=False)
class View:
    workspace: Workspace
    stock: Stock
    sex: str
    units: Units
    presenting: bool
    asked: frozenset[str] = frozenset()  # the cautions of doubts whose questions are at the top of the page

    @property
    def study(self) -> Study:
        return self.workspace.study

    @property
    def sample(self) -> Sample:
        return self.stock.sample

    @property
    def scope(self) -> Scope:
        return self.sample.scope

    @property
    def survey_scope(self) -> Scope:
        """For a setting that holds for the whole of this lake's survey."""
        return Scope(self.scope.lake, self.scope.year)

    @property
    def whole(self) -> Stock:
        """All species in the same place."""
        return self.study.stock(self.scope._replace(species=""))

    @property
    def colour(self) -> str:
        return style.colour_of(self.stock)

    def key(self, name: str) -> str:
        """A widget's key, for a control that belongs to this selection."""
        return f"{name} {tuple(self.scope)!r} {self.sex}"

    def file_name(self, what: str, extension: str = "") -> str:
        return file_name(self.sample.place, self.scope.species, what, extension=extension)
