"""The opening page: what residents ask, in plain words."""

from functools import partial

import streamlit as st

from fishstats.display.blocks import Answer
from fishstats.report import glance
from fishstats.report.handout import handout_html
from fishstats.ui import comparing, needs, shell, widgets

view = shell.open_page("lake_at_a_glance")


def show(answer: Answer) -> None:
    st.subheader(answer.question, anchor=False)
    widgets.say(answer.sentence)
    widgets.chart(view, answer.chart, answer.question)
    st.page_link(shell.page(answer.page), label=f"More under {shell.title_of(answer.page)}")


cards = st.container()
with comparing.progress_bar() as progress, cards:
    answers = glance.answers(view.study, view.stock, view.units, progress)
    if view.presenting:  # one answer at a time, so that each fills the screen
        if tabs := {answer.topic: partial(show, answer) for answer in answers}:
            widgets.show_tabs(tabs, "question")
        shown = len(tabs)
    else:
        shown = widgets.show_cards(partial(show, answer) for answer in answers)
if not shown:
    needs.available(view, "Length frequency")
elif not view.presenting:
    widgets.handout_button(view, lambda: handout_html(view.study, view.stock, view.units))
