"""The error that reading raises, and the limits past which it does."""

from collections.abc import Iterator
from contextlib import contextmanager

MOST_FILE_BYTES = 300 * 2**20
MOST_ZIP_BYTES = 600 * 2**20  # unpacked
MOST_WORKBOOK_BYTES = 4 * 2**30  # unpacked; a workbook's XML is some ten times the size of the same CSV
MOST_FILES = 1_000
MOST_ROWS = 3_000_000
MOST_COLUMNS = 1_000
MOST_CELLS = 100_000_000
MOST_DISTINCT_CELLS = 20_000_000  # in a text file; each takes some hundred bytes
MOST_FISH = 1e9  # in one count


class SurveyError(ValueError):
    """A file cannot be read. The message names the file, the row or column, and the remedy."""


def check_size(where: str, rows: int, columns: int) -> None:
    if rows > MOST_ROWS or columns > MOST_COLUMNS or rows * columns > MOST_CELLS:
        raise SurveyError(
            f"{where}: {rows:,} rows by {columns:,} columns is past the limit of {MOST_ROWS:,} rows, "
            f"{MOST_COLUMNS:,} columns and {MOST_CELLS:,} cells. Delete stray cells, or split the file by lake or year."
        )


def check_bytes(where: str, size: int, limit: int, verb: str = "is") -> None:
    if size > limit:
        raise SurveyError(
            f"{where}: it {verb} {size / 2**20:,.0f} MB, past the limit of {limit / 2**20:,.0f} MB. "
            "Split it by lake or year."
        )


@contextmanager
def within_memory(where: str) -> Iterator[None]:
    """Running out of memory as an error that says what to do. The limits cannot know how much is free."""
    try:
        yield
    except MemoryError:
        raise SurveyError(
            f"{where}: there is not enough memory for it. Delete the columns that are not needed, or split it by lake "
            "or year."
        ) from None
