"""From aged fish to the catch and mean length at each age, by way of an age-length key."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from fishstats.analysis.records import Selected, aged_apart, first_captures, sexed_only_if_aged
from fishstats.analysis.rows import COMPUTED, citation
from fishstats.analysis.sizes import RECORDS_WIN, class_widths, has_sexes, lengths, measured_in_records
from fishstats.analysis.subjects import Sample, millimetres, numbers, remembered
from fishstats.methods import age_length_key as keys
from fishstats.methods.catch_curve import by_age
from fishstats.methods.estimate import Floats
from fishstats.methods.words import counted
from fishstats.survey.units import UNITS

RANDOM_SAMPLE = (
    "Every fish is aged, so they are taken as a random sample of the catch. If they are a so-many-per-inch "
    "subsample, they are not the catch and this is wrong: add the lengths of the unaged fish."
)
KEY_ERROR_UNKNOWN = (
    "Only the catch at age is given, so the error of any age-length key behind it is unknown and not in the interval."
)
_NO_CATCH = "There are aged fish but no measured catch to apply their key to. Add the lengths of the whole catch."
_SMALL_FISH_MM = 300


@dataclass(frozen=True, eq=False)
class AgedFish:
    """Distinct pairs of length and age, with counts. A fish may have an age and no length."""

    length: Floats
    age: Floats
    count: Floats
    structures: tuple[str, ...]
    months: tuple[int, ...]


@remembered
def aged_fish(sample: Sample, sex: str = "all") -> AgedFish:
    parts, structures, months = [np.empty((3, 0))], [], set()
    for source in aged_sources(sample):
        fish = source.of_sex(sex)
        fish = fish.keep(~np.isnan(fish["age"]))
        parts.append(np.array([fish.midpoints(), fish["age"], fish["count"]]))
        structures += fish.texts("structure")
        months |= set(pd.DatetimeIndex(pd.unique(fish["date"])).dropna().month.tolist())
    length, age, count = np.hstack(parts)
    position, pairs = pd.factorize(np.nan_to_num(length, nan=-1) + 1j * age)
    length, count = np.where(pairs.real < 0, np.nan, pairs.real), np.bincount(position, count, len(pairs)).astype(float)
    return AgedFish(length, pairs.imag, count, tuple(sorted(set(structures))), tuple(sorted(months)))


def aged_sources(sample: Sample) -> list[Selected]:
    sources = {"fish": first_captures, "aged_fish": aged_apart}
    return [select(sample) for name, select in sources.items() if sample.has(name)]


def key_widths(sample: Sample) -> list[float]:
    """The class widths that the sample's key can have, in millimetres."""
    found = lengths(sample)
    return class_widths([found], UNITS[found.unit])


@remembered
def key_width(sample: Sample) -> float | None:
    """The saved width; or an inch, or 25 mm (10 mm for small fish); or the narrowest above that the classes allow."""
    found = lengths(sample)
    small = found.measured and found.lower.max() < _SMALL_FISH_MM
    wanted = sample.filter.key_width_mm or (25.4 if found.unit == "in" else 10.0 if small else 25.0)
    if found.grouped and not sample.filter.key_width_mm:
        wanted = float(found.width.max())
    return next((width for width in (wanted, *key_widths(sample)) if width >= wanted and found.fits(width)), None)


@remembered
def age_key(sample: Sample, sex: str = "all", width: float | None = None) -> keys.AgeLengthKey | None:
    aged, found, width = aged_fish(sample, sex), lengths(sample, sex), width or key_width(sample)
    if np.isnan(aged.length).all() or width is None:
        return None
    if _sexes_from_the_key(sample, sex) and (whole := age_key(sample, "all", width)):
        return keys.build_key(aged.length, aged.age, aged.count, aged.length, aged.count * _weights(whole, aged), width)
    if not found.measured:
        return None
    length, count = np.append(found.midpoint, np.nan), np.append(found.count, found.unmeasured)
    return keys.build_key(aged.length, aged.age, aged.count, length, count, width)


