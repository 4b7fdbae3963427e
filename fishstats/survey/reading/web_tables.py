"""Tables in HTML, or in Excel 2003's XML, which is what many a web site's "Export to Excel" names .xls."""

import re
from html.parser import HTMLParser

from fishstats.survey.errors import MOST_COLUMNS, SurveyError, check_size
from fishstats.survey.reading.cells import Cells, Merge, Sheet, tidy

_START = re.compile(rb"\s*<(!doctype|!--|\?xml|html|head|meta|body|style|div|table)\b", re.IGNORECASE)
_ROWS, _CELLS = ("tr", "row"), ("td", "th", "cell")
_UNSEEN = ("script", "style", "comment")
_MIDNIGHT = re.compile(r"(?<=^\d{4}-\d\d-\d\d)T[\d:.]+$")


def is_markup(data: bytes) -> bool:
    return bool(_START.match(data))


def read_web_tables(file: str, text: str, notes: tuple[str, ...]) -> list[Sheet]:
    parser = _Tables(file)
    parser.feed(text)
    # A table that holds another only lays the page out.
    tables = [table for table in parser.tables if table.columns and not table.holds_another]
    if not tables:
        raise SurveyError(f"{file}: it is a web page with no table. Open it in your spreadsheet and save it as .xlsx.")
    sheets = []
    for number, table in enumerate(tables, 1):
        columns = [Cells.of(column + [""] * (table.rows - len(column))) for column in table.columns]
        name = table.name or (f"table {number}" if len(tables) > 1 else "")
        # A web page's numbers are text as it was shown, with whatever decimal mark, as in a tab-separated file.
        sheet = Sheet(file, name, columns, "" if table.name else "\t", notes=notes, merged=tuple(table.merged))
        sheets.append(sheet.with_names_filled_down())
    return sheets


class _Table:
    def __init__(self, name: str) -> None:
        self.name, self.holds_another = name, False
        self.columns: list[list[str]] = []
        self.merged: list[Merge] = []
        self.rows = self.next_column = 0
        self.covered_to: dict[int, int] = {}  # by column, the last row that a cell above reaches down to
        self.cell: list[str] | None = None  # the column whose last cell is being read

    def open_cell(self, across: int, down: int) -> None:
        row = self.rows - 1
        while self.covered_to.get(self.next_column, -1) >= row:
            self.next_column += 1
        left, self.next_column = self.next_column, self.next_column + across
        self.columns += [[] for _ in range(len(self.columns), left + 1)]
        self.cell = self.columns[left]
        self.cell += [""] * (self.rows - len(self.cell))
        if down > 1:
            self.merged.append(Merge(left, row, row + down - 1))
            self.covered_to |= dict.fromkeys(range(left, left + across), row + down - 1)

    def close_cell(self) -> None:
        if self.cell:
            self.cell[-1] = _MIDNIGHT.sub("", tidy(self.cell[-1]))
        self.cell = None


class _Tables(HTMLParser):
    def __init__(self, file: str) -> None:
        super().__init__()
        self.file, self.sheet_name, self.unseen = file, "", False
        self.tables: list[_Table] = []
        self.open: list[_Table] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag, given = tag.rpartition(":")[2], {name.rpartition(":")[2]: value or "" for name, value in attrs}

        def number(name: str) -> int:
            return int(text) if (text := given.get(name, "")).isdecimal() and len(text) < 10 else 0

        self.unseen |= tag in _UNSEEN
        if tag == "worksheet":
            self.sheet_name = tidy(given.get("name", ""))
        elif tag == "table":
            for outer in self.open[-1:]:
                outer.holds_another = True
            self.tables.append(_Table(self.sheet_name))
            self.open.append(self.tables[-1])
        elif self.open and tag in (*_ROWS, *_CELLS):
            table = self.open[-1]
            table.close_cell()
            if tag in _ROWS or not table.rows:
                table.rows, table.next_column = max(table.rows + 1, number("index")), 0
            if tag in _CELLS:
                table.next_column = max(table.next_column, number("index") - 1)
                check_size(self.file, table.rows, max(table.next_column, len(table.columns)))
                across = min(max(number("colspan"), number("mergeacross") + 1), MOST_COLUMNS)
                table.open_cell(across, max(number("rowspan"), number("mergedown") + 1))
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        self.unseen &= tag not in _UNSEEN
        if self.open and tag in ("table", *_ROWS, *_CELLS):
            (self.open.pop() if tag == "table" else self.open[-1]).close_cell()

    def handle_data(self, data: str) -> None:
        if self.open and not self.unseen and (cell := self.open[-1].cell):
            cell[-1] += data
