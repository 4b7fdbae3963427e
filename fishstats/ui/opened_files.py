"""A file that a visitor has open, with their answers about it."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from fishstats.study.study import study_of
from fishstats.survey import reopening
from fishstats.survey.doubts import COLUMN, Doubt, Given, questions_in
from fishstats.survey.errors import SurveyError
from fishstats.survey.notes import as_note
from fishstats.survey.reading.files import FileReading, read_file, survey_of
from fishstats.survey.reading.outcome import Answers, Reading
from fishstats.survey.reading.sources import Source, read_bytes

_BYTES_PER_CELL, _BYTES_PER_VALUE, _BYTES_PER_SHEET = 56, 100, 2**18


@dataclass(frozen=True, eq=False)
class Upload:
    name: str
    digest: str
    sources: list[Source]
    reading: FileReading
    default: Answers = field(default_factory=Answers)
    answers: Mapping[str, Answers] = field(default_factory=dict)  # by sheet
    data: bytes = field(default=b"", repr=False)
    given: Given = field(default_factory=dict)  # to the questions of a saved analysis, which has no sheets to reread
    declined: bool = False  # the answers of an earlier file

    @classmethod
    def of(cls, name: str, digest: str, sources: list[Source], default: Answers) -> "Upload":
        return cls(name, digest, sources, read_file(name, sources, {}, default), default)

    @property
    def usable(self) -> bool:
        return not self.reading.failure()

    @cached_property
    def settled(self) -> FileReading:
        """The reading, with what was `given` applied."""
        return replace(
            self.reading, saved=[reopening.answered(saved, self.given, self.name) for saved in self.reading.saved]
        )

    @cached_property
    def bytes_held(self) -> int:
        """A generous estimate of the memory that it takes, with its tables."""
        sheets = [sheet for source in self.sources for sheet in source.sheets]
        columns = (column for sheet in sheets for column in sheet.columns)
        cells = sum(_BYTES_PER_CELL * len(each) + _BYTES_PER_VALUE * len(each.values) for each in columns)
        return len(self.data) + cells + _BYTES_PER_SHEET * len(sheets)

    # Answers

    def answers_for(self, sheet: str) -> Answers:
        return self.answers.get(sheet, self.default)

    def with_answers(self, by_sheet: Mapping[str, Answers]) -> "Upload":
        answers = {**self.answers, **by_sheet}
        return replace(self, answers=answers, reading=read_file(self.name, self.sources, answers, self.default))

    def answered(self, sheet: str, changes: Mapping[str, Any]) -> "Upload":
        """What a column is holds for every sheet with the same headers; other answers, for the one sheet."""
        headers = {each.sheet.where: [use.header for use in each.columns] for each in self.reading.readings}
        alike = [name for name in headers if headers[name] == headers.get(sheet)] if "columns" in changes else [sheet]
        return self.with_answers({name: replace(self.answers_for(name), **changes) for name in alike})

    # Doubts

    @cached_property
    def saved_questions(self) -> set[Doubt]:
        return {each._replace(answer="") for saved in self.settled.saved for each in questions_in(saved)}

    def sheets_of(self, doubt: Doubt) -> list[Reading]:
        """A doubt about a column names its sheet, and one about the sampling its file."""
        return [each for each in self.reading.readings if doubt.origin in (each.sheet.where, each.sheet.file)]

    def can_ask_again(self, doubt: Doubt) -> bool:
        """Whether the answer is the user's own, and not one that the values or a saved analysis brought."""
        sheets = ((each, self.answers_for(each.sheet.where)) for each in self.sheets_of(doubt))
        return doubt.asked in self.given or any(_told(answers, each, doubt, "") != answers for each, answers in sheets)

    def told(self, doubts: Iterable[Doubt], choice: str) -> "Upload":
        """With these questions answered, or open again if the choice is blank. SurveyError says why it cannot be."""
        given, by_sheet = dict(self.given), dict[str, Answers]()
        for doubt in doubts:
            if doubt._replace(answer="") in self.saved_questions:
                given[doubt.asked] = choice
                continue
            for reading in self.sheets_of(doubt):
                where = reading.sheet.where
                by_sheet[where] = _told(by_sheet.get(where, self.answers_for(where)), reading, doubt, choice)
        given = {asked: answer for asked, answer in given.items() if answer}
        told = replace(self.with_answers(by_sheet) if by_sheet else self, given=given)
        if obstacles := [each for each in told._obstacles() if each not in self._obstacles()]:
            raise SurveyError(f"That answer cannot be used, so nothing has changed. {obstacles[0]}")
        return replace(told, declined=self.declined or not choice)

    def _obstacles(self) -> list[str]:
        warnings = [note for saved in self.settled.saved for note in saved.notes if as_note(note).warning]
        return [*(each.problem for each in self.reading.readings if each.problem), *warnings]


def _told(answers: Answers, reading: Reading, doubt: Doubt, choice: str) -> Answers:
    def having(earlier: Mapping[str, str], name: str) -> dict[str, str]:
        others = {key: value for key, value in earlier.items() if key.casefold() != name.casefold()}
        return others | ({name: choice} if choice else {})

    if doubt.topic != COLUMN:
        return replace(answers, sampling=having(answers.sampling, doubt.topic))
    # A role that was picked from the column's menu would outrank this one.
    positions = {use.position for use in reading.columns if use.header == doubt.column}
    columns = {position: role for position, role in answers.columns.items() if position not in positions}
    return replace(answers, headers=having(answers.headers, doubt.column), columns=columns)


def with_file(uploads: tuple[Upload, ...], name: str, data: bytes) -> tuple[tuple[Upload, ...], str]:
    """The uploads with one more, and what there is to say of it."""
    digest = hashlib.sha256(data).hexdigest()
    if twin := next((each for each in uploads if each.digest.endswith(digest)), None):
        alias = "" if twin.name == name else f", as {twin.name}"
        return uploads, f"{name} is already loaded{alias}, so it was not added again."

    def read_as(name: str) -> Upload:
        return replace(Upload.of(name, digest, read_bytes(name, data), Answers()), data=data)

    upload, namesake = read_as(name), next((each for each in uploads if each.name == name), None)
    if namesake and (not namesake.usable or _surveys_in(upload) & _surveys_in(namesake)):
        others = (each for each in uploads if each is not namesake)
        return (*others, upload), f"{name} replaces the earlier file of that name."
    if namesake:
        stem, dot, suffix = name.rpartition(".")
        taken = {each.name for each in uploads}
        upload = read_as(next(new for n in range(2, 10**6) if (new := f"{stem} ({n}){dot}{suffix}") not in taken))
    return (*uploads, upload), ""


def _surveys_in(upload: Upload) -> set[tuple[str, int | None]]:
    return set(study_of(survey_of([upload.settled])).lake_years) if upload.usable else set()