def _sexes_from_the_key(sample: Sample, sex: str) -> bool:
    """Whether only aged fish have a sex. The measured fish are then shared between the sexes as they are among ages."""
    return sex != "all" and (not has_sexes(sample) or (measured_in_records(sample) and sexed_only_if_aged(sample)))


def _weights(key: keys.AgeLengthKey, aged: AgedFish) -> Floats:
    known = ~np.isnan(aged.length)
    return np.where(known, keys.expansion(key)[np.where(known, keys.class_row(key, aged.length), 0)], 0)


def fish_in_gaps(key: keys.AgeLengthKey) -> float:
    """Measured fish whose class has no aged fish."""
    return float(key.measured[key.aged.sum(axis=1) == 0].sum())


def wider_key(sample: Sample, sex: str) -> tuple[float, float] | None:
    """The narrowest wider class that leaves the fewest fish in gaps, and how many it leaves; None if none helps."""
    key = age_key(sample, sex)
    if key is None or not fish_in_gaps(key):
        return None
    wider = (
        age_key(sample, sex, width) for width in key_widths(sample) if key.bin_width < width <= 4.1 * key.bin_width
    )
    best = min(filter(None, wider), key=fish_in_gaps, default=key)
    return (best.bin_width, fish_in_gaps(best)) if fish_in_gaps(best) < fish_in_gaps(key) else None


@remembered
def all_aged(sample: Sample, sex: str = "all") -> bool:
    """Whether every measured fish has an age of its own, so that no key is needed."""
    if not measured_in_records(sample) or sample.has("aged_fish") or _sexes_from_the_key(sample, sex):
        return False
    fish = first_captures(sample).of_sex(sex)
    unaged = np.isnan(fish["age"])
    return bool((~unaged).any() and not (unaged & ~np.isnan(fish["length"])).any())


@dataclass(frozen=True, eq=False)
class CatchAtAge:
    """`catch` is indexed by age. A plus group, if any, starts at the first age past its end."""

    catch: Floats
    origin: str  # "key", "all aged" or "table"
    cautions: tuple[str, ...]
    unassigned: float = 0
    plus_group: float | None = None


@remembered
def catch_at_age(sample: Sample, sex: str = "all") -> CatchAtAge | None:
    if sample.has("fish", "aged_fish") and (from_records := _catch_from_records(sample, sex)):
        return from_records
    rows, cautions = sample.counted("catch_at_age", sex)
    if not len(rows):
        return (
            CatchAtAge(np.zeros(1), "key", (_NO_CATCH,)) if sex == "all" and aged_apart(sample).positions.size else None
        )
    age, count = numbers(rows, "age"), numbers(rows, "count")
    marked = age[numbers(rows, "plus_group") == 1]
    older = age >= (marked.min() if marked.size else np.inf)
    catch = by_age(age[~older], count[~older])
    if len({(row.section, row.sex, row.age) for row in rows}) < len(rows):
        cautions += ("The table has several rows for one age, which are added up.",)
    if not marked.size:
        return CatchAtAge(catch, "table", (*cautions, KEY_ERROR_UNKNOWN))
    catch = np.pad(catch, (0, max(int(marked.min()) - catch.size, 0)))
    return CatchAtAge(catch, "table", (*cautions, KEY_ERROR_UNKNOWN), plus_group=float(count[older].sum()))


def _sample_cautions(sample: Sample, sex: str) -> tuple[str, ...]:
    by_key = _sexes_from_the_key(sample, sex)
    cautions = [*lengths(sample, "all" if by_key else sex).cautions, *aged_apart(sample).cautions]
    if by_key:
        cautions.append("Only aged fish have a sex, so the key shares the measured fish between the sexes too.")
    sources = (source.of_sex(sex) for source in aged_sources(sample))
    if disputed := sum(fish["count"][np.isnan(fish["age"]) & ~np.isnan(fish["age_1"])].sum() for fish in sources):
        cautions.append(
            f"{counted(disputed, 'fish counts', 'fish count')} as unaged, with no age that two readers agree on."
        )
    return tuple(cautions)


