"""Answers that hold for any sheet with the same headers, so that an agency's export is explained once."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias

import pandas as pd

from fishstats.survey.doubts import COLUMN, NOT_NEEDED, Doubt
from fishstats.survey.reading.outcome import SHEET_NAME, Answers, Reading
from fishstats.survey.reference import fold
from fishstats.survey.sampling.settling import choice_label
from fishstats.survey.survey import Survey
from fishstats.ui.opened_files import Upload

TABLE = "file_answers"
# A file's lake, year and species, and the cells that were kept in it, are its own and are not passed on.
_PLAIN = ("table", "length_unit", "weight_unit", "area_unit", "date_order", "decimal_mark", "species_codes")
_SPECIES, _OVERRULED = "species_name", "overruled"

Said: TypeAlias = Mapping[tuple[str, str], str]  # by topic, and the header or code that it is about


class Explanation(NamedTuple):
    origin: str
    said: Said


Explained: TypeAlias = Mapping[str, Explanation]  # by the fingerprint of the headers


def fingerprint(reading: Reading) -> str:
    """The same for the same headers, whatever their order, case and spacing."""
    headers = sorted(fold(use.header) for use in reading.columns)
    return hashlib.sha256("\n".join(headers).encode()).hexdigest()[:16] if any(headers) else ""


def explained_by(uploads: Iterable[Upload]) -> Explained:
    """A later file's answers replace an earlier one's."""
    found: dict[str, Explanation] = {}
    for upload in uploads:
        for saved in upload.reading.saved:
            found |= from_table(saved[TABLE])
        for reading in upload.reading.readings:
            if (said := _said(reading, upload.answers_for(reading.sheet.where))) and (key := fingerprint(reading)):
                found[key] = Explanation(upload.name, said)
    return found


def offered(upload: Upload, explained: Explained) -> dict[str, Explanation]:
    """By sheet, the earlier answers to what has not been answered here."""
    offers = {}
    for reading in () if upload.declined or not explained else upload.reading.readings:
        if earlier := explained.get(fingerprint(reading)):
            own = {(topic, fold(about)) for topic, about in _said(reading, upload.answers_for(reading.sheet.where))}
            if said := {key: each for key, each in earlier.said.items() if (key[0], fold(key[1])) not in own}:
                offers[reading.sheet.where] = Explanation(earlier.origin, said)
    return offers


def accepted(upload: Upload, explained: Explained) -> Upload:
    offers = offered(upload, explained).items()
    answers = {sheet: _with(upload.answers_for(sheet), offer.said) for sheet, offer in offers}
    return upload.with_answers(answers) if answers else upload


def in_words(said: Said) -> list[str]:
    def phrase(topic: str, about: str, answer: str) -> str:
        if topic == _SPECIES:
            return f"'{about}' is {answer}"
        label = choice_label(Doubt(topic, about, "", "", ()), answer).lower()
        return f"column '{about}': {label}" if topic == COLUMN else f"{topic.replace('_', ' ')}: {label}"

    return [phrase(*key, answer) for key, answer in said.items() if key[0] != _OVERRULED]


def as_survey(explained: Explained) -> Survey:
    rows = [
        {"headers": headers, "origin": origin, "topic": topic, "column": about, "answer": answer}
        for headers, (origin, said) in explained.items()
        for (topic, about), answer in said.items()
    ]
    return Survey({TABLE: pd.DataFrame(rows)})


def from_table(table: pd.DataFrame) -> dict[str, Explanation]:
    return {
        headers: Explanation(rows["origin"].iloc[0], {(row.topic, row.column): row.answer for row in rows.itertuples()})
        for headers, rows in table.groupby("headers")
    }


def _said(reading: Reading, answers: Answers) -> Said:
    by_position = {
        use.header: answers.columns[use.position] or NOT_NEEDED
        for use in reading.columns
        if use.header and use.position in answers.columns
    }
    present = {fold(text) for text in (SHEET_NAME, *(use.header for use in reading.columns))}
    roles = {header: role for header, role in {**answers.headers, **by_position}.items() if fold(header) in present}
    said = {
        **{(COLUMN, header): role for header, role in roles.items()},
        **{(topic, ""): answer for topic, answer in answers.sampling.items()},
        **{(name, ""): getattr(answers, name) for name in _PLAIN},
        **{(_SPECIES, code): name for code, name in answers.species_names.items()},
        **{(_OVERRULED, kind): "yes" for kind in answers.overruled},
    }
    return {key: answer for key, answer in said.items() if answer}


def _with(answers: Answers, said: Said) -> Answers:
    def about(topic: str) -> dict[str, str]:
        return {key[1]: answer for key, answer in said.items() if key[0] == topic}

    whole: dict[str, Any] = {topic: answer for (topic, what), answer in said.items() if not what}
    return replace(
        answers,
        headers={**answers.headers, **about(COLUMN)},
        sampling={**answers.sampling, **{topic: each for topic, each in whole.items() if topic not in _PLAIN}},
        species_names={**answers.species_names, **about(_SPECIES)},
        overruled=answers.overruled | set(about(_OVERRULED)),
        **{name: each for name, each in whole.items() if name in _PLAIN},
    )
