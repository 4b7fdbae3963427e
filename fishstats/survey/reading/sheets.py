"""Reading one sheet, from its cells to a conformed table and an account of what was done."""

import re
from typing import Any

import numpy as np
import pandas as pd

from fishstats.survey.columns import MEASURES, Column, Table
from fishstats.survey.reading import counts, measures, names, recognition, rows, values, wide
from fishstats.survey.reading.body import Body, Field
from fishstats.survey.reading.cells import Cells, Sheet
from fishstats.survey.reading.classes import split_range
from fishstats.survey.reading.headers import LENGTH_ROLES, Meaning, role_label
from fishstats.survey.reading.layout import Header, Layout, find_layouts
from fishstats.survey.reading.outcome import CELL_ASIDE, ROW_ASIDE, Answers, ColumnUse, Reading, Refusal
from fishstats.survey.survey import conform
from fishstats.survey.tables import TABLES

_NUMERIC = re.compile(r"\d[\d.,+-]*\s?\S{0,6}$")
_ALL_TEXT = ("settings", "guilds", "tag_returns")
SKIP = "skip"  # as a table's name, in a user's answers


def read_sheet(sheet: Sheet, answers: Answers) -> Reading:
    reading = Reading(sheet, notes=list(sheet.notes))
    layouts = find_layouts(sheet)
    if not layouts or answers.table == SKIP:
        reading.skipped = "as you asked" if layouts else "as it is empty"
        return reading
    try:
        _read(reading, layouts, answers)
    except Refusal as refusal:
        reading.problem, reading.frame = f"{sheet.where}: {refusal}", None
    return reading


def _read(reading: Reading, layouts: list[Layout], answers: Answers) -> None:
    sheet = reading.sheet
    layout = next((each for each in layouts[:5] if _plan(sheet, each, answers)[0]), layouts[0])
    reading.table, unfolding, headers = _plan(sheet, layout, answers)
    reading.body_row = layout.body_row
    roles = recognition.assign_roles(
        TABLES[reading.table or recognition.named_table(sheet) or "fish"], headers, answers.columns
    )
    reading.columns = _column_uses(layout, roles, unfolding)
    positions = rows.data_rows(reading, layout)
    if not answers.table and _only_notes(reading):
        reading.skipped = "as it holds only notes"
        return
    if not reading.table or recognition.missing_columns(TABLES[reading.table], {m.role for m in roles.values()}):
        _refuse_unrecognised(reading, layout, {meaning.role for meaning in roles.values()})
        return
    if not reading.rows_read:
        reading.skipped = "as it has a header and no rows"
        return
    table, body = TABLES[reading.table], _body(reading, layout, unfolding, headers, roles, positions, answers)
    if again := recognition.repeated_header(headers, roles, answers.columns):
        raise Refusal(
            f"the column '{again}' occurs twice, as if two tables stood side by side. "
            "Put one under the other, with a column that tells them apart."
        )
    rows.refuse_second_table(body, layout)
    counts.check_counts(body, positions)
    if unused := [f"'{use.header[:30]}'" for use in reading.columns if use.header and not (use.role or use.across)]:
        body.note(f"Columns not used: {', '.join(unused[:12])}{' and others' if len(unused) > 12 else ''}.")
    if unfolding:
        body.note(f"A wide table, unfolded by {' and '.join(role_label(role) for role in unfolding.dimensions)}.")
    out = _columns(body, table)
    _finish(body, table, out)


def _only_notes(reading: Reading) -> bool:
    """A sheet with no numbers, such as a list of the columns, is not taken for a table that needs them."""
    sheet = reading.sheet
    if not sheet.name or (reading.table and (not reading.rows_read or reading.table in _ALL_TEXT)):
        return False
    return not any(_NUMERIC.match(text) for column in sheet.columns for text in column.values)


def _plan(sheet: Sheet, layout: Layout, answers: Answers) -> tuple[str, wide.Unfolding | None, list[Header]]:
    """The table, how to unfold it if it is wide, and the headers of the long table."""
    headers = list(layout.headers)
    for position, role in answers.columns.items():
        if position < len(headers):
            meaning = Meaning(role, recognition.unit_for(role, headers[position]))
            headers[position] = Header(headers[position].text, (meaning,) if role else ())
    unfolding = wide.plan_unfolding(sheet, Layout(headers, 0, 0, layout.title, layout.spanning), answers.table or None)
    if unfolding:
        beside = [
            Header(header.text) if position in unfolding.labels or "count" in header.roles else header
            for position, header in enumerate(headers)
        ]
        headers = beside + unfolding.headers
    else:
        headers = counts.total_as_count(headers)
    roles = {role for header in headers for role in header.roles} | _roles_from_cells(sheet, layout, headers)
    if "length_class" in roles and not any("length_class" in header.roles for header in headers):
        roles.discard("length")
    table = answers.table or recognition.recognise(sheet, roles, headers) or ""
    return table, unfolding, headers