def _catch_from_records(sample: Sample, sex: str) -> CatchAtAge | None:
    aged, found = aged_fish(sample, sex), lengths(sample, sex)
    cautions = _sample_cautions(sample, sex) + ((RECORDS_WIN,) if sample.has("catch_at_age") else ())
    if all_aged(sample, sex):
        left = found.measured + found.unmeasured - float(aged.count.sum())
        left_out = (
            (f"{counted(left, 'fish is', 'fish are')} left out, with neither a length nor an age.",)
            if left >= 0.5
            else ()
        )
        return CatchAtAge(by_age(aged.age, aged.count), "all aged", (RANDOM_SAMPLE, *left_out, *cautions), left)
    key = age_key(sample, sex)
    return CatchAtAge(keys.catch_at_age(key), "key", key.cautions + cautions, key.unassigned) if key else None


@remembered
def resampled_catches(sample: Sample, sex: str = "all") -> Floats | None:
    """Drawn once for a sample, so that moving the age range only refits them."""
    found, key = catch_at_age(sample, sex), age_key(sample, sex) if sample.has("fish", "aged_fish") else None
    if found is None or key is None or found.origin != "key":
        return None
    return keys.resample_catches(key, _by_lift(sample, sex, key))


def _by_lift(sample: Sample, sex: str, key: keys.AgeLengthKey) -> Floats | None:
    if not measured_in_records(sample) or _sexes_from_the_key(sample, sex):
        return None
    fish = first_captures(sample).of_sex(sex)
    measured = ~np.isnan(fish["length"])
    if (fish["lift_row"][measured] < 0).any():
        return None
    lift, lifts = pd.factorize(fish["lift_row"][measured])
    classes = key.lower_edge.size
    cell = lift * classes + keys.class_row(key, fish.midpoints()[measured])
    return np.bincount(cell, fish["count"][measured], len(lifts) * classes).reshape(-1, classes).astype(float)


@dataclass(frozen=True, eq=False)
class LengthAtAge:
    age: Floats
    mean: Floats
    sd: Floats
    aged: Floats
    effective: Floats  # the number of unweighted fish that would be as precise
    structures: tuple[str, ...]
    months: tuple[int, ...]
    source: str = COMPUTED
    cautions: tuple[str, ...] = ()


@remembered
def length_at_age(sample: Sample, sex: str = "all") -> LengthAtAge | None:
    aged = aged_fish(sample, sex) if sample.has("fish", "aged_fish") else None
    if aged and not np.isnan(aged.length).all():
        key = age_key(sample, sex)
        cautions = _sample_cautions(sample, sex) + (key.cautions if key and fish_in_gaps(key) else ())
        if key is None or not keys.catch_at_age(key).any():
            key = keys.build_key(aged.length, aged.age, aged.count, aged.length, aged.count, 10.0)
            cautions = ("There is no measured catch to weight the aged fish by, so they are taken as a random sample.",)
        cautions += (RECORDS_WIN,) if sample.has("length_at_age") else ()
        return LengthAtAge(*keys.lengths_at_age(key), aged.structures, aged.months, cautions=cautions)
    given = [row for row in sample.given("length_at_age") if (row.sex or "all") == sex and row.mean_length > 0]
    rows, cautions = _one_row_an_age(given)
    if not rows:
        return None
    number, months = numbers(rows, "aged"), tuple(sorted({int(row.month) for row in rows if row.month > 0}))
    columns = numbers(rows, "age"), millimetres(rows, "mean_length"), millimetres(rows, "sd"), number, number
    structures = tuple(sorted({row.structure for row in rows} - {""}))
    return LengthAtAge(*columns, structures, months, citation(row.source for row in rows), cautions)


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


def key_weights(sample: Sample, sex: str) -> Floats | None:
    """How many fish of the catch each aged fish stands for; None where the aged fish are not a subsample."""
    key, aged = age_key(sample, sex), aged_fish(sample, sex)
    if key is None or all_aged(sample, sex) or not keys.catch_at_age(key).any():
        return None
    return _weights(key, aged)
