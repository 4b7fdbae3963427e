"""How many fish anglers take, and where tagged fish go: in this lake, and from typed counts."""

import streamlit as st

from fishstats.display import formats
from fishstats.display.blocks import Block
from fishstats.methods.estimate import Estimate
from fishstats.methods.exploitation import Tags, pools_tag_types
from fishstats.study.censuses import Single
from fishstats.study.movements import returns_by_month
from fishstats.study.tag_counts import TagCounts, tag_counts
from fishstats.subjects.harvest import blocks, results, typed_counts
from fishstats.ui import needs, shell, widgets
from fishstats.ui.widgets import typed_count

_PLACES = (
    ("Latitude at tagging", 90.0, 45.0),
    ("Longitude at tagging", 180.0, -85.0),
    ("Latitude at recapture", 90.0, 45.05),
    ("Longitude at recapture", 180.0, -85.03),
)

view = shell.open_page("harvest_and_tags")
stock, sample, units = view.stock, view.sample, view.units
counts = tag_counts(sample, stock.limit)


def exploitation() -> None:
    if not needs.available(view, "Exploitation"):
        return
    widgets.block(view, blocks.exploitation_block(stock, units))
    if counts:
        widgets.block(view, blocks.split_block(stock, units), headed=True)
        st.page_link(shell.page("catch_curve"), label="It follows the ages chosen under Catch curve")
        what_if()


def what_if() -> None:
    st.header("What if more tags were lost, or fewer reported?", anchor=False)
    settings, scope = stock.settings, view.scope._replace(section="")
    reported = (
        "Tags reported"
        if counts is None or pools_tag_types(counts.reward, counts.nonreward)
        else "Reward tags reported"
    )
    with widgets.row():
        now = min(formats.percentage(results.tag_loss(stock).value), 95.0), formats.percentage(settings.reporting_rate)
        loss = formats.fraction(
            st.slider("Tags lost", 0.0, 95.0, now[0], 0.1, "%.1f%%", key=view.key(f"loss {now}"), width=260)
        )
        reporting = formats.fraction(
            st.slider(reported, 5.0, 100.0, now[1], 1.0, "%.0f%%", key=view.key(f"reporting {now}"), width=260)
        )
        widgets.metric(view, "Exploitation would be", "exploitation", results.what_if(stock, loss, reporting))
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
    if returns_by_month(sample) or needs.available(view, "Tag returns"):
        widgets.block(view, blocks.returns_block(stock, units))
    if counts:
        with widgets.technical(view, "The counts"):
            st.subheader("Tags placed and returned", anchor=False)
            widgets.table(view, blocks.tag_table(counts), "tags")


def where_they_went() -> None:
    if needs.available(view, "Movement"):
        widgets.block(view, blocks.movement_block(sample, units))


def records() -> None:
    if not stock.lake_year.has("tag_returns") and not needs.available(view, "Tag records"):
        return
    passed = "Every tag record passed: no unknown or repeated tags, and no return before its tagging."
    widgets.block(view, blocks.problems_block(stock.lake_year) or Block("Tag records", passed))
    widgets.say("" if stock.lake_year.has("tag_returns") else "No tag returns are loaded.")
    if len(letters := blocks.letters_table(stock.lake_year, units)):
        st.header("Returns, for letters to anglers", anchor=False)
        widgets.table(view, letters, "returns for letters")


def type_in_counts() -> None:
    widgets.note(widgets.EXAMPLE)
    st.subheader("From tag returns", anchor=False)
    tags = []
    for kind, start in (("Reward", (400, 60, 5)), ("Nonreward", (400, 45, 3))):
        with widgets.row():
            labels = ("tags placed", "tags harvested", "tags released")
            tags.append(
                Tags(*(typed_count(f"{kind} {label}", value) for label, value in zip(labels, start, strict=True)))
            )
    with widgets.row():
        examined, recaptured = typed_count("Harvested fish examined", 200), typed_count("Recaptures among them", 16)
        lost = typed_count("With a clip and no tag", 0)
    sample = Single(sum(each.tagged for each in tags), examined, recaptured, lost_tags=lost)
    with widgets.row():
        loss = typed_tag_loss(sample)
        dying = typed_count("Annual mortality (%)", 40, 1, 99, "Of legal fish, from a catch curve.")
    counts = TagCounts(reward=tags[0], nonreward=tags[1])
    rate = results.by_tags(counts, loss, 1.0) if loss.known else loss
    fishing, natural = typed_counts.typed_split(rate, dying)
    with widgets.row():
        widgets.metric(view, "Exploitation", "exploitation", rate)
        widgets.metric(view, "Fishing mortality (F)", "fishing_mortality", fishing)
        widgets.metric(view, "Natural mortality (M)", "natural_mortality", natural)
    widgets.cautions(view, rate, fishing)
    widgets.table(view, blocks.tag_rate_table(counts, loss, view.units), "typed tag rates")
    typed_from_harvest(sample)
    typed_movement()


def typed_from_harvest(sample: Single) -> None:
    st.subheader("From harvest and abundance", anchor=False)
    with widgets.row():
        taken = typed_count("Harvest", 1500), typed_count("Its standard error", 200)
        fish = typed_count("Legal fish", 10_000, 1), typed_count("Standard error of that", 1500)
        unsurveyed = typed_count(
            "Unsurveyed months (%)", 0, 0, 100, "The share of tag returns from months with no angler survey."
        )
        grown = typed_count(
            "Grown to legal size (%)", 0, 0, 100, "The share of the harvest that was sublegal in spring."
        )
    adjusted = typed_counts.typed_harvest(*taken, unsurveyed, grown)
    rate = typed_counts.typed_harvest_rate(adjusted, *fish)
    with widgets.row():
        widgets.metric(view, "Exploitation from harvest", "exploitation", rate)
        expected = results.returns_from(sample, adjusted) or Estimate()
        widgets.metric(
            view,
            "Tag returns expected",
            "expected_tag_returns",
            expected,
            "The harvest times the marked share of the fish examined.",
        )
    widgets.cautions(view, rate)


def typed_tag_loss(sample: Single) -> Estimate:
    """As for a file: measured if any lost tag was seen, and otherwise assumed."""
    assumed = typed_count("Assumed tag loss (%)", 5, 0, 95, "Used where no recapture had lost its tag.")
    return (
        results.measured_tag_loss(sample) if sample.lost_tags else results.assumed_tag_loss(formats.fraction(assumed))
    )


def typed_movement() -> None:
    st.subheader("How far one fish moved", anchor=False)
    with widgets.row():
        degrees = [
            st.number_input(
                label, -most, most, start, 0.01, "%.4f", key=f"typed {label}", persist_state="session", width=200
            )
            for label, most, start in _PLACES
        ]
    distance, bearing = typed_counts.typed_move(degrees, view.units)
    with widgets.row():
        widgets.figure("Distance, at least", f"{formats.significant(distance, 3)} {view.units.distance}")
        widgets.figure("Direction", f"{bearing:.0f}°" if distance else formats.NO_VALUE, "Clockwise from north")


tabs = {"Exploitation": exploitation, "Tag returns": tag_returns, "Movement": where_they_went, "Tag records": records}
widgets.show_tabs(tabs | {"Type in counts": type_in_counts}, "tags_tab")
