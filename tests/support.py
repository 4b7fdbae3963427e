"""Small helpers that many tests share."""

import io

import pandas as pd
import xlsxwriter

from fishstats import Survey
from fishstats.study.decisions import Scope
from fishstats.study.study import study_of

LEELANAU = Scope("Lake Leelanau", 2002, "", "Walleye")
BLACK = Scope("Black Lake", 2005, "", "Walleye")


def rows(table, quantity, **wanted):
    """Rows of an estimates table; for all fish in the whole lake, with no detail, unless told otherwise."""
    for column, value in ({"quantity": quantity, "sex": "all", "section": "", "detail": ""} | wanted).items():
        table = table[table[column] == value]
    return table


def row(table, quantity, **wanted):
    found = rows(table, quantity, **wanted)
    assert len(found) == 1, found
    return found.iloc[0]


def table(header, *lines):
    return pd.DataFrame(lines, columns=header.split())


def survey(**tables):
    """A Survey of Heron lake's walleye in 2020, from tables given as columns."""
    filled = {}
    for name, columns in tables.items():
        table = pd.DataFrame(columns)
        dates = {column: pd.to_datetime(table[column]) for column in ("date", "start", "end") if column in table}
        place = {"lake": "Heron", "year": 2020, "species": "Walleye"}
        filled[name] = table.assign(**dates, **{key: value for key, value in place.items() if key not in table})
    return Survey(filled)


def stock(species="Walleye", **tables):
    return study_of(survey(**tables)).stock(Scope("Heron", 2020, "", species))


def workbook(sheets):
    target = io.BytesIO()
    with xlsxwriter.Workbook(target, {"default_date_format": "yyyy-mm-dd", "strings_to_formulas": False}) as book:
        for name, grid in sheets.items():
            sheet = book.add_worksheet(name)
            for number, cells in enumerate(grid):
                sheet.write_row(number, 0, cells)
    return target.getvalue()


def key_survey_csv(lake="Heron"):
    """Lengths for 160, 80, 40, 20 and 10 fish of ages 3 to 7, of which five at each age are aged. Z is ln 2."""
    lines = ["lake,year,species,length_in,age"]
    for age, fish in zip(range(3, 8), (160, 80, 40, 20, 10), strict=True):
        lines += [f"{lake},2020,Walleye,{2 * age + 10}.5,{age if number < 5 else ''}" for number in range(fish)]
    return "\n".join(lines)
