"""Set the truth, draw a survey, and see what the methods make of it."""

import streamlit as st

from fishstats.simulation.classroom import Scenario
from fishstats.simulation.lessons import LESSONS
from fishstats.ui import classroom, shell, widgets

view = shell.open_page("classroom", place=False)
FREE_PLAY = "Set the truth yourself"
lessons = {f"{number}. {lesson.title}": lesson for number, lesson in enumerate(LESSONS, start=1)}

with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
    title = st.selectbox(
        "Lesson",
        [FREE_PLAY, *lessons],
        key="lesson",
        bind="query-params",
        width=400,
        label_visibility="collapsed" if view.presenting else "visible",
    )
    st.badge("Everything on this page is simulated", color="orange")

lesson = lessons.get(title)
if lesson:
    st.markdown(f"**{widgets.escaped(lesson.question)}**")
    with st.expander("Reveal the answer", key=f"answer {title}"):
        widgets.say(lesson.answer)

preset = lesson.preset if lesson else Scenario(last_age=10)
if isinstance(preset, Scenario):
    classroom.catch_curve_simulator(view, title, preset)
else:
    classroom.tagging_simulator(view, title, preset)
