"""Growth curves, the age-length key, and age readers."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fishstats.display import formats, style
from fishstats.display.style import Figure, Spec
from fishstats.methods import age_length_key as keys
from fishstats.methods.growth import GrowthCurve, length_band
from fishstats.study.decisions import SizeLimit
from fishstats.study.fish import AgedFish, LengthAtAge
from fishstats.study.preparing import fish_of
from fishstats.study.sample import Stock
from fishstats.subjects.growth.results import Readers, growth_curve, standard_lengths
from fishstats.survey.units import Units

_MOST_FISH_DRAWN = 1500


class Group(NamedTuple):
    """With no `curve` or no fit, the means are joined by a line."""

    name: str
    colour: str
    symbol: str
    means: LengthAtAge
    curve: GrowthCurve | None = None
    fish: AgedFish | None = None


def growth_of(
    stock: Stock, sexes: Sequence[str], units: Units, *, standard: str = "", others: Sequence[Stock] = ()
) -> Figure:
    groups = [
        Group(
            formats.SEX_LABELS[sex],
            style.colour_of(stock, sex, sexes),
            style.SEX_SYMBOLS[sex],
            means,
            growth_curve(stock.sample, sex),
            fish_of(stock.sample, sex).aged if sex != "all" or len(sexes) == 1 else None,
        )
        for sex in sexes
        if (means := fish_of(stock.sample, sex).length_at_age)
    ]
    groups += [
        Group(other.sample.place, style.colour_of(other), style.SYMBOLS[3 + position % 5], means)
        for position, other in enumerate(others)
        if (means := fish_of(other.sample).length_at_age)
    ]
    return growth_chart(groups, units, stock.limit, standard_lengths(stock, standard) if standard else {})


def growth_chart(
    groups: Sequence[Group],
    units: Units,
    limit: SizeLimit | None,
    standard: Mapping[int, float],
) -> Figure:
    traces = [trace for group in groups for trace in _group_traces(group, units)]
    ages = np.concatenate([*(group.means.age for group in groups), list(standard)])
    if standard:
        lengths = [standard[age] / units.millimetres for age in sorted(standard)]
        traces.append(style.line(sorted(standard), lengths, style.GREY, "State average", "dash"))
    if limit:
        level = limit.millimetres / units.millimetres
        name = f"{'Assumed size' if limit.assumed else 'Size'} limit"
        traces.append(
            style.line([ages.min() - 0.6, ages.max() + 0.6], [level, level], style.faint(style.GREY, 0.7), name, "dot")
        )
    first = groups[0].means
    text = (
        f"Mean length by age. {groups[0].name}: {units.format_length(first.mean[0])} at age {first.age[0]:.0f}, "
        f"and {units.format_length(first.mean[-1])} at age {first.age[-1]:.0f}."
    )
    longest = max(
        [*(float(group.means.mean.max()) for group in groups), *standard.values(), limit.millimetres if limit else 0]
    )
    y_axis = style.axis(f"Total length ({units.length})", showgrid=True, range=[0, 1.2 * longest / units.millimetres])
    return style.figure(
        traces, text, 400, xaxis=style.whole_number_axis("Age (years)", ages.min(), ages.max()), yaxis=y_axis
    )


def _group_traces(group: Group, units: Units) -> list[Spec]:
    means, name, traces = group.means, style.short(group.name, 36), []
    if group.fish and group.fish.age.size:
        step = -(-group.fish.age.size // _MOST_FISH_DRAWN)
        age, length = group.fish.exact_age[::step], group.fish.length[::step]
        spread = np.random.default_rng(0).uniform(-0.2, 0.2, age.size)  # so that fish of one age do not hide each other
        traces.append(style.points(age + spread, length / units.millimetres, style.faint(group.colour, 0.3), size=5))
    if group.curve and group.curve.k.known:
        age = np.linspace(means.age[0], means.age[-1], 50) + means.past_birthday
        fitted, lower, upper = (part / units.millimetres for part in length_band(group.curve, age))
        traces += [
            style.band(age.tolist(), lower.tolist(), upper.tolist(), group.colour),
            style.line(age, fitted, group.colour),
        ]
    else:
        colour = group.colour if group.curve is None else style.faint(group.colour, 0.4)
        traces.append(style.line(means.age + means.past_birthday, means.mean / units.millimetres, colour))
    hover = [
        f"{name}<br>Age {age:.0f}: mean {units.format_length(mean)}<br>{formats.count(aged)} aged"
        for age, mean, aged in zip(means.age, means.mean, means.aged, strict=True)
    ]
    traces.append(
        style.points(
            means.age + means.past_birthday,
            means.mean / units.millimetres,
            group.colour,
            name,
            hover=hover,
            symbol=group.symbol,
            size=10,
        )
    )
    return [trace | {"legendgroup": name} for trace in traces]


def key_chart(key: keys.AgeLengthKey, colour: str, units: Units) -> Figure:
    """A bubble for each class and age, its area the share of the class. Classes with no aged fish are shaded."""
    row, age = np.nonzero(key.aged)
    share, width = keys.age_shares(key)[row, age], key.bin_width / units.millimetres
    lower = key.lower_edge / units.millimetres
    hover = [
        f"{lower[i]:.5g} to under {lower[i] + width:.5g} {units.length}<br>Age {years}: "
        f"{key.aged[i, years]:g} fish, {part:.0%} of the class"
        for i, years, part in zip(row, age, share, strict=True)
    ]
    sizes = (4 + min(20, 500 / lower.size) * np.sqrt(share)).round(1).tolist()
    traces = [
        style.points(
            lower[row] + width / 2,
            age,
            style.faint(colour, 0.8),
            "Share of the class at each age",
            hover=hover,
            size=sizes,
        )
    ]
    gaps = np.flatnonzero((key.aged.sum(axis=1) == 0) & (key.measured > 0))
    if gaps.size:
        hover = [f"{formats.count(key.measured[i])} fish measured, none aged" for i in gaps]
        height = np.full(gaps.size, age.max() - age.min() + 1.2)
        shading = {"width": width, "base": float(age.min() - 0.6)}
        traces.insert(
            0,
            style.bars(
                lower[gaps] + width / 2,
                height,
                style.faint(style.VERMILION, 0.25),
                "No aged fish",
                hover=hover,
                **shading,
            ),
        )
    return style.figure(
        traces,
        f"The age-length key: ages {age.min()} to {age.max()} over {lower.size} length "
        f"classes, {gaps.size} of which have no aged fish.",
        xaxis=style.axis(f"Total length ({units.length})", showgrid=False, ticks="outside"),
        yaxis=style.whole_number_axis("Age (years)", age.min(), age.max()) | {"showgrid": True},
    )


def age_bias_chart(found: Readers, colour: str) -> Figure:
    bias = found.bias()
    ages = list(bias)
    value, lower, upper = np.array([(each.value, each.lower, each.upper) for each in bias.values()]).T
    hover = [f"Reader 1 said {age}; reader 2 averaged {each.value:.1f} ({each.n:g} fish)" for age, each in bias.items()]
    ends = [min(ages[0], value.min()), max(ages[-1], value.max())]
    traces = [
        style.line(ends, ends, style.GREY, "Agreement", "dash"),
        style.points(
            ages,
            value,
            colour,
            "Mean, 95% interval",
            hover=hover,
            size=9,
            error_y=style.whiskers(value, lower, upper, colour),
        ),
    ]
    return style.figure(
        traces,
        "The second reader's mean age for each age given by the first. "
        f"They agree on {formats.percent(found.agreement.agreement)} of fish.",
        xaxis=style.whole_number_axis("Reader 1's age", ends[0], ends[1]),
        yaxis=style.whole_number_axis("Reader 2's age", ends[0], ends[1]) | {"showgrid": True},
    )
