"""How many fish: every estimate for a stock, and the one that is its headline."""

import math
from collections.abc import Iterator
from dataclasses import replace

from fishstats.display.quantities import method_label
from fishstats.methods import planning
from fishstats.methods.abundance import chapman_petersen, judged_by_precision, schumacher_eschmeyer
from fishstats.methods.cautions import unreliable
from fishstats.methods.estimate import Estimate, cautioned, scaled, unknown, unreliability
from fishstats.study.censuses import Daily, Single, daily_counts, single_counts
from fishstats.study.memory import remembered
from fishstats.study.sample import Stock
from fishstats.study.tag_records import may_have_marks
from fishstats.subjects.printed import printed_row
from fishstats.subjects.subject import Key, Row
from fishstats.survey.units import HECTARES

GROUPS = ("legal", "adult")
SINGLE, MULTIPLE, INDIRECT = "chapman_petersen", "schumacher_eschmeyer", "indirect_single_census"
RUNS_LOW = "A multiple census tends to run low: it counts only the fish that mix on the spawning grounds."
_PREDICTIONS = {
    "legal": {("lake_area_model", ""): "michigan_legal"},
    "adult": {
        ("lake_area_model", ""): "michigan_adult",
        ("lake_area_model_wisconsin", ""): "wisconsin_stocked",
        ("lake_area_model_wisconsin", "natural reproduction"): "wisconsin_natural",
    },
}


def single_census(counts: Single) -> Estimate:
    """Counts that contradict each other give a reason, not an error: they come from a user's file or keyboard."""
    if counts.problem:
        return unknown(counts.problem)
    for most, what in ((counts.eligible, "examined, less those that grew to legal size"), (counts.marked, "marked")):
        if counts.recaptured > most:
            return unknown(
                f"There are more recaptures ({counts.recaptured:g}) than fish {what} ({most:g}). Check the counts."
            )
    estimate = chapman_petersen(counts.marked, counts.eligible, counts.recaptured)
    return cautioned(estimate, *counts.cautions) if estimate.known else estimate


def adult_census(counts: Single) -> Estimate:
    """The legal fish, expanded by the spring catch's share of mature sublegal ones."""
    return scaled(single_census(counts), 1 + counts.sublegal_mature_in_spring / counts.legal_in_spring)


def multiple_census(daily: Daily, days: int | None = None) -> Estimate:
    """The estimate from the first `days` days, or from all."""
    if daily.problem:
        return unknown(daily.problem)
    caught, recaptured, at_large = (counts[:days] for counts in (daily.caught, daily.recaptured, daily.at_large))
    for most, what in ((caught, "fish caught"), (at_large, "marks at large")):
        if (recaptured > most).any():
            day = daily.day[int((recaptured > most).argmax())]
            return unknown(f"There are more recaptures than {what} ({day}). Check the counts.")
    estimate = schumacher_eschmeyer(caught, recaptured, at_large)
    return cautioned(estimate, *daily.cautions) if estimate.known else estimate


def variation(estimate: Estimate) -> float:
    """The coefficient of variation."""
    return estimate.se / estimate.value if estimate.value else math.nan


def day_by_day(daily: Daily) -> list[Estimate]:
    return [multiple_census(daily, days) for days in range(1, len(daily.day) + 1)]


@remembered
def abundance(stock: Stock, group: str) -> list[Row]:
    """Every estimate of the "legal" or "adult" fish. A published one stands in where there are no inputs."""
    if not stock.sample.species:
        return []
    single, multiple = _single(stock, group), _multiple(stock, group)
    rows = [row for row in (single, multiple) if row]
    if stock.sample.species != "Walleye":
        return rows
    if multiple and multiple.estimate.known:
        rows.append(Row(Key(f"{group}_abundance", INDIRECT), planning.indirect_single_census(multiple.estimate, group)))
    acres = stock.lake_year.hectares("") / HECTARES["acres"]
    if (
        acres > 0
        and not stock.sample.section
        and (rows or stock.sample.has("fish", "length_frequency", "catch_at_age"))
    ):
        for (method, detail), model in _PREDICTIONS[group].items():
            rows.append(Row(Key(f"{group}_abundance", method, detail), planning.lake_area_prediction(acres, model)))
    return rows


