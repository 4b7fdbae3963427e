"""What another size limit would do, live as it is dragged over the lake's lengths."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from fishstats.subjects.size_limits import blocks, charts, inputs, results, sentences
from fishstats.subjects.size_limits.editing import ruler_for
from fishstats.survey import rules
from fishstats.survey.rules import Rule
from fishstats.survey.settings import MODEL
from fishstats.ui import needs, shell, widgets

view = shell.open_page("size_limits")
stock, units, workspace = view.stock, view.units, view.workspace
scope = view.scope._replace(section="")  # a rule is for the whole lake
model, ruler, today = results.model_of(stock), ruler_for(stock, units), inputs.todays_rule(stock)
proposed = results.proposals(stock) or [ruler.first_try(rules.MINIMUM, today)]


def propose(*new: Rule) -> None:
    first, second, *_ = (*new, None, None)
    workspace.set(scope, proposal_1=first, proposal_2=second)


def change_proposal(position: int, rule: Rule) -> None:
    """Quick changes can arrive before the page is redrawn, and each must build on the one before."""
    now = results.proposals(view.study.stock(view.scope)) or proposed
    propose(*now[:position], rule, *now[position + 1 :])


def change_today(rule: Rule) -> None:
    workspace.set(scope, rule_today=None if rule.kind in (rules.MINIMUM, rules.NO_LIMIT) else rule)
    if rule.edges:
        workspace.set_limit(scope, ruler.shown(rule)[0], units.length)


def length_slider(name: str, rule: Rule, save: Callable[[Rule], None]) -> None:
    if rule.kind not in (rules.NO_LIMIT, rules.RELEASE_ALL):
        ends = {"min_value": ruler.lowest, "max_value": ruler.highest, "step": ruler.step}
        widgets.decided(
            partial(st.slider, format=f"%g {units.length}", label_visibility="collapsed", **ends),
            f"{name}: {rule.kind} ({units.length})",
            ruler.handles(rule),
            view.key(f"{name} {rule.kind} {ends}"),
            lambda handles: save(ruler.dragged(rule, handles)),
        )


def kind_controls(name: str, rule: Rule, save: Callable[[Rule], None]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        widgets.decided(
            partial(st.selectbox, format_func=f"{name}: {{}}".format, label_visibility="collapsed"),
            f"{name}: kind of rule",
            rule.kind,
            view.key(f"{name} kind"),
            lambda kind: save(ruler.first_try(kind, today, raised=name != "Today")),
            options=rules.KINDS,
        )
        if rule.kind == rules.PROTECTED_SLOT:
            widgets.decided(
                partial(st.number_input, min_value=0.0, max_value=ruler.highest, step=ruler.step, format="%g"),
                f"With a minimum ({units.length})",
                ruler.shown(rule)[0],
                view.key(f"{name} minimum {units.length}"),
                lambda minimum: save(ruler.with_minimum(rule, minimum)),
                width=150,
            )


def proposal_controls() -> None:
    drawn = charts.rules_chart(view.sample, [today, *proposed], ruler, 17 if view.presenting else 13)
    widgets.chart(replace(view, presenting=False), drawn, "rules")  # enlarged, it would not line up with the sliders
    for control in (length_slider, kind_controls):
        for position, name in enumerate(charts.proposal_names(proposed)):
            control(name, proposed[position], partial(change_proposal, position))
    with st.container(horizontal=True, gap="small"):
        # Drawn only while it is open: a slider that is first shown later would start at its lowest length.
        if (menu := st.popover("Today's rule", type="tertiary", key="today's rule", on_change="rerun")).open:
            with menu, st.container(width=380):
                widgets.note("Its shortest legal length is the size limit on every page.")
                length_slider("Today", today, change_today)
                kind_controls("Today", today, change_today)
        button = partial(st.button, on_click=propose, type="tertiary")
        if not results.proposals(stock):
            meaning = "This is only an example. Once you move or propose it, it is saved and goes in the report."
            button("Propose this example", args=proposed, icon=":material/check:", help=meaning)
            return
        if len(proposed) == 1:
            button("Add a second", args=(*proposed, ruler.first_try(rules.HARVEST_SLOT, today)), icon=":material/add:")
        button("Remove the second" if proposed[1:] else "Remove", args=proposed[:-1], icon=":material/close:")


def input_controls() -> None:
    widgets.note("Type over any of these. What you type is taken as exact. Clear a box to undo it.")
    with widgets.row():
        for name, field in blocks.input_fields(stock, units).items():
            with st.container(width=210, gap="xxsmall"):

                def save(typed: float | None, name: str = name, field: blocks.Field = field) -> None:
                    workspace.set(scope, **{MODEL + name: field.setting(typed)})

                box = partial(st.number_input, value=None, format="%g", step=field.step)
                bounds = dict(zip(("min_value", "max_value"), field.bounds, strict=True))
                widgets.decided(box, field.label, field.value, view.key(field.label), save, **bounds)
                widgets.note(field.source)
    if stock.settings.model:
        cleared = {MODEL + name: None for name, _ in stock.settings.model}
        st.button(
            "Back to the lake's own figures", on_click=partial(workspace.set, scope, **cleared), icon=":material/undo:"
        )


if model is None:
    if stock.settings.model or needs.available(view, "Size limits"):
        st.info(widgets.escaped(inputs.growth_needed(stock)), icon=":material/info:")
else:
    block = blocks.change_block(model, proposed, units)
    st.markdown(f"**{widgets.escaped(block.answer)}**")
    picture, controls = st.columns([4, 3], gap="medium")
    with picture:
        widgets.chart(view, block.chart, "change from today")
    with controls:
        proposal_controls()
    widgets.cautions(view, *block.cautions[""])
    widgets.note(block.note)
    widgets.say(sentences.LEFT_OUT)
    widgets.block(view, blocks.sweep_block(model, proposed, units), headed=True)
    if section := widgets.folded("Table of the outcomes"):
        with section:
            widgets.block(view, blocks.outcomes_block(model, proposed, units))
if section := widgets.folded("The inputs: where each came from, and changing them"):
    with section:
        input_controls()
