"""Results kept with their lake's data, so that nothing is done twice and they go when it goes."""

import functools
import itertools
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Concatenate, ParamSpec, Protocol, TypeAlias, TypeVar

if TYPE_CHECKING:
    from fishstats.study.lake_year import LakeYear

_MOST_RESULTS = 10_000  # for one survey


class _OfOneSurvey(Protocol):
    @property
    def lake_year(self) -> "LakeYear": ...


_Owner = TypeVar("_Owner", bound=_OfOneSurvey)
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
_Function: TypeAlias = Callable[Concatenate[_Owner, _Arguments], _Result]


def remembered(
    function: _Function[_Owner, _Arguments, _Result], store: str = "memory"
) -> _Function[_Owner, _Arguments, _Result]:
    """The whole LakeYear, Sample or Stock is the key, so no decision can be left out of it. Never change a result."""

    @functools.wraps(function)
    def recall(owner: _Owner, /, *arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        # Visitors' threads share the bundled lakes. Each step on a dict is atomic, so at worst work is repeated.
        results, key = getattr(owner.lake_year, store), (function, owner, arguments, *keywords.items())
        known: tuple[_Result] | None = results.get(key)
        if known is None:
            if len(results) > _MOST_RESULTS:
                results.clear()
            known = results[key] = (function(owner, *arguments, **keywords),)
        return known[0]

    return recall


def kept(function: _Function[_Owner, _Arguments, _Result]) -> _Function[_Owner, _Arguments, _Result]:
    """Remembered even `in_passing`: for small results that are wanted of every lake again and again."""
    return remembered(function, "keepsakes")


def in_passing(owners: Iterable[_Owner]) -> Iterator[_Owner]:
    """Go through many samples, and forget the working of each survey that was not already in use."""
    for lake_year, own in itertools.groupby(owners, lambda owner: owner.lake_year):
        in_use = bool(lake_year.memory)
        yield from own
        if not in_use:
            lake_year.memory.clear()
