"""Ages and growth in words and tables."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from fishstats.display import cells, formats, style
from fishstats.display.blocks import Answer, Block, joined, rounded_lengths, without_empty_columns
from fishstats.display.cells import Cell
from fishstats.display.formats import with_interval
from fishstats.display.quantities import method_label
from fishstats.methods import age_length_key as keys
from fishstats.methods.cautions import as_caution
from fishstats.methods.estimate import Estimate
from fishstats.methods.lengths import at_least
from fishstats.methods.words import counted
from fishstats.study.fish import Fish, fish_in_gaps
from fishstats.study.preparing import fish_of
from fishstats.study.sample import SEXES, Sample, Stock
from fishstats.subjects.growth import charts, results
from fishstats.survey.doubts import GROWTH
from fishstats.survey.units import Units


def for_report(stock: Stock, units: Units) -> Iterator[Block | None]:
    if results.sexes_with_growth(stock):
        yield growth_block(stock, "all", units, results.matching_standard(stock))
        yield age_block(stock.sample, units)
    if found := results.readers(stock.sample):
        yield readers_block(stock, found)


def growth_block(
    stock: Stock, sex: str, units: Units, standard: str, *, draw_standard: bool = True, others: Sequence[Stock] = ()
) -> Block:
    sexes, index = results.sexes_with_growth(stock), results.growth_index(stock, standard)
    return Block(
        "Growth curves",
        joined(_index_sentence(index, standard, units), _limit_sentence(stock, sex, units)),
        charts.growth_of(
            stock,
            [sex] if sex in sexes[1:] else sexes,
            units,
            standard=standard if draw_standard else "",
            others=others,
        ),
        _growth_table(stock, units),
        _growth_cautions(stock, index),
        note="Large marks are mean lengths. L∞ is the length at which the von Bertalanffy curve levels off, and K how "
        "quickly; brackets hold 95% intervals. The figure through the origin is the Michigan reports' own, from mean "
        "lengths. The growth index is the mean gap from the standard, over ages with 5 or more fish aged; within an "
        "inch is average.",
        answer_from="Growth index",
        shows="mean length at age, with von Bertalanffy curves where growth levels off",
    )


def age_block(sample: Sample, units: Units) -> Block:
    note = "Catch and mean length are weighted by the age-length key. Each sex has a key of its own, "
    note += "so males and females need not add up to all fish."
    fish = fish_of(sample)
    return Block(
        "Catch and length at age", key_summary(fish, units), None, _age_table(sample, units), _borrowing(fish), note
    )


def _borrowing(fish: Fish) -> dict[str, tuple[str, ...]]:
    return {"": fish.age_cautions} if fish.lender else {}


def key_block(stock: Stock, sex: str, key: keys.AgeLengthKey, goal: int, units: Units) -> Block:
    chart = charts.key_chart(key, style.colour_of(stock, sex), units)
    fish = fish_of(stock.sample, sex)
    return Block("Age-length key", key_summary(fish, units), chart, _key_table(key, goal, units), _borrowing(fish))


def readers_block(stock: Stock, found: results.Readers) -> Block:
    first, second, neither = (counted(each, "time") for each in found.sided_with)
    answer = joined(
        f"The first two readers agreed on {formats.percent(found.agreement.agreement)} of {found.agreement.n:,} fish.",
        f"The third sided with the first {first}, the second {second}, and neither {neither}." * any(found.sided_with),
        f"{counted(found.discarded, 'structure has', 'structures have')} no agreed age.",
    )
    note = "Where no age is given, the final age is the one that two readers agree on; or, "
    note += "from age 10, the rounded mean if all are within 10% of it."
    chart, cautions = charts.age_bias_chart(found, style.colour_of(stock)), found.agreement.cautions
    return Block("Age readers", answer, chart, cautions={"": cautions + stock.sample.doubted(GROWTH)}, note=note)


def _limit_sentence(stock: Stock, sex: str, units: Units) -> str:
    age = results.age_at_limit(stock, sex)
    if not age.reliable:
        return ""
    assumed = "assumed " if stock.limit and stock.limit.assumed else ""
    return (
        f"The average {'fish' if sex == 'all' else sex} reaches the {assumed}size limit at age "
        f"{with_interval('age_at_size_limit', age, units)}."
    )


def key_summary(fish: Fish, units: Units) -> str:
    if (key := fish.key) is None:
        return ""
    aged, gaps = formats.count(float(fish.key_fish.count.sum())), fish_in_gaps(key)
    text = (
        f"{aged} aged fish give ages to {formats.count(key.measured.sum() - gaps)} measured fish, "
        f"in classes of {formats.length(key.bin_width, units)}."
    )
    if gaps:
        text += f" {counted(gaps, 'more gets', 'more get')} no age, being in classes with no aged fish."
    if key.unassigned - gaps >= 0.5:
        text += f" {counted(key.unassigned - gaps, 'gets', 'get')} no age, having no length."
    return text


def _index_sentence(index: Estimate, standard: str, units: Units) -> str:
    if not index.known:
        return " ".join(index.cautions)
    return (
        f"Growth is {results.growth_verdict(index)}: the index for all fish "
        f"is {with_interval('growth_index', index, units)} "
        f"against the {method_label(standard).lower()}, over {counted(index.n, 'age')}."
    )


def _key_table(key: keys.AgeLengthKey, goal: int, units: Units) -> pd.DataFrame:
    table = {
        f"Class from ({units.length})": rounded_lengths(key.lower_edge, units, 1),
        "Measured": key.measured,
        "Aged": key.aged.sum(axis=1),
        f"More to age for {goal}": keys.more_to_age(key, goal),
    }
    by_age = {f"Age {age}": np.where(aged > 0, aged, np.nan) for age, aged in enumerate(key.aged.T) if aged.any()}
    return pd.DataFrame(table | by_age)


def _age_table(sample: Sample, units: Units) -> pd.DataFrame:
    """Ages down the side and sexes across, as the reports print them: catch, mean length (SD) and number aged."""
    columns: dict[str, dict[int, object]] = {}
    for sex in (*SEXES[1:], "all"):
        caught, means, label = (
            fish_of(sample, sex).catch_at_age,
            fish_of(sample, sex).length_at_age,
            formats.SEX_LABELS[sex].removesuffix(" fish"),  # so that all the columns fit a laptop
        )
        if caught:
            columns[f"{label}: catch"] = {
                age: cells.count(round(fish, 1)) for age, fish in enumerate(caught.catch) if fish
            }
            if caught.plus_group is not None:
                columns[f"{label}: catch"][caught.catch.size] = cells.remarked(
                    cells.count(caught.plus_group), "and older"
                )
        if means:
            ages = means.age.astype(int).tolist()
            lengths = (
                _mean_and_sd(mean, deviation, units) for mean, deviation in zip(means.mean, means.sd, strict=True)
            )
            columns[f"{label}: length, {units.length} (SD)"] = dict(zip(ages, lengths, strict=True))
            columns[f"{label}: aged"] = dict(zip(ages, map(cells.count, means.aged), strict=True))
    table = pd.DataFrame(columns).sort_index().fillna("").rename_axis("Age").reset_index()
    if year := sample.lake_year.year:
        table.insert(1, "Year class", year - table["Age"])
    return without_empty_columns(table)


def _mean_and_sd(mean: float, deviation: float, units: Units) -> Cell | str:
    length, spread = (cells.number("mean_length", each, units) for each in (mean, deviation))
    return cells.together("{} ({})", {"": length, "SD": spread}) or length


def _growth_table(stock: Stock, units: Units) -> pd.DataFrame:
    def cell(quantity: str, found: Estimate) -> Cell | str:
        value, lower, upper = (cells.number(quantity, each, units) for each in (found.value, found.lower, found.upper))
        with_limits = cells.together("{} ({} to {})", {"": value, "lower": lower, "upper": upper})
        return cells.remarked(with_limits or value, "" if found.reliable else "unreliable")

    rows = [
        {
            "Group": formats.SEX_LABELS[sex],
            f"L∞ ({units.length})": cell("l_infinity", curve.l_infinity),
            "K (per year)": cell("growth_k", curve.k),
            "t0 (years)": cell("growth_t0", curve.t0),
            "Age at the size limit": cell("age_at_size_limit", results.age_at_limit(stock, sex)),
            "Fish aged": cells.count(curve.k.n),
            f"L∞ through the origin ({units.length})": cell("l_infinity", results.through_origin(stock.sample, sex)),
        }
        for sex in SEXES
        if (curve := results.growth_curve(stock.sample, sex))
    ]
    return without_empty_columns(pd.DataFrame(rows))


def _growth_cautions(stock: Stock, index: Estimate) -> dict[str, list[str]]:
    """Each caution once, under the first thing that it is on, and with the groups that it holds for."""
    groups: dict[str, dict[str, list[str]]] = {"": {}, "L∞ through the origin": {}}
    curves, origin = groups.values()
    for sex in SEXES:
        if curve := results.growth_curve(stock.sample, sex):
            for caution in dict.fromkeys((*curve.k.cautions, *results.through_origin(stock.sample, sex).cautions)):
                held = curves if caution in curve.k.cautions else origin
                held.setdefault(caution, []).append(formats.SEX_LABELS[sex].lower())
    cautions: dict[str, list[str]] = {
        about: [as_caution(caution).about(formats.listed(sexes)) for caution, sexes in held.items()]
        for about, held in groups.items()
    }
    return cautions | {"Growth index": [each for each in index.cautions if index.known and each not in curves]}


def how_fast(stock: Stock, units: Units) -> Answer | None:
    means = fish_of(stock.sample).length_at_age
    if means is None or means.age.size < 2:
        return None
    standard = results.matching_standard(stock)
    index, clauses = results.growth_index(stock, standard), []
    if index.known:
        gap = formats.plain_length(abs(index.value), units)
        clauses.append(
            {
                "average": "they grow at about the state average",
                "slow": f"they grow slowly, running about {gap} shorter than the state average for their age",
                "fast": f"they grow quickly, running about {gap} longer than the state average for their age",
            }[results.growth_verdict(index)]
        )
    legal = at_least(means.mean, stock.limit.millimetres if stock.limit else math.inf)
    if (settled := np.flatnonzero(legal & np.append(legal[1:], True))).size:  # one lucky age is not enough
        clauses.append(f"those caught averaged legal size by age {means.age[settled[0]]:.0f}")
    clauses = clauses or [
        f"those caught averaged about {formats.plain_length(means.mean[-1], units)} at age {means.age[-1]:.0f}"
    ]
    text = ", and ".join(clauses).capitalize() + "."
    if np.nansum(means.aged) < formats.FEW_FISH or index.n < 3:
        text += " That is shaky: few fish were aged."
    elif index.known and set(index.cautions) - set(means.cautions):
        text += " That comparison is shaky: these fish may not have been sampled as the state average was."
    group = charts.Group("This lake", style.colour_of(stock), "circle", means)
    chart = charts.growth_chart([group], units, stock.limit, results.standard_lengths(stock, standard))
    return Answer("Growth", "How fast do they grow?", text, chart, "age_and_growth")
