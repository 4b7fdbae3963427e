"""Taking files in, and showing each for what it was taken to be."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from fishstats.methods.words import counted
from fishstats.survey.errors import MOST_FILE_BYTES
from fishstats.survey.notes import Note, folded
from fishstats.survey.saving import as_written
from fishstats.ui import rereading, selection, sheet_controls, visit, widgets
from fishstats.ui.desks import Desk
from fishstats.ui.opened_files import Upload
from fishstats.ui.view import View

_REMOVED = "removed_upload"
_MOST_CARDS = 5
_PASTED = "Pasted table.txt"


def uploader() -> None:
    st.file_uploader(
        "Drop in CSV, Excel or OpenDocument files, a zip of them, or a saved analysis",
        accept_multiple_files=True,
        key=_uploader_keys()[0],
        max_upload_size=MOST_FILE_BYTES // 2**20,
    )


def take_in(desk: Desk) -> None:
    """Start reading what is in the uploader. A callback could be stopped by a click, and would not run again."""
    keys = _uploader_keys()
    if files := st.session_state.get(keys[0]):
        # A new key empties the widget, so that the list below it is the only list of files.
        keys[0] = f"files {files[0].file_id}"
        _start_reading(desk, [(file.name, file.getvalue()) for file in files])


def _uploader_keys() -> list[str]:
    """In a list, because a click can stop the script at any use of the session's state."""
    keys: list[str] = st.session_state.setdefault("uploader", ["files"])
    return keys


def paste_box() -> None:
    with st.form("paste", clear_on_submit=True, border=False):
        st.text_area(
            "Copy the cells in your spreadsheet, header included, and paste them here", key="pasted", height=140
        )
        st.form_submit_button("Add this table", on_click=_take_pasted, args=(visit.desk(),))


def _take_pasted(desk: Desk) -> None:
    taken = {upload.name for upload in desk.workspace.uploads}
    names = (_PASTED.replace(".", f" {number}." if number > 1 else ".") for number in range(1, len(taken) + 2))
    if text := st.session_state["pasted"]:
        _start_reading(desk, [(next(name for name in names if name not in taken), text.encode(errors="replace"))])


def _start_reading(desk: Desk, files: Sequence[tuple[str, bytes]]) -> None:
    desk.start("Reading", partial(_read, desk, files))


def _read(desk: Desk, files: Sequence[tuple[str, bytes]]) -> None:
    def announced() -> Iterator[tuple[str, bytes]]:
        for number, (name, data) in enumerate(files, start=1):
            desk.doing = f"Reading {name}" + (f", file {number} of {len(files)}" if len(files) > 1 else "")
            yield name, data

    workspace, desk.messages = desk.workspace, []
    before, edits = workspace.own_study.lake_years, workspace.edits
    outcomes = workspace.add_all(announced())
    desk.messages = [("info" if isinstance(each, str) else "error", str(each)) for each in outcomes if each]
    brought = workspace.edits.without(edits).lakes()
    new = workspace.own_study.lake_years.keys() - before
    if shown := new or [(each.lake, each.year) for each in workspace.surveys() if each.lake in brought]:
        desk.then = partial(selection.show_best, workspace, shown)


def messages(desk: Desk, *, closable: bool) -> None:
    """They stay until the next change of files, so that no click can lose them."""
    for kind, text in desk.messages:
        (st.error if kind == "error" else st.info)(widgets.escaped(text))
    if desk.messages and closable:
        st.button("Dismiss", on_click=desk.messages.clear, type="tertiary", icon=":material/close:")


def _remove(view: View, upload: Upload) -> None:
    st.session_state[_REMOVED] = upload.name, replace(view, workspace=view.workspace.snapshot())
    rereading.start(view, partial(view.workspace.remove, upload.digest), f"Removing {upload.name}")


def _restore(before: View) -> None:
    desk = visit.desk()
    desk.start("Undoing", partial(desk.workspace.become, before.workspace))
    selection.select(before.stock.lake_year, before.scope.species)


def offer_undo() -> None:
    """Shown once, so that a removed file's data are not held for long."""
    if removed := st.session_state.pop(_REMOVED, None):
        name, before = removed
        with st.container(horizontal=True, vertical_alignment="center"):
            st.info(widgets.escaped(f"{name} was removed, with the choices made for it."))
            st.button("Undo", on_click=_restore, args=(before,), icon=":material/undo:")


def notes(texts: Iterable[str]) -> None:
    """Notes of one kind are one line with a count, and their list is folded."""
    for note in folded(texts):
        (st.warning if note.warning else st.caption)(widgets.escaped(note))
        if note.details:
            with st.expander(f"All {len(note.details):,}", type="compact"):
                st.text("\n".join(note.details))


def file_cards(view: View, *, usable: bool) -> None:
    """The latest first. Of many, the rest are drawn only when asked for."""
    uploads = [each for each in reversed(view.workspace.uploads) if each.usable == usable]
    for upload in uploads[:_MOST_CARDS]:
        _file_card(view, upload)
    if others := {each.name: each for each in uploads[_MOST_CARDS:]}:
        _file_card(
            view, widgets.choose(f"{counted(len(others), 'more file')}", others, f"other file {usable}", width=330)
        )


def _file_card(view: View, upload: Upload) -> None:
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader(widgets.escaped(upload.name), anchor=False, width="stretch")
            st.button(
                "Remove",
                key=f"remove {upload.digest}",
                on_click=_remove,
                args=(view, upload),
                icon=":material/delete:",
            )
        notes(Note(problem, "problem", warning=True) for problem in upload.reading.problems)
        for position, saved in enumerate(upload.reading.saved):
            tables = ", ".join(
                f"{name.replace('_', ' ')} ({counted(len(table), 'row')})" for name, table in saved.tables.items()
            )
            widgets.say(f"A saved analysis, opened exactly as it was saved: {tables}.", *saved.notes)
            if saved.tables and (
                section := widgets.folded(
                    f"Preview of saved analysis {widgets.escaped(upload.name)}{f' {position + 1}' if position else ''}"
                )
            ):
                with section:
                    name = widgets.choose(
                        "Table", {name: name for name in saved.tables}, f"saved {upload.digest} {position}"
                    )
                    widgets.table(view, as_written(name, saved[name]), f"{name} {upload.digest[:6]} {position}")
        sheet_controls.sheets(view, upload)
        if not upload.usable and not any(each.problem or each.questions for each in upload.reading.readings):
            st.error(widgets.escaped(upload.reading.failure()))
        elif not upload.usable:
            widgets.note("Nothing from this file is in use until that is settled.")
