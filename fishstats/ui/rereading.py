"""Reading files again after an answer or a removal, with the selection following what became of its survey."""

from collections.abc import Callable
from functools import partial

from fishstats.ui import selection, visit
from fishstats.ui.desks import Desk
from fishstats.ui.view import View


def start(view: View, change: Callable[[], None], doing: str = "Reading again with your answer") -> None:
    desk = visit.desk()
    desk.start(doing, partial(_follow, desk, view, change))


def _follow(desk: Desk, view: View, change: Callable[[], None]) -> None:
    workspace, scope, desk.messages = desk.workspace, view.scope, []
    before = workspace.own_study.lake_years
    change()
    after = workspace.own_study.lake_years
    new = after.keys() - before
    if new and scope[:2] not in before:
        desk.then = partial(selection.show_best, workspace, new)
    elif after and scope[:2] in before.keys() - after:
        places = new or set(after)
        held = (each for each in workspace.holdings if each.place in places)
        best = min(held, key=lambda each: (each.year != scope.year, each.species != scope.species), default=None)
        place, species = (best.place, best.species) if best else (places.pop(), "")
        desk.then = partial(selection.select, after[place], species)
