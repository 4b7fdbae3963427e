"""Lengths, ages and catches from a report's tables, in the forms that fish records reduce to."""

import math
from typing import Any

import numpy as np

from fishstats.methods.catch_curve import by_age
from fishstats.methods.estimate import Estimate
from fishstats.study.fish import CatchAtAge, LengthAtAge
from fishstats.study.lengths import Lengths, tally_lengths
from fishstats.study.records import length_type_cautions
from fishstats.study.sample import Sample
from fishstats.study.summaries import SUMMED, citation, millimetres, numbers, rows_given, rows_to_add
from fishstats.survey.doubts import AGES, GROWTH, LENGTHS

KEY_ERROR_UNKNOWN = (
    "Only the catch at age is given, so the error of any age-length key behind it is unknown and not in the interval."
)
_NO_CATCH = "There are aged fish but no measured catch to apply their key to. Add the lengths of the whole catch."


def no_lengths(cautions: tuple[str, ...]) -> Lengths:
    return Lengths(np.empty(0), np.empty(0), np.empty(0), 0.0, "mm", cautions)


def summarised_lengths(sample: Sample, sex: str, if_none: tuple[str, ...] = ()) -> Lengths:
    rows, cautions = rows_to_add(sample, "length_frequency", sex)
    if not rows:
        return no_lengths(if_none)
    inches = np.array([row.length_unit == "in" for row in rows], dtype=bool)
    cautions += length_type_cautions(row.length_type for row in rows) + sample.doubted(LENGTHS)
    width = np.nan_to_num(millimetres(rows, "class_width"))
    return tally_lengths(millimetres(rows, "length"), width, numbers(rows, "count"), inches, cautions)


def summarised_ages(sample: Sample, sex: str, *, has_aged: bool) -> CatchAtAge | None:
    rows, cautions = rows_to_add(sample, "catch_at_age", sex)
    if not rows:
        return CatchAtAge(np.zeros(1), "key", (_NO_CATCH,)) if has_aged else None
    age, count = numbers(rows, "age"), numbers(rows, "count")
    plus_age = age[numbers(rows, "plus_group") == 1].min(initial=np.inf)
    catch = by_age(age[age < plus_age], count[age < plus_age])
    if len({(row.section, row.sex, row.age) for row in rows}) < len(rows):
        cautions += ("The table has several rows for one age, which are added up.",)
    cautions += (KEY_ERROR_UNKNOWN, *sample.doubted(AGES))
    if plus_age == np.inf:
        return CatchAtAge(catch, "table", cautions)
    catch = np.pad(catch, (0, max(int(plus_age) - catch.size, 0)))
    return CatchAtAge(catch, "table", cautions, plus_group=float(count[age >= plus_age].sum()))


def summarised_means(sample: Sample, sex: str) -> LengthAtAge | None:
    given = [row for row in rows_given(sample, "length_at_age") if (row.sex or "all") == sex and row.mean_length > 0]
    if not given:
        return None
    rows, cautions = _one_row_an_age(given)
    number, months = numbers(rows, "aged"), tuple(sorted({int(row.month) for row in rows if row.month > 0}))
    columns = numbers(rows, "age"), millimetres(rows, "mean_length"), millimetres(rows, "sd"), number, number
    structures, source = tuple(sorted({row.structure for row in rows} - {""})), citation(row.source for row in rows)
    return LengthAtAge(*columns, structures, months, source, cautions + sample.doubted(GROWTH))


def _one_row_an_age(rows: list[Any]) -> tuple[list[Any], tuple[str, ...]]:
    """Where an age has several rows, the earliest month's are used: growth standards are for before summer."""
    cautions: tuple[str, ...] = ()
    if len({row.age for row in rows}) < len(rows):
        month = min((row.month for row in rows if row.month > 0), default=0)
        rows = [row for row in rows if row.month == month or not month]
        used = f"Only those of month {month:g} are used" if month else "The last of each is used"
        cautions = (f"The table has several mean lengths for one age. {used}.",)
    latest = {row.age: row for row in rows}
    return [latest[age] for age in sorted(latest)], cautions


def _summary_totals(sample: Sample) -> list[Any]:
    """The rows for all gears together, or else each gear's."""
    rows, _ = rows_to_add(sample, "catch_summary")
    return [row for row in rows if not row.gear and (row.count >= 0 or row.mean_length > 0)] or rows


def summarised_catch(sample: Sample, lengths: Lengths) -> Estimate:
    if summary := [row for row in _summary_totals(sample) if row.count >= 0]:
        parts = any(row.section != sample.section or row.gear for row in summary)
        return Estimate(numbers(summary, "count").sum(), cautions=(SUMMED,) if parts else ())
    cautions = tuple(each for each in lengths.cautions if each not in sample.doubted(LENGTHS))
    return Estimate(lengths.measured + lengths.unmeasured or math.nan, cautions=cautions)


def summarised_range(sample: Sample) -> tuple[float, float] | None:
    """The shortest and longest fish."""
    given = [row for row in _summary_totals(sample) if row.max_length >= row.min_length]
    return (millimetres(given, "min_length").min(), millimetres(given, "max_length").max()) if given else None


def summarised_mean(sample: Sample) -> tuple[Estimate, str] | None:
    """Mean length, with its source."""
    given = [row for row in rows_given(sample, "catch_summary") if not row.gear and row.mean_length > 0]
    return (
        (Estimate(millimetres(given, "mean_length")[-1], n=given[-1].measured), citation([given[-1].source]))
        if given
        else None
    )


def summarised_rates(sample: Sample) -> dict[str, tuple[float, str]]:
    """By gear, fish per net night and its source."""
    return {
        row.gear: (row.cpue, citation([row.source])) for row in rows_given(sample, "catch_summary") if row.cpue >= 0
    }
