"""Taking files in, and showing each for what it was taken to be."""

from collections.abc import Iterable
from dataclasses import replace

import streamlit as st

from fishstats.methods.words import counted
from fishstats.survey.errors import MOST_FILE_BYTES, SurveyError
from fishstats.survey.saving import as_written
from fishstats.ui import selection, sheet_controls, widgets
from fishstats.ui.view import View
from fishstats.ui.workspace import Upload, Workspace

_MESSAGES = "upload_messages"
_REMOVED = "removed_upload"
_PASTED = "Pasted table.txt"


def uploader(view: View) -> None:
    # A new key empties the widget, so that the bytes are freed and the list below is the only list of files.
    key = f"files {st.session_state.get('files_taken', 0)}"
    st.file_uploader(
        "Drop in CSV, Excel or OpenDocument files, a zip of them, or a saved analysis",
        accept_multiple_files=True,
        key=key,
        max_upload_size=MOST_FILE_BYTES // 2**20,
        on_change=lambda: _take(view.workspace, [(file.name, file.getvalue()) for file in st.session_state[key]]),
    )


def paste_box(view: View) -> None:
    with st.form("paste", clear_on_submit=True, border=False):
        st.text_area(
            "Copy the cells in your spreadsheet, header included, and paste them here", key="pasted", height=140
        )
        st.form_submit_button("Add this table", on_click=_take_pasted, args=(view.workspace,))


def _take_pasted(workspace: Workspace) -> None:
    taken = {upload.name for upload in workspace.uploads}
    names = (_PASTED.replace(".", f" {number}." if number > 1 else ".") for number in range(1, len(taken) + 2))
    if text := st.session_state["pasted"]:
        _take(workspace, [(next(name for name in names if name not in taken), text.encode(errors="replace"))])


def _take(workspace: Workspace, files: Iterable[tuple[str, bytes]]) -> None:
    messages, before, edits = [], set(workspace.own_study.lake_years), workspace.edits
    for name, data in files:
        try:
            messages.append(("info", workspace.add(name, data)))
        except SurveyError as error:
            messages.append(("error", str(error)))
    st.session_state[_MESSAGES] = messages
    st.session_state["files_taken"] = st.session_state.get("files_taken", 0) + 1
    brought = workspace.edits.without(edits).lakes()
    new = [
        each for each in workspace.surveys() if (each.lake, each.year) in set(workspace.own_study.lake_years) - before
    ]
    if shown := new or [each for each in workspace.surveys() if each.lake in brought]:
        selection.show_own_survey(workspace, shown[0])


def messages() -> None:
    for kind, text in st.session_state.pop(_MESSAGES, ()):
        if text:
            (st.error if kind == "error" else st.info)(widgets.escaped(text))


def _remove(view: View, upload: Upload) -> None:
    st.session_state[_REMOVED] = upload.name, replace(view, workspace=view.workspace.snapshot())
    view.workspace.remove(upload.digest)


def _restore(before: View) -> None:
    st.session_state["workspace"] = before.workspace
    selection.select(before.stock.lake_year, before.scope.species)


def offer_undo() -> None:
    """Shown once, so that a removed file's data are not held for long."""
    if removed := st.session_state.pop(_REMOVED, None):
        name, before = removed
        with st.container(horizontal=True, vertical_alignment="center"):
            st.info(widgets.escaped(f"{name} was removed, with the choices made for it."))
            st.button("Undo", on_click=_restore, args=(before,), icon=":material/undo:")


def file_card(view: View, upload: Upload) -> None:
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
        for problem in upload.reading.problems:
            st.warning(widgets.escaped(problem))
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
