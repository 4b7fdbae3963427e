"""Sizes, ages and growth, as sentences. They are plain text: whoever shows them escapes them."""

from fishstats.analysis import growth, sizes
from fishstats.analysis.ages import age_key, aged_fish, fish_in_gaps
from fishstats.analysis.condition import Condition
from fishstats.analysis.display import formats
from fishstats.analysis.display.formats import with_interval
from fishstats.analysis.quantities import method_label
from fishstats.analysis.sexes import Composition
from fishstats.analysis.subjects import Stock
from fishstats.methods.words import counted
from fishstats.survey.units import UNITS, Units


def size_summary(stock: Stock, sex: str, units: Units) -> str:
    found, legal = sizes.lengths(stock.sample, sex), sizes.legal_fraction(stock, sex)
    mean = with_interval("mean_length", sizes.mean_length(stock.sample, sex), units)
    text = f"The {formats.count(found.measured)} fish measured averaged {mean}."
    if legal.known and stock.limit:
        text += (
            f" {formats.percent(legal.value)} were of legal size, "
            f"{formats.size_limit(stock.limit.millimetres, units)} or more."
        )
    return text


def size_classes_used(stock: Stock) -> str:
    edges, unit = sizes.size_class_edges(stock.sample), sizes.lengths(stock.sample).unit
    if not edges:
        return "This species has no published size classes, so there is no PSD."
    listed = ", ".join(f"{name} {formats.length(edge, UNITS[unit])}" for name, edge in edges.items())
    return (
        "The fish were measured in "
        f"{'inches' if unit == 'in' else 'metric units'}, so those cut-offs are used: {listed}."
    )


def sex_composition(found: Composition, which: str, units: Units) -> str:
    males, females, unknown = (
        formats.percent(part / found.total) for part in (found.males, found.females, found.unknown)
    )
    ratio = f": {with_interval('sex_ratio', found.ratio, units)} males per female" if found.ratio.known else ""
    return f"Of {which} in the catch, {males} were male, {females} female and {unknown} of unknown sex{ratio}."


def weight_length(found: Condition, units: Units) -> str:
    fit = found.fit
    if not fit.slope.known:
        return " ".join(fit.slope.cautions)
    limits = formats.interval("weight_length_slope", fit.slope, units)
    return (
        f"log10 grams = {formats.fixed(fit.intercept, 3)} + {fit.slope.value:.3f} × "
        f"log10 mm, from {formats.count(fit.slope.n)} fish "
        f"(slope's 95% interval {limits}; R² {fit.r_squared:.2f})."
    )


def age_at_limit(stock: Stock, sex: str, units: Units) -> str:
    age = growth.age_at_limit(stock, sex)
    if not age.reliable:
        return ""
    assumed = "assumed " if stock.limit and stock.limit.assumed else ""
    return (
        f"The average {'fish' if sex == 'all' else sex} reaches the {assumed}size limit at age "
        f"{with_interval('age_at_size_limit', age, units)}."
    )


def key_summary(stock: Stock, sex: str, units: Units) -> str:
    key = age_key(stock.sample, sex)
    if key is None:
        return ""
    aged, gaps = formats.count(float(aged_fish(stock.sample, sex).count.sum())), fish_in_gaps(key)
    text = (
        f"{aged} aged fish give ages to {formats.count(key.measured.sum() - gaps)} measured fish, "
        f"in classes of {formats.length(key.bin_width, units)}."
    )
    if gaps:
        text += f" {counted(gaps, 'more gets', 'more get')} no age, being in classes with no aged fish."
    if key.unassigned - gaps >= 0.5:
        text += f" {counted(key.unassigned - gaps, 'gets', 'get')} no age, having no length."
    return text


def growth_index(stock: Stock, standard: str, units: Units) -> str:
    index = growth.growth_index(stock, standard)
    if not index.known:
        return " ".join(index.cautions)
    return (
        f"Growth is {growth.growth_verdict(index)}: the index for all fish "
        f"is {with_interval('growth_index', index, units)} "
        f"against the {method_label(standard).lower()}, over {counted(index.n, 'age')}."
    )


def reader_summary(found: growth.Readers) -> str:
    agreed = formats.percent(found.agreement.agreement)
    return f"The first two readers agreed on {agreed} of {found.agreement.n:,} fish. {reader_disputes(found)}"


def reader_disputes(found: growth.Readers) -> str:
    first, second, neither = (counted(each, "time") for each in found.sided_with)
    third = f"The third reader sided with the first {first}, the second {second}, and neither {neither}. "
    discarded = f"{counted(found.discarded, 'structure has', 'structures have')} no agreed age."
    return (third if any(found.sided_with) else "") + discarded