def _roles_from_cells(sheet: Sheet, layout: Layout, headers: list[Header]) -> set[str]:
    """A column of range labels is a column of classes, whatever its header says."""
    for header, column in zip(headers, sheet.columns, strict=False):
        sample = column.at(slice(layout.body_row, layout.body_row + 50))
        if "length" in header.roles and sum(bool(split_range(text)[1]) for text in sample) > len(sample) / 2:
            return {"length_class"}
    return set()


def _column_uses(layout: Layout, roles: dict[int, Meaning], unfolding: wide.Unfolding | None) -> list[ColumnUse]:
    across = unfolding.labels if unfolding else {}
    return [
        ColumnUse(
            position,
            header.text,
            roles[position].role if position in roles else "",
            roles[position].unit if position in roles else "",
            ", ".join(f"{role_label(role)} {value}" for role, value in across.get(position, {}).items()),
        )
        for position, header in enumerate(layout.headers)
    ]


def _refuse_unrecognised(reading: Reading, layout: Layout, roles: set[str]) -> None:
    sheet = reading.sheet
    found = ", ".join(f"'{header.text[:30]}'" for header in layout.headers[:12] if header.text)
    seen = f"Row {layout.first_row + 1} has {found}."
    table = reading.table or recognition.named_table(sheet)
    if table and (
        missing := recognition.missing_columns(TABLES[table], roles | (set() if reading.table else layout.roles))
    ):
        needs = " and ".join(f"'{name}'" for name in missing)
        raise Refusal(f"a {table} table needs a column {needs}. {seen} Add or rename that column.")
    raise Refusal(
        f"no column of lengths was found, nor ages with counts. {seen} "
        "Head the lengths 'length_in' or 'length_mm', or, for a catch at age, head two columns 'age' and 'count'."
    )


def _body(
    reading: Reading,
    layout: Layout,
    unfolding: wide.Unfolding | None,
    headers: list[Header],
    roles: dict[int, Meaning],
    positions: np.ndarray,
    answers: Answers,
) -> Body:
    needed = set(roles) | set(unfolding.labels if unfolding else ())
    blank = Cells.repeat("", len(positions))
    unbroken = len(positions) and positions[-1] - positions[0] == len(positions) - 1
    wanted = slice(positions[0], positions[-1] + 1) if unbroken else positions  # a slice copies nothing
    columns = [column.take(wanted) if i in needed else blank for i, column in enumerate(reading.sheet.columns)]
    if unfolding:
        columns, origin = wide.unfold(columns, unfolding)
        positions = positions[origin]
    fields: dict[str, list[Field]] = {}
    for position, meaning in roles.items():
        fields.setdefault(meaning.role, []).append(Field(headers[position].text, columns[position], meaning.unit))
    return Body(reading, answers, f"{layout.title} {layout.spanning}", fields, positions + 1)


def _columns(body: Body, table: Table) -> dict[str, Any]:
    rows.drop_totals(body, table)
    out: dict[str, Any] = {"lake": names.read_lake(body, table)}
    out["species"] = names.read_species(body, table) if "species" in table.columns else Cells.repeat("", len(body))
    for column in table.declared:
        source = body.get(column.name)
        if source and column.name not in (*out, "year") and column.kind not in (*MEASURES, "date"):
            out[column.name] = _plain_column(body, table, column, source)
    _add_dates(body, table, out)
    measures.read_measures(body, table, out)
    measures.hold_implausible_ages(body, out)
    if table.name == "fish":
        _add_fish_details(body, out)
    names.add_from_sheet_name(body, table, out)
    if table.name == "catch_at_age":
        out["plus_group"] = rows.plus_groups(body, body.fields["age"][0], out)
    rows.drop_incomplete(body, table, out)
    return out


