"""Size limits compared, for the page, the glance, the report and the estimates table."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from fishstats.display import cells, formats
from fishstats.display.blocks import Answer, Block, joined
from fishstats.methods.cautions import unreliable
from fishstats.methods.estimate import Estimate
from fishstats.study.decisions import USERS_OWN
from fishstats.study.sample import Stock
from fishstats.subjects.size_limits import charts, results, sentences
from fishstats.subjects.size_limits.inputs import Input, typed_inputs
from fishstats.subjects.size_limits.results import Change, Model
from fishstats.subjects.subject import Key, Row
from fishstats.survey.rules import Rule
from fishstats.survey.settings import MODEL_INPUTS
from fishstats.survey.units import UNITS, Units

_INPUT_LABELS = {
    "l_infinity_mm": "Ceiling on growth, L∞",
    "k": "Growth coefficient, K",
    "t0": "Age at no length, t0",
    "length_cv": "Spread of length at age",
    "weight_slope": "Weight for length, slope",
    "fishing_mortality": "Fishing mortality, F",
    "natural_mortality": "Natural mortality, M",
    "max_age": "Oldest age",
    "release_mortality": "Released fish that die",
    "catchable_mm": "Length at first capture",
    "mature_mm": "Length at maturity",
    "large_mm": "Length of a large fish",
}
_SHARES = ("length_cv", "release_mortality")
_NOT_MEASURED = unreliable(
    "fishing was not measured. The figure is for moderate fishing; only its range may be quoted."
)
_NO_LIMIT_SET = "No size limit is set for this species, so today's rule is taken to be none."
_DISPUTED = unreliable("the estimates of exploitation point different ways.")


class Field(NamedTuple):
    """An input in the units shown; None until there is one. Its setting is what is typed, times `factor`."""

    label: str
    value: float | None
    source: str
    bounds: tuple[float, float]
    factor: float

    @property
    def step(self) -> float:
        return 0.01 if self.bounds[0] >= 0 and self.bounds[1] <= 5 else 1.0

    def setting(self, typed: float | None) -> float | None:
        return None if typed is None else round(typed * self.factor, 6)


def input_fields(stock: Stock, units: Units) -> dict[str, Field]:
    model = results.model_of(stock)
    inputs = model.inputs if model else typed_inputs(stock)
    return {name: _field(name, inputs.get(name), units) for name in MODEL_INPUTS}


def _field(name: str, found: Input | None, units: Units) -> Field:
    factor, unit = (0.01, " (%)") if name in _SHARES else (1.0, "")
    if name.endswith("_mm"):
        factor, unit = units.millimetres, f" ({units.length})"
    # Rounded inwards, so that whatever a box allows is a valid setting.
    lowest, highest = (round(1000 * end / factor, 6) for end in MODEL_INPUTS[name][1:])
    bounds = (math.ceil(lowest) / 1000, math.floor(highest) / 1000)
    if found is None:
        return Field(_INPUT_LABELS[name] + unit, None, "", bounds, factor)
    value = float(f"{found.value / factor:.{6 if found.source == USERS_OWN else 3}g}")
    source = f"{'Assumed. ' * found.assumed}{found.source}."
    return Field(_INPUT_LABELS[name] + unit, min(max(value, bounds[0]), bounds[1]), source, bounds, factor)


def inputs_block(stock: Stock, units: Units) -> Block:
    rows = [
        (field.label, cells.verbatim(cells.fixed(field.value, 0), f"{field.value:,g}"), field.source)
        for field in input_fields(stock, units).values()
        if field.value is not None
    ]
    return Block("Inputs to the size limits", table=pd.DataFrame(rows, columns=["Input", "Value", "From"]))


def change_block(model: Model, proposed: list[Rule], units: Units) -> Block:
    """Its note is needed to read the chart, so a page shows that even where it folds tables away."""
    fishing = model.fishing
    marks = f", and dots each {'level' if fishing.guessed else 'estimate'} of fishing" * (len(fishing.cases) > 1)
    ranges = "Bars" if fishing.guessed or model.weaknesses else "Lines"
    note = f"{ranges} and figures show the likely range (95%){marks}. Spawners are by weight."
    note = joined(note, sentences.on_fishing(model), sentences.assumptions(model, units))
    limit = model.stock.limit
    assumed = () if model.stock.settings.rule_today else limit.cautions if limit else (_NO_LIMIT_SET,)
    typed = formats.listed([MODEL_INPUTS[name][0] for name, _ in model.stock.settings.model])
    return Block(
        "Change from today",
        joined(sentences.headline(model, proposed, units), sentences.above_the_males(model, proposed, units)),
        charts.change_chart(model, proposed, units),
        cautions={"": (*model.cautions, *assumed, *[f"Typed in, and taken as exact: {typed}."] * bool(typed))},
        note=note,
    )


def outcomes_block(model: Model, proposed: list[Rule], units: Units) -> Block:
    heading = "Outcome" + " (unreliable)" * bool(model.weaknesses)  # a downloaded table stands alone
    columns: dict[str, list[cells.Cell | str]] = {
        heading: [*charts.labels(model, units).values(), "Average length kept", "Spawners, of an unfished lake's"]
    }
    for rule in dict.fromkeys((model.today, *proposed)):
        found, is_today = results.outcome(model, rule), rule == model.today
        columns[("Today: " * is_today + sentences.rule_name(rule, units)).capitalize()] = [
            *("" if is_today else _cell(change) for change in found.changes.values()),
            cells.verbatim(cells.value("mean_length", Estimate(found.mean_length), units)),
            cells.verbatim(cells.percent(found.spawning_potential)),
        ]
    note = f"Figures are for {model.fishing.cases[0].label.lower()}. Ranges, in brackets, span every case of fishing."
    weak = "These figures rest on unreliable inputs, and are only an illustration." * bool(model.weaknesses)
    return Block("Outcomes of each rule", weak, table=pd.DataFrame(columns), note=note)


def _cell(change: Change) -> cells.Cell | str:
    if not change.known:
        return formats.NO_VALUE
    ratios = {"": change.value, "lower": change.lower, "upper": change.upper}
    percents = {name: round(100 * (ratio - 1), 0) for name, ratio in ratios.items()}
    return cells.Cell(percents, 0, "%", f"{formats.signed_percent(change.value - 1)} ({charts.span(change)})")


def sweep_block(model: Model, proposed: list[Rule], units: Units) -> Block:
    shortest = model.sampled[0]
    outside = (
        f"Limits under {sentences.length(shortest, units)} are an extrapolation."
        if shortest > model.fish.catchable
        else ""
    )
    note = f"Lines are for {model.fishing.cases[0].label.lower()}, and bands are the likely range (95%)."
    weak = "These curves rest on unreliable inputs, and are only an illustration." * bool(model.weaknesses)
    return Block(
        "Every minimum size limit",
        weak,
        charts.sweep_chart(model, proposed, units),
        note=joined(note, outside),
        shows="the change from today's rule",
    )


def for_report(stock: Stock, units: Units) -> Iterator[Block]:
    """With no proposal, only what every minimum would do, and only if the survey can say."""
    model, proposed = results.model_of(stock), results.proposals(stock)
    if model is None or (model.weaknesses and not proposed):
        return
    every = replace(sweep_block(model, proposed, units), cautions={"": [sentences.LEFT_OUT]})
    if proposed:
        yield from (change_block(model, proposed, units), outcomes_block(model, proposed, units), every)
    else:
        opening = f"No limit is proposed, so each is set against today's ({sentences.todays_name(model, units)})."
        yield replace(
            every,
            answer=joined(opening, sentences.on_fishing(model)),
            cautions={"": [*model.cautions, sentences.LEFT_OUT]},
            note=joined(every.note, sentences.assumptions(model, units)),
        )
    if proposed or stock.settings.model:
        yield inputs_block(stock, units)


def what_would_change(stock: Stock, units: Units) -> Answer | None:
    if not (proposed := results.proposals(stock)) or (model := results.model_of(stock)) is None:
        return None
    chart = None if model.weaknesses else charts.change_chart(model, proposed, units)
    sentence = joined(sentences.headline(model, proposed, units), "This is a model, not advice." * bool(chart))
    return Answer("Size limit", "What would another size limit do?", sentence, chart, "size_limits")


def change_rows(stock: Stock) -> Iterator[Row]:
    if not (results.proposals(stock) and stock.sample.species) or (model := results.model_of(stock)) is None:
        return
    for rule in dict.fromkeys(results.proposals(stock)):
        outside = sentences.extrapolation(model, rule, UNITS.get(rule.unit, UNITS["mm"]))
        floor = "Exploitation is only a minimum, so the range allows for twice as much." * model.fishing.at_least
        cautions = (*model.cautions, *[_NOT_MEASURED] * model.fishing.guessed, *filter(None, (outside, floor)))
        for name, change in results.outcome(model, rule).changes.items():
            own = (*cautions, *[_DISPUTED] * (change.disputed and not model.fishing.guessed))
            if change.known:
                found = Estimate(change.value - 1, math.nan, change.lower - 1, change.upper - 1, cautions=own)
                yield Row(Key(f"change_in_{name}", "per_recruit", str(rule)), found)