def _single(stock: Stock, group: str) -> Row | None:
    key, counts = Key(f"{group}_abundance", SINGLE), single_counts(stock.sample, stock.limit)
    if counts is None:
        return _published(stock, key)
    legal = single_census(counts)
    if group == "legal":
        return Row(key, legal)
    if counts.legal_in_spring > 0 and counts.sublegal_mature_in_spring >= 0:
        return Row(key, adult_census(counts))
    row = printed_row(stock.sample, key)
    inherited = unreliability(legal) if legal.known else (unreliable("it rests on a census that gives no estimate."),)
    return row and row._replace(estimate=cautioned(row.estimate, *inherited))


def _multiple(stock: Stock, group: str) -> Row | None:
    key, daily = Key(f"{group}_abundance", MULTIPLE), daily_counts(stock.sample, stock.limit, group)
    row = Row(key, multiple_census(daily)) if daily else _published(stock, key)
    return row._replace(estimate=cautioned(row.estimate, RUNS_LOW)) if row and row.estimate.known else row


def _published(stock: Stock, key: Key) -> Row | None:
    """A printed estimate, held to the same rules as a computed one."""
    row = printed_row(stock.sample, key)
    if row is None:
        return None
    estimate = row.estimate
    if given := printed_row(stock.sample, key._replace(quantity=f"{key.quantity}_cv")):
        estimate = judged_by_precision(
            replace(estimate, se=given.estimate.value * estimate.value), given.estimate.value
        )
    elif estimate.upper > 0:  # with no CV printed, the limits show whether it is past the mark
        spread = (estimate.upper - estimate.lower) / (4 * estimate.value) if estimate.value else math.inf
        if key.method == MULTIPLE and spread > 1:
            estimate = cautioned(estimate, unreliable("its printed limits are far wider than the estimate itself."))
    counts = single_counts(stock.sample, stock.limit)
    if counts and estimate.value < counts.marked:
        estimate = cautioned(
            estimate,
            unreliable(
                f"the estimate is below the {counts.marked:,.0f} fish marked.",
                "the estimate is below the number marked",
            ),
        )
    return row._replace(estimate=estimate)


def census_by(stock: Stock, method: str, group: str = "legal") -> Row | None:
    return next((row for row in abundance(stock, group) if row.key.method == method), None)


def has_census(stock: Stock, group: str = "legal") -> bool:
    """Whether fish were marked, as opposed to predicted from the lake's area."""
    return any(census_by(stock, method, group) for method in (SINGLE, MULTIPLE))


def headline(stock: Stock, group: str = "legal") -> Row | None:
    """The reliable single census; or the published indirect figure; or the multiple census. Never a prediction."""
    indirect = printed_row(stock.sample, Key(f"{group}_abundance", INDIRECT))
    ranked = (census_by(stock, SINGLE, group), indirect, census_by(stock, MULTIPLE, group))
    return next((row for row in ranked if row and row.estimate.reliable), None)


def side_by_side(stock: Stock, group: str) -> list[Row]:
    """The estimates to show. A published indirect figure, which can be the headline, replaces the computed one."""
    indirect = printed_row(stock.sample, Key(f"{group}_abundance", INDIRECT))
    return [indirect if indirect and row.key == indirect.key else row for row in abundance(stock, group)]


def density(stock: Stock, estimate: Estimate) -> Estimate:
    """Fish per hectare."""
    area = stock.lake_year.hectares(stock.sample.section)
    return scaled(estimate, 1 / area) if area > 0 else unknown("The lake's area is not given. Add a lakes table.")


def abundance_rows(stock: Stock) -> Iterator[Row]:
    has_area = stock.lake_year.hectares(stock.sample.section) > 0
    if not (has_area or may_have_marks(stock.sample) or stock.sample.has("published")):
        return
    for group in GROUPS:
        for row in abundance(stock, group):
            yield row
            if has_area:
                yield Row(row.key._replace(quantity=f"{group}_density"), density(stock, row.estimate), row.source)
            if group == "legal" and row.is_computed and row.estimate.se >= 0:
                spread = Estimate(variation(row.estimate), n=row.estimate.n, cautions=unreliability(row.estimate))
                yield Row(row.key._replace(quantity="legal_abundance_cv"), spread)
        if best := headline(stock, group):
            origin = f"The lake's best estimate is its {method_label(best.key.method).lower()}."
            yield Row(Key(f"{group}_abundance"), cautioned(best.estimate, origin), best.source)
            if has_area:
                yield Row(Key(f"{group}_density"), cautioned(density(stock, best.estimate), origin), best.source)
