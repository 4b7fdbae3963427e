"""A stock's standard charts, which the pages and the report share."""

from collections.abc import Sequence

from fishstats.analysis import growth, sizes
from fishstats.analysis.ages import aged_fish, length_at_age
from fishstats.analysis.comparison import Entry, known, norm_for
from fishstats.analysis.display import formats
from fishstats.analysis.mortality import mortality
from fishstats.analysis.rows import Key
from fishstats.analysis.study import Study
from fishstats.analysis.subjects import SEXES, Stock
from fishstats.charts import style
from fishstats.charts.growth import Group, growth_chart
from fishstats.charts.intervals import interval_chart, mark_of
from fishstats.charts.mortality import Series
from fishstats.charts.sizes import Panel, length_chart
from fishstats.charts.style import Figure
from fishstats.survey.units import Units


def colour_of(stock: Stock, sex: str = "all") -> str:
    return style.SEX_COLOURS.get(sex) or style.lake_colour(stock.lake_year.lake)


def lengths_of(
    stocks: Sequence[Stock],
    sex: str,
    units: Units,
    *,
    width: float | None = None,
    percent: bool = False,
    by_sex: bool = False,
) -> Figure:
    """The size limit is drawn if the stocks share it."""
    width = width or sizes.usual_width([sizes.lengths(stock.sample, sex) for stock in stocks], units)
    panels = [
        Panel(stock.sample.place, colour_of(stock), sizes.histogram(stock.sample, sex, width, by_sex=by_sex))
        for stock in stocks
    ]
    limits = {round(stock.limit.millimetres, 3) if stock.limit else None for stock in stocks}
    return length_chart(panels, units, stocks[0].limit if len(limits) == 1 else None, percent=percent)


def growth_of(
    stock: Stock, sexes: Sequence[str], units: Units, *, standard: str = "", others: Sequence[Stock] = ()
) -> Figure:
    groups = [
        Group(
            formats.SEX_LABELS[sex],
            _apart(stock, sex, sexes),
            style.SEX_SYMBOLS[sex],
            means,
            growth.growth_curve(stock.sample, sex),
            aged_fish(stock.sample, sex) if sex != "all" or len(sexes) == 1 else None,
        )
        for sex in sexes
        if (means := length_at_age(stock.sample, sex))
    ]
    groups += [
        Group(other.sample.place, colour_of(other), style.SYMBOLS[3 + position % 5], means)
        for position, other in enumerate(others)
        if (means := length_at_age(other.sample))
    ]
    return growth_chart(
        groups, units, stock.limit, growth.standard_lengths(stock, standard) if standard else {}, "State average"
    )


def sexes_with_growth(stock: Stock) -> list[str]:
    return [sex for sex in SEXES if length_at_age(stock.sample, sex)]


def _apart(stock: Stock, sex: str, beside: Sequence[str]) -> str:
    """Beside the sexes, all fish are green, since a lake's own colour may be close to one of theirs."""
    return style.GREEN if sex == "all" and len(beside) > 1 else colour_of(stock, sex)


def sex_series(stock: Stock, sexes: Sequence[str]) -> dict[str, Series]:
    return {
        sex: Series(formats.SEX_LABELS[sex], _apart(stock, sex, sexes), style.SEX_SYMBOLS[sex], found)
        for sex in sexes
        if (found := mortality(stock, sex))
    }


def lake_series(stocks: Sequence[Stock], sex: str) -> list[Series]:
    return [
        Series(stock.sample.place, colour_of(stock), style.SYMBOLS[position % len(style.SYMBOLS)], found)
        for position, stock in enumerate(stocks)
        if (found := mortality(stock, sex))
    ]


def ranking_of(study: Study, entries: list[Entry], key: Key, current: str, units: Units) -> Figure | None:
    if not (entries := known(entries)):
        return None
    norm = norm_for(study, entries[0].stock.sample.species, key)
    title = formats.axis_title(key.quantity, units, units_among(entries))
    return interval_chart([mark_of(entry, current) for entry in entries], key.quantity, units, title=title, norm=norm)


def units_among(entries: Sequence[Entry]) -> str:
    """The unit that the data set, as for catch per effort; empty where the quantity sets it."""
    found = {entry.row.unit for entry in entries}
    return found.pop() if len(found) == 1 else "in units that differ between surveys"
