"""What to bear in mind about a number, as data that can be counted and grouped."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Self

NOTE = ""
UNRELIABLE = "Unreliable"  # a number that must not be a headline
PARTIAL = "Partial"  # a total that lacks some of its parts
CONFLICT = "Conflict"  # two estimates that cannot both be right
AT_LEAST, AT_MOST = "At least", "At most"  # a bound, which is shown with these words in front

_END_OF_CLAUSE = re.compile(r"[,.:;](?: |$)| \(")


class Caution(str):
    """As text it is its kind and its sentence, so that the kind survives in every export.

    `reason` is a few words that are the same for every lake: the sentence's first clause, unless that has particulars.
    """

    kind: str
    sentence: str
    reason: str

    def __new__(cls, sentence: str, kind: str = NOTE, reason: str = "") -> Self:
        self = super().__new__(cls, f"{kind}: {sentence}" if kind else sentence)
        self.kind, self.sentence = kind, sentence
        self.reason = reason or sentence[:1].lower() + _END_OF_CLAUSE.split(sentence, 1)[0][1:]
        return self

    def about(self, what: str) -> "Caution":
        """The same caution, naming what it is on."""
        return Caution(f"{self.sentence.removesuffix('.')} ({what}).", self.kind, self.reason)


def unreliable(sentence: str, reason: str = "") -> Caution:
    return Caution(sentence, UNRELIABLE, reason)


def partial(sentence: str, reason: str = "") -> Caution:
    return Caution(sentence, PARTIAL, reason)


def as_caution(text: str) -> Caution:
    """Plain text is a note, unless a caller has written a kind in front of it."""
    return text if isinstance(text, Caution) else _parsed(text)


@lru_cache(maxsize=256)  # the same few notes are on most estimates
def _parsed(text: str) -> Caution:
    kind, _, sentence = text.partition(": ")
    return Caution(sentence, kind) if kind in (UNRELIABLE, PARTIAL, CONFLICT, AT_LEAST, AT_MOST) else Caution(text)


def bound(cautions: Iterable[str]) -> str:
    """The words "at least" or "at most", if the number is only a bound; and otherwise empty."""
    return next((each.kind.lower() for each in map(as_caution, cautions) if each.kind in (AT_LEAST, AT_MOST)), "")
