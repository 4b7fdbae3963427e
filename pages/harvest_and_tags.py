"""How many fish anglers take, and where tagged fish go."""

import streamlit as st

from fishstats.analysis import harvest, movement, tag_records, typed
from fishstats.analysis.display import fishery_sentences, fishery_tables
from fishstats.analysis.quantities import method_label
from fishstats.charts import tagging
from fishstats.methods.exploitation import pools_tag_types
from fishstats.methods.words import counted
from fishstats.ui import needs, shell, tag_calculators, widgets

view = shell.open_page("harvest_and_tags")
stock, sample, units = view.stock, view.sample, view.units
counts = harvest.tag_counts(sample, stock.limit)


def exploitation() -> None:
    if not needs.available(view, "Exploitation"):
        return
    rates = harvest.exploitation(stock)
    widgets.say(fishery_sentences.exploitation_summary(rates, units))
    widgets.chart(view, tagging.exploitation_chart(rates, view.colour, units), "exploitation")
    for method, rate in rates.items():
        widgets.cautions(view, rate, about=method_label(method))
    if counts:
        st.header("Fishing and natural mortality", anchor=False)
        widgets.say(fishery_sentences.mortality_split(stock, units))
        widgets.cautions(view, *(fishing.cautions if (fishing := harvest.mortality_parts(stock)[0]).known else ()))
        st.page_link(shell.page("catch_curve"), label="It follows the ages chosen under Catch curve")
        what_if()
    with widgets.technical(view):
        widgets.table(view, fishery_tables.exploitation_table(stock, units), "exploitation")


def what_if() -> None:
    st.header("What if more tags were lost, or fewer reported?", anchor=False)
    settings, scope = stock.settings, view.scope._replace(section="")
    reported = (
        "Tags reported"
        if counts is None or pools_tag_types(counts.reward, counts.nonreward)
        else "Reward tags reported"
    )
    with widgets.row():
        now = min(typed.percentage(harvest.tag_loss(stock).value), 95.0), typed.percentage(settings.reporting_rate)
        loss = typed.fraction(
            st.slider("Tags lost", 0.0, 95.0, now[0], 0.1, "%.1f%%", key=view.key(f"loss {now}"), width=260)
        )
        reporting = typed.fraction(
            st.slider(reported, 5.0, 100.0, now[1], 1.0, "%.0f%%", key=view.key(f"reporting {now}"), width=260)
        )
        widgets.metric(view, "Exploitation would be", "exploitation", harvest.what_if(stock, loss, reporting))
    with widgets.row():
        st.button(
            "Use these assumptions everywhere",
            on_click=lambda: view.workspace.set(scope, tag_loss=loss, reporting_rate=reporting),
        )
        if settings.tag_loss is not None or settings.reporting_rate != 1:
            st.button(
                "Back to the data's own",
                on_click=lambda: view.workspace.set(scope, tag_loss=None, reporting_rate=None),
                icon=":material/undo:",
            )


def tag_returns() -> None:
    by_month = movement.returns_by_month(sample)
    if not by_month and not needs.available(view, "Tag returns"):
        return
    widgets.say(fishery_sentences.returns_expected(stock))
    widgets.chart(view, tagging.returns_chart(by_month, view.colour) if by_month else None, "returns by month")
    if counts:
        widgets.table(view, fishery_tables.tag_rate_table(counts, harvest.tag_loss(stock), units), "tag rates")
        widgets.table(view, fishery_tables.tag_table(counts), "tags")
        widgets.note(
            "Returns are those of the 12 months after tagging. "
            "One that both the clerk and the angler reported counts once."
        )


def where_they_went() -> None:
    if not needs.available(view, "Movement"):
        return
    moves = movement.moves(sample)
    for name, each in moves.items():
        widgets.say(fishery_sentences.movement_summary(name, each, units))
    widgets.chart(view, tagging.movement_chart(moves, units) if moves else None, "movement")
    widgets.table(view, fishery_tables.places_table(movement.places(sample)), "places")
    widgets.note(
        "Returns show where anglers fish as much as where fish go.",
        "Distances are straight lines, and so the least that a fish swam." if moves else "",
    )


def records() -> None:
    if not stock.lake_year.has("tag_returns") and not needs.available(view, "Tag records"):
        return
    problems = tag_records.record_problems(stock.lake_year)
    widgets.say(
        f"{counted(len(problems), 'tag record needs', 'tag records need')} a look."
        if len(problems)
        else "Every tag record passed: no unknown or repeated tags, and no return before its tagging.",
        "" if stock.lake_year.has("tag_returns") else "No tag returns are loaded.",
    )
    widgets.table(view, problems, "tag record problems")
    if len(letters := fishery_tables.letters_table(stock.lake_year, units)):
        st.header("Returns, for letters to anglers", anchor=False)
        widgets.table(view, letters, "returns for letters")


widgets.show_tabs(
    {
        "Exploitation": exploitation,
        "Tag returns": tag_returns,
        "Movement": where_they_went,
        "Tag records": records,
        "Type in counts": lambda: tag_calculators.exploitation(view),
    },
    "tags_tab",
)
