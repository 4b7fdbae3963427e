"""The rows under a header, while they are being turned into a table."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from fishstats.methods.estimate import Flags
from fishstats.survey.reading import numbers
from fishstats.survey.reading.cells import Cells
from fishstats.survey.reading.headers import LENGTH_ROLES
from fishstats.survey.reading.outcome import CELL_ASIDE, ROW_ASIDE, Answers, Question, Reading


@dataclass(frozen=True, eq=False)
class Field:
    """A column that has a role."""

    header: str
    cells: Cells
    unit: str = ""

    @property
    def present(self) -> Flags:
        return ~self.cells.where(numbers.is_missing)


@dataclass(eq=False)
class Body:
    reading: Reading
    answers: Answers
    context: str  # the titles above the header
    fields: dict[str, list[Field]]
    row_numbers: np.ndarray
    kept: Flags = field(init=False)

    def __post_init__(self) -> None:
        self.kept = np.ones(len(self), bool)

    def __len__(self) -> int:
        return len(self.row_numbers)

    def get(self, *roles: str) -> Field | None:
        return next((self.fields[role][0] for role in roles if role in self.fields), None)

    @property
    def length_role(self) -> str:
        return next((role for role in LENGTH_ROLES if role in self.fields), "")

    def drop_rows(self, where: Flags, source: Field, reason: str) -> None:
        self.reading.record(self.row_numbers, where & self.kept, source.header, source.cells, ROW_ASIDE, reason)
        self.kept &= ~where

    def list_cells(self, where: Flags, source: Field, reason: str, outcome: str = CELL_ASIDE) -> None:
        self.reading.record(self.row_numbers, where & self.kept, source.header, source.cells, outcome, reason)

    def note(self, text: str) -> None:
        if text not in self.reading.notes:
            self.reading.notes.append(text)

    def ask(self, answer: str, doubt: str, choices: tuple[str, ...], *, blocking: bool) -> None:
        if all(question.answer != answer for question in self.reading.questions):
            self.reading.questions.append(Question(answer, doubt, choices, blocking))

    @cached_property
    def decimal_mark(self) -> str:
        """The decimal mark that the sheet's unmistakable numbers use, if they agree."""
        columns = (each.cells.values[:1000] for fields in self.fields.values() for each in fields)
        return numbers.mark_shown_by(text for values in columns for text in values)