def _plain_column(body: Body, table: Table, column: Column, source: Field) -> Any:
    if column.kind == "code":
        return values.read_code(body, column, source)
    if column.kind == "ages":
        return values.read_age_list(body, source)
    if column.kind != "text":
        return values.read_numbers(body, column, source)
    cells = values.read_text(source)
    if column.name == "lift" and table.name == "fish":
        return _lifts(body, cells)
    if column.name in ("name", "quantity", "method", "statistic"):
        return cells.map(lambda text: text.casefold().replace(" ", "_"))
    if column.name in ("guild", "units"):
        return cells.map(str.casefold)
    if column.name in ("section", "gear", "season", "period", "effort_unit", "location", "stage"):
        return names.one_spelling(rows.whole_as_blank(cells) if table.group == "summary" else cells)
    return cells


def _lifts(body: Body, cells: Cells) -> Cells:
    """Where effort is on the fish's rows, a lift is named by all its columns together: net 1 at each station."""
    for other in body.fields["lift"][1:] if "effort" in body.fields else ():
        pairs = zip(cells.at(slice(None)), values.read_text(other).at(slice(None)), strict=True)
        cells = Cells.of([" ".join(filter(None, pair)) for pair in pairs])
    return names.fill_down(body, cells, "lift")


def _add_dates(body: Body, table: Table, out: dict[str, Any]) -> None:
    source = names.year_field(body, table)
    years = values.read_numbers(body, table.columns["year"], source) if source else np.full(len(body), np.nan)
    for column in table.declared:
        if column.kind == "date" and (source := body.get(column.name)):
            if table.name == "fish":
                source = Field(source.header, names.fill_down(body, source.cells, "date"))
            out[column.name], dated, unread = values.read_dates(body, column, source)
            if unread is not None:
                out["unread_date"] = unread
            body.reading.years_from_dates |= bool(np.isnan(years).all())
            years = np.where(np.isnan(years), dated, years)
    month, day = body.get("month"), body.get("day")
    if "date" in table.columns and "date" not in out and month and day:
        out["date"] = values.dates_from_parts(body, years, month, day)
        body.reading.years_from_dates = True
    out["year"] = np.where(np.isnan(years), names.default_year(body), years) if np.isnan(years).any() else years


def _add_fish_details(body: Body, out: dict[str, Any]) -> None:
    for role in ("mark_found", "tag_found"):
        if source := body.get(role):
            found = rows.mark_found(source)
            if role == "mark_found" and found.any():
                body.note(
                    f"In column '{source.header}', these count as recaptures: "
                    f"{', '.join(source.cells.take(found).values[:8])}."
                )
            out["recapture"] = np.where(found, 1.0, out.get("recapture", np.nan))
            if role == "tag_found":
                out["tag"] = out.get("tag", Cells.repeat("", len(body))).or_else(source.cells, found)
    if (empty := out["species"].where(names.is_no_fish)).any():
        out["count"] = np.where(empty, 0.0, out.get("count", np.nan))
        out["species"] = out["species"].map(lambda name: "" if names.is_no_fish(name) else name)
    if "sex" in out:
        out["sex"] = out["sex"].map(lambda sex: "" if sex == "all" else sex)
    if (effort := body.get("effort")) and "night" in effort.header.casefold():
        out.setdefault("effort_unit", Cells.repeat("net nights", len(body)))


def _finish(body: Body, table: Table, out: dict[str, Any]) -> None:
    reading = body.reading
    used = np.zeros(reading.sheet.rows + 1, bool)
    used[body.row_numbers[body.kept]] = True
    reading.rows_used = int(used.sum())
    for entries in reading.entries:  # in a wide table, one cell can fail while the rest of its row is used
        entries.loc[(entries["outcome"] == ROW_ASIDE) & used[entries["row"]], "outcome"] = CELL_ASIDE
    if any(question.blocking for question in reading.questions):
        return
    if not reading.rows_used:
        first = reading.log.iloc[0]
        raise Refusal(f"no row can be used. Row {first['row']}: {first['reason']}. Correct the rows and try again.")
    kept = slice(None) if body.kept.all() else body.kept
    columns = {name: each.text()[kept] if isinstance(each, Cells) else each[kept] for name, each in out.items()}
    reading.frame = conform(table.name, pd.DataFrame(columns, copy=False))
    if "lake" in body.fields and (ids := body.get("lake_id")):
        reading.lake_ids = values.read_text(ids).text()[kept]
    if table.name in ("catch_at_age", "length_frequency"):
        side = "length" if body.get(*LENGTH_ROLES) else "age"
        rows.refuse_stacked_tables(reading, ["lake", "year", "section", "species", "sex", side])
