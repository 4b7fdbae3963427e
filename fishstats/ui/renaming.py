"""Decisions follow a lake, year or species that is given another name."""

from collections.abc import Mapping
from typing import Any

from fishstats.comparing.peers import LAKE, as_setting, in_a_list
from fishstats.study.decisions import Decisions, Scope


def following(edits: Decisions, before: set[Scope], after: set[Scope], names: Mapping[str, Any]) -> Decisions:
    """`names` are any that the user has just typed."""
    edits = _following_surveys(edits, before, after, names)
    for part in ("species", "year", "lake"):
        old, new = ({getattr(scope, part) for scope in scopes} for scopes in (before, after))
        # Of a lake's several sheets, the last to be renamed joins a name that the first brought.
        targets = new - old or new & {names.get(part, "")} - {""}
        if len(old - new) == len(targets) == 1:
            was, now = (old - new).pop(), targets.pop()
            lakes = {scope.lake for scope in before if getattr(scope, part) == was}
            if was is None:  # where a lake has other years, a decision with no year is on them all
                lakes -= {scope.lake for scope in before if scope.year}
            edits = edits.renamed({part: was}, {part: now}, lakes)
            edits = _among_peers(edits, in_a_list(was), in_a_list(now)) if part == "lake" else edits
    return edits


def _following_surveys(edits: Decisions, before: set[Scope], after: set[Scope], names: Mapping[str, Any]) -> Decisions:
    """A survey's own decisions go with it, even if other surveys keep its lake's name or its year."""
    old, new = ({(scope.lake, scope.year) for scope in scopes} for scopes in (before, after))
    arrived = new - old
    for lake, year in (gone := old - new):
        typed = names.get("lake") or lake, names.get("year") or year
        to_lake, to_year = place = next(iter(arrived)) if len(gone) == len(arrived) == 1 else typed
        if year and place in arrived:  # with no year, a decision is on every survey of the lake
            edits = edits.renamed({"lake": lake, "year": year}, {"lake": to_lake, "year": to_year}, {lake})
            if to_lake == lake and to_year:
                edits = edits.reworded(("key_year", "pooled_years"), lake, year, to_year)
    return edits


def _among_peers(edits: Decisions, old: str, new: str) -> Decisions:
    return edits.reworded(("peers_left_out",), "", old, new).reworded(("peers",), "", *as_setting({LAKE: (old, new)}))
