"""Length frequencies, and what follows from them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from fishstats.analysis.decisions import SizeLimit
from fishstats.analysis.records import first_captures, fish_records, length_type_cautions, sexed_only_if_aged
from fishstats.analysis.rows import Key, Row, citation
from fishstats.analysis.subjects import SEXES, SUMMED, Sample, Stock, in_place, millimetres, numbers, remembered
from fishstats.methods.estimate import Estimate, Flags, Floats, cautioned, proportion, unknown, weighted_mean
from fishstats.methods.lengths import EDGE_TOLERANCE, at_least, class_number, distinct, is_multiple
from fishstats.methods.words import counted
from fishstats.survey import reference
from fishstats.survey.units import MILLIMETRES, Units

SIZE_CLASSES = ("stock", "quality", "preferred", "memorable", "trophy")
_MARKING_ONLY = "The later recapture sample is not part of the total catch."
RECORDS_WIN = "Fish records are used, and the summary table of the same thing is not."
SEXED_IF_AGED = "Sex is recorded only for the aged fish, which may not be a fair sample of the catch."
_WIDTHS = {"in": (0.25, 0.5, 1, 2, 3, 4), "mm": (5, 10, 20, 25, 50, 100)}


@dataclass(frozen=True, eq=False)
class Lengths:
    """Distinct lengths in millimetres, with counts. `width` is 0 for measured fish; `lower` is a class's edge."""

    lower: Floats
    width: Floats
    count: Floats
    unmeasured: float
    unit: str  # that most were measured in: "in" or "mm"
    cautions: tuple[str, ...]

    @property
    def measured(self) -> float:
        return float(self.count.sum())

    @property
    def midpoint(self) -> Floats:
        return self.lower + self.width / 2

    @property
    def grouped(self) -> bool:
        return bool(self.width.any())

    def at_least(self, threshold: float) -> float:
        """How many fish reach a length; NaN if it falls inside a class, which cannot be split."""
        reached = at_least(self.lower, threshold)
        inside = ~reached & (self.lower + self.width > threshold * (1 + EDGE_TOLERANCE))
        return math.nan if inside.any() else float(self.count[reached].sum())

    def fits(self, width: float) -> bool:
        """Whether classes of this width can be made by merging the data's own."""
        last = self.lower + self.width * (1 - 1e-3)
        return bool(np.array_equal(class_number(self.lower, width), class_number(last, width)))


def _tally(lower: Floats, width: Floats, count: Floats, inches: Flags, cautions: tuple[str, ...]) -> Lengths:
    position, pairs = pd.factorize(lower + 1j * np.nan_to_num(width) if (width > 0).any() else lower)
    counts = np.bincount(position + 1, count, len(pairs) + 1).astype(float)  # no length is at -1
    order = np.argsort(pairs)
    order = order[counts[1:][order] > 0]
    unit = "in" if count.sum(where=inches & (position >= 0)) > counts[1:].sum() / 2 else "mm"
    return Lengths(pairs.real[order], pairs.imag[order], counts[1:][order], float(counts[0]), unit, cautions)


@remembered
def measured_in_records(sample: Sample) -> bool:
    """Whether lengths come from fish records, which win over a length frequency."""
    if not sample.has("fish"):
        return False
    if not sample.has("length_frequency"):
        return True
    fish = sample.lake_year.table("fish")
    return bool(fish["length"].notna()[in_place(fish, sample.species, sample.section)].any())


@remembered
def lengths(sample: Sample, sex: str = "all") -> Lengths:
    if measured_in_records(sample):
        fish = first_captures(sample).of_sex(sex)
        cautions = fish.cautions + ((RECORDS_WIN,) if sample.has("length_frequency") else ())
        if sex != "all" and fish.positions.size and sexed_only_if_aged(sample):
            cautions += (SEXED_IF_AGED,)
        return _tally(
            fish.metric("length"), fish.metric("class_width"), fish["count"], fish.where("length_unit", "in"), cautions
        )
    rows, cautions = sample.counted("length_frequency", sex)
    inches = np.array([row.length_unit == "in" for row in rows], dtype=bool)
    cautions += length_type_cautions(row.length_type for row in rows)
    return _tally(
        millimetres(rows, "length"), millimetres(rows, "class_width"), numbers(rows, "count"), inches, cautions
    )


