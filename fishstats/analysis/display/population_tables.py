"""Tables of sizes, ages, growth and mortality, headed for people and rounded for reading."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from fishstats.analysis import growth, sizes
from fishstats.analysis.ages import catch_at_age, length_at_age
from fishstats.analysis.condition import Condition
from fishstats.analysis.display import formats
from fishstats.analysis.display.formats import SEX_LABELS
from fishstats.analysis.mortality import Mortality, YearClasses
from fishstats.analysis.quantities import method_label
from fishstats.analysis.subjects import SEXES, Sample, Stock
from fishstats.methods import age_length_key as keys
from fishstats.methods.age_range import RangeGrid
from fishstats.methods.catch_curve import CatchCurve
from fishstats.methods.estimate import Estimate, Floats
from fishstats.survey.units import Units


def estimate_table(
    first_header: str, rows: Iterable[tuple[str, str, Estimate]], units: Units, n: str = "Fish"
) -> pd.DataFrame:
    """From rows of a label, a quantity and its estimate. `n` heads the sample size."""
    cells = [
        (
            label,
            formats.value(quantity, found, units),
            formats.interval(quantity, found, units),
            formats.count(found.n),
            " ".join(found.cautions),
        )
        for label, quantity, found in rows
    ]
    return without_empty_columns(pd.DataFrame(cells, columns=[first_header, "Estimate", "95% interval", n, "Cautions"]))


def without_empty_columns(table: pd.DataFrame) -> pd.DataFrame:
    return table.loc[:, ~(table.isna() | table.isin(["", formats.NO_VALUE])).all()] if len(table) else table


def _shown(millimetres: Floats, units: Units, extra_decimals: int = 0) -> Floats:
    return np.round(millimetres / units.millimetres, units.decimals + extra_decimals)


def length_table(found: sizes.Histogram, units: Units) -> pd.DataFrame:
    edges = {f"From ({units.length})": found.lower, f"To under ({units.length})": found.lower + found.width}
    counts = {SEX_LABELS[sex]: count.round(1) for sex, count in found.counts.items()}
    shares = {"Percent": found.as_percent().total.round(1)}
    return pd.DataFrame({name: _shown(edge, units, 1) for name, edge in edges.items()} | counts | shares)


def size_class_table(sample: Sample, sex: str, units: Units) -> pd.DataFrame:
    shares = sizes.size_distribution(sample, sex).items()
    return estimate_table(
        "Size reached", ((name.capitalize(), "psd", each) for name, each in shares), units, "Stock-length fish"
    )


def condition_table(found: Condition, units: Units) -> pd.DataFrame:
    rows = ((name.capitalize() or "All sizes", "relative_weight", each) for name, each in found.relative.items())
    return estimate_table("Size class", rows, units)


def key_table(key: keys.AgeLengthKey, goal: int, units: Units) -> pd.DataFrame:
    table = {
        f"Class from ({units.length})": _shown(key.lower_edge, units, 1),
        "Measured": key.measured,
        "Aged": key.aged.sum(axis=1),
        f"More to age for {goal}": keys.more_to_age(key, goal),
    }
    by_age = {f"Age {age}": np.where(aged > 0, aged, np.nan) for age, aged in enumerate(key.aged.T) if aged.any()}
    return pd.DataFrame(table | by_age)


def age_table(sample: Sample, units: Units) -> pd.DataFrame:
    """Ages down the side and sexes across, as the reports print them: catch, mean length (SD) and number aged."""
    columns: dict[str, dict[int, object]] = {}
    for sex in (*SEXES[1:], "all"):
        caught, means, label = catch_at_age(sample, sex), length_at_age(sample, sex), SEX_LABELS[sex]
        if caught:
            columns[f"{label}: catch"] = {
                age: formats.count(round(fish, 1)) for age, fish in enumerate(caught.catch) if fish
            }
            if caught.plus_group is not None:
                columns[f"{label}: catch"][caught.catch.size] = f"{formats.count(caught.plus_group)} (and older)"
        if means:
            ages = means.age.astype(int).tolist()
            lengths = (
                _mean_and_sd(mean, deviation, units) for mean, deviation in zip(means.mean, means.sd, strict=True)
            )
            columns[f"{label}: length, {units.length} (SD)"] = dict(zip(ages, lengths, strict=True))
            columns[f"{label}: aged"] = dict(zip(ages, map(formats.count, means.aged), strict=True))
    table = pd.DataFrame(columns).sort_index().fillna("").rename_axis("Age").reset_index()
    if year := sample.lake_year.year:
        table.insert(1, "Year class", year - table["Age"])
    return without_empty_columns(table)


def _mean_and_sd(mean: float, deviation: float, units: Units) -> str:
    spread = "" if np.isnan(deviation) else f" ({formats.number('mean_length', deviation, units)})"
    return formats.number("mean_length", mean, units) + spread


def growth_table(stock: Stock, units: Units) -> pd.DataFrame:
    def cell(quantity: str, estimate: Estimate) -> str:
        limits = formats.interval(quantity, estimate, units)
        mark = ", unreliable" if estimate.known and not estimate.reliable else ""
        return formats.number(quantity, estimate.value, units) + (f" ({limits})" if limits else "") + mark

    rows = [
        {
            "Group": SEX_LABELS[sex],
            f"L∞ ({units.length})": cell("l_infinity", curve.l_infinity),
            "K (per year)": cell("growth_k", curve.k),
            "t0 (years)": cell("growth_t0", curve.t0),
            "Age at the size limit": cell("age_at_size_limit", growth.age_at_limit(stock, sex)),
            "Fish aged": formats.count(curve.k.n),
            f"L∞ through the origin ({units.length})": cell("l_infinity", growth.through_origin(stock.sample, sex)),
        }
        for sex in SEXES
        if (curve := growth.growth_curve(stock.sample, sex))
    ]
    return without_empty_columns(pd.DataFrame(rows))


def growth_cautions(stock: Stock) -> list[str]:
    """Each caution on the growth curves once, after the groups that it holds for."""
    groups: dict[str, list[str]] = {}
    for sex in SEXES:
        if curve := growth.growth_curve(stock.sample, sex):
            for caution in dict.fromkeys((*curve.k.cautions, *growth.through_origin(stock.sample, sex).cautions)):
                groups.setdefault(caution, []).append(SEX_LABELS[sex].lower())
    return [f"{caution.removesuffix('.')} ({formats.listed(sexes)})." for caution, sexes in groups.items()]


def catch_table(found: Mortality) -> pd.DataFrame:
    ages = np.arange(found.span[0], found.catch.catch.size)
    used = np.where(np.isin(ages, found.curve.used_ages), "yes", "no")
    return pd.DataFrame({"Age": ages, "Fish": found.catch.catch[ages].round(2), "Used in the fit": used})


def curves_table(first_header: str, curves: Iterable[tuple[str, CatchCurve]], units: Units) -> pd.DataFrame:
    rows = [
        {
            first_header: label,
            "Ages": f"{curve.first_age} to {curve.last_age}",
            "Annual mortality": formats.value("annual_mortality", curve.annual_mortality, units),
            "95% interval": formats.interval("annual_mortality", curve.annual_mortality, units),
            "Z": formats.value("z", curve.z, units),
            "R²": formats.fixed(curve.r_squared, 2),
            "P": formats.p_value(curve.p_value),
            "Fish": formats.count(curve.z.n),
        }
        for label, curve in curves
    ]
    return pd.DataFrame(rows)


def methods_table(curves: dict[str, CatchCurve], units: Units) -> pd.DataFrame:
    return curves_table("Method", ((method_label(method), curve) for method, curve in curves.items()), units).drop(
        columns="R²"
    )


def grid_table(grid: RangeGrid) -> pd.DataFrame:
    rates = (100 * grid.annual_mortality).round(1)
    return pd.DataFrame(
        {"First age": grid.first.astype(int), "Last age": grid.last.astype(int), "Annual mortality (%)": rates}
    )


def correlation_table(found: YearClasses) -> pd.DataFrame:
    rows = [
        (
            each.variable,
            each.years,
            formats.fixed(each.r, 2),
            formats.p_value(each.p_value),
            formats.p_value(each.adjusted_p),
            each.reason,
        )
        for each in found.correlations
    ]
    return without_empty_columns(
        pd.DataFrame(rows, columns=["Set against", "Years", "r", "P", "P, Bonferroni-adjusted", "Why not tested"])
    )
