"""Each doubt as one question, with its evidence and a button for each answer."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from fishstats.methods.words import counted
from fishstats.survey.doubts import Doubt
from fishstats.survey.sampling.settling import choice_label
from fishstats.ui import explanations, rereading, visit, widgets
from fishstats.ui.opened_files import Upload
from fishstats.ui.view import View

_MOST_BESIDE_NUMBERS = 2
_MOST_ONE_BY_ONE = 30
_MOST_ANSWERS_NAMED = 8


class Question(NamedTuple):
    doubt: Doubt
    upload: Upload


def beside_numbers(view: View, doubts: Collection[Doubt]) -> list[Doubt]:
    """Ask these, and return those that were drawn."""
    groups = [group for group in _alike(view) if any(each.doubt in doubts for each in group)] if doubts else []
    shown = [sorted(group, key=lambda each: each.doubt not in doubts) for group in groups[:_MOST_BESIDE_NUMBERS]]
    _offer_earlier_answers(view, {each.upload for group in shown for each in group})
    for group in shown:
        _ask(view, group, "**Unreliable until you answer.**")
    if more := len(groups) - len(shown):
        widgets.note(f"{counted(more, 'more question follows', 'more questions follow')}. Your data has them all.")
    return [each.doubt for group in shown for each in group]


def all_open(view: View) -> None:
    _offer_earlier_answers(view, view.workspace.uploads)
    for group in _alike(view):
        if not group[0].doubt.answer:
            _ask(view, group, "**Some numbers are unreliable until you answer.**")


def all_answered(view: View) -> None:
    if groups := [group for group in _alike(view) if group[0].doubt.answer]:
        with st.expander(f"Questions answered ({len(groups)})", key="questions answered"):
            for group in groups:
                st.markdown(_text(group))
                _choices(view, group)


def _alike(view: View) -> list[list[Question]]:
    """Sheets with the same headers, which raise the same doubt and have the same answer, share a question."""
    groups: dict[tuple[object, ...], list[Question]] = {}
    for doubt, upload in view.workspace.questions:
        headers = [explanations.fingerprint(each) for each in upload.sheets_of(doubt)] or [upload.digest]
        key = doubt.topic, doubt.column, doubt.choices, doubt.answer, frozenset(headers)
        groups.setdefault(key, []).append(Question(doubt, upload))
    return list(groups.values())


def _ask(view: View, group: list[Question], lead: str) -> None:
    with st.container(key=f"question {_key(group)}", gap="xsmall"):
        st.markdown(f":material/help: {lead} {_text(group)}")
        _choices(view, group)


def _text(group: list[Question]) -> str:
    others = f" and {len(group) - 1:,} more like it" if len(group) > 1 else ""
    return widgets.escaped(f"{group[0].doubt.origin}{others}: {group[0].doubt.question}")


def _choices(view: View, group: list[Question]) -> None:
    _buttons(view, group)
    if len(group) > 1 and (section := widgets.folded("Answer one by one", _key(group))):
        with section:
            for each in group[:_MOST_ONE_BY_ONE]:
                st.markdown(_text([each]))
                _buttons(view, [each])


def _buttons(view: View, group: list[Question]) -> None:
    doubt, upload = group[0]
    labels = {choice: choice_label(doubt, choice) for choice in doubt.choices}
    labels |= {"": "Ask me again"} if doubt.answer and upload.can_ask_again(doubt) else {}
    with st.container(horizontal=True, gap="xsmall"):
        for choice, label in labels.items():
            chosen = bool(choice) and choice == doubt.answer
            st.button(
                widgets.escaped(label),
                key=f"answer {_key(group)} {choice}",
                type="primary" if chosen else "secondary" if choice else "tertiary",
                icon=":material/check:" if chosen else None,
                on_click=_answer,
                args=(view, group, choice),
            )


def _key(group: list[Question]) -> str:
    return f"{hash((group[0].doubt, group[0].upload.digest))} {len(group)}"


def _answer(view: View, group: list[Question], choice: str) -> None:
    def told(upload: Upload) -> Upload:
        return upload.told([each.doubt for each in group if each.upload.digest == upload.digest], choice)

    _revise(view, [each.upload for each in group], told)


def _revise(view: View, files: Iterable[Upload], revised: Callable[[Upload], Upload]) -> None:
    digests = {each.digest for each in files}
    rereading.start(view, partial(view.workspace.revise, digests, revised))


def _offer_earlier_answers(view: View, files: Iterable[Upload]) -> None:
    explained = visit.desk().explained
    alike: dict[str, list[Upload]] = {}
    for upload in sorted(files, key=lambda each: each.name):
        if offers := list(explanations.offered(upload, explained).values()):
            answers = list(dict.fromkeys(words for offer in offers for words in explanations.in_words(offer.said)))
            more = len(answers) - _MOST_ANSWERS_NAMED
            listed = "; ".join(answers[:_MOST_ANSWERS_NAMED]) + (f"; and {more} more" if more > 0 else "")
            alike.setdefault(f"{offers[0].origin}, for which you answered: {listed}.", []).append(upload)
    for earlier, later in alike.items():
        names = later[0].name + (f" and {len(later) - 1} more have" if len(later) > 1 else " has")
        key = later[0].digest
        with st.container(key=f"earlier answers {key}", gap="xsmall"):
            st.markdown(":material/history: " + widgets.escaped(f"{names} the same headers as {earlier}"))
            with st.container(horizontal=True, gap="xsmall"):
                accept = (view, later, partial(explanations.accepted, explained=explained))
                st.button("Use the same answers", key=f"accept {key}", type="primary", on_click=_revise, args=accept)
                decline = (view, later, partial(replace, declined=True))
                st.button("No, this is different", key=f"decline {key}", on_click=_revise, args=decline)
