"""Rules and their outcomes in a resident's words. They compare, and never recommend."""

import math
from collections.abc import Iterator

from fishstats.display import formats
from fishstats.display.blocks import joined
from fishstats.subjects.size_limits import results
from fishstats.subjects.size_limits.fishing import Fishing
from fishstats.subjects.size_limits.inputs import largest_male
from fishstats.subjects.size_limits.results import KEPT, LARGE, SIZE, SPAWNERS, WEIGHT, Change, Model
from fishstats.survey import rules
from fishstats.survey.rules import Rule
from fishstats.survey.units import Units

LEFT_OUT = (
    "This compares rules and does not recommend one. It shows the lake once it has settled, years on, and holds fixed "
    "the number of young fish, how fast they grow and how much anglers fish. A new rule could change any of those."
)
_NARROW = 1.5  # a range whose ends are closer than this may be given as one figure
_SHARES = {0.1: "a tenth", 0.2: "a fifth", 0.25: "a quarter", 1 / 3: "a third", 0.5: "half", 2 / 3: "two thirds"}
_SUBJECTS = {
    KEPT: "the number kept",
    WEIGHT: "the weight kept",
    SIZE: "the size of those kept",
    LARGE: "the number of large fish",
    SPAWNERS: "spawners",
}


def length(millimetres: float, units: Units) -> str:
    """To a tenth of an inch, or the quarter that a limit is set at."""
    if units.length != "in":
        return f"{millimetres:.0f} mm"
    inches = round(millimetres / units.millimetres, 2)
    return f"{round(inches, 1) if inches % 0.25 else inches:g} inches"


def _between(first: float, last: float, units: Units) -> str:
    return f"{length(first, units).split()[0]} to {length(last, units)}"


def rule_name(rule: Rule, units: Units) -> str:
    """Short, for a label."""
    ends = [length(edge, units).split()[0] for edge in rule.edges]
    match rule.kind:
        case rules.MINIMUM:
            return f"{ends[0]} {units.length} minimum"
        case rules.HARVEST_SLOT:
            return f"keep {ends[0]}–{ends[1]} {units.length}"
        case rules.PROTECTED_SLOT:
            return f"protect {ends[1]}–{ends[2]} {units.length}" + f", minimum {ends[0]}" * bool(rule.edges[0])
    return rule.kind


def todays_name(model: Model, units: Units) -> str:
    stock = model.stock
    assumed = stock.settings.rule_today is None and stock.limit and stock.limit.assumed
    return rule_name(model.today, units) + (", assumed" if assumed else "")


def _under(rule: Rule, today: Rule, units: Units) -> str:
    match rule.kind:
        case rules.MINIMUM:
            return f"with a minimum of {length(rule.edges[0], units)}"
        case rules.HARVEST_SLOT:
            return f"if only fish of {_between(rule.edges[0], rule.edges[1], units)} could be kept"
        case rules.PROTECTED_SLOT:
            minimum = f"a minimum of {length(rule.edges[0], units)}" if rule.edges[0] else "no minimum"
            changed = f" and {minimum}" * (rule.edges[:1] != today.edges[:1])
            return f"with fish of {_between(rule.edges[1], rule.edges[2], units)} protected{changed}"
    return "with no size limit" if rule.kind == rules.NO_LIMIT else "if every fish were released"


def _percent(ratio: float) -> int:
    """How far from today's, no finer than the model deserves, and never a loss of 100%."""
    away = 100 * abs(ratio - 1)
    return round(away) if away < 10 else min(5 * round(away / 5), 99 if ratio < 1 else 1000)


def _times(ratio: float) -> str:
    return f"{ratio:.1f}".removesuffix(".0") if ratio < 3 else f"{float(f'{ratio:.2g}'):,.0f}"


def about(ratio: float) -> str:
    """Such as "about half as many"."""
    if ratio < 0.03:
        return "almost no" if ratio else "no"
    if abs(ratio - 1) < results.NO_CHANGE:
        return "about as many"
    if ratio >= 1.85:
        return "about twice as many" if ratio < 2.15 else f"about {_times(ratio)} times as many"
    if share := next((words for share, words in _SHARES.items() if abs(ratio / share - 1) < 0.07), ""):
        return f"about {share} as many"
    return f"about {_percent(ratio)}% {'more' if ratio > 1 else 'fewer'}"


def how_many(change: Change, *, as_range: bool = False) -> str:
    """One figure only where the range bears it out."""
    lower, upper = change.lower, change.upper
    falls, rises = lower < 1 - results.NO_CHANGE, upper > 1 + results.NO_CHANGE
    if falls and rises:
        return f"anywhere from {_percent(lower)}% fewer to {_percent(upper)}% more" if upper < 2 else "more or fewer"
    if upper < 0.03 or about(lower) == about(upper) or (upper <= _NARROW * lower and not as_range):
        return about(change.value)
    if upper >= 1.975:
        if upper > 10:
            fewest = math.floor(10 * lower) / 10 if lower < 3 else math.floor(lower)
            return f"at least {fewest:g} times as many" if fewest > 1 else "more, perhaps many more,"
        return f"{_times(lower) if lower >= 1.05 else 'up'} to {_times(upper)} times as many"
    least, most = sorted((_percent(lower), _percent(upper)))
    words = f"{most}% {'more' if rises else 'fewer'}"
    return f"{least} to {words}" if 2 < least < most else f"up to {words}" if least < most else f"about {words}"


