"""What reading has to tell the user, as data that can be counted and folded."""

from collections.abc import Iterable
from typing import Self


class Note(str):
    """A line of `Survey.notes`. To a caller it is text.

    `warning` says that the user should check something, and is not merely being told. Where the line stands for
    several notes of one `kind`, `details` has them all, for a page to show folded.
    """

    kind: str
    warning: bool
    details: tuple[str, ...]

    def __new__(cls, text: str, kind: str = "", warning: bool = False, details: Iterable[str] = ()) -> Self:
        self = super().__new__(cls, text)
        self.kind, self.warning, self.details = kind, warning, tuple(details)
        return self


def as_note(text: str) -> Note:
    return text if isinstance(text, Note) else Note(text)


def folded(notes: Iterable[str]) -> list[Note]:
    """One line for each kind: its first note, and how many more there are. A note with no kind stands alone."""
    kinds: dict[str, list[Note]] = {}
    for note in map(as_note, notes):
        kinds.setdefault(note.kind or note, []).append(note)
    return [_line(alike) for alike in kinds.values()]


def _line(alike: list[Note]) -> Note:
    details = list(dict.fromkeys(text for note in alike for text in note.details or (note,)))
    if len(details) == 1:
        return alike[0]
    return Note(f"{details[0]} ({len(details) - 1:,} more like this.)", alike[0].kind, alike[0].warning, details)
