"""Exploitation and movement from numbers typed into the page."""

import streamlit as st

from fishstats.analysis import harvest, typed
from fishstats.analysis.censuses import Single
from fishstats.analysis.display import fishery_tables, formats
from fishstats.methods.estimate import Estimate
from fishstats.methods.exploitation import Tags
from fishstats.ui import widgets
from fishstats.ui.calculators import EXAMPLE, typed_count
from fishstats.ui.view import View

_PLACES = (
    ("Latitude at tagging", 90.0, 45.0),
    ("Longitude at tagging", 180.0, -85.0),
    ("Latitude at recapture", 90.0, 45.05),
    ("Longitude at recapture", 180.0, -85.03),
)


def exploitation(view: View) -> None:
    widgets.note(EXAMPLE)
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
        loss = _tag_loss(sample)
        dying = typed_count("Annual mortality (%)", 40, 1, 99, "Of legal fish, from a catch curve.")
    counts = harvest.TagCounts(reward=tags[0], nonreward=tags[1])
    rate = harvest.by_tags(counts, loss, 1.0) if loss.known else loss
    fishing, natural = typed.typed_split(rate, dying)
    with widgets.row():
        widgets.metric(view, "Exploitation", "exploitation", rate)
        widgets.metric(view, "Fishing mortality (F)", "fishing_mortality", fishing)
        widgets.metric(view, "Natural mortality (M)", "natural_mortality", natural)
    widgets.cautions(view, rate, fishing)
    widgets.table(view, fishery_tables.tag_rate_table(counts, loss, view.units), "typed tag rates")
    _from_harvest(view, sample)
    _movement(view)


def _from_harvest(view: View, sample: Single) -> None:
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
    adjusted = typed.typed_harvest(*taken, unsurveyed, grown)
    rate = typed.typed_harvest_rate(adjusted, *fish)
    with widgets.row():
        widgets.metric(view, "Exploitation from harvest", "exploitation", rate)
        expected = harvest.returns_from(sample, adjusted) or Estimate()
        widgets.metric(
            view,
            "Tag returns expected",
            "expected_tag_returns",
            expected,
            "The harvest times the marked share of the fish examined.",
        )
    widgets.cautions(view, rate)


def _tag_loss(sample: Single) -> Estimate:
    """As for a file: measured if any lost tag was seen, and otherwise assumed."""
    assumed = typed_count("Assumed tag loss (%)", 5, 0, 95, "Used where no recapture had lost its tag.")
    return harvest.measured_tag_loss(sample) if sample.lost_tags else harvest.assumed_tag_loss(typed.fraction(assumed))


def _movement(view: View) -> None:
    st.subheader("How far one fish moved", anchor=False)
    with widgets.row():
        degrees = [
            st.number_input(
                label, -most, most, start, 0.01, "%.4f", key=f"typed {label}", persist_state="session", width=200
            )
            for label, most, start in _PLACES
        ]
    distance, bearing = typed.typed_move(degrees, view.units)
    with widgets.row():
        widgets.figure("Distance, at least", f"{formats.significant(distance, 3)} {view.units.distance}")
        widgets.figure("Direction", f"{bearing:.0f}°" if distance else formats.NO_VALUE, "Clockwise from north")