def has_sexes(sample: Sample) -> bool:
    return any(lengths(sample, sex).measured for sex in SEXES[1:])


def mean_length(sample: Sample, sex: str = "all") -> Estimate:
    found = lengths(sample, sex)
    if not found.measured:
        return unknown(*(found.cautions or ("No fish were measured.",)), n=0)
    mean = weighted_mean(found.midpoint, found.count)
    return cautioned(replace(mean, lower=max(mean.lower, 0.0)), *found.cautions)


def length_range(sample: Sample, sex: str = "all") -> tuple[float, float]:
    """The shortest and longest fish: as a catch summary gives them, or else the outer edges of the classes."""
    found = lengths(sample, sex)
    given = [row for row in _summary_totals(sample) if row.max_length >= row.min_length]
    if sex == "all" and given and (found.grouped or not found.measured):
        return float(millimetres(given, "min_length").min()), float(millimetres(given, "max_length").max())
    if not found.measured:
        return math.nan, math.nan
    return float(found.lower.min()), float((found.lower + found.width).max())


def _summary_totals(sample: Sample) -> list[Any]:
    """The rows for all gears together, or else each gear's."""
    rows, _ = sample.counted("catch_summary")
    return [row for row in rows if not row.gear and (row.count >= 0 or row.mean_length > 0)] or rows


@remembered
def total_catch(sample: Sample) -> Estimate:
    """Every fish handled in the marking sample, recaptures included, as the reports count it."""
    if sample.has("fish"):
        fish = fish_records(sample.lake_year)
        handled = in_place(fish, sample.species, sample.section) & fish["marking"].to_numpy()
        count = fish["count"].to_numpy()
        again = count[handled & fish["again"].to_numpy()].sum()
        note = [f"The total catch includes {counted(again, 'recapture')}, which sizes leave out."] if again else []
        note += [] if fish["marking"].all() else [_MARKING_ONLY]
        note += [RECORDS_WIN] if sample.has("catch_summary") else []
        return Estimate(count[handled].sum(), cautions=tuple(note)) if handled.any() else Estimate()
    if summary := [row for row in _summary_totals(sample) if row.count >= 0]:
        parts = any(row.section != sample.section or row.gear for row in summary)
        return Estimate(numbers(summary, "count").sum(), cautions=(SUMMED,) if parts else ())
    found = lengths(sample)
    return Estimate(found.measured + found.unmeasured or math.nan, cautions=found.cautions)


def limit_caution(limit: SizeLimit) -> tuple[str, ...]:
    return (f"The size limit of {limit.length:g} {limit.unit} is assumed: it is Michigan's.",) if limit.assumed else ()


def legal_fraction(stock: Stock, sex: str = "all") -> Estimate:
    found = lengths(stock.sample, sex)
    if stock.limit is None:
        return unknown("No size limit is set for this species.")
    legal = found.at_least(stock.limit.millimetres)
    if math.isnan(legal):
        return unknown("The size limit falls inside a length class, which cannot be split. Set it to a class's edge.")
    return cautioned(proportion(legal, found.measured), *found.cautions, *limit_caution(stock.limit))


def size_class_edges(sample: Sample) -> dict[str, float]:
    """Millimetres from stock to trophy, by the table for the unit that the fish were measured in."""
    row, unit = reference.standard("size_classes", sample.species), lengths(sample).unit
    return {name: float(row[f"{name}_{unit}"]) * MILLIMETRES[unit] for name in SIZE_CLASSES} if row else {}


def size_distribution(sample: Sample, sex: str = "all") -> dict[str, Estimate]:
    """PSD: of the fish of stock length, the share that reach each larger size. Empty if there is no standard."""
    found, edges = lengths(sample, sex), size_class_edges(sample)
    reaching = {name: found.at_least(edge) for name, edge in edges.items()}

    def share(name: str) -> Estimate:
        if reaching["stock"] == 0:
            return unknown("No fish reach stock length, so there is no PSD.", n=0)
        if math.isnan(reaching["stock"] + reaching[name]):
            return unknown("A PSD cut-off falls inside a length class, which cannot be split. Use narrower classes.")
        return cautioned(proportion(reaching[name], reaching["stock"]), *found.cautions)

    return {name: share(name) for name in edges if name != "stock"}