def headline(model: Model, proposed: list[Rule], units: Units) -> str:
    """A sentence for each proposal, and whatever must be said in the same breath."""
    if weak := model.weaknesses:
        return f"This survey cannot say what another limit would do: {formats.listed(list(dict.fromkeys(weak)))}."
    said = [sentence for rule in dict.fromkeys(proposed) for sentence in _answer(model, rule, units)]
    fishing = model.fishing
    if fishing.guessed:
        said.append("With no measure of harvest, this spans light to heavy fishing.")
    elif fishing.at_least:
        taken = formats.percent(fishing.cases[0].exploitation)
        said.append(f"Anglers take at least {taken} a year, so this allows for up to twice that.")
    return joined(*said)


def _answer(model: Model, rule: Rule, units: Units) -> Iterator[str]:
    opening = _under(rule, model.today, units)
    opening = opening[0].upper() + opening[1:]
    if rule == model.today:
        yield f"{opening}, nothing would change: that is today's rule."
        return
    changes, name = results.outcome(model, rule).changes, formats.in_sentence(model.stock.sample.species)
    unsure = model.fishing.guessed or model.fishing.at_least
    kept = how_many(changes[KEPT], as_range=unsure) if changes[KEPT].known else "some" if rule.edges else "no"
    large = length(model.inputs["large_mm"].value, units)
    in_lake = ""
    if changes[LARGE].known:
        in_lake = f", and the lake would hold {how_many(changes[LARGE], as_range=unsure)} fish over {large}"
    if changes[KEPT].known or model.today.kind == rules.RELEASE_ALL:
        yield f"{opening}, anglers would keep {kept} {name}{in_lake}."
    else:
        yield f"{opening}, there is nothing to compare: by these inputs no {name} grow to today's limit."
    if disputed := [_SUBJECTS[outcome] for outcome, change in changes.items() if change.disputed]:
        why = (
            "that depends on how hard the lake is fished" if unsure else "its estimates of fishing point different ways"
        )
        yield f"The survey cannot tell whether {formats.listed(disputed)} would rise or fall: {why}."
    yield extrapolation(model, rule, units)


def extrapolation(model: Model, rule: Rule, units: Units) -> str:
    if (end := results.beyond_the_sample(model, rule)) is None:
        return ""
    side = "under" if end == model.sampled[0] else "over"
    return f"That is an extrapolation: the survey shows nothing of growth {side} {length(end, units)}."


def above_the_males(model: Model, proposed: list[Rule], units: Units) -> str:
    largest = largest_male(model.stock.sample)
    if not (above := {length(rule.edges[0], units): 0 for rule in proposed if rule.edges and rule.edges[0] > largest}):
        return ""
    return (
        f"A limit of {' or '.join(above)} is above the males' largest size, about "
        f"{length(largest, units)}, so the harvest would fall on females."
    )


def on_fishing(model: Model) -> str:
    """What is known of how hard the lake is fished."""
    fishing = model.fishing
    cases = sorted(fishing.cases, key=lambda case: case.exploitation)
    shares = formats.listed([f"{case.taken} ({case.name.lower()})" for case in cases])
    if not fishing.guessed:
        return f"The share of legal fish taken each year is {shares}."
    taken = f"With no reliable measure of harvest, anglers are taken to keep {shares} of the legal fish a year."
    return joined(taken, "" if "natural_mortality" in dict(model.stock.settings.model) else _guide(fishing))


def _guide(fishing: Fishing) -> str:
    lowest, highest = min(fishing.published.values()), max(fishing.published.values())
    rates = " to ".join(dict.fromkeys(f"{rate:.2f}" for rate in (lowest, highest)))
    natural = {case.name.lower(): float(case.natural[0]) for case in fishing.cases}
    hint = ""
    if lowest >= fishing.z:
        hint = f", which is more than the catch curve's total of {fishing.z:.2f}, and so hints at light fishing"
    elif max(natural.values()) > 1.2 * min(natural.values()):
        nearest = min(natural, key=lambda name: abs(natural[name] - (lowest + highest) / 2))
        hint = f", which out of the catch curve's total of {fishing.z:.2f} is nearest to {nearest}"
    return (
        f"As a guide, published rules put natural mortality at {rates}{hint}. "
        "They are rough, and run high where fishing has removed the old fish."
    )


def assumptions(model: Model, units: Units) -> str:
    """Those that a resident might question. The table of inputs has them all."""
    value = {name: each.value for name, each in model.inputs.items()}
    ceiling = f"growth, which shows no ceiling here, ends at {length(value['l_infinity_mm'], units)}"
    assumed = [
        *[ceiling] * model.inputs["l_infinity_mm"].assumed,
        f"fish are first caught at {length(value['catchable_mm'], units)}",
        f"they first spawn at {length(value['mature_mm'], units)}",
        f"{formats.percent(value['release_mortality'])} of those released die",
    ]
    return f"It is assumed that {formats.listed(assumed)}."