def class_widths(samples: Sequence[Lengths], units: Units) -> list[float]:
    """The widths, in millimetres, that all these samples can be shown in, narrowest first."""
    usual = [width * units.millimetres for width in _WIDTHS[units.length]]
    own = [float(each.width.max()) * times for each in samples if each.grouped for times in (1, 2, 3, 4)]
    offered = sorted({round(width, 6) for width in (*usual, *own) if all(each.fits(width) for each in samples)})
    grouped = [float(each.width.max()) for each in samples if each.grouped]
    return [width for width in offered if all(is_multiple(width, each) for each in grouped)] or offered


def usual_width(samples: Sequence[Lengths], units: Units) -> float | None:
    """An inch or so; half that for small fish. None if the samples' classes have no width in common."""
    longest = max((float(each.lower.max()) for each in samples if each.measured), default=0)
    target = (12.7 if longest < 330 else 25.4) if units.length == "in" else (10 if longest < 330 else 25)
    return min(class_widths(samples, units), key=lambda width: abs(width - target), default=None)


@dataclass(frozen=True, eq=False)
class Histogram:
    """Fish by class. `counts` has "male", "female" and "unknown" where sexes are known, and otherwise one entry."""

    lower: Floats
    width: Floats
    counts: dict[str, Floats]

    @property
    def total(self) -> Floats:
        return np.asarray(sum(self.counts.values()))

    def as_percent(self) -> "Histogram":
        fish = self.total.sum()
        return replace(self, counts={name: 100 * count / fish for name, count in self.counts.items()})


def histogram(sample: Sample, sex: str, width: float | None, *, by_sex: bool = False) -> Histogram:
    """Classes of this width, or the data's own classes if they cannot be merged into those."""
    found = lengths(sample, sex)
    if not found.grouped:
        width = width or 25.0
    if width is None or not found.fits(width):
        return Histogram(found.lower, np.maximum(found.width, 1), {sex: found.count})
    classes, counts = distinct(class_number(found.lower, width), found.count)
    parts = {sex: counts}
    if by_sex and sex == "all" and has_sexes(sample):
        parts = {each: _on_classes(lengths(sample, each), classes, width) for each in SEXES[1:]}
        parts["unknown"] = np.maximum(counts - parts["male"] - parts["female"], 0)
    return Histogram(classes * width, np.full(classes.size, width), parts)


def _on_classes(found: Lengths, classes: Floats, width: float) -> Floats:
    return np.asarray((class_number(found.lower, width) == classes[:, None]) @ found.count)


def size_rows(stock: Stock) -> Iterator[Row]:
    sample = stock.sample
    if not sample.species or not sample.has("fish", "length_frequency", "catch_summary"):
        return
    if (caught := total_catch(sample)).known:
        yield Row(Key("total_catch"), caught)
    yield from length_rows(sample)
    if lengths(sample).measured:
        if stock.limit:
            yield Row(Key("legal_fraction"), legal_fraction(stock))
        yield from (Row(Key("psd", detail=name), share) for name, share in size_distribution(sample).items())


def length_rows(sample: Sample) -> list[Row]:
    """Mean length by sex. With no lengths to compute it from, a catch summary's stands in."""
    if measured := [sex for sex in SEXES if lengths(sample, sex).measured]:
        return [Row(Key("mean_length", sex=sex), mean_length(sample, sex)) for sex in measured]
    if given := [row for row in sample.given("catch_summary") if not row.gear and row.mean_length > 0]:
        mean = Estimate(millimetres(given, "mean_length")[-1], n=given[-1].measured)
        return [Row(Key("mean_length"), mean, citation([given[-1].source]))]
    return [Row(Key("mean_length"), mean_length(sample))] if total_catch(sample).known else []
